package sim

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Report is what a vehicle tells of itself, in a beacon or to a controller that needs no radio.
type Report struct {
	At      engine.Time
	Vehicle vehicles.ID
	Unit    int32 // that heard it, or None
	// Spot is on the road that it is on, is about to join or stands beside. Its Link is None for one that stands at a junction or off the map.
	network.Spot
	Route   vehicles.HopID // from the Spot's link to its shelter or next station, or None
	Shelter ShelterID      // or None
	Station int32          // that it is bound for or at, or None
	Speed   float32
	Charge  float32 // the share of its tank; negative if it never runs out
	Knows   Knowledge
	Status  Status
	// NearFire is true within the exposure distance of burning ground.
	NearFire bool
}

// Status is what a vehicle is doing.
type Status uint8

// The statuses.
const (
	Unheard   Status = iota
	AtHome           // it is ready, and held or without a way out
	Joining          // it waits beside the road for a gap
	Driving          // or standing in traffic
	AtStation        // off the road
	OffRoad          // cut off, turning round, or at a shelter's gate
)

func (s Status) String() string {
	return [...]string{"unheard", "home", "joining", "driving", "station", "off_road"}[s]
}

func (s *Simulation) reportOf(id vehicles.ID) Report {
	report := s.reportOffRoad(id)
	if at, onRoad := s.traffic.Where(id, s.queue.Now()); onRoad {
		s.putOnRoad(&report, at)
	}
	report.NearFire = s.isNearFire(report.Spot)
	return report
}

func (s *Simulation) reportOffRoad(id vehicles.ID) Report {
	d, c, now := &s.drivers[id], &s.control.courses[id], s.queue.Now()
	r := Report{
		At: now, Vehicle: id, Unit: none, Spot: d.place.Spot, Route: none, Shelter: s.result.Vehicles[id].Shelter,
		Station: none, Charge: -1, Knows: d.knows, Status: OffRoad,
	}
	if gauge, runsOut := s.gaugeOf(id); runsOut {
		if r.Station, r.Charge = s.energy.drivers[id].station, float32(s.levelAt(id, gauge, now)/gauge.Capacity); s.energy.drivers[id].onSite {
			r.Status = AtStation
		}
	}
	if c.entry != none {
		r.Status, r.Route, r.Spot = Joining, c.entry, network.Spot{Link: s.routes.Hops[c.entry].Link, Pos: c.entryPos}
	} else if s.result.Vehicles[id].Depart == engine.Never {
		r.Status, r.Shelter = AtHome, d.wants
	}
	return r
}

func (s *Simulation) putOnRoad(r *Report, at vehicles.Position) {
	if r.Status, r.Spot, r.Speed, r.Route = Driving, s.spotOf(at), at.Speed, at.Route; s.routes.Hops[at.Route].Goal == vehicles.Halt {
		r.Route = none
	}
}

func (s *Simulation) isNearFire(spot network.Spot) bool {
	return s.setup.Fire != nil && spot.Link != none && s.setup.Fire.exposed.Covers(spot, secondsOf(s.queue.Now()))
}

// PointOf is where a report's vehicle was, if it is on the map.
func (v View) PointOf(r *Report) (orb.Point, bool) {
	s := v.s
	if r.Link != none {
		return s.pointOf(network.Beside(r.Spot)), true
	}
	place := s.setup.Trips[r.Vehicle].Home
	if r.Station != none && r.Status == AtStation {
		place = s.stations[r.Station].Place
	} else if r.Status != AtHome {
		place = s.drivers[r.Vehicle].place
	}
	if !place.OnMap() {
		return orb.Point{}, false
	}
	return s.pointOf(place), true
}
