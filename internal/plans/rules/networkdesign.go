package rules

import (
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

func (c *checker) networkDesign() {
	c.Checked = append(c.Checked, "no road used both ways", "lanes reversed only toward a route", "no home cut off")
	c.Unchecked = append(c.Unchecked, "the planner's limits on reversals and least use, which are for its own reduced map")
	c.oneWay()
	c.lanesLent()
	c.waysOut()
}

// lanesLent requires that each reversal widens the other direction of its own road, and that some route needs that.
func (c *checker) lanesLent() {
	isDriven := make([]bool, len(c.net.Links))
	for _, g := range c.plan.Groups {
		for _, link := range g.Links {
			isDriven[link] = true
		}
	}
	allResolved := !slices.ContainsFunc(c.plan.Groups, func(g plans.Group) bool { return g.Origins == nil || g.Shelter == none })
	for i, r := range c.plan.Reversals {
		key := "reversed." + strconv.Itoa(i)
		if back := c.net.Plain().Links[r.Link].Reverse; back == none {
			c.breach("contraflow", key, "%s is one-way, and a design reverses only two-way roads; remove the entry", c.net.Describe(r.Link))
		} else if !isDriven[back] && allResolved {
			c.breach("contraflow", key, "no route drives %s, which gains these lanes; remove the entry, or swap from and to", c.net.Describe(back))
		}
	}
}

// waysOut requires that whoever had a road to a shelter still has one: to their own, if the scenario gives one.
func (c *checker) waysOut() {
	if len(c.plan.Reversals) == 0 {
		return
	}
	type trees struct{ before, after *network.Tree }
	byShelter, cutOff, total := map[sim.ShelterID]trees{}, make([]int, len(c.setup.Origins)), 0
	for _, trip := range c.setup.Trips {
		if trip.Background || !trip.Home.OnMap() {
			continue
		}
		t, known := byShelter[trip.Shelter]
		if !known {
			t = trees{c.treeTo(c.net.Plain(), trip.Shelter), c.treeTo(c.net, trip.Shelter)}
			byShelter[trip.Shelter] = t
		}
		if t.before.FromPlace(trip.Home).Exists() && !t.after.FromPlace(trip.Home).Exists() {
			cutOff[trip.Origin], total = cutOff[trip.Origin]+1, total+1
		}
	}
	if total > 0 {
		c.breach("cut-off", "reversed", "the reversed roads leave %s with no way out (from %s); keep a lane in their direction",
			units.Count(total, "vehicle"), c.originsWith(cutOff))
	}
}

// treeTo takes None for any shelter.
func (c *checker) treeTo(net *network.Network, wanted sim.ShelterID) *network.Tree {
	return net.TreeTo(sim.TargetsOf(net, c.setup.Shelters, wanted), network.TreeOptions{})
}
