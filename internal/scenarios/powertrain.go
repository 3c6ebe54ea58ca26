package scenarios

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

var (
	physicsKeys = []string{"mass", "drag_area", "rolling", "efficiency", "regeneration", "cabin"}
	habitKeys   = []string{"charge", "max_power", "taper_from", "reserve", "charge_to"}
)

// readPowertrain returns one with only a fuel, if that, for a type that never runs out.
func readPowertrain(e *fleetEntry) energy.Powertrain {
	sizes := e.Among("range", "battery", "tank")
	if e.Has("battery") {
		e.Assume("fuel", "%s", fuels.Electric)
		e.Fuel = cmp.Or(e.Fuel, fuels.Electric)
	}
	fuel := fuels.Named(e.Fuel)
	if meant := fuels.Misspelt(fuel.Name); meant != "" {
		e.Warn("fuel", "%q is taken as a fuel of your own, burnt in an engine; did you mean %q?", e.Fuel, meant)
	}
	switch {
	case len(sizes) == 0:
		if idle := e.Among(slices.Concat(habitKeys, physicsKeys, []string{"consumption"})...); len(idle) > 0 {
			e.Fail(idle[0], "has no effect on a type that never runs out; add range: 400km or battery: 60kWh, or remove it")
		}
	case len(sizes) > 1:
		e.Fail("", "%s and %s both say how much it holds; keep range for a range that falls with distance, or battery or tank for the physical model", sizes[0], sizes[1])
	case !e.Has("fuel") && !e.Has("battery"):
		e.Fail("", "has a %s but no fuel; add one, as in fuel: electric or fuel: gasoline", sizes[0])
	case e.Sound():
		p := energy.Default(fuel.Name, e.shape())
		if e.Has("range") {
			e.readRange(&p, fuel)
		} else {
			e.readPhysics(&p, fuel, sizes[0])
		}
		e.readHabits(&p, fuel)
		return p
	}
	return energy.Powertrain{Fuel: fuel.Name}
}

// quantity reads a key whose units the decoder could not know.
func quantity(s document.Section, key, written string, parse func(string) (float64, error), least, most string) float64 {
	value, err := document.Bounded(written, parse, least, most)
	s.Check(key, err)
	return value
}

func (e *fleetEntry) readRange(p *energy.Powertrain, fuel fuels.Fuel) {
	for _, key := range e.Among(physicsKeys...) {
		e.Fail(key, "does not apply to a range that falls with distance; remove it, or give battery or tank in place of range")
	}
	if e.Assume("consumption", "%.3gkWh/100km", p.Consumption*100_000/energy.KilowattHour); e.Has("consumption") {
		p.Consumption = quantity(e.Section, "consumption", e.Consumption, fuel.Consumption, "1kWh/100km", "2000kWh/100km")
	}
	p.Capacity, p.Physics, p.MaxPower, p.TaperFrom = e.Range*p.Consumption, energy.Physics{}, 0, 1
}

func (e *fleetEntry) readPhysics(p *energy.Powertrain, fuel fuels.Fuel, sizeKey string) {
	p.Capacity = quantity(e.Section, sizeKey, e.Battery+e.Tank, fuel.Amount().Parse, "0.05kWh", "20000kWh")
	if e.Has("consumption") {
		e.Fail("consumption", "with a %s it follows from mass, drag_area and the like; remove it, or give range in place of %s", sizeKey, sizeKey)
	}
	f := &p.Physics
	e.Assume("mass", "%.0fkg", f.Mass)
	e.Assume("cabin", "%.4gkW", f.Cabin/1000)
	if f.Mass = cmp.Or(e.Mass, f.Mass); e.Has("cabin") {
		f.Cabin = e.Cabin
	}
	override(e.Section, "drag_area", "m2", &f.DragArea, e.DragArea)
	override(e.Section, "rolling", "", &f.Rolling, e.Rolling)
	override(e.Section, "efficiency", "", &f.Efficiency, e.Efficiency)
	override(e.Section, "regeneration", "", &f.Regeneration, e.Regeneration)
	p.Consumption = f.Nominal()
}

func (e *fleetEntry) readHabits(p *energy.Powertrain, fuel fuels.Fuel) {
	if e.Assume("charge", "100%%"); !e.Has("charge") {
		e.Warn("", "every %q starts full; set charge to confirm or change that, as in charge: [0.2, 0.9]", e.Name)
	} else if e.Sound() {
		p.Charge = e.Charge.distribution()
	}
	switch {
	case e.Has("max_power"):
		p.MaxPower = quantity(e.Section, "max_power", e.MaxPower, fuel.Flow().Parse, "0.5kW", "200MW")
	case p.MaxPower > 0:
		e.Assume("max_power", "%.4gkW", p.MaxPower/1000)
	default:
		e.Assume("max_power", "no limit")
	}
	override(e.Section, "taper_from", "", &p.TaperFrom, e.TaperFrom)
	if e.Assume("reserve", "%.4g", p.Reserve); e.Has("reserve") && e.Sound() {
		e.readReserve(p)
	}
	e.readTarget(p)
}

func (e *fleetEntry) readReserve(p *energy.Powertrain) {
	metres, notLength := units.Length.Parse(e.Reserve)
	share, notShare := units.Share(e.Reserve)
	if notLength == nil {
		share = metres * p.Consumption / p.Capacity
	}
	switch p.Reserve = share; {
	case notLength != nil && notShare != nil || share < 0:
		e.Fail("reserve", "%q is neither a share nor a length; write one such as 10%% or 20km", e.Reserve)
	case share > 0.9:
		e.Fail("reserve", "%s leaves next to nothing of a range of %s; give at most 90%% of it", e.Reserve, units.FormatLength(p.Capacity/p.Consumption))
	}
}

func (e *fleetEntry) readTarget(p *energy.Powertrain) {
	share, notShare := units.Share(e.ChargeTo)
	switch {
	case !e.Has("charge_to") && p.ChargeTo == 0:
		e.Assume("charge_to", "trip")
	case !e.Has("charge_to"):
		e.Assume("charge_to", "%.4g", p.ChargeTo)
	case e.ChargeTo == "trip":
		p.ChargeTo = 0
	case notShare != nil:
		e.Fail("charge_to", "%q is not a share; write one such as 80%%, or trip for what the trip needs", e.ChargeTo)
	case share > 0 && share <= p.Reserve && e.Sound():
		e.Fail("charge_to", "%s is no more than the reserve, %.3g%%; raise it, or write trip for what the trip needs", e.ChargeTo, 100*p.Reserve)
	default:
		p.ChargeTo = share
	}
}
