package micro

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// burn pays for a step at some speed, and returns the speed that the tank allows.
func (r *region) burn(c *car, track *network.Track, speed float32) float32 {
	gauge, runsOut := r.tanks.Of(int32(c.vehicle))
	if !runsOut {
		return speed
	}
	p := &r.profiles[c.profile]
	// Dawdling is how the model makes drivers imperfect, and no real pedal work. So speed must leave its band to cost anything.
	from, to := gauge.Speed, min(max(gauge.Speed, speed-p.band), speed+p.band)
	if speed == 0 {
		to = 0
	}
	var grade float32
	if r.hasGrades && track.IsLane() {
		grade = r.net.Links[track.Link].Grade
	}
	cost := gauge.Driving(speed*p.dt, from*from, to*to, grade)
	// No vehicle needs this much road to stop, even at twice its usual consumption.
	const plenty = 2000
	if gauge.Speed = to; gauge.SpendAbove(plenty*gauge.Consumption, float64(cost), r.clock.now) {
		return speed
	}
	level, perMetre := float32(gauge.Level(r.clock.now)), gauge.Steady(c.speed)
	if reach := (level - positive(cost)) / perMetre; p.stopSpeed(reach+speed*p.dt) < speed || reach < lineMargin {
		speed = r.rollOut(c, p, speed, level/perMetre)
		gauge.Speed, cost = speed, perMetre*speed*p.dt
	}
	gauge.Spend(float64(cost), r.clock.now)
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
		gauge.Spend(-float64(gauge.Steady(c.speed)*min(metres, c.speed*m.clock.dt)), m.clock.now)
	}
}

// Stall implements vehicles.Traffic.
func (m *Model) Stall(vehicle vehicles.ID, _ engine.Time) bool {
	c := &m.cars[m.carOf[vehicle]]
	c.intent = c.intent&takesSecond | stalled
	return true
}
