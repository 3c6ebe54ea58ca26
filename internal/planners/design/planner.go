// Package design is the network-design planner: which shelters open, which way and with how many lanes each road runs,
// and the flows over time. docs/network-design.md describes it.
package design

import (
	"context"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/planners/design/wording"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// Name is the planner's, in scenarios and plans.
const Name = "network-design"

// Planner is its settings.
type Planner struct {
	method.Settings
	outline.Limits
	Traffic ctm.Traffic
	Zones   int
}

// Defaults is the planner of an empty section. Forecast counts only where there is a fire.
func Defaults() Planner {
	return Planner{Settings: method.Settings{Forecast: true}, Limits: outline.Limits{Contraflow: true, InboundLanes: 1}, Zones: 100}
}

// Optimize plans a Setup's whole evacuation. It knows when each driver will be ready, and of no event after time 0.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, progress func(string)) (plans.Plan, error) {
	limited, cancel := p.Limit(ctx)
	defer cancel()
	site, remarks, err := p.siteOf(setup)
	if err != nil {
		return plans.Plan{}, err
	}
	for {
		d, err := p.solve(limited, site, progress)
		if err != nil {
			return plans.Plan{}, err
		}
		plan, declared := d.plan(remarks), *setup
		if err := plan.Declare(&declared); err != nil {
			return plan, err
		} else if reversed := plan.Reversed(&declared); !keepWaysOut(site, setup, reversed.Network, plan) {
			return p.rehearse(limited, setup, reversed, plan, d, progress)
		}
	}
}

// Model is the whole programme: (1a) to (1u), or that of a traffic without time. Its horizon is the one that the search needs.
func (p Planner) Model(ctx context.Context, setup *sim.Setup) (*solver.Model, error) {
	site, _, err := p.siteOf(setup)
	if err != nil {
		return nil, err
	}
	o, err := site.Outline(1)
	if p.Iterations = -1; err == nil && p.Horizon == 0 {
		o, _, err = p.searchOutline(ctx, site, func(string) {})
	}
	if err != nil {
		return nil, err
	} else if p.Traffic != ctm.Cells {
		return &o.Problem.Static(p.Traffic).Model, nil
	}
	return &o.Problem.Whole().Model, nil
}

func (d *design) plan(remarks plans.Remarks) plans.Plan {
	plan := plans.Plan{Claims: plans.Claims{Planner: Name, Objective: d.objective, Rules: plans.Rules{MostShelters: d.MostShelters}}, Zones: zoning.Definitions(d.Zones), Remarks: remarks}
	plan.Groups = wording.Groups(d.Outline, d.flows, wording.Style{})
	plan.Reversals, plan.Loads = wording.Reversals(d.Outline, d.flows, plan.Groups), wording.Loads(d.Outline, d.flows)
	return plan
}
