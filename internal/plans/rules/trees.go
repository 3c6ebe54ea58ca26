package rules

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// isWhole reports whether a group's vehicles drive one of its links from the junction at its start, and to that at its end.
func (c *checker) isWhole(g *plans.Group, index int) (fromStart, toEnd bool) {
	link := &c.net.Links[g.Links[index]]
	fromStart = index > 0 || slices.ContainsFunc(g.Origins, func(id sim.OriginID) bool {
		home := c.setup.Origins[id].Place
		return home.Junction != none || home.Link != g.Links[0] && home.Link != link.Reverse
	})
	return fromStart, index < len(g.Links)-1 || c.setup.Shelters[g.Shelter].Place.Junction != none
}

// converge requires that all of some groups leave each junction in the same way. Ending there is one way.
func (c *checker) converge(rule string, groups []int, remedy string) {
	type exit struct {
		link  network.LinkID
		group int
	}
	exits, reported := map[network.JunctionID]exit{}, map[[2]int32]bool{}
	onward := func(link network.LinkID) string {
		if link == none {
			return "ends"
		}
		return "goes on by " + c.net.Describe(link)
	}
	leave := func(group int, at network.JunctionID, link network.LinkID) {
		first, met := exits[at]
		if !met {
			exits[at] = exit{link, group}
		} else if key := [2]int32{int32(at), int32(link)}; first.link != link && !reported[key] {
			reported[key] = true
			c.breach(rule, plans.GroupKey(group, "nodes"), "at node %s it %s, where %s %s; %s",
				c.net.Junctions[at].Name, onward(link), c.plan.NameOf(first.group), onward(first.link), remedy)
		}
	}
	for _, i := range groups {
		g := &c.plan.Groups[i]
		for k, link := range g.Links {
			fromStart, toEnd := c.isWhole(g, k)
			if fromStart {
				leave(i, c.net.Links[link].From, link)
			}
			if toEnd && k == len(g.Links)-1 {
				leave(i, c.net.Links[link].To, none)
			}
		}
	}
}

// admits reports whether a group is for a type: by name, or as one for any type whose origins have some.
func (c *checker) admits(group int, kind int32) bool {
	if own := c.plan.Groups[group].Type; own != none {
		return own == kind
	}
	return slices.ContainsFunc(c.assignment.Members[group], func(id vehicles.ID) bool { return c.setup.Trips[id].Type == kind })
}

func (c *checker) auto() {
	if c.plan.Rules.Divergent {
		return
	}
	c.Checked = append(c.Checked, "paths that meet never part")
	c.converge("convergence", c.routed(), `paths that meet may not part, so send both the same way, or set "rules": {"convergent": false}`)
}
