package design

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/design/benders"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/planners/design/search"
	"github.com/evacsim/evacsim/internal/planners/design/wording"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/units"
)

// design is a solved outline. Its flows are over time, whatever traffic its objective is of.
type design struct {
	*outline.Outline
	flows     *ctm.Solution
	objective plans.Objective
}

// mostStretch is how many times as long as its first guess a horizon may grow.
const mostStretch = 16

func (p Planner) solve(ctx context.Context, site *outline.Site, progress func(string)) (*design, error) {
	o, found, err := p.searchOutline(ctx, site, progress)
	if err != nil {
		return nil, err
	}
	isProven := found.Best != nil && found.Best.Value-found.Bound <= p.Gap*found.Best.Value
	if p.Exact && !isProven {
		if found, err = p.prove(ctx, o.Problem, found, progress); err != nil {
			return nil, err
		}
	}
	if found.Best == nil {
		return nil, p.explain(o, found)
	}
	d := &design{Outline: o, flows: found.Best, objective: plans.Objective{Value: found.Best.Value, HasValue: true, Unit: "veh_h"}}
	if !math.IsInf(found.Bound, 0) {
		d.objective.Bound, d.objective.HasBound = min(found.Bound, found.Best.Value), true
	}
	if p.Traffic != ctm.Cells {
		if err := d.congest(ctx); err != nil {
			return nil, err
		}
	}
	if stranded := d.stranded(); stranded > d.Problem.Vehicles()-1 {
		return nil, errors.New("the fire is forecast to cut every road before anyone can leave, so there is nothing to plan; order the evacuation sooner, or set planner.forecast to false")
	}
	wording.Narrow(d.Problem, d.flows)
	return d, nil
}

func (d *design) stranded() float64 { return strandedBy(d.Problem, d.flows) }

func strandedBy(p *ctm.Problem, s *ctm.Solution) float64 {
	left := p.Vehicles()
	for _, arrivals := range s.Arrive {
		left -= ctm.Sum(arrivals)
	}
	return left
}

// searchOutline lengthens a horizon that was not given, for as long as that is what keeps vehicles from getting out.
func (p Planner) searchOutline(ctx context.Context, site *outline.Site, progress func(string)) (*outline.Outline, search.Result, error) {
	for stretch := 1.0; ; stretch *= 2 {
		o, err := site.Outline(stretch)
		if err != nil {
			return nil, search.Result{}, err
		}
		progress(fmt.Sprintf("searching %s over %s", units.Count(len(o.Problem.Links), "link"), units.Count(o.Problem.Periods, "period")))
		options := search.Options{Traffic: p.Traffic, Iterations: p.Iterations, Seed: site.Setup.Seed, Progress: func(iteration int, value float64) {
			progress(fmt.Sprintf("iteration %d: %.2f veh_h", iteration, value))
		}}
		if !o.IsWhole {
			// Each reversal needs officers, so on a real map it must serve more than a few.
			options.LeastBorrowed = max(o.Problem.Vehicles()/200, 30)
			// With no limit to choose within, further iterations gain far less than the reduction has blurred.
			if p.Iterations == 0 && p.MostShelters == 0 && p.MostReversals == 0 {
				options.Iterations = 3
			}
		}
		found := search.Run(ctx, o.Problem, options)
		isEnough := found.Best != nil && (ctx.Err() != nil || !isCutShort(o.Problem, found.Best))
		// Time mends a lack of room on the roads, and seldom anything else.
		isHopeless := found.Best == nil && found.Obstacle != search.TooLittleRoom && stretch >= 4
		if isEnough || isHopeless || p.Horizon > 0 || stretch >= mostStretch {
			return o, found, nil
		}
	}
}

// isCutShort is true if some stay at home while others are still arriving at the end.
func isCutShort(p *ctm.Problem, s *ctm.Solution) bool {
	return strandedBy(p, s) > 0.5 && slices.ContainsFunc(s.Arrive, func(arrivals []float64) bool { return arrivals[len(arrivals)-1] > ctm.Trace })
}

// prove goes on from the search's result with the solver.
func (p Planner) prove(ctx context.Context, problem *ctm.Problem, found search.Result, progress func(string)) (search.Result, error) {
	if p.Traffic != ctm.Cells {
		m := problem.Static(p.Traffic)
		answer, err := solver.Solve(ctx, &m.Model, solver.Options{Gap: p.Gap})
		if found.Bound = max(found.Bound, answer.Bound); answer.Values != nil && (found.Best == nil || answer.Value < found.Best.Value*(1-1e-7)) {
			found.Best = m.Solution(answer)
		}
		return found, err
	}
	result, err := benders.Solve(ctx, problem, found.Best, p.Gap, func(r benders.Result) {
		if r.Best != nil {
			progress(fmt.Sprintf("round %d of Benders: %.2f veh_h, bound %.2f", r.Rounds, r.Best.Value, max(r.Bound, found.Bound, 0)))
		}
	})
	found.Best, found.Bound = result.Best, max(found.Bound, result.Bound)
	return found, err
}

// congest finds the best flows over time within a design that was made without time. They may take longer than the horizon.
func (d *design) congest(ctx context.Context) error {
	longer, within := *d.Site, d.flows.Design
	longer.Period, longer.IsReduced = d.Period, !d.IsWhole
	for span := d.End() - d.Start; span <= mostStretch*(d.End()-d.Start); span *= 2 {
		longer.Horizon = d.Start + span
		o, err := longer.Outline(1)
		if err != nil {
			return err
		}
		o.Problem.LeastOnLink, o.Problem.LeastInShelter = 0, 0
		if found := search.Run(ctx, o.Problem, search.Options{Within: &within}); found.Best != nil {
			d.Outline, d.flows = o, found.Best
			return nil
		}
	}
	return errors.New("under congestion, the design does not get everyone out; set planner.traffic to ctm")
}

func (p Planner) explain(o *outline.Outline, found search.Result) error {
	within, lead := units.FormatDuration(o.End().Seconds()), "the search found no design that"
	if math.IsInf(found.Bound, 1) {
		lead = "no design"
	}
	switch {
	case found.Obstacle == search.TooLittleRoom && p.Horizon > 0:
		return fmt.Errorf("%s cannot reach a shelter with room within the horizon of %s; lengthen planner.horizon, or remove it",
			units.Count(int(math.Ceil(found.Stranded-ctm.Trace)), "vehicle"), within)
	case found.Obstacle == search.TooLittleRoom:
		return fmt.Errorf("%s cannot reach a shelter with room, even within %s; add a shelter that they can reach, or raise a capacity",
			units.Count(int(math.Ceil(found.Stranded-ctm.Trace)), "vehicle"), within)
	case found.Obstacle == search.TooFewShelters:
		return fmt.Errorf("%s gets everyone to so few shelters within %s; raise planner.max_shelters or planner.horizon, or lower planner.min_shelter_use", lead, within)
	}
	return fmt.Errorf("%s gets everyone out within %s with each road used one way; add a shelter, lower planner.min_road_use, or raise planner.max_reversals or planner.horizon", lead, within)
}
