package rolling

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// siteKey is an origin or, for those who are on the road, a state; with the shelter that its vehicles must go to, or None.
type siteKey struct {
	origin sim.OriginID
	state  network.State
	wants  sim.ShelterID
}

// site is where some travellers start, and the routes that have been the quickest from there at one time or another.
type site struct {
	siteKey
	place  network.Place
	routes []*route

	// For the present batch.
	vehicles int
	leaves   float64 // seconds
	holdCost float64 // what waiting for the next interval counts as; infinite if they may not
	quota    []int   // by shelter
}

type route struct {
	links        []network.LinkID
	turns, parts []float32 // for each link: the seconds to turn onto it; and those with its own, on empty roads
	from, to     float32   // positions on the first and last
	shelter      sim.ShelterID
	// The seconds on empty roads and now; and those with what the fire adds.
	free, seconds, cost float64
}

// blockedCost is that of a route over a closed road.
const blockedCost = 1e6

func (a *assigner) siteOf(key siteKey, place network.Place) *site {
	if a.sites[key] == nil {
		a.sites[key] = &site{siteKey: key, place: place}
	}
	return a.sites[key]
}

// goal is a shelter, or anyUnlimited.
type goal sim.ShelterID

// anyUnlimited is the nearest open shelter that never fills. Among those the allocation is simply the nearest, so one search serves all.
const anyUnlimited goal = none

// treeTo searches by some seconds for each link or, with nil, on empty roads.
func (a *assigner) treeTo(g goal, seconds []float32) *network.Tree {
	targets := slices.DeleteFunc(sim.TargetsOf(a.net, a.model.Shelters[:len(a.room)], sim.ShelterID(g)), func(t network.Target) bool { return g == anyUnlimited && a.room[t.Goal] != math.MaxInt })
	if a.open[g] == nil {
		a.open[g] = a.net.TreeTo(targets, network.TreeOptions{})
	}
	if seconds == nil {
		return a.open[g]
	}
	return a.net.TreeTo(targets, network.TreeOptions{Seconds: seconds, Closed: a.closed, Open: a.open[g]})
}

// findRoutes adds the routes that are the quickest under the present times, and prices all.
func (a *assigner) findRoutes(sites []*site, round int) {
	seconds := a.times.Mean(a.now)
	if a.fire != nil {
		a.fire.deter(seconds, a.now, round)
	}
	trees := map[goal]*network.Tree{}
	try := func(s *site, g goal) {
		if trees[g] == nil {
			trees[g] = a.treeTo(g, seconds)
		}
		a.addRoute(s, trees[g])
	}
	for _, s := range sites {
		if s.wants != none {
			try(s, goal(s.wants))
			continue
		}
		try(s, anyUnlimited)
		for id, room := range a.room {
			if room > 0 && room != math.MaxInt {
				try(s, goal(id))
			}
		}
	}
	a.price(sites)
}

func (a *assigner) addRoute(s *site, tree *network.Tree) {
	var found network.Route
	if s.state != none {
		found = tree.From(s.state, s.place.Pos)
	} else {
		found = tree.FromPlace(s.place)
	}
	if !found.Exists() {
		return
	}
	links, target := tree.Links(found)
	a.keep(s, links, found.Pos, target.Pos, sim.ShelterID(target.Goal))
	// The search knows nothing of the wait to join a road, which at a junction is for one of several.
	if s.place.Junction == none || a.times.At(s.leaves).ToJoin[links[0]] == 0 {
		return
	}
	for _, spot := range a.net.AppendDepartures(nil, s.place) {
		if other := tree.From(network.State(spot.Link), 0); other.Exists() {
			links, target := tree.Links(other)
			a.keep(s, links, 0, target.Pos, sim.ShelterID(target.Goal))
		}
	}
}

// keep returns a site's route along some links, which it adds if it is new.
func (a *assigner) keep(s *site, links []network.LinkID, from, to float32, shelter sim.ShelterID) *route {
	if i := slices.IndexFunc(s.routes, func(r *route) bool { return r.shelter == shelter && slices.Equal(r.links, links) }); i >= 0 {
		return s.routes[i]
	}
	r := &route{links: links, turns: make([]float32, len(links)), parts: make([]float32, len(links)), from: from, to: to, shelter: shelter}
	for i, id := range links {
		if i > 0 {
			r.turns[i] = a.net.TurnSeconds(links[i-1], id)
		}
		r.parts[i] = r.turns[i] + r.share(a.net, i)*a.net.Links[id].Length/a.net.Links[id].Speed
		r.free += float64(r.parts[i])
	}
	s.routes = append(s.routes, r)
	return r
}

// share is how much of one of its links a route drives.
func (r *route) share(net *network.Network, i int) float32 {
	length := net.Links[r.links[i]].Length
	from, to := float32(0), length
	if i == 0 {
		from = r.from
	}
	if i == len(r.links)-1 {
		to = r.to
	}
	return max(to-from, 0) / length
}

func (a *assigner) price(sites []*site) {
	for _, s := range sites {
		for _, r := range s.routes {
			r.seconds, r.cost, _ = a.drive(r, s.leaves, s.state == none)
		}
		slices.SortStableFunc(s.routes, func(x, y *route) int { return cmp.Compare(x.cost, y.cost) })
	}
}

// drive follows a route through the times as they change, from a time in seconds.
func (a *assigner) drive(r *route, leaves float64, fromHome bool) (seconds, cost float64, isSafe bool) {
	at := leaves
	if fromHome {
		at += float64(a.times.At(leaves).ToJoin[r.links[0]])
	}
	var risk, safe risk
	for i, id := range r.links {
		if a.closed[id] && (i > 0 || r.from == 0 && fromHome) {
			cost += blockedCost
		}
		takes := float64(r.turns[i] + r.share(a.net, i)*a.times.At(at).Along[id])
		if cost += float64(a.times.At(at).Toll[id]); a.fire != nil {
			a.fire.pass(&risk, id, leaves, at, takes)
		}
		at += takes
	}
	if a.fire != nil {
		a.fire.arrive(&risk, r.shelter, leaves, at)
	}
	return at - leaves, cost + at - leaves + risk.seconds(), risk == safe
}

// leastCost is infinite for a site with no route.
func (s *site) leastCost() float64 {
	if len(s.routes) == 0 {
		return math.Inf(1)
	}
	return s.routes[0].cost
}
