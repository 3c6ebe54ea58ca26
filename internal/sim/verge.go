package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// berth is room for one waiting vehicle. Those whom the fire has cut off line both sides of the road,
// back from where it stopped them. Heaped in one spot, hundreds would be overrun by a single ember.
type berth struct {
	link  network.LinkID
	place int32
}

const berthLength = 4 // metres

func berthAt(spot network.Spot) berth { return berth{spot.Link, int32(spot.Pos / berthLength)} }

// findBerth gives a driver who is cut off the nearest free berth behind them, and reports whether they must move to it.
func (s *Simulation) findBerth(id vehicles.ID) (moves bool) {
	const farthest = 10_000 / berthLength
	d := &s.drivers[id]
	if !s.guide.hasSeenFire(d.knows) || s.fire.vehicles[id].hasBerth || s.fire.vehicles[id].atHome || d.place.Link == none {
		return false
	}
	spot, passed := d.place.Spot, 0
	for ; s.fire.berths[berthAt(spot)]; passed++ {
		if spot.Pos -= berthLength; spot.Pos < 0 {
			spot = s.endOfBusiestFeeder(spot.Link)
		}
		if spot.Link == none || passed == farthest || !s.canCrawl(id, float32((passed+1)*berthLength)) || s.setup.Fire.burning.Covers(spot, secondsOf(s.queue.Now())) {
			return false
		}
	}
	if s.fire.berths[berthAt(spot)], s.fire.vehicles[id].hasBerth = true, true; passed == 0 {
		return false
	}
	d.place = network.Beside(spot)
	s.noteDeparture(id)
	s.moveOffRoad(id, float32(passed*berthLength), engine.Time(passed*berthLength)*engine.Second/retreatSpeed, 0)
	return true
}

func (s *Simulation) endOfBusiestFeeder(id network.LinkID) network.Spot {
	busiest, most := network.Spot{Link: none}, int32(-1)
	for _, feeder := range s.net.Incoming(s.net.Links[id].From) {
		if vehicles := s.traffic.Totals(feeder).Vehicles; feeder != s.net.Links[id].Reverse && s.net.Links[feeder].Lanes > 0 && vehicles > most {
			busiest, most = network.Spot{Link: feeder, Pos: s.net.Links[feeder].Length}, vehicles
		}
	}
	return busiest
}

// leaveBerth must be called before the driver's place changes.
func (s *Simulation) leaveBerth(id vehicles.ID) {
	if s.setup.Fire != nil && s.fire.vehicles[id].hasBerth {
		s.fire.vehicles[id].hasBerth = false
		delete(s.fire.berths, berthAt(s.drivers[id].place.Spot))
	}
}
