package auto

import (
	"context"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Booked is the booked plan alone.
func (p Planner) Booked(ctx context.Context, setup *sim.Setup) (plans.Plan, error) {
	s := &session{Planner: p, setup: setup, ctx: ctx}
	s.foreseeFires()
	return s.booked(ctx, setup, nil)
}
