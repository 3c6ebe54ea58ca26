package stations

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Visit is a vehicle that wants a port.
type Visit struct {
	Vehicle int32
	Since   engine.Time // when it joined the queue, on the road or off it
	Target  float64     // the level at which it leaves, unless the station fixes a Session
	first   bool        // it goes before all who come later, however long they have waited
}

type session struct {
	Visit
	began, flowsFrom engine.Time
	watts, gained    float64
}

// Departure is a vehicle that has left its port.
type Departure struct {
	Vehicle              int32
	Wait, AtPort         engine.Time
	Gained               float64
	HadPort, Interrupted bool
}

// State is all that changes at a station. Its zero value is one that nobody has visited.
type State struct {
	Record
	sessions []session
	waiting  []Visit // on the forecourt, first come first
	onRoad   int32
	updated  engine.Time
}

// Site is a station in a run.
type Site struct {
	*Station
	*State
	Tanks *energy.Tanks
}

// Join adds a vehicle to the forecourt. Like the other changes, it must be followed by Update.
func (s Site) Join(v Visit) {
	at := len(s.waiting)
	for at > 0 && s.waiting[at-1].Since > v.Since && !s.waiting[at-1].first {
		at--
	}
	s.waiting = slices.Insert(s.waiting, at, v)
}

// PutFirst keeps those who now wait ahead of any who join later.
func (s *State) PutFirst() {
	for i := range s.waiting {
		s.waiting[i].first = true
	}
}

// Waiting lists those on the forecourt. It is valid until the next change.
func (s *State) Waiting() []Visit { return s.waiting }

// Withdraw takes a vehicle from the forecourt or from its port.
func (s Site) Withdraw(vehicle int32, now engine.Time) Departure {
	if at := slices.IndexFunc(s.waiting, func(v Visit) bool { return v.Vehicle == vehicle }); at >= 0 {
		since := s.waiting[at].Since
		s.waiting = slices.Delete(s.waiting, at, at+1)
		return Departure{Vehicle: vehicle, Wait: now - since}
	}
	s.deliver(now)
	return s.end(slices.IndexFunc(s.sessions, func(c session) bool { return c.Vehicle == vehicle }), true)
}

// CountOnRoad changes the number of those who wait for it on the road.
func (s *State) CountOnRoad(change int32) { s.onRoad += change }

// IsFull reports whether the next to come must wait on the road.
func (s Site) IsFull(now engine.Time) bool {
	return len(s.waiting) >= s.Forecourt && len(s.sessions) >= s.PortsAt(now) && len(s.sessions)+len(s.waiting) > 0
}

// Update brings the station to a time, and appends those who leave their ports then. It returns when it must next be called.
func (s Site) Update(left []Departure, now engine.Time) (_ []Departure, due engine.Time) {
	s.deliver(now)
	for i := 0; i < len(s.sessions); i++ {
		if s.isDone(&s.sessions[i], now) {
			left, i = append(left, s.end(i, false)), i-1
		}
	}
	ports := s.PortsAt(now)
	for len(s.sessions) > ports {
		left = append(left, s.end(len(s.sessions)-1, true))
	}
	for len(s.sessions) < ports && len(s.waiting) > 0 {
		s.begin(s.waiting[0], now)
		s.waiting = slices.Delete(s.waiting, 0, 1)
	}
	s.note(now)
	if len(s.sessions)+len(s.waiting) == 0 {
		return left, engine.Never
	}
	return left, min(s.sharePower(now), s.nextChange(now))
}

// Close books the sessions that are under way when a run ends, and returns them with those who still wait.
func (s Site) Close(now engine.Time) (unfinished []Departure) {
	s.deliver(now)
	for len(s.sessions) > 0 {
		unfinished = append(unfinished, s.end(0, false))
	}
	for _, v := range s.waiting {
		unfinished = append(unfinished, Departure{Vehicle: v.Vehicle, Wait: now - v.Since})
	}
	return unfinished
}

func (s Site) gauge(vehicle int32) energy.Gauge {
	gauge, _ := s.Tanks.Of(vehicle)
	return gauge
}

func (s Site) begin(v Visit, now engine.Time) {
	c := session{Visit: v, began: now, flowsFrom: now + s.Handling}
	if s.Session > 0 {
		c.flowsFrom, c.Target = now, s.gauge(v.Vehicle).Capacity
	}
	s.sessions = append(s.sessions, c)
	s.Sessions++
	s.Wait, s.MaxWait = s.Wait+now-v.Since, max(s.MaxWait, now-v.Since)
}

func (s Site) isDone(c *session, now engine.Time) bool {
	if s.Session > 0 {
		return now >= c.began+s.Session
	}
	return now >= c.flowsFrom && s.gauge(c.Vehicle).Level(now)+negligible >= c.Target
}

func (s Site) end(index int, interrupted bool) Departure {
	c := s.sessions[index]
	if s.sessions = slices.Delete(s.sessions, index, index+1); interrupted {
		s.Interrupted++
	}
	return Departure{c.Vehicle, c.began - c.Since, s.updated - c.began, c.gained, true, interrupted}
}

func (s Site) deliver(now engine.Time) {
	seconds := (now - s.updated).Seconds()
	for i := range s.sessions {
		c := &s.sessions[i]
		gauge := s.gauge(c.Vehicle)
		joules := max(min(c.watts*seconds, c.Target-gauge.Level(now)), 0)
		gauge.Spend(-joules, now)
		c.gained += joules
		s.Energy, s.Range, s.Busy = s.Energy+joules, s.Range+joules/gauge.Consumption, s.Busy+seconds
	}
	s.updated = now
}

// sharePower gives each session what it can take, or else an equal part of what the others leave. It returns when that next changes.
func (s Site) sharePower(now engine.Time) engine.Time {
	for i := range s.sessions {
		s.sessions[i].watts = s.wanted(&s.sessions[i], now)
	}
	due, total, most := engine.Never, 0.0, s.fairShare()
	for i := range s.sessions {
		c := &s.sessions[i]
		c.watts = min(c.watts, most)
		if total += c.watts; s.Session > 0 {
			due = min(due, c.began+s.Session)
		}
		if gauge := s.gauge(c.Vehicle); c.watts > 0 {
			_, upTo := s.intake(&gauge.Powertrain, gauge.Level(now))
			const longest = 1e9 // seconds; it keeps a trickle from overflowing the clock
			due = min(due, now+max(engine.Seconds(min((min(upTo, c.Target)-gauge.Level(now))/c.watts, longest)), 1).RoundUp(engine.Millisecond))
		} else if s.Session == 0 {
			due = min(due, max(c.flowsFrom, now+engine.Millisecond))
		}
	}
	s.PeakPower = max(s.PeakPower, total)
	return due
}

func (s Site) wanted(c *session, now engine.Time) float64 {
	gauge := s.gauge(c.Vehicle)
	watts, _ := s.intake(&gauge.Powertrain, gauge.Level(now))
	if now < c.flowsFrom {
		return 0
	} else if math.IsInf(watts, 1) {
		return (gauge.Capacity - gauge.Level(now)) / (c.began + s.Session - now).Seconds()
	}
	return watts
}

// fairShare is the cap on each session's watts at which all together stay within the site's.
func (s Site) fairShare() float64 {
	if s.SitePower == 0 {
		return math.Inf(1)
	}
	for most := 0.0; ; {
		left, capped := s.SitePower, 0
		for i := range s.sessions {
			if watts := s.sessions[i].watts; watts <= most {
				left -= watts
			} else {
				capped++
			}
		}
		if capped == 0 || left/float64(capped) <= most {
			return most
		}
		most = left / float64(capped)
	}
}

func (s Site) note(now engine.Time) {
	load := Load{now, int32(len(s.sessions)), int32(len(s.waiting)) + s.onRoad, s.onRoad}
	if last := len(s.History) - 1; last >= 0 && s.History[last].At == now {
		s.History = s.History[:last]
	}
	var before Load
	if len(s.History) > 0 {
		before = s.History[len(s.History)-1]
	}
	if before.At = now; before != load {
		s.History = append(s.History, load)
	}
	s.MaxQueue = max(s.MaxQueue, int(load.Queued))
}
