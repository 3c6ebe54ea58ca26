package energy

import "math"

// Rates is a powertrain prepared for the traffic models' innermost loops. Speeds are given squared, which spares them roots.
type Rates struct {
	rolling, weight, halfDrag, halfMass float32 // newtons, newtons, kilograms a metre, kilograms
	// A joule at the wheels takes mean + loss from the tank, or gives back mean - loss. In that form it needs no branch, which traffic would make unpredictable.
	mean, loss float32
}

// Rates makes a range that falls with distance into a vehicle with rolling resistance alone.
func (p *Powertrain) Rates() Rates {
	f := &p.Physics
	if !p.IsPhysical() {
		return Rates{rolling: float32(p.Consumption), mean: 1}
	}
	return Rates{
		rolling: float32(f.Mass * gravity * f.Rolling), weight: float32(f.Mass * gravity), halfDrag: float32(airDensity / 4 * f.DragArea),
		halfMass: float32(f.Mass / 2), mean: float32(1/f.Efficiency+f.Regeneration) / 2, loss: float32(1/f.Efficiency-f.Regeneration) / 2,
	}
}

// Driving is the joules that some metres take from the tank, without the cabin, while speed changes steadily.
// Braking and descents can make that negative. A grade is rise over length.
func (r *Rates) Driving(metres, fromSquared, toSquared, grade float32) float32 {
	work := (r.rolling+r.weight*grade+r.halfDrag*(fromSquared+toSquared))*metres + r.halfMass*(toSquared-fromSquared)
	return work*r.mean + math.Float32frombits(math.Float32bits(work)&^(1<<31))*r.loss
}

// Steady is the joules a metre at a constant speed on the level, without the cabin.
func (r *Rates) Steady(speed float32) float32 { return r.Driving(1, speed*speed, speed*speed, 0) }

// Pedals is how hard a driver speeds up and brakes, as the metres for each unit of squared speed.
type Pedals struct{ up, down float32 }

// NewPedals takes an acceleration and a deceleration.
func NewPedals(accel, decel float32) Pedals { return Pedals{0.5 / accel, 0.5 / decel} }

// Leg is Driving for some road on which a vehicle speeds up toward a top speed, keeps it, and brakes for the end.
func (r *Rates) Leg(p Pedals, metres, fromSquared, topSquared, toSquared, grade float32) float32 {
	up, down := (topSquared-fromSquared)*p.up, (topSquared-toSquared)*p.down
	if excess := up + down - metres; excess > 0 {
		topSquared -= excess / (p.up + p.down)
		up, down = (topSquared-fromSquared)*p.up, (topSquared-toSquared)*p.down
	}
	if up < 0 || down < 0 {
		return r.Driving(metres, fromSquared, toSquared, grade)
	}
	return r.Driving(up, fromSquared, topSquared, grade) + r.Driving(metres-up-down, topSquared, topSquared, grade) + r.Driving(down, topSquared, toSquared, grade)
}
