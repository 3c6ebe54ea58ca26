package sim

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// alongOrderedRoute returns the rest of a driver's ordered route, up to its next stop, unless they know it to be blocked.
func (s *Simulation) alongOrderedRoute(id vehicles.ID, from outset) (way, bool) {
	c, stop := &s.control.courses[id], s.nextStop(id)
	states, hop, pos := s.joinRoute(id, c.route, from)
	if hop == none || slices.Contains(s.guide.knowledge[s.drivers[id].knows], fact(s.routes.Hops[hop].Goal)) {
		return way{}, false
	}
	onFirst := pos
	if len(states) > 1 {
		onFirst = 0
	}
	last, target := vehicles.HopID(none), network.Target{}
	if stop != none {
		if last, target = s.passing(hop, stop, onFirst); last == none {
			return way{}, false
		}
	}
	var links []network.LinkID
	for ; hop != last && s.routes.Hops[hop].Next != none; hop = s.routes.Hops[hop].Next {
		links = append(links, s.routes.Hops[s.routes.Hops[hop].Next].Link)
	}
	if end := &s.routes.Hops[hop]; stop == none {
		target = network.Target{Spot: network.Spot{Link: end.Link, Pos: end.End}, Goal: end.Goal}
	}
	// The way by which it came may rule out a turn further on.
	states, stuck := s.net.Follow(states[:len(states)-1], states[len(states)-1], links, s.classOf(id))
	if s.path = states; stuck != none || len(states) == 1 && target.Pos < pos || s.knowsBlocked(id, states, pos, target.Pos) {
		return way{}, false
	}
	w := way{Route: network.Route{From: states[0], Pos: pos, Then: none}, hop: s.routes.Add(states, target, s.classOf(id))}
	if len(states) > 1 {
		w.Then = states[1]
	} else {
		w.Seconds = (target.Pos - pos) / s.net.Links[target.Link].Speed
	}
	return w, true
}

// joinRoute returns the states that take a driver onto a route, the hop of the last of them, and the position on the first.
// The hop is None for a driver on the road who is not on the route: going back for a missed turn would be no obedience.
func (s *Simulation) joinRoute(id vehicles.ID, route vehicles.HopID, from outset) (states []network.State, hop vehicles.HopID, pos float32) {
	if from.state != none {
		if hop = s.findOn(route, from.place.Link); hop != none || !from.mayTurnRound {
			return append(s.path[:0], from.state), hop, from.place.Pos
		}
		back, twoWay := s.net.Opposite(from.place.Spot)
		if twoWay && s.routes.Hops[route].Link == back.Link {
			return append(s.path[:0], network.State(back.Link)), route, back.Pos
		}
		return nil, none, 0
	}
	if !from.place.OnMap() {
		return nil, none, 0
	}
	spots := s.net.AppendDepartures(nil, from.place)
	var starts, onRoute []network.LinkID
	last := vehicles.HopID(none)
	if stop := s.nextStop(id); stop != none {
		last, _ = s.passing(route, stop, 0)
	}
	for hop = route; hop != none; hop = s.routes.Hops[hop].Next {
		link := s.routes.Hops[hop].Link
		if i := slices.IndexFunc(spots, func(spot network.Spot) bool { return spot.Link == link }); i >= 0 {
			return append(s.path[:0], network.State(link)), hop, spots[i].Pos
		}
		if onRoute = append(onRoute, link); hop == last {
			break
		}
	}
	for _, spot := range spots {
		starts = append(starts, spot.Link)
	}
	if states = s.route([][]network.LinkID{starts, onRoute}, s.classOf(id), s.knownTimes(id)); states == nil {
		return nil, none, 0
	}
	return states, s.findOn(route, s.net.LinkOf(states[len(states)-1])), spots[slices.Index(starts, s.net.LinkOf(states[0]))].Pos
}

// knownTimes is each link's seconds with no traffic, and infinite where a driver knows that it is closed. It is valid until the next call.
func (s *Simulation) knownTimes(id vehicles.ID) []float32 {
	knows, t := s.drivers[id].knows, &s.scratch
	if t.freeTimes == nil {
		for i := range s.net.Links {
			t.freeTimes = append(t.freeTimes, s.net.Links[i].Length/s.net.Links[i].Speed)
		}
	}
	blocked := s.guide.appendBlocked(nil, knows, s.queue.Now())
	if len(blocked) == 0 {
		return t.freeTimes
	}
	t.times = append(t.times[:0], t.freeTimes...)
	for _, link := range blocked {
		t.times[link] = float32(math.Inf(1))
	}
	return t.times
}

// knowsBlocked reports whether a driver knows of a closure or a fire between two positions on the first and last of some states.
func (s *Simulation) knowsBlocked(id vehicles.ID, states []network.State, from, to float32) bool {
	options := s.guide.avoiding(s.guide.roadFacts(s.drivers[id].knows), s.queue.Now())
	for i, state := range states {
		link := s.net.LinkOf(state)
		if options.Closed != nil && options.Closed[link] && (i > 0 || from == 0) {
			return true
		}
		for _, b := range options.Barriers {
			if b.Link == link && (i > 0 || b.To >= from) && (i < len(states)-1 || b.From <= to) {
				return true
			}
		}
	}
	return false
}
