package scenarios

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/sim"
)

// autoKeys are the keys of the planner section that only auto.Name has.
type autoKeys struct {
	Levers []auto.Lever  `yaml:"levers"`
	Fires  []fireSection `yaml:"fires"`
}

var autoReader = plannerReader{[]string{"iterations", "time_limit", "forecast", "levers", "max_reversals", "convergent", "fires"}, (*reader).readAuto}

func (r *reader) readAuto() sim.Controller {
	p := &r.file.Planner
	budget := orDefault(p.Section, "time_limit", p.TimeLimit, 2*engine.Minute, "2min")
	planner := auto.Planner{
		Settings: r.readMethod("0%"), Window: r.departureSpan(), Convergent: orDefault(p.Section, "convergent", p.Convergent, false, "false"),
		MostReversed: orDefault(p.Section, "max_reversals", p.MostReversals, math.MaxInt, "no limit"),
	}
	planner.TimeLimit = budget
	given := orDefault(p.Section, "levers", p.Levers, auto.Levers, "all")
	planner.Levers = slices.DeleteFunc(slices.Clone(auto.Levers), func(lever auto.Lever) bool { return !slices.Contains(given, lever) })
	if len(p.Fires) > 0 && !planner.Forecast {
		p.Fail("fires", "are the fires that are possible besides the scenario's own, and need its forecast; give the first as fire, and leave forecast on")
	}
	return planner
}

// beforeOrders is a copy of the blueprint that another fire can give its own orders, which may wait for it.
func (r *reader) beforeOrders() blueprint {
	b := r.blueprint
	if len(r.file.Planner.Fires) > 0 {
		b.base.Trips, b.base.Origins = slices.Clone(b.base.Trips), slices.Clone(b.base.Origins)
	}
	return b
}

// giveWorlds lets the auto planner assemble the finished scenario for other seeds, and with each of its other fires.
func (r *reader) giveWorlds(unordered blueprint, groups []*group) {
	planner, isAuto := r.base.Controller.(auto.Planner)
	if !isAuto {
		return
	}
	own := r.blueprint
	planner.Worlds = append(planner.Worlds, own.assemble)
	for _, fire := range r.file.Planner.Fires {
		other := *r
		other.file.Fire, other.base.Fire = fire, nil
		other.base.Trips, other.base.Origins = slices.Clone(unordered.base.Trips), slices.Clone(unordered.base.Origins)
		other.readFire()
		other.giveOrders(groups)
		world := other.blueprint
		r.inputs, planner.Worlds = other.inputs, append(planner.Worlds, world.assemble)
	}
	r.base.Controller = planner
}
