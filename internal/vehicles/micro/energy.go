package micro

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// burn pays for a step at some speed, and returns the speed that the tank allows.
func (r *region) burn(c *car, track *network.Track, speed float32) float32 {
	gauge, runsOut := r.tanks.Of(int32(c.vehicle))
	if !runsOut {
		return speed
	}
	p, now := &r.profiles[c.profile], r.clock.now
	step := energy.Stretch{Metres: float64(speed * p.dt), From: gauge.Speed()}
	// Dawdling is how the model makes drivers imperfect, and no real pedal work. So speed must leave its band to cost anything.
	if band := p.dawdle * p.accel / 2; speed > 0 {
		step.To = min(max(step.From, float64(speed-band)), float64(speed+band))
	}
	if r.hasGrades && track.IsLane() {
		step.Grade = float64(r.net.Links[track.Link].Grade)
	}
	level, cost := gauge.Level(now), gauge.Driving(step)
	// No vehicle needs this much road to stop, even at twice its usual consumption.
	const plenty = 2000
	if level-cost < plenty*gauge.Consumption {
		perMetre := gauge.Steady(float64(c.speed))
		if reach := float32((level - max(cost, 0)) / perMetre); p.stopSpeed(reach+float32(step.Metres)) < speed || reach < lineMargin {
			speed = r.rollOut(c, p, speed, float32(level/perMetre))
			step.To, cost = float64(speed), perMetre*float64(speed*p.dt)
		}
	}
	gauge.Set(level-cost, now)
	gauge.SetSpeed(step.To)
	return speed
}

// rollOut brings a car to rest just where its energy ends, so that it neither drives on empty nor stops dead from speed.
func (r *region) rollOut(c *car, p *profile, wanted, reach float32) float32 {
	speed := p.stopSpeed(reach)
	if speed < p.creep {
		r.notices = append(r.notices, vehicles.Notice{Vehicle: c.vehicle, Kind: vehicles.Halted, Since: r.clock.now})
		return 0
	}
	return min(speed, wanted)
}

// refund gives back what a car paid for the part of its last step that lies past its route's end.
func (m *Model) refund(c *car, metres float32) {
	if gauge, runsOut := m.tanks.Of(int32(c.vehicle)); runsOut {
		gauge.Spend(-gauge.Steady(float64(c.speed))*float64(min(metres, c.speed*m.clock.dt)), m.clock.now)
	}
}

// Stall implements vehicles.Traffic.
func (m *Model) Stall(vehicle vehicles.ID, _ engine.Time) bool {
	c := &m.cars[m.carOf[vehicle]]
	c.intent = c.intent&takesSecond | stalled
	return true
}
