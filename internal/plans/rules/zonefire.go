package rules

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// aheadOfFire counts those whom a schedule keeps at home until the fire comes, and those whom it sends into it on empty roads.
// Neither is a breach, since there may be no plan that spares everyone.
func (c *checker) aheadOfFire() {
	c.Checked = append(c.Checked, "homes, routes and shelters against the fire")
	held, cutOff := make([]int, len(c.plan.Groups)), make([]int, len(c.plan.Groups))
	burning := map[network.LinkID][]hazards.Span{}
	for _, g := range c.plan.Groups {
		for _, id := range g.Links {
			burning[id], _ = c.setup.Fire.SpansOn(id)
		}
	}
	c.assignment.Each(func(group, rank int, id vehicles.ID) {
		g, trip := &c.plan.Groups[group], &c.setup.Trips[id]
		leaves, comes := max(g.Due(rank), trip.Ready), engine.Never
		if home, isKnown := c.setup.Origins[trip.Origin].HomePoint(c.net, trip.Home); isKnown {
			comes = c.setup.Fire.Reaches(home)
		}
		switch {
		case trip.Ready >= min(comes, c.setup.Until):
		case leaves >= comes:
			held[group]++
		case c.meetsFire(g, leaves.Seconds(), burning):
			cutOff[group]++
		}
	})
	c.doubtMost(held, "start_s", "the schedule keeps %s at home, though ready, until the fire comes, %s of them in this group; start it sooner, or at a higher rate")
	c.doubtMost(cutOff, "nodes", "%s would meet the fire on their route or at their shelter, %s of them in this group; they must then find another way")
}

func (c *checker) doubtMost(counts []int, key, format string) {
	total := 0
	for _, count := range counts {
		total += count
	}
	if total > 0 {
		most := slices.Max(counts)
		c.doubt("fire", plans.GroupKey(slices.Index(counts, most), key), format, units.Count(total, "vehicle"), units.FormatCount(most))
	}
}

func (c *checker) meetsFire(g *plans.Group, at float64, burning map[network.LinkID][]hazards.Span) bool {
	for _, id := range g.Links {
		enters := at
		at += c.freeSeconds(id)
		if slices.ContainsFunc(burning[id], func(s hazards.Span) bool { return float64(s.From) < at && float64(s.Until) > enters }) {
			return true
		}
	}
	return g.Shelter != none && c.closes(&c.setup.Shelters[g.Shelter]) <= engine.Seconds(at)
}

func (c *checker) closes(shelter *sim.Shelter) engine.Time {
	if shelter.IsExit() {
		return engine.Never
	}
	return c.setup.Fire.Reaches(shelter.Point(c.net))
}
