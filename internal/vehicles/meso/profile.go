package meso

import (
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// profile is what a type's car-following comes to on average.
type profile struct {
	length, spacing float32 // the second includes the standing gap
	maxSpeed        float32
	accel, decel    float32
	queueAccel      float32 // accel in clear weather, since the headways allow for the rest
	pedals          energy.Pedals
	dt              float32
	lag             float32 // the speed that dawdling costs
	// At a steady speed v, a vehicle passes timeGap + extra/v seconds after its leader.
	timeGap, extra float32
	pullOut        float32 // seconds between two that start from rest at one spot
	stopHeadway    float32 // and between two at a stop sign
}

// newProfile applies a loss of capacity to the headways themselves. Stop-and-go at merges, through
// which a slow start loses much of it in the microscopic model, has no counterpart here.
func newProfile(t vehicles.Type, dt float32) profile {
	if t.CapacityLost == 0 {
		return profileOf(t, dt)
	}
	share := 1 - t.CapacityLost
	p := profileOf(t.WithCapacity(1/share), dt)
	p.timeGap, p.extra, p.pullOut, p.stopHeadway = p.timeGap/share, p.extra/share, p.pullOut/share, p.stopHeadway/share
	p.accel *= share * share
	return p
}

func profileOf(t vehicles.Type, dt float32) profile {
	p := profile{length: t.Length, spacing: t.Length + t.MinGap, maxSpeed: t.MaxSpeed, accel: t.Accel, decel: t.Decel, dt: dt}
	reaction := max(t.Headway, dt)
	var starting, unevenness float32 // the mean acceleration from rest behind a leader, and how far it varies
	if t.Following == "idm" {
		// The IDM carries the most below its desired speed, with a fifth more time between vehicles than the nominal gaps give.
		p.timeGap, p.extra, p.accel = 1.2*t.Headway, 1.2*p.spacing, t.Accel
		starting, unevenness = 0.85*t.Accel, 0.15*t.Accel*dt
	} else {
		// A dawdler falls back until the safe speed exceeds its own by the lag.
		p.lag = t.Dawdle * min(dt, 1) * t.Accel / 2
		p.timeGap, p.extra, p.accel = reaction+p.lag/t.Decel/dt*min(dt, 1), p.spacing+p.lag*(reaction-dt/2)/min(dt, 1), t.Accel*(1-t.Dawdle/2)
		starting, unevenness = p.accel, p.lag
	}
	// The next can start at the first step that finds the spot clear. Dawdling makes that step a matter of chance.
	for steps, chance := float32(1), float32(0); chance < 1; steps++ {
		p.pullOut += dt * (1 - chance)
		moved, spread := starting*dt*dt*steps*(steps+1)/2, unevenness*dt*vehicles.Sqrt(steps*(steps+1)*(2*steps+1)/6)
		chance = min(max(0.5+(moved-p.spacing)/(2*max(spread, 0.01)), 0), 1)
	}
	p.queueAccel, p.pedals = p.accel, energy.NewPedals(p.accel, p.decel)
	p.stopHeadway = reaction + vehicles.Sqrt(2*p.spacing*(p.accel+p.decel)/(p.accel*p.decel)) - dt/2
	return p
}

// cruise is the mean speed of a driver with nobody ahead.
func (p *profile) cruise(limit, factor float32) float32 {
	top := min(p.maxSpeed, limit*factor)
	return max(top-p.lag, top/2)
}

// headway is the time behind a leader that passed a line at one speed, for a follower that passes it at another.
func (p *profile) headway(leaderSpeed, speed float32) float32 {
	return p.timeGap + p.extra/max(leaderSpeed+speed, 0.1)*2
}

// gainedBySteps is the time saved in speeding up, because each step is driven at the speed reached by its end.
func (p *profile) gainedBySteps(from, to float32) float32 {
	if to <= from {
		return 0
	}
	return p.dt / 2 * (to - from) / to
}

// nextInQueue is the speed at a line of the vehicle after one that passed it at a speed. Each has a car's spacing
// more in which to speed up, but follows its leader ever more gently as the queue nears its top speed.
func (p *profile) nextInQueue(speed, top float32) float32 {
	levelsOffAt := max(top-2*p.lag, top/2)
	const gentleWithin = 13 // m/s
	return min(vehicles.Sqrt(speed*speed+2*p.queueAccel*p.spacing*min(max(levelsOffAt-speed, 0)/min(levelsOffAt, gentleWithin), 1)), top)
}

// drive returns the time to cover a distance from one speed to at most another, and the speed at its end.
func (p *profile) drive(distance, speed, top, last float32) (seconds, arrival float32) {
	reached := top
	if speed < top {
		reached = min(vehicles.Sqrt(speed*speed+2*p.accel*distance), top)
	}
	seconds = vehicles.TravelTime(distance, speed, p.accel, top)
	seconds -= min(p.gainedBySteps(speed, reached), seconds/2)
	arrival = min(reached, last)
	if drop := reached - arrival; drop > 0 {
		seconds += drop * (drop/(2*p.decel) + p.dt/2) / reached
	}
	return seconds, arrival
}

// slowedBy is the speed that is left to a vehicle which had to lose some seconds by braking and speeding up again.
func (p *profile) slowedBy(speed, delay float32) float32 {
	return max(speed-vehicles.Sqrt(2*delay*speed*p.accel*p.decel/(p.accel+p.decel)), 0)
}
