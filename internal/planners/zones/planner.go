// Package zones is the zone-schedule planner: for each zone one path, one start and one rate, on paths that never part.
// It follows Huertas and Van Hentenryck, "Large-scale Zone-based Evacuation Planning".
package zones

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// Name is the planner's, in scenarios and plans.
const Name = "zone-schedule"

// Planner is its settings. Period, Horizon, Rates and Zones are chosen from the map and the demand where they are zero.
type Planner struct {
	method.Settings
	Period, Horizon                    engine.Time // the first is whole seconds
	Rates                              []float64   // vehicles an hour
	Zones                              int
	Contraflow, Convergent, Preemptive bool
	// MayPart gives up convergence where drivers' own shelters rule it out.
	MayPart bool
}

// Defaults is the planner of a section with no keys.
func Defaults() Planner {
	return Planner{Settings: method.Settings{Forecast: true}, Convergent: true, MayPart: true}
}

// usualWork is the search's effort without a number of iterations: some seconds on one core.
const usualWork = 12e9

// Optimize plans a Setup's whole evacuation.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, progress func(string)) (plans.Plan, error) {
	limited, cancel := p.Limit(ctx)
	defer cancel()
	pr, columns, remarks, err := p.search(limited, setup, progress)
	if err != nil {
		return plans.Plan{}, err
	}
	bound := noBound
	if p.Exact {
		if columns, bound, err = p.solve(limited, pr, columns, &remarks, progress); err != nil {
			return plans.Plan{}, err
		}
	}
	plan := pr.planOf(columns)
	if plan.Facts, plan.Warnings = remarks.Facts, remarks.Warnings; bound > noBound {
		plan.Objective.Bound, plan.Objective.HasBound = min(bound, plan.Objective.Value), true
	}
	if cause := pr.whyLeftOut(columns); cause != "" {
		plan.Warn("%s; those drivers have no orders, and find their own way", cause)
	}
	pr.describe(ctx, &plan, columns)
	return plan, pr.temper(ctx, &plan)
}

// gather makes the zones, and settles the period.
func (p *Planner) gather(setup *sim.Setup) (plain *roads.Graph, gathered []zoning.Zone, stranded int) {
	plain = roads.New(setup, roads.Options{Closed: roads.ClosedAtStart(setup)})
	gathered, stranded = zoning.Gather(setup, plain, cmp.Or(p.Zones, usualZones(setup)))
	if p.Period == 0 {
		p.Period = usualPeriod(setup, plain, gathered)
	}
	return plain, gathered, stranded
}

func (p Planner) search(ctx context.Context, setup *sim.Setup, progress func(string)) (pr *problem, columns []*column, remarks plans.Remarks, err error) {
	plain, gathered, stranded := p.gather(setup)
	if len(gathered) == 0 {
		return nil, nil, remarks, errors.New("no vehicle is told to leave and has an open road to a shelter; check the demand, the shelters and the closures")
	} else if err := p.checkSize(gathered); err != nil {
		return nil, nil, remarks, err
	} else if stranded > 0 {
		remarks.Warn("no open road leads to a shelter for %s, so the plan leaves them out", units.Count(stranded, "vehicle"))
	}
	if p.Preemptive && !p.Convergent {
		gathered = inParts(gathered)
	}
	pr = p.newProblem(setup, plain, gathered, outletsOf(setup, plain, gathered), 0)
	if p.Contraflow {
		pr.offerLanes()
	}
	e := effort{p.Iterations, usualWork}
	if pr.convergent && pr.hasRivalShelters() {
		// A short trial shows whether there is a tree at all.
		if trial := pr.anneal(ctx, nil, e.share(10), nil); pr.failsToConverge(trial) && !p.MayPart {
			return nil, nil, remarks, errors.New("found no routes to the drivers' own shelters that never part; set planner.convergent: false, or remove to from the demand")
		} else if pr.failsToConverge(trial) {
			pr.convergent = false
			remarks.Warn("routes part at some junctions, since drivers have shelters of their own; set planner.convergent: false to confirm that")
		} else {
			columns = trial
		}
	}
	columns = pr.anneal(ctx, columns, e, func(iteration int, value float64) {
		progress(fmt.Sprintf("iteration %s: %.1f vehicle-hours", units.FormatCount(iteration), value))
	})
	if columns, err = pr.keepHomesConnected(ctx, columns, e.share(8)); err == nil && len(present(columns)) == 0 {
		err = errors.New(pr.whyLeftOut(columns))
	}
	return pr, columns, remarks, err
}

// mostPeriods is the longest that a timetable may be, lest it fill the memory.
const mostPeriods = 20_000

func (p Planner) checkSize(gathered []zoning.Zone) error {
	for _, z := range gathered {
		lasts := z.Ready[len(z.Ready)-1].Seconds()
		if len(p.Rates) > 0 {
			lasts += 3600 * float64(len(z.Ready)) / slices.Min(p.Rates)
		}
		if lasts/p.Period.Seconds() > mostPeriods {
			return fmt.Errorf("%q may take %s to leave, which is over %s periods; lengthen planner.period, or raise the lowest of planner.rates",
				z.Name, units.FormatDuration(lasts), units.FormatCount(mostPeriods))
		}
	}
	return nil
}

func (e effort) share(parts int) effort {
	return effort{(e.iterations + parts - 1) / parts, e.work / float64(parts)}
}

// anneal searches from the paths of some columns, which may be nil.
func (p *problem) anneal(ctx context.Context, from []*column, e effort, report func(int, float64)) []*column {
	s, paths := newSearcher(p, nil), make([][]int32, len(p.zones))
	for _, c := range present(from) {
		paths[c.zone.index] = c.path
	}
	if s.begin(paths); report == nil {
		report = func(int, float64) {}
	}
	return s.improve(ctx, e, report)
}

// keepHomesConnected plans again for as long as the reversals wrong some home. Each round has fewer lanes to take.
func (p *problem) keepHomesConnected(ctx context.Context, columns []*column, e effort) ([]*column, error) {
	for {
		columns = p.withFewerReversals(columns)
		if spared, err := p.spareHomes(columns); !spared || err != nil {
			return columns, err
		}
		columns, e = p.anneal(ctx, columns, e, nil), e.share(2)
	}
}
