package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// A driver whom fire cuts off on a one-way road drives back along its verge, a stride at a time.
const (
	retreatSpeed  = 5 // metres a second
	retreatStride = 50
)

// retreat moves a driver who has no route one stride toward a junction that has one, and reports whether there is any.
func (s *Simulation) retreat(id vehicles.ID, tree *network.Tree) bool {
	d := &s.drivers[id]
	from, found := s.wayBack(d, tree)
	if !found || s.setup.Fire.burning.Covers(from, secondsOf(s.queue.Now())) {
		return false
	}
	for _, stretch := range s.stretchesOn(from.Link) {
		if stretch.To < from.Pos && stretch.To >= from.Pos-sight {
			s.seeFire(id, from, stretch)
			s.setOff(id)
			return true
		}
	}
	stride := min(from.Pos, retreatStride)
	if !s.canCrawl(id, stride) {
		s.runOut(id)
		return true
	}
	s.leaveBerth(id)
	if d.place = network.Beside(network.Spot{Link: from.Link, Pos: from.Pos - stride}); stride == from.Pos {
		d.place = network.AtJunction(s.net.Links[from.Link].From)
	}
	s.noteDeparture(id)
	s.moveOffRoad(id, stride, engine.Seconds(float64(stride/retreatSpeed)), 0)
	return true
}

// moveOffRoad books a vehicle's way to the driver's place, from which it sets off after a pause.
func (s *Simulation) moveOffRoad(id vehicles.ID, metres float32, takes, pause engine.Time) {
	s.result.Vehicles[id].Distance += float64(metres)
	s.payForCrawl(id, metres)
	s.drivers[id].offRoadSince = s.queue.Now() + takes
	s.stand(id)
	s.schedule(s.queue.Now()+takes+pause, rejoins, int32(id))
}

// wayBack returns the spot from which a driver who has seen the fire starts on the shortest
// way back, against one-way traffic, to a junction with a route.
func (s *Simulation) wayBack(d *driver, tree *network.Tree) (network.Spot, bool) {
	type lead struct {
		start    network.Spot
		junction network.JunctionID
		metres   float32
	}
	if !s.guide.hasSeenFire(d.knows) {
		return network.Spot{}, false
	}
	leads, seen := []lead{{network.Spot{Link: none}, d.place.Junction, 0}}, map[network.JunctionID]bool{}
	if d.place.Junction == none {
		if tree.HasBarrierBehind(d.place.Spot) {
			return network.Spot{}, false
		}
		leads[0] = lead{d.place.Spot, s.net.Links[d.place.Link].From, 0}
	}
	for len(leads) > 0 {
		nearest := 0
		for i := range leads {
			if leads[i].metres < leads[nearest].metres {
				nearest = i
			}
		}
		at := leads[nearest]
		if leads = slices.Delete(leads, nearest, nearest+1); seen[at.junction] || s.net.Junctions[at.junction].Centroid {
			continue
		}
		if seen[at.junction] = true; tree.FromPlace(network.AtJunction(at.junction)).Exists() {
			return at.start, true
		}
		for _, id := range s.net.Incoming(at.junction) {
			link := &s.net.Links[id]
			if _, twoWay := s.net.Opposite(network.Spot{Link: id}); twoWay || link.Lanes == 0 || tree.HasBarrierBehind(network.Spot{Link: id, Pos: 2 * link.Length}) {
				continue
			}
			next := lead{at.start, link.From, at.metres + link.Length}
			if next.start.Link == none {
				next.start = network.Spot{Link: id, Pos: link.Length}
			}
			leads = append(leads, next)
		}
	}
	return network.Spot{}, false
}
