package briefing

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Route is a way out of a zone.
type Route struct {
	Groups   []int
	Vehicles int
	Shelter  sim.ShelterID
	Stops    []int32
	Links    []network.LinkID
	// Joined is true of a route that drivers from many homes join where they can.
	Joined bool
	Steps  []Step
	Metres float64
}

func (b *Briefing) routeKey(group int) string {
	return b.tailKey(group, b.Plan.Groups[group].Links)
}

// tailKey is the same for groups that have the same shelter and stops, if given the same links.
func (b *Briefing) tailKey(group int, links []network.LinkID) string {
	g := &b.Plan.Groups[group]
	return keyOf([]int32{int32(g.Shelter), int32(len(g.Stops))}) + keyOf(g.Stops) + keyOf(links)
}

// findRoutes gives a zone's routes as the plan has them, unless its many streets each have their own. Those that
// differ only in how they come together are then one.
func (b *Briefing) findRoutes(z *Zone) {
	const few, many = 4, 8
	groups := b.Plan.Groups
	classes := classify(z.Groups, b.routeKey)
	if len(classes) > few && slices.ContainsFunc(z.Groups, func(i int) bool { return len(groups[i].Origins) < len(z.Origins) }) {
		local := b.localRoads(z)
		classes = classify(z.Groups, func(i int) string { return b.tailKey(i, b.beyond(local, &groups[i])) })
		if len(classes) > many {
			for _, id := range z.Links {
				local[id], local[b.net.Links[id].Reverse] = true, true
			}
			delete(local, none)
			classes = classify(z.Groups, func(i int) string { return b.tailKey(i, b.beyond(local, &groups[i])) })
		}
	}
	slices.SortStableFunc(classes, b.byVehicles)
	for _, members := range classes {
		first := &groups[members[0]]
		route := Route{Groups: members, Vehicles: b.vehiclesOf(members), Shelter: first.Shelter, Stops: first.Stops, Links: b.spine(members)}
		route.Joined = slices.ContainsFunc(members, func(i int) bool { return len(groups[i].Origins) > 1 || groups[i].Origins[0] != first.Origins[0] })
		b.direct(&route, b.Setup.Origins[first.Origins[0]].Place)
		z.Routes = append(z.Routes, route)
	}
}

// localRoads are those by which the busiest routes of a zone's origins come together, for each type and charge.
func (b *Briefing) localRoads(z *Zone) map[network.LinkID]bool {
	groups := b.Plan.Groups
	type class struct {
		origin sim.OriginID
		kind   int32
		charge float64
	}
	var mains []int
	for _, same := range classify(z.Groups, func(i int) class { return class{groups[i].Origins[0], groups[i].Type, groups[i].MinCharge} }) {
		mains = append(mains, b.busiest(same))
	}
	local := map[network.LinkID]bool{}
	for _, alike := range classify(mains, func(i int) string { return b.tailKey(i, nil) }) {
		shared := groups[alike[0]].Links
		for _, i := range alike {
			shared = sharedEnd(shared, groups[i].Links)
		}
		for _, i := range alike {
			for _, link := range groups[i].Links[:len(groups[i].Links)-len(shared)] {
				local[link] = true
			}
		}
	}
	return local
}

func sharedEnd(x, y []network.LinkID) []network.LinkID {
	n := 0
	for n < min(len(x), len(y)) && x[len(x)-1-n] == y[len(y)-1-n] {
		n++
	}
	return x[len(x)-n:]
}

// beyond is a group's route from where it leaves some links, or from its first stop. A home's own road counts as one of
// them in both directions.
func (b *Briefing) beyond(local map[network.LinkID]bool, g *plans.Group) []network.LinkID {
	for i, link := range g.Links {
		isLocal := local[link] || i == 0 && local[b.net.Links[link].Reverse]
		if !isLocal || len(g.Stops) > 0 && b.serves(link, b.Setup.Energy.Stations[g.Stops[0]].Place) {
			return g.Links[i:]
		}
	}
	return nil
}

func (b *Briefing) serves(link network.LinkID, place network.Place) bool {
	return slices.ContainsFunc(b.net.AppendTargets(nil, place, 0), func(t network.Target) bool { return t.Link == link })
}

// spine follows the busiest of some groups' routes back from the shelter, for as long as a fair share of them drive it.
func (b *Briefing) spine(groups []int) (links []network.LinkID) {
	const fairShare = 0.15
	root := &branch{}
	for _, i := range groups {
		root.graft(b.Plan.Groups[i].Links, max(b.Plan.Groups[i].Vehicles, 1))
	}
	for at := root; at.feeders != nil; {
		at = slices.MaxFunc(at.feeders, func(x, y *branch) int { return cmp.Or(x.vehicles-y.vehicles, len(x.feeders)-len(y.feeders)) })
		if links != nil && float64(at.vehicles) < fairShare*float64(root.vehicles) {
			break
		}
		links = append(links, at.link)
	}
	slices.Reverse(links)
	return links
}

// RouteOf gives the index of each group's route, by the group's index in the plan.
func (z *Zone) RouteOf() map[int]int {
	routeOf := map[int]int{}
	for r, route := range z.Routes {
		for _, i := range route.Groups {
			routeOf[i] = r
		}
	}
	return routeOf
}
