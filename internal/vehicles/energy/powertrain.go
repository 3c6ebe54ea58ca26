// Package energy is what vehicles run on: how they use it, and how much each has left.
//
// Every fuel is counted in joules. A range that falls with distance alone is the special case of a fixed number of joules a metre.
package energy

import "math"

// KilowattHour is in joules.
const KilowattHour = 3.6e6

// Electric is the one fuel whose energy counts as electricity in the results.
const Electric = "electric"

// Powertrain describes a type's tank or battery, and its driver's habits with it. The zero value never runs out.
type Powertrain struct {
	Fuel     string
	Capacity float64
	// Consumption is in joules a metre. It turns range into energy, and without Physics it is all that driving takes.
	Consumption float64
	Physics     Physics // zero for a range that falls with distance

	MaxPower  float64 // the watts that it can take in; 0 for no limit
	TaperFrom float64 // the share of Capacity above which that falls; 1 for never

	Charge   Distribution // the share of Capacity that it starts with
	Reserve  float64      // the share that its driver wants left on arriving anywhere
	ChargeTo float64      // the share to which its driver charges at least; 0 for what the trip needs
}

// Physics is the forces on a vehicle, and what is lost between them and its tank.
type Physics struct {
	Mass, Rolling, DragArea float64 // kilograms, the coefficient of rolling resistance, square metres
	Efficiency              float64 // from the tank to the wheels
	Regeneration            float64 // from the wheels to the tank
	Cabin                   float64 // watts, for as long as it is on the road
}

// RunsOut is false of a vehicle whose energy is not simulated.
func (p *Powertrain) RunsOut() bool { return p.Capacity > 0 }

// IsPhysical is false where range falls with distance alone.
func (p *Powertrain) IsPhysical() bool { return p.Physics.Mass > 0 }

// Default returns a physical powertrain for a fuel and one of vehicles.BodyNames, full and with no Capacity yet.
// Any fuel but electricity and hydrogen is taken to be burnt in an engine.
func Default(fuel, body string) Powertrain {
	p := Powertrain{Fuel: fuel, TaperFrom: 1, Charge: Exactly(1), Reserve: 0.05, ChargeTo: 1}
	f := &p.Physics
	*f = Physics{Mass: 1900, Rolling: 0.01, DragArea: 0.65, Cabin: 1500}
	switch body {
	case "van":
		f.Mass, f.DragArea = 2700, 1.3
	case "trailer":
		f.Mass, f.DragArea = 4200, 2.4
	case "truck":
		*f = Physics{Mass: 20_000, Rolling: 0.006, DragArea: 5.5, Cabin: 3000}
	case "bus":
		*f = Physics{Mass: 16_000, Rolling: 0.008, DragArea: 5.5, Cabin: 8000}
	}
	switch fuel {
	case Electric:
		f.Efficiency, f.Regeneration = 0.88, 0.65
		p.MaxPower, p.TaperFrom, p.ChargeTo = 150_000, 0.8, 0
	case "hydrogen":
		f.Efficiency, f.Regeneration, f.Cabin = 0.48, 0.65, 2*f.Cabin
	default:
		f.Efficiency, f.Cabin = 0.25, 5*f.Cabin
	}
	p.Consumption = f.Nominal()
	return p
}

const gravity, airDensity = 9.81, 1.2

// Nominal is the joules a metre at a steady 90 km/h on the level, cabin included.
func (f *Physics) Nominal() float64 {
	const speed = 25
	return f.Resistance(speed, 0)/f.Efficiency + f.Cabin/speed
}

// Resistance is the newtons that hold back a vehicle at a steady speed, on a grade given as rise over length.
func (f *Physics) Resistance(speed, grade float64) float64 {
	return f.Mass*gravity*(f.Rolling+grade) + airDensity/2*f.DragArea*speed*speed
}

// Stretch is some road on which speed changes steadily.
type Stretch struct{ Metres, From, To, Grade float64 }

// Driving is the joules that a stretch takes from the tank, without the cabin. Braking and descents can make that negative.
func (p *Powertrain) Driving(s Stretch) float64 {
	f := &p.Physics
	if f.Mass == 0 {
		return p.Consumption * s.Metres
	}
	from, to := s.From*s.From, s.To*s.To
	work := (f.Mass*gravity*(f.Rolling+s.Grade)+airDensity/4*f.DragArea*(from+to))*s.Metres + f.Mass/2*(to-from)
	if work < 0 {
		return work * f.Regeneration
	}
	return work / f.Efficiency
}

// Steady is the joules a metre at a constant speed on the level, without the cabin.
func (p *Powertrain) Steady(speed float64) float64 { return p.Driving(Stretch{1, speed, speed, 0}) }

// Leg is some road on which a vehicle speeds up toward a top speed, keeps it, and brakes for the end.
type Leg struct {
	Stretch
	Top, Accel, Decel float64
}

// DrivingLeg is Driving, summed over a leg's phases.
func (p *Powertrain) DrivingLeg(l Leg) float64 {
	from, to := l.From*l.From, l.To*l.To
	peak := min(l.Top*l.Top, (2*l.Accel*l.Decel*l.Metres+l.Decel*from+l.Accel*to)/(l.Accel+l.Decel))
	peak = max(peak, from, to)
	up, down := (peak-from)/(2*l.Accel), (peak-to)/(2*l.Decel)
	if !p.IsPhysical() || up+down > l.Metres+0.01 {
		return p.Driving(l.Stretch)
	}
	top := math.Sqrt(peak)
	return p.Driving(Stretch{up, l.From, top, l.Grade}) + p.Driving(Stretch{l.Metres - up - down, top, top, l.Grade}) + p.Driving(Stretch{down, top, l.To, l.Grade})
}
