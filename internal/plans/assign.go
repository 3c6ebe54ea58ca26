package plans

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Assignment says who is in which group, for one seed.
type Assignment struct {
	Members [][]vehicles.ID // by group, in order of readiness
	// Unfilled is, by group, the places for which its origins have no vehicle left.
	Unfilled  []int
	Uncovered []vehicles.ID
	// Extra counts those who joined a full group of their type, because the seed dealt their origin fewer of another type.
	Extra int
}

// Each visits every vehicle that is in a group.
func (a Assignment) Each(visit func(group, rank int, id vehicles.ID)) {
	for group, members := range a.Members {
		for rank, id := range members {
			visit(group, rank, id)
		}
	}
}

type assigner struct {
	Assignment
	groups  []Group
	trips   []sim.Trip
	living  map[sim.OriginID][]vehicles.ID
	taken   []bool
	charges []float64 // nil if no group asks
}

// Assign deals trips to groups. Groups that ask for less choose first: one street before its zone, and one type before any.
func (p Plan) Assign(setup *sim.Setup) Assignment {
	return p.assign(setup.Trips, setup.StartingCharges)
}

func (p Plan) assign(trips []sim.Trip, charges func() []float64) Assignment {
	a := assigner{groups: p.Groups, trips: trips, living: map[sim.OriginID][]vehicles.ID{}, taken: make([]bool, len(trips))}
	if slices.ContainsFunc(p.Groups, func(g Group) bool { return g.MinCharge > 0 }) {
		a.charges = charges()
	}
	a.Members, a.Unfilled = make([][]vehicles.ID, len(p.Groups)), make([]int, len(p.Groups))
	for id, trip := range trips {
		if !trip.Background {
			a.living[trip.Origin] = append(a.living[trip.Origin], vehicles.ID(id))
		}
	}
	order := make([]int, len(p.Groups))
	for i := range order {
		order[i], a.Unfilled[i] = i, p.Groups[i].Vehicles
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(a.compareOrigins(i, j), cmp.Compare(p.Groups[j].Type, p.Groups[i].Type))
	})
	for _, sameOrigins := range runs(order, func(i, j int) bool { return a.compareOrigins(i, j) == 0 }) {
		a.fill(sameOrigins)
	}
	for _, members := range a.Members {
		slices.SortFunc(members, a.byReadiness)
	}
	for id, trip := range trips {
		if !a.taken[id] && !trip.Background {
			a.Uncovered = append(a.Uncovered, vehicles.ID(id))
		}
	}
	return a.Assignment
}

func (a *assigner) compareOrigins(i, j int) int {
	first, second := a.groups[i].Origins, a.groups[j].Origins
	return cmp.Or(cmp.Compare(len(first), len(second)), slices.Compare(first, second))
}

func (a *assigner) byReadiness(x, y vehicles.ID) int {
	return cmp.Or(cmp.Compare(a.trips[x].Ready, a.trips[y].Ready), cmp.Compare(x, y))
}

// runs cuts a list wherever two neighbours differ.
func runs(list []int, same func(i, j int) bool) (all [][]int) {
	for len(list) > 0 {
		n := 1
		for n < len(list) && same(list[0], list[n]) {
			n++
		}
		all, list = append(all, list[:n]), list[n:]
	}
	return all
}

// fill serves groups that have the same origins. Drivers whom the scenario sends to a shelter go to that one if they can.
func (a *assigner) fill(groups []int) {
	var pool []vehicles.ID
	for _, origin := range a.groups[groups[0]].Origins {
		pool = append(pool, a.living[origin]...)
	}
	slices.SortFunc(pool, a.byReadiness)
	if slices.ContainsFunc(groups, func(i int) bool { return a.groups[i].Ready > 0 || a.groups[i].MinCharge > 0 }) {
		a.seatByFit(groups, pool)
		return
	}
	byType := runs(groups, func(i, j int) bool { return a.groups[i].Type == a.groups[j].Type })
	for _, sameType := range byType {
		byShelter := slices.Clone(sameType)
		slices.SortStableFunc(byShelter, func(i, j int) int { return cmp.Compare(a.groups[i].Shelter, a.groups[j].Shelter) })
		for _, bound := range runs(byShelter, func(i, j int) bool { return a.groups[i].Shelter == a.groups[j].Shelter }) {
			a.seat(bound, pool, func(wanted sim.ShelterID) bool { return wanted == a.groups[bound[0]].Shelter })
		}
		a.seat(sameType, pool, func(wanted sim.ShelterID) bool { return wanted == none })
		a.seat(sameType, pool, func(sim.ShelterID) bool { return true })
	}
	a.seatExtras(groups, pool)
}

// seat gives the earliest places in groups of one type to those who are ready first. Places
// that are due together alternate in proportion, so that a split keeps both its roads busy.
func (a *assigner) seat(groups []int, pool []vehicles.ID, accepts func(wanted sim.ShelterID) bool) {
	kind := a.groups[groups[0]].Type
	free := slices.DeleteFunc(slices.Clone(pool), func(id vehicles.ID) bool {
		return a.taken[id] || kind != none && a.trips[id].Type != kind || !accepts(a.trips[id].Shelter)
	})
	if i := groups[0]; len(groups) == 1 {
		// One group's places are in order as they are.
		free = free[:min(a.Unfilled[i], len(free))]
		a.Members[i], a.Unfilled[i] = slices.Grow(a.Members[i], len(free)), a.Unfilled[i]-len(free)
		for _, id := range free {
			a.join(i, id)
		}
		return
	}
	type place struct {
		due   engine.Time
		share float64
		group int
	}
	var places []place
	for _, i := range groups {
		g, seated := &a.groups[i], len(a.Members[i])
		for rank := seated; rank < seated+min(a.Unfilled[i], len(free)); rank++ {
			places = append(places, place{g.Due(rank), (float64(rank) + 0.5) / float64(g.Vehicles), i})
		}
	}
	slices.SortFunc(places, func(x, y place) int {
		return cmp.Or(cmp.Compare(x.due, y.due), cmp.Compare(x.share, y.share), x.group-y.group)
	})
	for k, p := range places[:min(len(places), len(free))] {
		a.join(p.group, free[k])
		a.Unfilled[p.group]--
	}
}

// seatByFit puts everyone in a group of their charge and of the time at which they are ready. How many that makes depends
// on the seed, so groups that fit alike share their drivers in proportion.
func (a *assigner) seatByFit(groups []int, pool []vehicles.ID) {
	spare := -len(pool)
	for _, i := range groups {
		spare, a.Unfilled[i] = spare+a.groups[i].Vehicles, 0
	}
	a.Unfilled[groups[len(groups)-1]] = max(spare, 0)
	for _, id := range pool {
		trip := &a.trips[id]
		fitting := slices.DeleteFunc(slices.Clone(groups), func(i int) bool {
			g := &a.groups[i]
			return g.Type != none && g.Type != trip.Type || g.MinCharge > 0 && a.charges[id] < g.MinCharge
		})
		if a.taken[id] || len(fitting) == 0 {
			continue
		}
		distance := func(g *Group) engine.Time {
			if g.Ready > trip.Ready {
				return engine.Never/2 + g.Ready
			}
			return min(trip.Ready, engine.Never/4) - g.Ready
		}
		isElsewhere := func(g *Group) int {
			if trip.Shelter != none && g.Shelter != trip.Shelter {
				return 1
			}
			return 0
		}
		load := func(i int) float64 { return (float64(len(a.Members[i])) + 0.5) / float64(a.groups[i].Vehicles) }
		a.join(slices.MinFunc(fitting, func(i, j int) int {
			x, y := &a.groups[i], &a.groups[j]
			return cmp.Or(isElsewhere(x)-isElsewhere(y), cmp.Compare(y.MinCharge, x.MinCharge), cmp.Compare(distance(x), distance(y)), cmp.Compare(load(i), load(j)))
		}), id)
	}
}

func (a *assigner) join(group int, id vehicles.ID) {
	a.Members[group], a.taken[id] = append(a.Members[group], id), true
}

// seatExtras lets groups grow by as many as the deal has left others short, so that the origins' total stays as planned.
func (a *assigner) seatExtras(groups []int, pool []vehicles.ID) {
	short := slices.DeleteFunc(slices.Clone(groups), func(i int) bool { return !a.groups[i].Dealt || a.Unfilled[i] == 0 })
	for _, id := range pool {
		if len(short) == 0 {
			return
		} else if a.taken[id] {
			continue
		}
		fitting := slices.DeleteFunc(slices.Clone(groups), func(i int) bool { return a.groups[i].Type != none && a.groups[i].Type != a.trips[id].Type })
		if len(fitting) == 0 {
			continue
		}
		growth := func(i int) float64 { return float64(len(a.Members[i])+1) / (float64(a.groups[i].Vehicles) + 0.5) }
		a.join(slices.MinFunc(fitting, func(i, j int) int { return cmp.Compare(growth(i), growth(j)) }), id)
		a.Extra++
		if a.Unfilled[short[0]]--; a.Unfilled[short[0]] == 0 {
			short = short[1:]
		}
	}
}
