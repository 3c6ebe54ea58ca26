// Package rolling is the rolling-horizon planner of Idoudi's thesis on dynamic population evacuation. For each interval of
// departures it allocates shelters and assigns routes, judged by mesoscopic forks. docs/rolling-horizon.md describes it.
package rolling

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

const none = network.None

// Name is the planner's, in scenarios and plans.
const Name = "rolling-horizon"

// Planner is its settings.
type Planner struct {
	Interval, Lookahead engine.Time
	Iterations          int
	Fixed               bool // each vehicle keeps the shelter that empty roads suggest
	MostShelters        int  // 0 for no limit
	CenterWeight        float64
	Forecast, Phasing   bool
	Replan              engine.Time // 0 for never
}

// Plan implements sim.Controller for a run that was not prepared, and so has no plan to follow.
func (Planner) Plan(sim.View) []sim.Order {
	panic("rolling: the Setup has not been through planners.Prepare")
}

// Optimize plans a Setup's whole evacuation. It knows when each driver will be ready, and of no event after time 0.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, progress func(string)) (plans.Plan, error) {
	model := plans.Foreseeable(setup)
	model.Fire = nil
	a := newAssigner(p, model, p.forecastOf(setup), 0)
	plan, waiting := plans.Plan{Claims: plans.Claims{Planner: Name}}, a.travellers()
	if err := a.chooseShelters(waiting, &plan.Remarks); err != nil {
		return plans.Plan{}, err
	}
	// The interval keeps only those who are about to leave in view: the rest stay at home until their turn.
	base := sim.New(model, sim.Options{Threads: 1})
	base.Give(ordersToStay(waiting))
	var planned, batch []traveller
	for len(waiting)+len(batch) > 0 {
		if len(batch) == 0 {
			a.now = waiting[0].ready / p.Interval * p.Interval
		}
		if a.now >= setup.Until {
			break
		}
		base.RunUntil(ctx, a.now-1)
		due, _ := slices.BinarySearchFunc(waiting, a.now+p.Interval, func(t traveller, end engine.Time) int { return int(min(max(t.ready-end, -1), 1)) })
		batch, waiting = append(batch, waiting[:due]...), waiting[due:]
		if err := a.assign(ctx, base, batch, progress); err != nil {
			return plans.Plan{}, err
		}
		base.Give(a.ordersFor(batch))
		batch = slices.DeleteFunc(batch, func(t traveller) bool {
			if !t.held {
				planned = append(planned, t)
			}
			return !t.held
		})
		a.now += p.Interval
	}
	if plan.Groups = groupsOf(planned, setup, p.Interval); len(plan.Groups) == 0 {
		return plan, errors.New("no vehicle is ready before the run ends and has a route to a shelter, so there is nothing to plan")
	}
	return plan.WithPromise(ctx, setup, p.Forecast)
}

func (p Planner) forecastOf(setup *sim.Setup) *forecast {
	if setup.Fire == nil || !p.Forecast {
		return nil
	}
	return newForecast(setup)
}

func ordersToStay(all []traveller) (orders []sim.Order) {
	const farOff = 100 * 365 * 24 * engine.Hour
	for _, t := range all {
		orders = append(orders, sim.Order{Kind: sim.Schedule, Vehicle: t.id, Time: farOff})
	}
	return orders
}

// ordersFor sends off those of a batch who are not held. One with no route finds its own, or finds that there is none.
func (a *assigner) ordersFor(batch []traveller) (orders []sim.Order) {
	for _, t := range batch {
		if t.held {
			continue
		} else if t.route != nil {
			orders = append(orders, t.route.orderTo(t.id))
		}
		orders = append(orders, sim.Order{Kind: sim.Schedule, Vehicle: t.id, Time: a.now})
	}
	return orders
}

func (r *route) orderTo(id vehicles.ID) sim.Order {
	return sim.Order{Kind: sim.Direct, Vehicle: id, Shelter: r.shelter, Links: r.links}
}

func (a *assigner) describe(round int, batch []traveller, v verdict) string {
	line := fmt.Sprintf("%s, round %d: %s, mean trip %s, gap %.1f%%", units.FormatDuration(a.now.Seconds()), round,
		units.Count(len(batch)-v.held, "vehicle"), units.FormatDuration(v.driving/float64(max(len(batch)-v.held, 1))), 100*v.gap())
	if v.held > 0 {
		line += ", " + units.FormatCount(v.held) + " held"
	}
	return line
}
