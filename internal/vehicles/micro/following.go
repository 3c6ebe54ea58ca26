package micro

import (
	"slices"

	"github.com/evacsim/evacsim/internal/vehicles"
)

// follower is a car-following model. Whatever it asks for is capped by the safe speed, so it need not be collision-free.
type follower interface {
	// speed is the speed after one step. The gap is from bumper to bumper, and infinite on a free road.
	speed(p *profile, speed, desired, gap, leaderSpeed float32) float32
}

// FollowingModels names the car-following models, the default first. followers has each at the same index.
var (
	FollowingModels = []string{"krauss", "idm"}
	// Krauss's model is the safe speed itself, with the driver's headway and dawdling.
	followers = []follower{nil, idm{}}
)

// profile is a vehicle type prepared for a step length.
type profile struct {
	model                    follower
	minGap, maxSpeed         float32
	gain, loss               float32 // speed, in one step
	perLoss                  float32
	dt, perStep              float32
	reaction, halfOverDecel  float32
	dawdle, creep            float32
	band                     float32 // half the range over which dawdling moves speed
	accel, decel, comfortGap float32
	length                   float32
	closesUp                 bool // see untangle
}

// standing is the speed below which a vehicle counts as waiting. Slower cars are stopped outright, so that queues sleep.
const standing = 0.1

func newProfile(t vehicles.Type, dt float32) profile {
	p := profile{
		model: followers[slices.Index(FollowingModels, t.Following)], minGap: t.MinGap, maxSpeed: t.MaxSpeed,
		gain: t.Accel * dt, loss: t.Decel * dt, perLoss: 1 / (t.Decel * dt), dt: dt, perStep: 1 / dt, reaction: max(t.Headway, dt), halfOverDecel: 0.5 / t.Decel,
		dawdle: t.Dawdle * min(dt, 1), creep: min(standing, t.Accel*dt/4), accel: t.Accel, decel: t.Decel, comfortGap: t.Headway,
		length: t.Length,
	}
	if p.model != nil {
		p.reaction, p.dawdle = dt, 0
	}
	p.band = p.dawdle * p.accel / 2
	return p
}

// brakingDistance is how far a car goes after this step if it brakes in every later one.
// It is the parabola through the exact values, which is cheaper and never more than a fraction of a metre short.
func (p *profile) brakingDistance(speed float32) float32 {
	return positive(speed * (speed - p.loss) * p.halfOverDecel)
}

// canStop and stopSpeed are exact, so that a car that obeys the one always passes the other.
func (p *profile) canStop(speed, distance float32) bool {
	steps := float32(int32(speed * p.perLoss))
	return p.dt*steps*(speed-p.loss*(steps+1)/2) <= distance
}

// speedWithin is the highest speed that can be kept for a reaction time and then braked away within a distance.
func (p *profile) speedWithin(distance, reaction float32) float32 {
	if distance <= p.loss*reaction {
		return positive(distance) / reaction
	}
	c := p.decel*reaction - p.loss/2
	return vehicles.Sqrt(c*c+2*p.decel*distance) - c
}

// lineMargin keeps rounding from carrying a stopped car over a line.
const lineMargin = 0.1

// stopSpeed is the highest speed from which the car still stops before a line.
func (p *profile) stopSpeed(distance float32) float32 {
	distance = positive(distance-lineMargin) * p.perStep
	if distance <= p.loss {
		return distance
	}
	steps := float32(int32(vehicles.Sqrt(0.25+2*distance*p.perLoss) - 0.5)) // of full braking, after this one
	return distance/(steps+1) + p.loss*steps/2
}

// slowTo caps a speed so that the car can brake to a lower limit that starts some way ahead.
func (p *profile) slowTo(speed, limit, distance float32) float32 {
	return min(speed, max(limit, p.speedWithin(distance+p.brakingDistance(limit+p.loss/2), p.dt)))
}

// safeSpeed caps a speed so that the car can stop behind a leader who brakes. The gap is from bumper to bumper.
// It also never covers more than the gap in one step, which rules out overlap however hard the leader brakes.
func (p *profile) safeSpeed(speed, gap, leaderStops float32) float32 {
	room := gap - p.minGap + leaderStops
	if speed*p.reaction+p.brakingDistance(speed) > room {
		speed = p.speedWithin(room, p.reaction)
	}
	return min(speed, positive(gap-lineMargin)*p.perStep)
}

// stops is how far a follower of profile p can count on a leader to go before it stands.
// It assumes the harder of their two brakes, or else their paths could cross on the way to the same stop.
func (m *Model) stops(p *profile, leader *car) float32 {
	q := &m.profiles[leader.profile]
	if p.decel > q.decel {
		q = p
	}
	return q.brakingDistance(leader.speed)
}

// follow caps the speed that a car wants by a leader.
func (m *Model) follow(c *car, p *profile, speed, desired, gap float32, leader *car) float32 {
	if p.model != nil {
		speed = min(speed, p.model.speed(p, c.speed, desired, gap, leader.speed))
	}
	return p.safeSpeed(speed, gap, m.stops(p, leader))
}
