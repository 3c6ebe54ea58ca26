package guidance

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// mind is what one server or unit has been told and has ordered.
type mind struct {
	vehicles map[vehicles.ID]lastHeard
	links    map[network.LinkID]linkNews
	// All that drivers have known, and in order of hearing the part of that which still adds something.
	known map[sim.Knowledge]bool
	told  []sim.Knowledge
	full  []bool      // by shelter
	fires []orb.Point // from where vehicles have seen it
	// By shelter: the vehicles that were bound for it when first heard, and that are now.
	firstBound, bound []int32
	picture           picture
}

type lastHeard struct {
	at         engine.Time
	route      vehicles.HopID // None unless it was driving
	pos, speed float32
	shelter    sim.ShelterID
}

// linkNews holds sums that fade from one picture to the next.
type linkNews struct {
	delay, crossings float32 // seconds lost on it, and the lengths of it that were driven meanwhile
	sent             float32 // vehicles that orders have sent onto it, less those sent off it
	danger           float32 // reports of fire nearby
}

func newMind(view sim.View) mind {
	shelters := len(view.Shelters())
	return mind{
		vehicles: map[vehicles.ID]lastHeard{}, links: map[network.LinkID]linkNews{}, known: map[sim.Knowledge]bool{},
		firstBound: make([]int32, shelters), bound: make([]int32, shelters), full: make([]bool, shelters),
	}
}

func (m *mind) learn(view sim.View, r *sim.Report) {
	last, known := m.vehicles[r.Vehicle]
	if known && r.At <= last.at {
		return
	}
	if !known {
		last.shelter, last.route = none, none
	}
	if r.Knows != 0 && !m.known[r.Knows] {
		m.noteKnowledge(view, r.Knows)
	}
	if r.NearFire {
		m.noteFire(view, r)
	}
	now := lastHeard{at: r.At, route: none, pos: r.Pos, speed: r.Speed, shelter: last.shelter}
	if r.Shelter != none && last.shelter == none {
		m.firstBound[r.Shelter]++
	}
	if r.Shelter != none {
		m.rebind(&now, r.Shelter)
	}
	if r.Status == sim.Driving {
		if now.route = r.Route; last.route != none {
			m.bookDelay(view, last, r)
		}
	}
	m.vehicles[r.Vehicle] = now
}

// noteKnowledge ends the picture's life if it has just been proved wrong.
func (m *mind) noteKnowledge(view sim.View, knows sim.Knowledge) {
	m.known[knows], m.told = true, append(m.told, knows)
	if slices.ContainsFunc(view.AppendBlocked(nil, knows), func(link network.LinkID) bool { return !m.picture.blocked[link] }) {
		m.picture.until = 0
	}
	for id, full := range m.full {
		if !full && view.KnowsFull(knows, sim.ShelterID(id)) {
			m.full[id], m.picture.until = true, 0
		}
	}
}

func (m *mind) rebind(vehicle *lastHeard, to sim.ShelterID) {
	if vehicle.shelter != none {
		m.bound[vehicle.shelter]--
	}
	vehicle.shelter = to
	m.bound[to]++
}

func (m *mind) noteFire(view sim.View, r *sim.Report) {
	const apart = 250
	news := m.links[r.Link]
	news.danger = 1
	m.links[r.Link] = news
	if at, _ := view.PointOf(r); m.distanceToFire(at) > apart {
		m.fires = append(m.fires, at)
	}
}

func (m *mind) distanceToFire(p orb.Point) float64 {
	squared := math.Inf(1)
	for _, fire := range m.fires {
		squared = min(squared, planar.DistanceSquared(p, fire))
	}
	return math.Sqrt(squared)
}

// density is N / Nmax on a link that is driven at some speed, by Greenshields.
func density(speed, limit float32) float32 { return max(1-speed/limit, 0) }

// bookDelay shares out the time that a vehicle has lost between two beacons. Counting the connected vehicles
// on each link, as the thesis does, takes one car on a short link for a jam; the time lost is known exactly.
func (m *mind) bookDelay(view sim.View, last lastHeard, r *sim.Report) {
	net, hops := view.Network(), view.Hops()
	each := func(visit func(link network.LinkID, metres float32)) bool {
		for id, from := last.route, last.pos; id != none; id, from = hops[id].Next, 0 {
			link := hops[id].Link
			if link == r.Link {
				visit(link, max(r.Pos-from, 0))
				return true
			}
			visit(link, max(net.Links[link].Length-from, 0))
		}
		return false
	}
	var metres, free float32
	before := network.LinkID(none)
	if !each(func(link network.LinkID, driven float32) {
		metres, free, before = metres+driven, free+driven/net.Links[link].Speed+net.TurnSeconds(before, link), link
	}) {
		return // it has left that route
	}
	lost, first := max(float32((r.At-last.at).Seconds())-free, 0), hops[last.route].Link
	// Where only one beacon was sent from a queue, that is where the time went.
	const queued = 0.6
	spot := network.LinkID(none)
	switch was, is := density(last.speed, net.Links[first].Speed) > queued, density(r.Speed, net.Links[r.Link].Speed) > queued; {
	case was && !is:
		spot = first
	case is && !was || metres == 0:
		spot = r.Link
	}
	each(func(link network.LinkID, driven float32) {
		news := m.links[link]
		if news.crossings += driven / net.Links[link].Length; link == spot {
			news.delay += lost
		} else if spot == none {
			news.delay += lost * driven / metres
		}
		m.links[link] = news
	})
}

// hasRoom estimates whether a shelter can take another vehicle, supposing that the unconnected go where the connected first meant to.
func (m *mind) hasRoom(view sim.View, id sim.ShelterID) bool {
	capacity, share := view.Shelters()[id].Capacity, view.Comms().Penetration
	return capacity == sim.Unlimited || float64(m.bound[id])+float64(m.firstBound[id])*(1-share)/share < float64(capacity)
}
