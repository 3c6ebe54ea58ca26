package stations

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
)

// Outlook is what a driver can tell of a station on seeing it.
type Outlook struct {
	WorksFrom engine.Time // when it has a port again, or Never
	Queue     float64     // the seconds that its queue takes from then
}

// Wait is the seconds until a port is free for one who comes at a time, if the queue is still as long.
func (o Outlook) Wait(at engine.Time) float64 {
	if o.WorksFrom == engine.Never {
		return math.Inf(1)
	}
	return max(o.WorksFrom-at, 0).Seconds() + o.Queue
}

// OutlookBehind is that of a driver who comes after all who joined the forecourt by some time, and after some on the road.
func (s Site) OutlookBehind(since engine.Time, onRoad int, now engine.Time) Outlook {
	o := Outlook{WorksFrom: s.WorksFrom(now)}
	ports := max(s.PortsAt(o.WorksFrom), 1)
	need := func(v Visit) float64 {
		if s.Session > 0 {
			return s.Session.Seconds()
		}
		gauge := s.gauge(v.Vehicle)
		seconds, _ := s.Stop(&gauge.Powertrain, gauge.Level(now), v.Target, ports)
		return seconds
	}
	var ahead, all, visits float64
	for _, v := range s.waiting {
		seconds := need(v)
		if all, visits = all+seconds, visits+1; v.Since <= since || v.first {
			ahead += seconds
		}
	}
	first := math.Inf(1)
	for i := range s.sessions {
		c := &s.sessions[i]
		left := need(c.Visit) - (s.updated - c.began).Seconds()
		if s.Session == 0 {
			left = need(c.Visit) - (min(s.updated, c.flowsFrom) - c.began).Seconds()
		}
		all, visits = all+left+(s.updated-c.began).Seconds(), visits+1
		first = min(first, max(left-(now-s.updated).Seconds(), 0))
	}
	if len(s.sessions) < ports {
		first = 0
	}
	o.Queue = first + (ahead+float64(onRoad)*all/max(visits, 1))/float64(ports)
	return o
}

// OnRoad is the number of those who wait for it on the road.
func (s *State) OnRoad() int { return int(s.onRoad) }
