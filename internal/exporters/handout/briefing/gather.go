package briefing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// gather takes the groups of each of some origins. It joins origins that start at about the same time, and whose routes
// are one branch of the tree to a shelter.
func (b *Briefing) gather(origins [][]int) (zones [][]int) {
	const fewest, most = 10, 70 // streets; more would not fit on a sheet
	type key struct {
		shelter sim.ShelterID
		wave    engine.Time
	}
	wayOut, wave, roots := b.wayOut(origins), b.waveLength(origins), map[key]*branch{}
	for _, members := range origins {
		shelter, links := wayOut(members)
		k := key{shelter, b.firstStart(members) / wave}
		if roots[k] == nil {
			roots[k] = &branch{}
		}
		home := roots[k].graft(links, 0)
		home.own = append(home.own, members...)
	}
	cut := func(members []int) {
		if members != nil {
			zones = append(zones, members)
		}
	}
	for _, k := range slices.SortedFunc(maps.Keys(roots), func(x, y key) int { return cmp.Or(cmp.Compare(x.wave, y.wave), cmp.Compare(x.shelter, y.shelter)) }) {
		cut(roots[k].prune(min(max(len(origins)/10, fewest), most), cut).groups)
	}
	return zones
}

// wayOut gives the route by which to gather an origin, which is its busiest. If many drivers of one street and type go
// different ways, that would scatter each zone over the town, and it is the quickest to any of the plan's shelters.
func (b *Briefing) wayOut(origins [][]int) func(members []int) (sim.ShelterID, []network.LinkID) {
	const manyApart = 0.15
	groups, all, apart := b.Plan.Groups, 0, 0
	var shelters []sim.ShelterID
	for _, members := range origins {
		for _, same := range classify(members, func(i int) int32 { return groups[i].Type }) {
			all += b.vehiclesOf(same)
			apart += b.vehiclesOf(same) - b.vehiclesOf(slices.MinFunc(classify(same, b.routeKey), b.byVehicles))
		}
		shelters = append(shelters, groups[members[0]].Shelter)
	}
	var tree *network.Tree
	if float64(apart) > manyApart*float64(all) {
		var targets []network.Target
		for _, id := range sortedSet(shelters) {
			targets = b.net.AppendTargets(targets, b.Setup.Shelters[id].Place, int32(id))
		}
		tree = b.net.TreeTo(targets, network.TreeOptions{})
	}
	return func(members []int) (sim.ShelterID, []network.LinkID) {
		g := &groups[b.busiest(members)]
		if home := b.Setup.Origins[g.Origins[0]].Place; tree != nil && home.OnMap() && tree.FromPlace(home).Exists() {
			links, target := tree.Links(tree.FromPlace(home))
			return sim.ShelterID(target.Goal), links
		}
		return g.Shelter, g.Links
	}
}

// busiest returns the first of those groups that share the route with the most vehicles.
func (b *Briefing) busiest(groups []int) int {
	if len(groups) == 1 {
		return groups[0]
	}
	return slices.MinFunc(classify(groups, b.routeKey), b.byVehicles)[0]
}

// firstStart is 0 for an origin whose times go by when each driver is ready.
func (b *Briefing) firstStart(groups []int) engine.Time {
	first := engine.Never
	for _, i := range groups {
		if first = min(first, b.Plan.Groups[i].Start); b.Plan.Groups[i].Ready > 0 {
			return 0
		}
	}
	return first
}

// waveLength is how near two starts must be to share a zone. It is a second, unless that would make too many zones.
func (b *Briefing) waveLength(origins [][]int) engine.Time {
	const mostWaves = 12
	length := engine.Second
	for len(classify(origins, func(members []int) engine.Time { return b.firstStart(members) / length })) > mostWaves {
		length = max(2*length, 15*engine.Minute)
	}
	return length
}
