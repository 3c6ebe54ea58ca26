package stations

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Above its TaperFrom, what a battery takes falls in a straight line to lastShare of its most. The line is cut
// into steps so that power is constant between events, which keeps the sharing of a site's power exact.
const (
	taperSteps = 10
	lastShare  = 0.15
)

// negligible is the joules by which rounding may miss a level.
const negligible = 1e-3

// portPower is the watts that a port offers a vehicle. It is infinite where a Session fills any tank.
func (s *Station) portPower(p *energy.Powertrain) float64 {
	if watts := s.Power + s.Rate*p.Consumption; watts > 0 {
		return watts
	}
	return math.Inf(1)
}

// intake is the watts that flow at a level if the site has enough, and the level up to which that holds.
func (s *Station) intake(p *energy.Powertrain, level float64) (watts, upTo float64) {
	port := s.portPower(p)
	most := p.MaxPower
	if most == 0 || math.IsInf(port, 1) {
		most = port
	}
	from := p.TaperFrom * p.Capacity
	switch {
	case level+negligible >= p.Capacity:
		return 0, p.Capacity
	case level+negligible < from:
		return min(port, most), from
	}
	width := (p.Capacity - from) / taperSteps
	step := math.Floor((level + negligible - from) / width)
	return min(port, most*(1-(1-lastShare)*(step+0.5)/taperSteps)), min(from+(step+1)*width, p.Capacity)
}

// Speed is the watts that a vehicle with a low battery gets while it has the site to itself.
func (s *Station) Speed(p *energy.Powertrain) float64 {
	watts, _ := s.intake(p, 0)
	if math.IsInf(watts, 1) {
		watts = p.Capacity / s.Session.Seconds()
	}
	return min(watts, s.share(1))
}

// share is the most that each of some sessions gets if all want more.
func (s *Station) share(sessions int) float64 {
	if s.SitePower == 0 {
		return math.Inf(1)
	}
	return s.SitePower / float64(sessions)
}

// Stop is how long a vehicle needs a port to go from one level to at least another, and the level that it then has.
// Where a Session is too short for that, it takes several. The site's power is shared among some sessions.
func (s *Station) Stop(p *energy.Powertrain, from, to float64, sessions int) (seconds, level float64) {
	if s.Session == 0 {
		seconds, _ = s.fill(p, from, to, math.Inf(1), sessions)
		return s.Handling.Seconds() + seconds, to
	}
	seconds, _ = s.fill(p, from, to, math.Inf(1), sessions)
	seconds = max(engine.Seconds(seconds), 1).RoundUp(s.Session).Seconds()
	_, level = s.fill(p, from, p.Capacity, seconds, sessions)
	return seconds, max(level, to)
}

// fill follows a charge until it reaches a level or has taken some seconds.
func (s *Station) fill(p *energy.Powertrain, level, to, limit float64, sessions int) (seconds, reached float64) {
	for level+negligible < min(to, p.Capacity) {
		watts, upTo := s.intake(p, level)
		watts, upTo = min(watts, s.share(sessions)), min(upTo, to)
		if seconds+(upTo-level)/watts > limit {
			return limit, level + watts*(limit-seconds)
		}
		seconds, level = seconds+(upTo-level)/watts, upTo
	}
	return seconds, level
}
