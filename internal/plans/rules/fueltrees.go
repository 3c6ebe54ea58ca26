package rules

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

func (c *checker) fuelTrees() {
	c.Checked = append(c.Checked, "one tree a type", "no road used both ways")
	for kind, t := range c.setup.Types {
		groups := slices.DeleteFunc(c.routed(), func(i int) bool { return !c.admits(i, int32(kind)) })
		c.converge("tree", groups, fmt.Sprintf("the routes of type %q must form one tree, so send both the same way", t.Name))
	}
	c.oneWay()
	c.hops()
}

func (c *checker) oneWay() {
	// Two groups that each drive only part of a road, from a home or to a shelter, need not meet on it.
	type use struct {
		group int
		whole bool
	}
	uses, reported := map[network.LinkID]use{}, map[network.LinkID]bool{}
	for _, i := range c.routed() {
		g := &c.plan.Groups[i]
		for k, link := range g.Links {
			fromStart, toEnd := c.isWhole(g, k)
			whole, back := fromStart && toEnd, c.net.Links[link].Reverse
			if other, used := uses[back]; used && (whole || other.whole) && !reported[min(link, back)] {
				reported[min(link, back)] = true
				c.breach("both-ways", plans.GroupKey(i, "nodes"), "it drives %s, and %s drives that road the other way; use each road in one direction only",
					c.net.Describe(link), c.plan.NameOf(other.group))
			}
			if !uses[link].whole {
				uses[link] = use{i, whole}
			}
		}
	}
}

// hops requires a stop of every group whose route is long. Resolving has made sure that each stop is on the route and has the group's fuel.
func (c *checker) hops() {
	if len(c.plan.Rules.Hops) > 0 {
		c.Checked = append(c.Checked, "a stop on every long route")
	}
	var names []string
	for _, t := range c.setup.Types {
		names = append(names, t.Name)
	}
	for n, rule := range c.plan.Rules.Hops {
		kind := slices.Index(names, rule.Type)
		if kind < 0 {
			c.breach("name", fmt.Sprintf("rules.hops.%d.type", n), "there is no vehicle type named %.60q; %s", rule.Type, suggest.Remedy(rule.Type, names))
			continue
		}
		for _, i := range c.routed() {
			g := &c.plan.Groups[i]
			isOnTheWay := func(stop int32) bool { return c.setup.Energy.Stations[stop].Place != c.setup.Shelters[g.Shelter].Place }
			if len(g.Links) >= rule.Hops && c.admits(i, int32(kind)) && !slices.ContainsFunc(g.Stops, isOnTheWay) {
				c.breach("hops", plans.GroupKey(i, "nodes"), "its route has %s and no stop before the shelter, and type %q must refuel on a route of %d or more; add a stop, or shorten the route",
					units.Count(len(g.Links), "link"), rule.Type, rule.Hops)
			}
		}
	}
}
