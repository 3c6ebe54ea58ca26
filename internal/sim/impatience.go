package sim

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// losePatience has a driver whose way has long been blocked look for another.
func (s *Simulation) losePatience(id vehicles.ID) {
	at, onRoad := s.traffic.Where(id, s.queue.Now())
	if !onRoad {
		return
	}
	hop := s.routes.Hops[at.Route]
	if hop.Next == none || s.traffic.CanTurn(id, s.routes.Hops[hop.Next].Link) {
		return
	}
	inRing := s.stuckFor(s.setup.Habits.Patience/2, s.queue.Now()).InRing(at.Track)
	var tree *network.Tree
	if s.setup.Itineraries == nil {
		tree = s.guide.tree(ShelterID(hop.Goal), s.drivers[id].knows, s.queue.Now())
	} else if inRing && hop.Goal != vehicles.Halt {
		tree = s.escapeTree(id, at.Route)
	}
	if tree != nil {
		if route := s.bestOpenTurn(at, tree, inRing); route.Exists() {
			s.result.Vehicles[id].Reroutes++
			s.dropRoute(id)
			s.traffic.Reroute(id, s.adopt(id, along(tree, route)), s.queue.Now())
			return
		}
	}
	// One who cannot get out of the wrong lane stops blocking it, and waits beside the road to join the right one.
	if s.routes.Plan(at.Route, s.net.Tracks[at.Track].Index).Connector == none {
		s.pullOver(id)
		s.enter(id, at.Route, at.Pos)
		return
	}
	if back, twoWay := s.net.Opposite(network.Spot{Link: hop.Link, Pos: at.Pos}); inRing && tree != nil && twoWay && s.traffic.IsHalfEmpty(back.Link) {
		if route := tree.From(network.State(back.Link), back.Pos); route.Exists() {
			s.result.Vehicles[id].Reroutes++
			s.pullOver(id)
			s.dropRoute(id)
			s.enter(id, s.adopt(id, along(tree, route)), route.Pos)
		}
	}
}

// bestOpenTurn picks among the turns from a vehicle's lane that have room. In a ring any will do. A queue that
// merely moves slowly is no reason for a detour that leads back into it, or that is longer than the wait so far.
func (s *Simulation) bestOpenTurn(at vehicles.Position, tree *network.Tree, inRing bool) network.Route {
	hop := s.routes.Hops[at.Route]
	allowance := tree.From(hop.State, at.Pos).Seconds + float32(s.traffic.Stint(at.Vehicle, s.queue.Now()).Standing.Seconds())
	best := network.NoRoute
	for _, arc := range s.net.ArcsFrom(hop.State) {
		onto := s.net.LinkOf(arc.State)
		option := network.Route{From: hop.State, Pos: at.Pos, Then: arc.State, Seconds: tree.Via(hop.State, arc)}
		if option.Seconds >= best.Seconds || s.net.Turns[arc.Turn].Trespass || s.closures[onto] > 0 || !s.traffic.CanTurn(at.Vehicle, onto) ||
			!inRing && !s.canSpare(at.Vehicle, along(tree, option)) {
			continue
		}
		if inRing || option.Seconds < allowance && !tree.Passes(option, s.routes.Hops[hop.Next].Link) {
			best = option
		}
	}
	return best
}
