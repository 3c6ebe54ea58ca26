package rules

import (
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

func (c *checker) chargingRoutes() {
	c.oneRouteAClass()
	const rule = "hourly flows within capacity"
	if c.plan.Rules.Period == 0 {
		c.Unchecked = append(c.Unchecked, rule+`, since the plan's rules have no "period_s" over which its vehicles are spread`)
	} else if c.applies(rule, c.plan.Rules.OverCapacity) {
		c.steadyFlows(c.plan.Rules.Period.Seconds())
	}
}

// tally is the vehicles that use a link or a station, the part of them that changes with the seed, and the group that has most.
type tally struct{ vehicles, uncertain, largest int }

// steadyFlows spreads every group over one period. Numbers that change with the seed may exceed a limit by three standard deviations.
func (c *checker) steadyFlows(period float64) {
	links, stations := make([]tally, len(c.net.Links)), make([]tally, len(c.setup.Energy.Stations))
	for _, i := range c.routed() {
		g := &c.plan.Groups[i]
		add := func(t *tally) {
			if t.vehicles == 0 || g.Vehicles > c.plan.Groups[t.largest].Vehicles {
				t.largest = i
			}
			if t.vehicles += g.Vehicles; g.Dealt || slices.ContainsFunc(c.byOrigin[g.Origin], func(g *plans.Group) bool { return g.MinCharge > 0 }) {
				t.uncertain += g.Vehicles
			}
		}
		for k, link := range g.Links {
			if _, toEnd := c.isWhole(g, k); toEnd {
				add(&links[link])
			}
		}
		for _, stop := range g.Stops {
			add(&stations[stop])
		}
	}
	check := func(t tally, name string, perSecond float64) {
		if perSecond > 0 && float64(t.vehicles)-3*math.Sqrt(float64(t.uncertain)) > perSecond*period*(1+1e-6) {
			c.breach("capacity", plans.GroupKey(t.largest, ""), `with the other groups, %.6g vehicles an hour use %s, which takes %.6g; send some elsewhere, or set "rules": {"capacity": false}`,
				float64(t.vehicles)*3600/period, name, perSecond*3600)
		}
	}
	for id, t := range links {
		if t.vehicles > 0 {
			check(t, c.net.Describe(network.LinkID(id)), float64(c.net.Links[id].Capacity))
		}
	}
	for id, t := range stations {
		station := &c.setup.Energy.Stations[id]
		check(t, fmt.Sprintf("the station %q", station.Name), float64(station.Ports)/max(station.Session, station.Handling).Seconds())
	}
}

func (c *checker) oneRouteAClass() {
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
