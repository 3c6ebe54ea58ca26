package rules

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

const usualPeriod = engine.Minute

func (c *checker) zoneSchedule() {
	relaxed := c.plan.Rules
	c.oneGroupAZone(c.applies("one path a zone", relaxed.Divergent && relaxed.Preemptive), c.applies("one start and rate a zone", relaxed.Preemptive))
	if c.applies("paths that meet never part", relaxed.Divergent) {
		c.converge("convergence", c.routed(), `paths that meet may not part, so send both the same way, or set "rules": {"convergent": false}`)
	}
	for i, g := range c.plan.Groups {
		if g.Rate == 0 && g.Vehicles > 0 {
			c.breach("schedule", plans.GroupKey(i, ""), `a zone leaves at a constant rate, and this group has none; add "rate_per_h"`)
		}
	}
	period := cmp.Or(relaxed.Period, usualPeriod).Seconds()
	links, shelters := c.streams(period)
	if !c.net.HasCapacities {
		c.Unchecked = append(c.Unchecked, "link capacity in every period, since the map states no capacities")
	} else if c.applies("link capacity in every period", relaxed.OverCapacity) {
		for _, id := range slices.Sorted(maps.Keys(links)) {
			c.withinCapacity(links[id], c.net.Describe(id), float64(c.net.Links[id].Capacity), period)
		}
	}
	if len(shelters) > 0 && c.applies("shelters' rates of admission in every period", relaxed.OverCapacity) {
		for _, id := range slices.Sorted(maps.Keys(shelters)) {
			shelter := &c.setup.Shelters[id]
			c.withinCapacity(shelters[id], fmt.Sprintf("the shelter %q", shelter.Name), 1/shelter.Interval.Seconds(), period)
		}
	}
	if c.setup.Fire != nil {
		c.aheadOfFire()
	}
}

// oneGroupAZone lets groups share an origin only where the zone may have several starts and rates. Drivers who have
// a shelter of their own count as a zone apart.
func (c *checker) oneGroupAZone(onePath, oneSchedule bool) {
	type party struct {
		origin sim.OriginID
		wants  sim.ShelterID
	}
	firsts := map[party]int{}
	for i, g := range c.plan.Groups {
		first, wants := i, sim.ShelterID(none)
		if members := c.assignment.Members[i]; len(members) > 0 && !slices.ContainsFunc(members, func(id vehicles.ID) bool { return c.setup.Trips[id].Shelter != g.Shelter }) {
			wants = g.Shelter
		}
		for _, origin := range g.Origins {
			if earlier, met := firsts[party{origin, wants}]; met {
				first = earlier
			} else {
				firsts[party{origin, wants}] = i
			}
		}
		switch other := &c.plan.Groups[first]; {
		case first == i:
		case onePath && g.Links != nil && other.Links != nil && !slices.Equal(g.Links, other.Links):
			c.breach("one-path", plans.GroupKey(i, "nodes"), "a zone has one path, and %s gives this zone another; keep one", c.plan.NameOf(first))
		case oneSchedule:
			c.breach("schedule", plans.GroupKey(i, ""), `a zone has one start and one rate, and %s gives it those already; merge the two, or set "rules": {"preemptive": true}`, c.plan.NameOf(first))
		}
	}
}
