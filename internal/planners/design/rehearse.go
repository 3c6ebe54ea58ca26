package design

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/wording"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// rehearsal is how a plan did in a simulation of what can be foreseen.
type rehearsal struct {
	plan           plans.Plan
	isMicro        bool
	lost, overrun  int
	hours, exposed float64
}

// cost counts an hour near the fire as four, as the model does, and a lost vehicle as a hundred.
func (r *rehearsal) cost() float64 { return r.hours + 3*r.exposed + 100*float64(r.lost) }

// rehearse gives a plan its timetables and its promise by simulation. A reduced model only estimates what junctions pass,
// and where it errs low it keeps drivers at home beside empty roads. So its waits are also tried halved, and left out.
func (p Planner) rehearse(ctx context.Context, setup, reversed *sim.Setup, plan plans.Plan, d *design, progress func(string)) (plans.Plan, error) {
	const mostMicroHours = 10_000 // on the road
	var best *rehearsal
	isMicro, waits := d.drivingHours() <= mostMicroHours, ""
	for i, words := range []string{"as in the model", "half as long as in the model", "not at all"} {
		plan.Groups = wording.Groups(d.Outline, d.flows, 1-float64(i)/2)
		wording.Trim(plan.Groups, reversed)
		plan.Reversals = wording.Reversals(d.Outline, d.flows, plan.Groups)
		r, err := p.simulate(ctx, setup, plan, isMicro)
		if err == nil && r == nil && best == nil {
			r, err = p.simulate(context.WithoutCancel(ctx), setup, plan, false)
		}
		if err != nil {
			return plan, err
		} else if r == nil {
			break
		}
		progress(fmt.Sprintf("waiting %s: %.0f veh_h, %.0f of them near fire, and %s lost", words, r.hours, r.exposed, units.Count(r.lost, "vehicle")))
		if best == nil || r.cost() < best.cost()-best.hours/100 {
			best, waits = r, words
		}
		if d.IsWhole && d.Fire == nil || !slices.ContainsFunc(plan.Groups, func(g plans.Group) bool { return g.IsScheduled() }) {
			break
		}
	}
	plan, mode := best.plan, "meso"
	if p.describe(&plan, d); best.isMicro {
		mode = "micro"
	}
	plan.Note("rehearsal", "%.0f veh_h in %s, with drivers waiting at home %s", best.hours, mode, waits)
	// Whom the fire catches is partly chance, so the promise allows for three deviations of that count.
	plan.Promised.Evacuated = max(plan.Promised.Evacuated-int(3*math.Sqrt(float64(best.overrun))), min(plan.Promised.Evacuated, 1))
	return plan, nil
}

// simulate returns nil if the context ends first.
func (p Planner) simulate(ctx context.Context, setup *sim.Setup, plan plans.Plan, isMicro bool) (*rehearsal, error) {
	model, r := plans.Foreseeable(setup), &rehearsal{plan: plan, isMicro: isMicro}
	if model.Controller = plan; !p.Forecast {
		model.Fire = nil
	}
	if isMicro {
		model.Mode = sim.Micro
	}
	if err := plan.Declare(model); err != nil {
		return nil, err
	}
	promised := &r.plan.Promised
	for id, v := range sim.New(model, sim.Options{Threads: 1}).Run(ctx).Vehicles {
		if r.exposed += v.Exposed.Seconds() / 3600; v.Outcome == sim.Arrived {
			promised.Clearance, promised.Evacuated = max(promised.Clearance, v.Arrive.RoundUp(engine.Second)), promised.Evacuated+1
			r.hours += (v.Arrive - setup.Trips[id].Ready).Seconds() / 3600
		} else if r.lost++; v.Outcome == sim.Overrun {
			r.overrun++
		}
	}
	select {
	case <-ctx.Done():
		return nil, nil
	default:
		return r, nil
	}
}

func (d *design) drivingHours() (hours float64) {
	for e, l := range d.Problem.Links {
		hours += ctm.Sum(d.flows.Enter[e]) * l.Time * d.Problem.Hours
	}
	return hours
}
