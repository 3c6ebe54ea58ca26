package scenarios

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/charging"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// chargingRouteKeys are the keys of the planner section that only charging.Name has.
type chargingRouteKeys struct {
	Objective charging.Objective `yaml:"objective"`
	Theta     float64            `yaml:"theta" unit:"share"`
	Window    engine.Time        `yaml:"window" min:"1min" max:"1d"`
	Strict    bool               `yaml:"strict"`
	Baseline  bool               `yaml:"baseline"`
}

var chargingRouteReader = plannerReader{
	slices.Concat(methodKeys, []string{"objective", "theta", "window", "strict", "baseline", "margin", "partial"}), (*reader).readChargingRoutes,
}

func (r *reader) readChargingRoutes() sim.Controller {
	p, window := &r.file.Planner, r.departureSpan()
	planner := charging.Planner{
		Settings: r.readMethod("0%"), Objective: orDefault(p.Section, "objective", p.Objective, charging.Average, "average"),
		Window: orDefault(p.Section, "window", p.Window, window, units.FormatDuration(window.Seconds())),
		Margin: p.Margin, HasMargin: p.Has("margin"), Partial: p.Partial, Strict: p.Strict, Baseline: p.Baseline,
	}
	if planner.Objective == charging.Fair {
		planner.Theta = orDefault(p.Section, "theta", p.Theta, 0.5, "0.5")
	} else if p.Has("theta") && p.Sound() {
		p.Warn("theta", "has no effect, since the objective is not fair")
	}
	if planner.Baseline && (planner.Exact || planner.Replan > 0) {
		p.Fail("baseline", "is a fixed rule, with no exact method and no replan; remove one or the other")
	}
	// The fair objective's programme is so weak that the solver might never end.
	if planner.Exact && !p.Has("time_limit") {
		planner.TimeLimit = 5 * engine.Minute
	}
	return planner
}

// departureSpan is the time over which steady departures would have the same middle nine tenths as the scenario's, on average.
// Where everyone is ready at once it is an hour, so that a number of vehicles reads as an hourly flow.
func (r *reader) departureSpan() engine.Time {
	seconds, vehicles := 0.0, 0.0
	for _, w := range r.waves {
		if w.to > w.from && !r.base.Trips[w.from].Background {
			seconds, vehicles = seconds+float64(w.to-w.from)*(w.curve(0.95)-w.curve(0.05))/0.9, vehicles+float64(w.to-w.from)
		}
	}
	if seconds <= 60*vehicles {
		return engine.Hour
	}
	return min(engine.Seconds(seconds/vehicles-0.5).RoundUp(engine.Second), 24*engine.Hour)
}
