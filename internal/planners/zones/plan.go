package zones

import (
	"context"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/units"
)

// groupsOf is one group, or where the rate varies one for each run of periods that have the same.
func (p *problem) groupsOf(c *column) (groups []plans.Group) {
	group := c.zone.Group(p.linksOf(c.path), p.shelterOf(c.path))
	if group.Start = p.timeOf(c.start); c.rate != none {
		group.Rate = c.zone.rates[c.rate]
		return []plans.Group{group}
	}
	for i, leaving := range c.flow {
		if leaving > 0 && i > 0 && leaving == c.flow[i-1] {
			groups[len(groups)-1].Vehicles += int(leaving)
		} else if leaving > 0 {
			group.Start, group.Vehicles, group.Rate = p.timeOf(c.start+i), int(leaving), leaving*3600/p.period
			groups = append(groups, group)
		}
	}
	return groups
}

func (p *problem) timeOf(period int) engine.Time { return engine.Seconds(float64(period) * p.period) }

// planOf promises what the model expects.
func (p *problem) planOf(columns []*column) plans.Plan {
	s := p.scheduleOf(columns)
	plan := plans.Plan{Reversals: s.reversals()}
	plan.Planner, plan.Rules = Name, plans.Rules{Divergent: !p.convergent, Preemptive: p.preemptive, Period: p.timeOf(1)}
	plan.Objective = plans.Objective{Value: p.valueOf(columns), HasValue: true, Unit: "veh_h"}
	var scheduled []zoning.Zone
	for _, c := range present(columns) {
		z, groups := c.zone, p.groupsOf(c)
		last := &groups[len(groups)-1]
		arrives := max(last.Due(last.Vehicles-1), z.Ready[len(z.Ready)-1]) + engine.Seconds(z.Farthest+float64(p.ticksOf(c.path))*p.tick)
		plan.Promised = plans.Promise{Clearance: max(plan.Promised.Clearance, arrives.RoundUp(engine.Second)), Evacuated: plan.Promised.Evacuated + len(z.Ready)}
		plan.Groups, scheduled = append(plan.Groups, groups...), append(scheduled, z.Zone)
	}
	plan.Zones = zoning.Definitions(scheduled)
	for id := range int32(len(p.net.Links)) {
		if r := &p.roads[id]; s.sent[id] > 0 {
			capacity := r.capacity
			if i := slices.IndexFunc(plan.Reversals, func(v plans.Reversal) bool { return int32(v.Link) == r.opposite }); i >= 0 {
				capacity += float64(plan.Reversals[i].Lanes) * r.perLane
			}
			plan.Loads = append(plan.Loads, plans.Load{Link: network.LinkID(id), Station: none, Flow: s.peakOn(id) * 3600 / p.period, Capacity: capacity / p.perPeriodOf(1)})
		}
	}
	return plan
}

func present(columns []*column) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return c == nil })
}

// periodsOf is how many pass until all of some columns have arrived.
func (p *problem) periodsOf(columns []*column) (periods int) {
	for _, c := range columns {
		if c != nil {
			periods = max(periods, c.end())
		}
	}
	return periods
}

// describe says how a plan stands against the flow bound and the horizon.
func (p *problem) describe(ctx context.Context, plan *plans.Plan, columns []*column) {
	var vehicles, late float64
	names := map[string]bool{}
	for _, c := range present(columns) {
		vehicles, late = vehicles+c.zone.vehicles, late+p.late(c.flow, c.arrives)
		names[c.zone.Name] = true
	}
	duration := func(periods int) string { return units.FormatDuration(float64(periods) * p.period) }
	plan.Note("zones", "%s, in periods of %s", units.FormatCount(len(names)), duration(1))
	periods := p.periodsOf(columns)
	if bound, isFound := p.flowBound(ctx, vehicles, periods); isFound {
		plan.Note("flow bound", "no plan clears in under %s; this one takes %s in the same model, %.1f%% more", duration(bound), duration(periods), 100*(float64(periods)/float64(bound)-1))
	}
	if len(plan.Reversals) > 0 {
		plan.Note("contraflow", "lanes are reversed on %s", units.Count(len(plan.Reversals), "link"))
	}
	if late > 1e-6 {
		plan.Warn("the horizon of %s is too short for %s, which the plan gets out later; lengthen planner.horizon, or allow contraflow or higher rates", duration(p.horizon), units.Count(int(math.Ceil(late-1e-6)), "vehicle"))
	}
}

// temper holds a promise to what a mesoscopic run bears out, since the model knows nothing of crossing traffic, charging
// or what drivers do when they meet the fire.
func (p *problem) temper(ctx context.Context, plan *plans.Plan) error {
	run, err := plan.WithPromise(ctx, p.setup, p.fire != nil)
	if ctx.Err() != nil {
		plan.Warn("the promise is the model's alone, since there was no time to simulate the plan")
		return nil //nolint:nilerr // the plan so far is the answer
	} else if err != nil {
		return err
	}
	plan.Note("last arrival", "%s in the model, and %s in a mesoscopic run", units.FormatDuration(plan.Promised.Clearance.Seconds()), units.FormatDuration(run.Promised.Clearance.Seconds()))
	plan.Promised = plans.Promise{Clearance: max(plan.Promised.Clearance, run.Promised.Clearance), Evacuated: run.Promised.Evacuated}
	return nil
}
