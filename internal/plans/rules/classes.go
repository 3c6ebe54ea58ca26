package rules

import (
	"slices"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

func (c *checker) chargingRoutes() {
	c.Checked = append(c.Checked, "one route a class")
	type class struct {
		origin  sim.OriginID
		shelter sim.ShelterID
		kind    int32
		charge  float64
	}
	firsts := map[class]int{}
	for _, i := range c.routed() {
		g, differs := &c.plan.Groups[i], none
		for kind := range int32(len(c.setup.Types)) {
			if !c.admits(i, kind) {
				continue
			}
			for _, origin := range g.Origins {
				if first, met := firsts[class{origin, g.Shelter, kind, g.MinCharge}]; !met {
					firsts[class{origin, g.Shelter, kind, g.MinCharge}] = i
				} else if other := &c.plan.Groups[first]; !slices.Equal(g.Links, other.Links) || !slices.Equal(g.Stops, other.Stops) {
					differs = first
				}
			}
		}
		if differs != none {
			c.breach("one-route", plans.GroupKey(i, ""), "%s has the same origin, shelter, type and min_charge, and another route or other stops; give both the same", c.plan.NameOf(differs))
		}
	}
}
