package fueltrees

import (
	"context"

	"github.com/evacsim/evacsim/internal/sim"
)

// Solve returns a method's cost and bound, and whether it serves every vehicle. The exact one gets no help from the search.
func Solve(ctx context.Context, setup *sim.Setup, exact bool) (cost, bound float64, servesAll bool, err error) {
	t, err := setup.Controller.(Planner).pose(setup, fullCaution)
	if err != nil {
		return 0, 0, false, err
	}
	s := t.newSearch(ctx)
	found := proof{}
	if exact {
		found = s.prove(ctx, 0, func(string) {})
	} else {
		e := s.usualEffort()
		e.rounds /= 10
		s.run(ctx, e, func(string) {})
		found.solution = s.best
	}
	w := t.write(found.solution, setup.Controller.(Planner).Contraflow)
	return w.Objective.Value, found.bound, w.offTree.vehicles+w.emptiest.vehicles+found.faults == 0, found.failure
}
