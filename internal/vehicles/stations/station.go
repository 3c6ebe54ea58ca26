// Package stations is where vehicles refuel: ports, a first-come queue and shared power. It knows nothing of traffic.
package stations

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

// Station is a set of like ports or pumps.
type Station struct {
	Name, Fuel string
	Place      network.Place // where vehicles leave the road for it
	Point      orb.Point     // where it stands
	Ports      int
	Forecourt  int // how many vehicles can wait off the road

	// A port gives Power, in watts, or else Rate, in metres of range a second. With neither, a Session fills the tank.
	Power, Rate float64
	SitePower   float64     // the watts that all ports share; 0 for no limit
	Session     engine.Time // the length of every stop; 0 to leave that to the driver
	Handling    engine.Time // for which a port is taken before anything flows; no part of a Session

	Opens   engine.Time // drivers know of it from then on
	Outages []Outage
}

// Outage takes ports out of service.
type Outage struct {
	From, Until engine.Time // Until is engine.Never for one that lasts
	Ports       int         // 0 for all
}

// UsualHandling is the time to park, connect and pay.
const UsualHandling = 2 * engine.Minute

// UsualForecourt is the room to wait at a station of some ports.
func UsualForecourt(ports int) int { return max(ports, 4) }

// PortsAt is how many ports work at a time.
func (s *Station) PortsAt(t engine.Time) int {
	ports := s.Ports
	for _, o := range s.Outages {
		if o.From <= t && t < o.Until {
			if ports -= o.Ports; o.Ports == 0 {
				return 0
			}
		}
	}
	if t < s.Opens {
		return 0
	}
	return max(ports, 0)
}

// nextChange is the first time after another at which the number of working ports may change, or Never.
func (s *Station) nextChange(after engine.Time) engine.Time {
	next := engine.Never
	consider := func(t engine.Time) {
		if t > after {
			next = min(next, t)
		}
	}
	consider(s.Opens)
	for _, o := range s.Outages {
		consider(o.From)
		consider(o.Until)
	}
	return next
}

// WorksFrom is the first time, not before another, at which some port works, or Never.
func (s *Station) WorksFrom(t engine.Time) engine.Time {
	for t != engine.Never && s.PortsAt(t) == 0 {
		t = s.nextChange(t)
	}
	return t
}

// PortTime is the working time of all ports up to a time, in seconds.
func (s *Station) PortTime(until engine.Time) (seconds float64) {
	for t := engine.Time(0); t < until; t = s.nextChange(t) {
		seconds += float64(s.PortsAt(t)) * (min(s.nextChange(t), until) - t).Seconds()
	}
	return seconds
}
