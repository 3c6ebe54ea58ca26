// Package energy is what vehicles run on: how they use it, and how much each has left.
//
// Every fuel is counted in joules. A range that falls with distance alone is the special case of a fixed number of joules a metre.
package energy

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
	rates := (&Powertrain{Physics: *f}).Rates()
	return float64(rates.Steady(speed)) + f.Cabin/speed
}
