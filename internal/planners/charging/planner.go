// Package charging is the charging-routes planner, after Moyalan and others: one route, with its stops, for each origin,
// destination and class of range, within the capacity of roads and stations. docs/charging-routes.md describes it.
package charging

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// Name is the planner's, in scenarios and plans.
const Name = "charging-routes"

// Objective is what the planner minimizes, over the classes' times.
type Objective string

// The objectives. Fair is Theta times the mean, and the rest times the largest distance of any class from the mean.
const (
	Average Objective = "average"
	Worst   Objective = "worst"
	Fair    Objective = "fair"
)

// Choices lists the objectives for a scenario's reader.
func (Objective) Choices() []string { return []string{string(Average), string(Worst), string(Fair)} }

// Planner is its settings.
type Planner struct {
	method.Settings
	Objective Objective
	Theta     float64
	Window    engine.Time // over which the vehicles are spread, to make hourly flows of them
	// Margin is the share that is added to the energy of every leg. Without HasMargin, it depends on the type.
	Margin    float64
	HasMargin bool
	Partial   bool // plan for the rest where no station can serve some origin
	Strict    bool // make no plan that exceeds a limit
	Baseline  bool // in place of optimizing, go by way of the nearest station
}

// task is a Setup's problem.
type task struct {
	Planner
	*problem
	demand
	setup *sim.Setup
}

func (p Planner) newTask(setup *sim.Setup) (*task, error) {
	s := &situation{Setup: setup, closed: roads.ClosedAtStart(setup), window: p.Window.Seconds()}
	for i := range setup.Trips {
		if trip := &setup.Trips[i]; method.IsPlannable(setup, trip) {
			s.departures = append(s.departures, trip.Ready)
		}
	}
	if s.departures = quantiles(s.departures); s.departures == nil {
		return nil, errors.New("no vehicle has a road and is ready before the run ends, so there is nothing to plan")
	}
	for _, station := range setup.Energy.Stations {
		// A mobile charger that is yet to open is as unknown to the planner as an outage is.
		s.ports = append(s.ports, float64(station.PortsAt(0)))
	}
	s.charges = make([]float64, len(setup.Types))
	for id, powertrain := range setup.Energy.Powertrains {
		if powertrain.RunsOut() {
			s.charges[id] = powertrain.Charge[len(powertrain.Charge)-1].Value
		}
	}
	for _, shelter := range setup.Shelters {
		if !shelter.Background {
			s.room = append(s.room, roomAt(shelter, 0))
		}
	}
	t := &task{Planner: p, problem: p.newProblem(s), setup: setup}
	t.demand = p.classify(t.problem, setup)
	return t, t.whyUnserved()
}

func roomAt(shelter sim.Shelter, taken int) float64 {
	if shelter.Capacity == sim.Unlimited {
		return never
	}
	return float64(max(shelter.Capacity-taken, 0))
}

func quantiles(times []engine.Time) (few []engine.Time) {
	const count = 20
	slices.Sort(times)
	for i := 0; i < count && len(times) > 0; i++ {
		few = append(few, times[(2*i+1)*len(times)/(2*count)])
	}
	return few
}

// Optimize plans a Setup's whole evacuation.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, progress func(string)) (plans.Plan, error) {
	limited, cancel := p.Limit(ctx)
	defer cancel()
	t, o, err := p.searched(limited, setup, progress)
	if err != nil {
		return plans.Plan{}, err
	}
	var remarks plans.Remarks
	if !p.Baseline {
		t.noteRoutes(&remarks, "baseline", t.baseline())
		if p.Exact {
			if o, err = t.solve(limited, o, &remarks, progress); err != nil {
				return plans.Plan{}, err
			}
		}
		if err := t.whyOverloaded(o); err != nil {
			return plans.Plan{}, err
		}
	}
	if p.Forecast && !p.Baseline {
		remarks.Note("fire", "the routes %s", map[bool]string{true: "shun it", false: "take no account of it, since shunning it lost more vehicles in simulation"}[t.Forecast])
	}
	return t.planOf(o, remarks).WithPromise(context.WithoutCancel(ctx), setup, p.Forecast)
}

// searched tries a forecast both ways, and lets a simulation choose. A route holds for the whole evacuation, so shunning
// a road that burns late can jam the others for those who could still have used it.
func (p Planner) searched(ctx context.Context, setup *sim.Setup, progress func(string)) (*task, outcome, error) {
	blind := p
	blind.Forecast = false
	t, err := blind.newTask(setup)
	if err != nil {
		return nil, outcome{}, err
	} else if p.Baseline {
		routes := t.baseline()
		return t, outcome{routes: routes, fits: t.fits(routes)}, nil
	}
	rounds := cmp.Or(p.Iterations, usualRounds)
	o := t.search(ctx, setup.Seed, rounds, progress)
	if !p.Forecast || method.IsOver(ctx) {
		return t, o, nil
	}
	if wary, err := p.newTask(setup); err == nil {
		progress("again, shunning the fire")
		if other := wary.search(ctx, setup.Seed, rounds, progress); wary.harm(ctx, other) <= t.harm(ctx, o) && ctx.Err() == nil {
			return wary, other, nil
		}
	}
	return t, o, nil
}

// harm is the vehicles that an outcome loses to the fire and otherwise, and as a fraction the share of a day for which the rest are exposed.
func (t *task) harm(ctx context.Context, o outcome) (harm float64) {
	result, err := t.planOf(o, plans.Remarks{}).Foresee(ctx, t.setup, true)
	if err != nil || t.whyOverloaded(o) != nil {
		return never
	}
	for _, v := range result.Vehicles {
		if harm += v.Exposed.Seconds() / (24 * 3600) / float64(len(result.Vehicles)); v.Outcome != sim.Arrived {
			harm++
		}
	}
	return harm
}

// Model returns the whole arc model.
func (p Planner) Model(_ context.Context, setup *sim.Setup) (*solver.Model, error) {
	t, err := p.newTask(setup)
	if err != nil {
		return nil, err
	}
	m, err := t.newArcModel(outcome{})
	if err != nil {
		return nil, err
	}
	return &m.Model, nil
}
