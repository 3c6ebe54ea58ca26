package auto

import (
	"context"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Booked is the plan from which the booked chain starts.
func (p Planner) Booked(ctx context.Context, setup *sim.Setup) plans.Plan {
	s, empty := &session{Planner: p, setup: setup, ctx: ctx}, newTimetable(setup)
	s.foreseeFires()
	return s.bookedChain(ctx, empty, newDanger(setup, s.fires, empty.first, engine.Hour, 1)).plan
}
