package sim

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// pullingOverSpeed is the most at which a driver leaves the road to turn round, in metres a second.
const pullingOverSpeed = 5

// way is a route and the tree that it follows, or else the hop at which it is stored.
type way struct {
	tree *network.Tree
	network.Route
	hop vehicles.HopID
}

func along(tree *network.Tree, route network.Route) way { return way{tree, route, none} }

// hopOf stores a way that exists.
func (s *Simulation) hopOf(id vehicles.ID, w way) vehicles.HopID {
	if w.hop != none {
		return w.hop
	}
	return s.guide.store(s.routes, w.tree, w.Route, s.classOf(id))
}

// outset is where a driver plans from.
type outset struct {
	place        network.Place
	state        network.State // of one who is on a lane, or None
	mayTurnRound bool
	search       func(*network.Tree) network.Route
}

func (s *Simulation) outsetAt(place network.Place) outset {
	return outset{place: place, state: none, search: func(tree *network.Tree) network.Route { return fromPlace(tree, place) }}
}

func (s *Simulation) chooseShelter(id vehicles.ID, from outset) way {
	return along(s.guide.choose(&s.drivers[id], s.queue.Now(), from.search))
}

// chooseWay returns a driver's way to their shelter, or to the first station that they need.
func (s *Simulation) chooseWay(id vehicles.ID, from outset) firstStop {
	if w, ordered := s.orderedWay(id, from); ordered {
		if s.nextStop(id) != none {
			s.result.Vehicles[id].Shelter = s.drivers[id].wants
		}
		return firstStop{way: w, station: s.nextStop(id)}
	}
	direct := s.chooseShelter(id, from)
	stop := s.planStops(id, from, direct, none)
	if stop.station != none {
		s.result.Vehicles[id].Shelter = ShelterID(direct.tree.Goal(direct.Route))
	}
	return stop
}

// outsetOnRoad is that of a driver on a lane, who can go on or perhaps turn round.
func (s *Simulation) outsetOnRoad(at vehicles.Position, mayTurnRound bool) outset {
	hop := s.routes.Hops[at.Route]
	here := network.Spot{Link: hop.Link, Pos: at.Pos}
	from := outset{place: network.Beside(here), state: hop.State, mayTurnRound: mayTurnRound}
	from.search = s.behindQueue(at.Vehicle, at.Route, func(tree *network.Tree) network.Route { return tree.From(hop.State, at.Pos) })
	if spot, twoWay := s.net.Opposite(here); twoWay && mayTurnRound {
		ahead := from.search
		from.search = func(tree *network.Tree) network.Route {
			onward, back := ahead(tree), tree.From(network.State(spot.Link), spot.Pos)
			if back.Seconds += float32(turnRoundTime.Seconds()); back.Seconds < onward.Seconds {
				return back
			}
			return onward
		}
	}
	return from
}

// meetClosure has a driver who sees a closed road go on by another turn, or pull over to turn round or to wait.
func (s *Simulation) meetClosure(id vehicles.ID) {
	at, onRoad := s.traffic.Where(id, s.queue.Now())
	if !onRoad {
		return
	}
	hop := s.routes.Hops[at.Route]
	if known := s.drivers[id].knows; s.learnOfClosures(id, s.routes.Hops[hop.Next].Link) != known {
		s.result.Vehicles[id].Reroutes++
	}
	// A driver pulls over only once slowed, and is barred again until then.
	if w := s.chooseWay(id, s.outsetOnRoad(at, true)); w.From == hop.State {
		s.traffic.Reroute(id, s.adopt(id, w.way), s.queue.Now())
	} else if at.Speed <= pullingOverSpeed {
		s.pullOver(id)
		s.schedule(s.queue.Now()+turnRoundTime, rejoins, int32(id))
	}
}

// reconsider has a driver on the road choose their way anew. It reports false if they cannot act on that just now.
func (s *Simulation) reconsider(id vehicles.ID, at vehicles.Position) bool {
	if !s.traffic.CanReroute(id) {
		return false
	}
	w := s.chooseWay(id, s.outsetOnRoad(at, at.Speed <= pullingOverSpeed))
	if !w.Exists() {
		s.noteRoute(id, at.Route, at.Pos)
		return true
	}
	route := s.adopt(id, w.way)
	if route == at.Route {
		return true
	}
	if s.result.Vehicles[id].Reroutes++; w.From == s.routes.Hops[at.Route].State {
		s.traffic.Reroute(id, route, s.queue.Now())
	} else {
		s.pullOver(id)
		s.schedule(s.queue.Now()+turnRoundTime, rejoins, int32(id))
	}
	return true
}
