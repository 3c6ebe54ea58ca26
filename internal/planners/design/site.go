package design

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

const none = network.None

// siteOf gathers the vehicles that the planner may send anywhere, and says whom it leaves out.
func (p Planner) siteOf(setup *sim.Setup) (*outline.Site, plans.Remarks, error) {
	var remarks plans.Remarks
	free, bound := withoutOwnShelters(setup)
	closed := roads.ClosedAtStart(setup)
	zones, stranded := zoning.Gather(free, roads.New(free, roads.Options{Closed: closed}), p.Zones)
	if len(zones) == 0 && bound > 0 {
		return nil, remarks, errors.New("the scenario gives the drivers their shelters, and this planner chooses them; remove to from the demand, or use another planner")
	} else if len(zones) == 0 {
		return nil, remarks, errors.New("no vehicle is ready before the run ends and has a road to a shelter with room, so there is nothing to plan")
	}
	if bound > 0 {
		remarks.Warn("the design leaves out %s from origins where the scenario gives drivers their shelter; it keeps their places there, and does not count their traffic", units.Count(bound, "vehicle"))
	}
	if stranded > 0 {
		remarks.Warn("no road leads to a shelter for %s, which the plan leaves out", units.Count(stranded, "vehicle"))
	}
	if slices.ContainsFunc(free.Trips, func(t sim.Trip) bool { return t.Background }) {
		remarks.Note("background", "its traffic is not in the design, but is in the promise")
	}
	site := p.newSite(free, zones, closed)
	return site, remarks, p.checkRoom(site)
}

// newSite gives a node of its own to each zone that is a single origin beside a road.
func (p Planner) newSite(setup *sim.Setup, zones []zoning.Zone, closed []network.LinkID) *outline.Site {
	site := &outline.Site{Limits: p.Limits, Setup: setup}
	if p.Forecast && setup.Fire != nil {
		site.Fire, site.Threats = setup.Fire, outline.NewThreats(setup)
		zones = site.Threats.Divide(setup, zones)
	}
	lone := *setup
	lone.Origins = slices.Repeat([]sim.Origin{{Place: network.AtJunction(none)}}, len(setup.Origins))
	for _, z := range zones {
		if len(z.Origins) == 1 {
			lone.Origins[z.Origins[0]] = setup.Origins[z.Origins[0]]
		}
	}
	site.Graph, site.Zones = roads.New(&lone, roads.Options{Origins: true, Closed: closed}), zones
	for i, z := range zones {
		if node := site.Graph.Origins[z.Origins[0]]; node != none {
			zones[i].Outlet = node
		}
	}
	return site
}

// withoutOwnShelters returns a setup that lacks the origins where any driver has a shelter, and the places that those will take.
func withoutOwnShelters(setup *sim.Setup) (free *sim.Setup, bound int) {
	copied, isBound := *setup, make([]bool, len(setup.Origins))
	free = &copied
	free.Shelters = slices.Clone(setup.Shelters)
	for _, trip := range setup.Trips {
		if trip.Shelter != none && method.IsPlannable(setup, &trip) {
			if isBound[trip.Origin] = true; free.Shelters[trip.Shelter].Capacity > 0 {
				free.Shelters[trip.Shelter].Capacity--
			}
		}
	}
	free.Trips = slices.DeleteFunc(slices.Clone(setup.Trips), func(t sim.Trip) bool { return !t.Background && isBound[t.Origin] })
	return free, len(setup.Trips) - len(free.Trips)
}

// checkRoom requires that the largest shelters that may open can take everyone.
func (p Planner) checkRoom(site *outline.Site) error {
	vehicles, room := 0, 0
	for _, z := range site.Zones {
		vehicles += len(z.Ready)
	}
	var capacities []int
	for id, node := range site.Graph.Shelters {
		if capacity := site.Setup.Shelters[id].Capacity; node != none && capacity == sim.Unlimited {
			return nil
		} else if node != none {
			capacities = append(capacities, capacity)
		}
	}
	slices.Sort(capacities)
	which, remedy := "the shelters have", "add a shelter, or raise a capacity"
	if extra := len(capacities) - p.MostShelters; p.MostShelters > 0 && extra > 0 {
		capacities, remedy = capacities[extra:], "raise planner.max_shelters, or a capacity"
		which = fmt.Sprintf("with at most %s open, there is", units.Count(p.MostShelters, "shelter"))
	}
	for _, capacity := range capacities {
		room += capacity
	}
	if room < vehicles {
		return fmt.Errorf("%s room for %s of %s; %s", which, units.FormatCount(room), units.Count(vehicles, "vehicle"), remedy)
	}
	return nil
}
