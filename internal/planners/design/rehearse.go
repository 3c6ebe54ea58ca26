package design

import (
	"context"
	"fmt"
	"math"
	"reflect"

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
	mode           sim.Mode
	lost, overrun  int
	hours, exposed float64
}

// cost counts an hour near the fire as four, as the model does, and a lost vehicle as a hundred.
func (r *rehearsal) cost() float64 { return r.hours + 3*r.exposed + 100*float64(r.lost) }

// styles are the ways in which flows may be worded. A reduced model only estimates what junctions pass. It may keep drivers
// at home beside empty roads, or send them round a queue by side streets that they cannot get out of.
var styles = []struct {
	wording.Style
	words string
}{
	{wording.Style{}, "the model's waits and routes"},
	{wording.Style{Haste: 0.5}, "its waits halved"},
	{wording.Style{Haste: 1, IsDirect: true}, "no waits or detours"},
}

// rehearse gives a plan the groups of the style that does best in simulation, and that run's promise.
func (p Planner) rehearse(ctx context.Context, setup, reversed *sim.Setup, plan plans.Plan, d *design, progress func(string)) (plans.Plan, error) {
	const mostMicroHours = 10_000 // on the road
	var best *rehearsal
	mode, chosen := sim.Micro, ""
	if d.drivingHours() > mostMicroHours {
		mode = sim.Meso
	}
	for _, style := range styles {
		plan.Groups = wording.Groups(d.Outline, d.flows, style.Style)
		wording.Trim(plan.Groups, reversed)
		plan.Reversals = wording.Reversals(d.Outline, d.flows, plan.Groups)
		if best != nil && reflect.DeepEqual(plan.Groups, best.plan.Groups) {
			continue
		}
		r, err := p.simulate(ctx, setup, plan, mode)
		if err == nil && r == nil && best == nil {
			r, err = p.simulate(context.WithoutCancel(ctx), setup, plan, sim.Meso)
		}
		if err != nil {
			return plan, err
		} else if r == nil {
			break
		}
		progress(fmt.Sprintf("with %s: %.0f veh_h, %.0f near fire, and %s lost", style.words, r.hours, r.exposed, units.Count(r.lost, "vehicle")))
		if best == nil || r.cost() < best.cost()-best.hours/100 {
			best, chosen = r, style.words
		}
		if d.IsWhole && d.Fire == nil {
			break
		}
	}
	plan = best.plan
	p.describe(&plan, d)
	plan.Note("rehearsal", "%.0f veh_h in %s, with %s", best.hours, sim.ModeNames[best.mode], chosen)
	// Whom the fire catches is partly chance, so the promise allows for three deviations of that count.
	plan.Promised.Evacuated = max(plan.Promised.Evacuated-int(3*math.Sqrt(float64(best.overrun))), min(plan.Promised.Evacuated, 1))
	return plan, nil
}

// simulate returns nil if the context ends first.
func (p Planner) simulate(ctx context.Context, setup *sim.Setup, plan plans.Plan, mode sim.Mode) (*rehearsal, error) {
	model, r := plans.Foreseeable(setup), &rehearsal{plan: plan, mode: mode}
	if model.Controller, model.Mode = plan, mode; !p.Forecast {
		model.Fire = nil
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
