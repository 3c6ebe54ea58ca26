package charging

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/units"
)

func (t *task) planOf(o outcome, remarks plans.Remarks) plans.Plan {
	plan := plans.Plan{Remarks: remarks, Groups: t.groupsOf(o.routes), Claims: plans.Claims{
		Planner: Name, Rules: plans.Rules{OverCapacity: !o.fits, Period: t.Window, SpendsReserve: true},
		Objective: plans.Objective{Value: t.value(t.drivingTimes(o.routes)) / 60, HasValue: true, Unit: "min"},
	}}
	if o.fits && o.isProven && !t.Forecast {
		plan.Objective.Bound, plan.Objective.HasBound = min(o.bound/60, plan.Objective.Value), true
	}
	t.noteRoutes(&plan.Remarks, "this plan", o.routes)
	loads := t.loadsOf(o.routes)
	if plan.Loads = t.listLoads(o.routes, loads); !o.fits && !t.Baseline {
		plan.Warn("no plan was found whose flows over %s keep to the limits, so this one has the shortest queues in place of the least %s time, and its objective leaves them out: %s",
			units.FormatDuration(t.Window.Seconds()), t.Objective, t.describeBusiest(loads, 0, len(loads)))
	}
	t.warnOfDemand(&plan.Remarks)
	if m := t.firstWithNothingToSpare(o.routes); m >= 0 {
		plan.Warn("some routes, such as that from %q, leave no range at all to spare, and may strand their vehicles; planner.margin keeps some", t.setup.Origins[t.bands[m].party.Origin].Name)
	}
	return plan
}

// drivingTimes leaves out what was charged for the fire.
func (p *problem) drivingTimes(routes []*route) times {
	var plain []*route
	for _, r := range routes {
		seconds := r.seconds
		for _, arc := range r.arcs {
			seconds -= p.seconds[arc] - p.Arcs[arc].Seconds
		}
		plain = append(plain, &route{seconds: seconds})
	}
	return p.timesOf(plain)
}

func (t *task) noteRoutes(remarks *plans.Remarks, label string, routes []*route) {
	all, loads := t.drivingTimes(routes), t.loadsOf(routes)
	remarks.Note(label, "%.4g min on average and %.4g at worst, with no queues", all.mean/60, all.most/60)
	for _, busiest := range []string{t.describeBusiest(loads, 0, len(t.Arcs)), t.describeBusiest(loads, len(t.Arcs), t.gateOf(0))} {
		if busiest != "" {
			remarks.Note("", "%s", busiest)
		}
	}
}

func (t *task) warnOfDemand(remarks *plans.Remarks) {
	if len(t.stranded) > 0 {
		remarks.Warn("the plan leaves some out: %s", t.describeStranded())
	}
	if len(t.cutOff) > 0 {
		remarks.Warn("the plan leaves out %s, such as those from %q, that have no open road to a shelter with room", vehiclesOf(t.cutOff), t.setup.Origins[t.cutOff[0].Origin].Name)
	}
	if len(t.tight) > 0 {
		remarks.Warn("%s, such as those from %q, have less than the margin to spare, and a jam may strand them", vehiclesOf(t.tight), t.setup.Origins[t.tight[0].Origin].Name)
	}
	if t.tooLow >= 0.5 {
		remarks.Warn("the plan has no route for about %s whose charge is too low to be sure of any station; they may be stranded", units.Count(int(t.tooLow+0.5), "vehicle"))
	}
}

// firstWithNothingToSpare is a class of one charge whose first leg takes nearly all of it, with no margin; or None.
func (t *task) firstWithNothingToSpare(routes []*route) int {
	const spare = 25 // metres
	for m, r := range routes {
		c := &t.classes[m]
		if t.kinds[c.kind].joules == nil {
			continue
		}
		powertrain, leg, left := &t.setup.Energy.Powertrains[c.kind], r.arcs, c.level
		if len(r.stops) > 0 {
			leg = leg[:r.stops[0].after]
		}
		for i, arc := range leg {
			left -= t.entering(c, vertex{min(i, 1), none, none}, arc).joules
		}
		if len(leg) > 0 && left < spare*powertrain.Consumption && t.marginOf(powertrain) == 0 && powertrain.Charge.Below(powertrain.Charge[len(powertrain.Charge)-1].Value) < 1 {
			return m
		}
	}
	return none
}

// groupsOf merges the bands of a party that go alike.
func (t *task) groupsOf(routes []*route) (groups []plans.Group) {
	for m, r := range routes {
		b := t.bands[m]
		g := plans.GroupAlong(t.setup, b.party.Origin, t.Links(r.arcs), r.shelter)
		g.Type, g.Vehicles, g.MinCharge, g.Stops = b.party.Type, int(t.classes[m].count), b.from, stationsOf(r)
		g.Dealt = b.party.IsDealt
		if last := len(groups) - 1; m > 0 && t.bands[m-1].party == b.party && groups[last].GoesLike(g) && slices.Equal(groups[last].Stops, g.Stops) {
			groups[last].Vehicles += g.Vehicles
		} else {
			groups = append(groups, g)
		}
	}
	return groups
}

func stationsOf(r *route) (stations []int32) {
	for _, s := range r.stops {
		stations = append(stations, s.station)
	}
	return stations
}

// listLoads gives a station the throughput that its mix of stops allows.
func (t *task) listLoads(routes []*route, loads []float64) (all []plans.Load) {
	hours, visits := t.Window.Seconds()/3600, make([]float64, len(t.Stations))
	for link := range network.LinkID(len(t.Net.Links)) {
		load := plans.Load{Link: link, Station: none}
		for _, arc := range t.On(link) {
			load.Flow, load.Capacity = max(load.Flow, loads[arc]/hours), t.Arcs[arc].Capacity
		}
		if load.Flow > 0 {
			all = append(all, load)
		}
	}
	for m, r := range routes {
		for _, s := range r.stops {
			visits[s.station] += t.classes[m].flow
		}
	}
	for i, count := range visits {
		index, session := t.portsOf(int32(i)), t.setup.Energy.Stations[i].Session.Seconds()
		if count > 0 {
			session = loads[index] / count
		}
		if session > 0 && t.resources[index].limit > 0 {
			all = append(all, plans.Load{Link: none, Station: int32(i), Flow: count / hours, Capacity: t.resources[index].limit / session / hours})
		}
	}
	return all
}
