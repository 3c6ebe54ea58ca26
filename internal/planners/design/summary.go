package design

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/units"
)

func (p Planner) describe(plan *plans.Plan, d *design) {
	roads, extent := 0, "the whole map"
	for _, l := range d.Problem.Links {
		if !l.IsTurn() {
			roads++
		}
	}
	if !d.IsWhole {
		extent = "the map reduced"
	}
	plan.Note("model", "%s: %s, %s and %s of %s", extent, units.Count(len(d.Zones), "zone"), units.Count(roads, "link"),
		units.Count(d.Problem.Periods, "period"), units.FormatDuration(d.Period.Seconds()))
	if p.Traffic != ctm.Cells {
		plan.Note("congested", "%.2f veh_h in the cell transmission model", d.flows.Value)
	} else if d.Fire != nil {
		plan.Note("fire", "time near it counts several times over in the objective")
	}
	if stranded := int(math.Round(d.stranded())); stranded > 0 {
		plan.Warn("the design has no way out for %s within %s, given the fire; they are not held, and find their own way if theirs is cut",
			units.Count(stranded, "vehicle"), units.FormatDuration(d.End().Seconds()))
	}
	if slices.ContainsFunc(plan.Reversals, func(r plans.Reversal) bool { return r.Lanes == d.Graph.Net.Links[r.Link].Lanes }) {
		plan.Note("inbound", "some roads keep no lane for crews to drive in by; to keep one, set planner.inbound_lanes to 1")
	} else if plan.Reversals == nil && p.Contraflow && p.InboundLanes > 0 {
		plan.Note("contraflow", "no lane is worth reversing; to let whole roads be reversed, set planner.inbound_lanes to 0")
	}
}
