package rules

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
)

func (c *checker) fuelTrees() {
	c.Checked = append(c.Checked, "one tree a type", "no road used both ways")
	for kind, t := range c.setup.Types {
		groups := slices.DeleteFunc(c.routed(), func(i int) bool { return !c.admits(i, int32(kind)) })
		c.converge("tree", groups, fmt.Sprintf("the routes of type %q must form one tree, so send both the same way", t.Name))
	}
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
