package plans

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Way is all the road that one vehicle of a group drives: the quickest way from its home onto the route, and the rest of that.
type Way struct {
	Links []network.LinkID
	Joins int // the index, in the group's links, of the first that it drives
	// Marks are its home, each of its stops and its shelter.
	Marks  []Mark
	leaves []Mark // where it sets off from each mark, which differs where it turns round
}

// Mark is a position on one of a Way's links.
type Mark struct {
	Index int
	Pos   float32
}

// Drive visits each link between a mark and the next, with the metres driven on it and the link that follows, or None.
func (w *Way) Drive(net *network.Network, mark int, visit func(link network.LinkID, metres float32, onto network.LinkID)) {
	at, end := w.leaves[mark], w.Marks[mark+1]
	for ; at.Index < end.Index; at = (Mark{at.Index + 1, 0}) {
		visit(w.Links[at.Index], net.Links[w.Links[at.Index]].Length-at.Pos, w.Links[at.Index+1])
	}
	visit(w.Links[end.Index], end.Pos-at.Pos, none)
}

// Wayfinder works out Ways on empty, open roads. It serves one goroutine.
type Wayfinder struct {
	setup   *sim.Setup
	router  *network.Router
	seconds []float32 // by link

	// The approaches to one group's route, which homes on the same road share.
	group      *Group
	approaches map[network.Place][]network.State
}

// NewWayfinder takes a setup that a plan has Reversed.
func NewWayfinder(setup *sim.Setup) *Wayfinder {
	f := &Wayfinder{setup: setup}
	for i := range setup.Network.Links {
		f.seconds = append(f.seconds, setup.Network.Links[i].Length/setup.Network.Links[i].Speed)
	}
	return f
}

// departure is where a home's vehicles join a link that it serves.
func departure(net *network.Network, home network.Place, link network.LinkID) float32 {
	for _, spot := range net.AppendDepartures(nil, home) {
		if spot.Link == link {
			return spot.Pos
		}
	}
	return 0
}

// positionOf is where on a link, at or after some position, vehicles leave it for a place.
func positionOf(net *network.Network, place network.Place, link network.LinkID, from float32) (pos float32, found bool) {
	for _, target := range net.AppendTargets(nil, place, 0) {
		if target.Link == link && target.Pos >= from {
			return target.Pos, true
		}
	}
	return 0, false
}

// pass finds where some links, from a mark on, first come to a place.
func pass(net *network.Network, links []network.LinkID, from Mark, place network.Place) (Mark, bool) {
	for ; from.Index < len(links); from = (Mark{from.Index + 1, 0}) {
		if pos, found := positionOf(net, place, links[from.Index], from.Pos); found {
			return Mark{from.Index, pos}, true
		}
	}
	return from, false
}

// From returns the way from a home, or why there is none. The group must have links.
func (f *Wayfinder) From(g *Group, home network.Place) (Way, error) {
	net, onRoute := f.setup.Network, g.Links
	if len(g.Stops) > 0 {
		first, _ := pass(net, g.Links, Mark{}, f.setup.Energy.Stations[g.Stops[0]].Place)
		onRoute = g.Links[:min(first.Index+1, len(g.Links))]
	}
	approach := f.approach(g, home, onRoute)
	if approach == nil {
		return Way{}, errors.New("no road leads from its homes onto the route; start the route nearer to them")
	}
	w := Way{Joins: slices.Index(g.Links, net.LinkOf(approach[len(approach)-1]))}
	for _, state := range approach {
		w.Links = append(w.Links, net.LinkOf(state))
	}
	w.Links = append(w.Links, g.Links[w.Joins+1:]...)
	w.Marks = []Mark{{0, departure(net, home, w.Links[0])}}
	w.leaves = slices.Clone(w.Marks)
	at := w.Marks[0]
	if len(approach) > 1 {
		at = Mark{len(approach) - 1, 0}
	}
	for i, stop := range g.Stops {
		station := &f.setup.Energy.Stations[stop]
		mark, passes := pass(net, w.Links, at, station.Place)
		if !passes {
			return Way{}, fmt.Errorf("the route does not pass the station %q, which is %s, or not in the order of its stops; lead it there", station.Name, describe(net, station.Place))
		}
		at = f.leave(w.Links, mark, g.Stops[i:])
		w.Marks, w.leaves = append(w.Marks, mark), append(w.leaves, at)
	}
	if last := len(w.Links) - 1; at.Index < last {
		at = Mark{last, 0}
	}
	shelter := &f.setup.Shelters[g.Shelter]
	end, isAhead := pass(net, w.Links, at, shelter.Place)
	if w.Marks = append(w.Marks, end); !isAhead {
		return Way{}, fmt.Errorf("the shelter %q lies behind its home or last stop on the route's last road; drive that road the other way", shelter.Name)
	}
	for i := 0; len(g.Stops) > 0 && i < len(w.Marks)-1; i++ {
		links := w.Links[w.leaves[i].Index : w.Marks[i+1].Index+1]
		if states, stuck := net.Follow(nil, network.State(links[0]), links[1:], network.AnyClass); stuck != none {
			return Way{}, fmt.Errorf("a stop is made when the route first passes its station, so %w", explainTurn(net, states[stuck], links[stuck+1]))
		}
	}
	return w, nil
}

// leave is where a vehicle sets off from the first of some stops, at which it stands. It turns round there
// if the route goes on by the other direction of that road, and the next stop does not come first.
func (f *Wayfinder) leave(links []network.LinkID, at Mark, stops []int32) Mark {
	net, stations := f.setup.Network, f.setup.Energy.Stations
	if len(stops) > 1 {
		if _, isAhead := positionOf(net, stations[stops[1]].Place, links[at.Index], at.Pos); isAhead {
			return at
		}
	}
	if place := stations[stops[0]].Place; at.Index+1 < len(links) && net.Joins(place, links[at.Index], links[at.Index+1]) {
		return Mark{at.Index + 1, departure(net, place, links[at.Index+1])}
	}
	return at
}

// approach is the states from a home up to the first of some links that it reaches, or nil.
func (f *Wayfinder) approach(g *Group, home network.Place, onRoute []network.LinkID) []network.State {
	if !home.OnMap() {
		return nil
	}
	starts := linksAt(f.setup.Network, home)
	if i := slices.IndexFunc(onRoute, func(id network.LinkID) bool { return slices.Contains(starts, id) }); i >= 0 {
		return []network.State{network.State(onRoute[i])}
	}
	if f.router == nil {
		f.router = f.setup.Network.NewRouter()
	}
	if f.group != g {
		f.group, f.approaches = g, map[network.Place][]network.State{}
	}
	home.Pos = 0
	states, known := f.approaches[home]
	if !known {
		states = f.router.Through(nil, [][]network.LinkID{starts, onRoute}, f.setup.Types[max(g.Type, 0)].Class, f.seconds)
		f.approaches[home] = states
	}
	return states
}
