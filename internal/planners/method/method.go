// Package method holds what the mathematical planners have in common: their settings, their count of the demand, and their reading of a run.
package method

import (
	"context"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Settings say how hard a planner works. Each planner embeds them.
type Settings struct {
	Exact      bool        // go on from the search's plan with the solver
	Iterations int         // of the search; 0 for the planner's own number
	TimeLimit  engine.Time // on the wall clock, for search and solver together; 0 for none
	Gap        float64     // between value and bound, as a share of the value, at which the solver stops
	Replan     engine.Time // 0 for never
	Forecast   bool        // the scenario has a fire, and the planner knows where it will be
}

// Plan implements sim.Controller for a run that was not prepared, and so has no plan to follow.
func (Settings) Plan(sim.View) []sim.Order {
	panic("method: the Setup has not been through planners.Prepare")
}

// Limit returns a context that also ends at the time limit. A planner whose context has ended returns its best plan so far.
func (s Settings) Limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(s.TimeLimit))
}

// NeedsSolver lets the solver be looked for before any work is done.
func (s Settings) NeedsSolver() bool { return s.Exact }

// IsOver reports whether a planner's time is up, which is no error.
func IsOver(ctx context.Context) bool { return ctx.Err() != nil }

// UsualMargin is for a battery or tank, whose cabin drains it in a jam. A range that falls with distance needs none.
const UsualMargin = 0.3

// MarginOf is the share that is added to the energy of every leg.
func MarginOf(powertrain *energy.Powertrain, given float64, isGiven bool) float64 {
	if isGiven {
		return given
	} else if powertrain.IsPhysical() {
		return UsualMargin
	}
	return 0
}
