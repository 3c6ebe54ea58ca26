package fueltrees

import (
	"context"
	"errors"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// mostSimulated is the most vehicles for which a plan promises anything. A larger run would take far longer than the planning.
const mostSimulated = 100_000

// attempt is a search, and its plan or why it has none.
type attempt struct {
	task   task
	search *search
	plan   plans.Plan
	err    error
}

// Optimize plans a Setup's whole evacuation.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, progress func(string)) (plans.Plan, error) {
	limited, cancel := p.Limit(ctx)
	defer cancel()
	try := func(caution float64) (a attempt) {
		if a.task, a.err = p.pose(setup, caution); a.err == nil {
			a.search = p.runSearch(limited, a.task.problem, progress)
			a.plan, a.err = p.finish(ctx, a.task, proof{solution: a.search.best})
		}
		return a
	}
	a := try(fullCaution)
	if out := a.plan.Promised.Evacuated; p.Forecast && setup.Fire != nil && out > 0 && out < evacuees(setup) && limited.Err() == nil {
		progress("some do not get out in a simulation, so the search starts again with less fear of the fire and more of jams")
		if other := try(lightCaution); other.plan.Promised.Evacuated > out {
			a = other
		}
	}
	if !p.Exact || a.search == nil {
		return a.plan, a.err
	}
	a.task.widen(func(network.LinkID) bool { return p.Contraflow })
	return p.finish(ctx, a.task, a.search.prove(limited, p.Gap, progress))
}

func evacuees(setup *sim.Setup) (count int) {
	for i := range setup.Trips {
		if method.IsPlannable(setup, &setup.Trips[i]) {
			count++
		}
	}
	return count
}

func (p Planner) finish(ctx context.Context, t task, found proof) (plans.Plan, error) {
	if err := t.checkServed(found); err != nil {
		return plans.Plan{}, err
	}
	w := t.write(found.solution, p.Contraflow)
	w.warn(omissionOf(t.cutOff), "since no open road leads from there to a shelter")
	w.warn(omissionOf(t.short), "which have too little range to reach any station or shelter")
	w.warn(w.emptiest, "the emptiest, which have too little range to reach any station or shelter")
	w.warn(w.offTree, "which their tree cannot serve, since it never parts or turns round")
	w.warn(w.noRoom, "for which the shelter of their tree has no room")
	if t.hasRivalWishes {
		w.Warn("a tree cannot lead drivers to shelters of their own, so the plan ignores those that the demand names; charging-routes keeps them")
	}
	if p.Exact {
		w.claim(found, p.Gap)
	}
	if len(t.setup.Trips) > mostSimulated {
		return w.Plan, nil
	}
	plan, err := w.WithPromise(ctx, t.setup, p.Forecast)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return w.Plan, nil
	}
	return plan, err
}

// checkServed fails unless every party that counts hops has a route.
func (q *problem) checkServed(found proof) error {
	var unserved []party
	for i, fare := range q.plant(found.solution).fares {
		if p := q.parties[i]; fare.isFaulty && q.kinds[p.kind].CountsHops && (unserved == nil || unserved[0].kind == p.kind) {
			unserved = append(unserved, p)
		}
	}
	switch {
	case unserved == nil:
		return nil
	case found.isInfeasible:
		return q.explainHops(unserved, "no trees serve every origin at once, and the best fail")
	}
	return errors.Join(q.explainHops(unserved, "no trees were found that also serve"), errors.New("more time, or method: exact, may yet find some"))
}
