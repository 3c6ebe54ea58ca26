package scenarios

import (
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/fueltrees"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/sim"
)

// fuelTreeKeys are the keys of the planner section that only fueltrees.Name has.
type fuelTreeKeys struct {
	Types map[string]hopEntry `yaml:"types" example:"van: {hops: 4}"`
}

type hopEntry struct {
	document.Section
	Hops   int         `yaml:"hops" required:"4" min:"0" max:"1000000"`
	PerHop engine.Time `yaml:"refuel_per_hop" min:"0s" max:"1d"`
}

var fuelTreeReader = plannerReader{slices.Concat(methodKeys, []string{"types", "contraflow", "period", "margin", "partial"}), (*reader).readFuelTrees}

func (r *reader) readFuelTrees() sim.Controller {
	p, planner := &r.file.Planner, fueltrees.Defaults()
	planner.Settings, planner.Period = r.readMethod("0.1%"), orDefault(p.Section, "period", p.Period, planner.Period, "1h")
	planner.Contraflow, planner.Partial = orDefault(p.Section, "contraflow", p.Contraflow, false, "false"), orDefault(p.Section, "partial", p.Partial, false, "false")
	if planner.Margin, planner.HasMargin = p.Margin, p.Has("margin"); r.base.Energy.Powertrains != nil {
		p.Assume("margin", "%g%% for a battery or tank, and 0 for a range", 100*method.UsualMargin)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Types)) {
		entry := p.Types[name]
		kind := indexOf(entry.Section, "", name, "vehicle type", r.typeNames())
		if kind == network.None || !entry.Sound() {
			continue
		} else if kind >= len(r.powertrains) || r.powertrains[kind].Fuel == "" {
			entry.Fail("hops", "the type %q has no fuel, so no station serves it; give it one in the fleet, or remove this entry", name)
			continue
		} else if planner.Rules == nil {
			planner.Rules = make([]fueltrees.Rule, len(r.base.Types))
		}
		planner.Rules[kind] = fueltrees.Rule{
			CountsHops: true, Hops: entry.Hops, PerHop: orDefault(entry.Section, "refuel_per_hop", entry.PerHop, 0, "0s"), Fuel: r.powertrains[kind].Fuel,
		}
	}
	return planner
}

func (r *reader) countsHops(vehicleType string) bool {
	_, counts := r.file.Planner.Types[vehicleType]
	return counts
}
