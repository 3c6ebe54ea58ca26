package sim

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// emptyWithin is the metres of range at which a vehicle counts as empty.
const emptyWithin = 1

func isEmpty(gauge energy.Gauge, level float64) bool { return level < emptyWithin*gauge.Consumption }

// noteRoute has a driver work out what a new route leaves in the tank.
func (s *Simulation) noteRoute(id vehicles.ID, route vehicles.HopID, pos float32) {
	gauge, runsOut := s.gaugeOf(id)
	if !runsOut {
		return
	}
	d, level, reserve := &s.energy.drivers[id], s.levelAt(id, gauge, s.queue.Now()), gauge.Reserve*gauge.Capacity
	s.headFor(id, s.stationOf(s.routes.Hops[route].Goal))
	d.margin = level - s.need(id, route, pos)
	// With less than nothing to spare, thinking again can bring nothing new. Nor does a driver turn back for ever.
	const mostMisjudged = 3
	if d.alarm, d.isShort = min(d.margin, reserve)/2, d.margin < reserve; d.margin < 0 || d.misjudged > mostMisjudged {
		d.alarm = math.Inf(-1)
	}
	if _, onRoad := s.traffic.Where(id, s.queue.Now()); onRoad {
		s.planCheck(id, gauge, level)
	}
}

// planCheck schedules a driver's next look at the gauge, for when the margin could first be too low or the
// cabin could have emptied the tank. The traffic models tell of a tank that driving empties.
func (s *Simulation) planCheck(id vehicles.ID, gauge energy.Gauge, level float64) {
	// In metres of range a second: the most that is used, and the most by which that exceeds what the driver expects.
	const fastest, unexpected = 30, 8
	d, cabin := &s.energy.drivers[id], gauge.Cabin()
	seconds := math.Inf(1)
	if gauge.IsPhysical() || d.margin < d.alarm {
		seconds = max((d.margin-d.alarm)/(cabin+unexpected*gauge.Consumption), 60)
	}
	if cabin > 0 {
		seconds = min(seconds, max(level/(cabin+fastest*gauge.Consumption), min(level/cabin, 20)))
	}
	if d.checkAt = engine.Never; !math.IsInf(seconds, 1) {
		s.checkIn(id, engine.Seconds(min(seconds, 1e8)).RoundUp(engine.Second))
	}
}

func (s *Simulation) checkIn(id vehicles.ID, wait engine.Time) {
	d := &s.energy.drivers[id]
	d.checkAt = s.queue.Now() + max(wait, engine.Second)
	s.schedule(d.checkAt, checksGauge, int32(id))
}

// thinkAgainSoon has a driver on the road choose anew at their next look at the gauge.
func (s *Simulation) thinkAgainSoon(id vehicles.ID) {
	s.energy.drivers[id].alarm = math.Inf(1)
	s.checkIn(id, engine.Second)
}

func (s *Simulation) checkGauge(id vehicles.ID) {
	now, d := s.queue.Now(), &s.energy.drivers[id]
	if d.checkAt != now {
		return
	}
	at, onRoad := s.traffic.Where(id, now)
	if !onRoad {
		return
	}
	gauge, _ := s.gaugeOf(id)
	level := s.levelAt(id, gauge, now)
	if isEmpty(gauge, level) {
		s.rollInOrRunOut(id)
		return
	}
	if d.margin = level - s.need(id, at.Route, s.spotOf(at).Pos); d.margin >= d.alarm || s.routes.Hops[at.Route].Goal == vehicles.Halt {
		s.planCheck(id, gauge, level)
		return
	}
	// A plan has allowed for no jam, so its driver now needs their reserve like any other.
	drained, boundFor := !math.IsInf(d.alarm, 1), d.station
	if s.control.courses != nil && drained {
		s.control.courses[id].knowsCharge = false
	}
	if !s.reconsider(id, at) {
		s.checkIn(id, engine.Second)
	} else if drained && d.station != boundFor && d.station != none {
		d.misjudged++
	}
}

// announceStation tells of a station that has just opened those who are short of energy.
func (s *Simulation) announceStation(index int32) {
	for i := range s.energy.drivers {
		id, d := vehicles.ID(i), &s.energy.drivers[i]
		gauge, runsOut := s.gaugeOf(id)
		if !runsOut || gauge.Fuel != s.stations[index].Fuel || s.hasRunOut(id) || s.result.Vehicles[id].Outcome != Unfinished || d.onSite {
			continue
		}
		if d.isShort || d.station != none {
			s.thinkAgainSoon(id)
		}
	}
}

// canSpare reports whether a driver has the energy for a detour.
func (s *Simulation) canSpare(id vehicles.ID, detour way) bool {
	gauge, runsOut := s.gaugeOf(id)
	return !runsOut || s.levelAt(id, gauge, s.queue.Now())-s.needOf(id, detour) >= max(s.energy.drivers[id].alarm, 0)
}
