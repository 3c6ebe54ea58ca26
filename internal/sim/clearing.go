package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// useArrangement has every layer drive on the network as the loans leave it.
func (s *Simulation) useArrangement() {
	var loans []network.Loan
	for _, l := range s.reversals.loans {
		loans = append(loans, l.Loan)
	}
	s.net, s.router, s.needs = s.setup.Network.Arranged(loans), nil, needs{}
	s.routes.Rearrange(s.net)
	s.traffic.Rearrange(s.net)
	s.guide.rearrange(s.net)
}

// rearrange acts on a change of the loans.
func (s *Simulation) rearrange() {
	r, before := &s.reversals, s.net
	s.useArrangement()
	r.pinned = s.traffic.Replan(s.routes.Replan(), s.queue.Now())
	r.hasNews = s.shareCarriageways() || r.hasNews || !slices.Equal(before.Turns, s.net.Turns) ||
		!slices.EqualFunc(before.Links, s.net.Links, func(a, b network.Link) bool { return (a.Lanes == 0) == (b.Lanes == 0) })
}

func (s *Simulation) lookAtLanes(at engine.Time) {
	if r := &s.reversals; r.nextLook == 0 || at+1 < r.nextLook {
		r.nextLook = at + 1
		s.schedule(at, lanesTurn, 0)
	}
}

// turnLanes opens the lanes that have cleared. It runs after each order, and then once a second while any are clearing.
func (s *Simulation) turnLanes() {
	r, now := &s.reversals, s.queue.Now()
	if r.nextLook != now+1 {
		return
	}
	r.nextLook = 0
	occupied := s.occupiedJunctions()
	isClear := func(l loan) bool { return l.isClearing() && !occupied[s.net.Links[l.Donor].From] }
	if slices.ContainsFunc(r.loans, isClear) {
		s.settleLoans(isClear)
		s.rearrange()
	}
	if r.hasNews {
		r.hasNews = false
		s.signpost()
	}
	if s.isClearing() || len(r.pinned) > 0 {
		s.lookAtLanes((now + 1).RoundUp(engine.Second))
	}
}

// occupiedJunctions marks both ends of each road whose lanes cannot turn yet. Roads that touch turn
// together, since traffic clears from one through the next, and half a chain would lead nowhere.
func (s *Simulation) occupiedJunctions() map[network.JunctionID]bool {
	occupied, ahead := map[network.JunctionID]bool{}, s.unpin()
	for grown, first := true, true; grown; first = false {
		grown = false
		for _, l := range s.reversals.loans {
			link := &s.net.Links[l.Donor]
			if !l.isClearing() || occupied[link.From] && occupied[link.To] {
				continue
			}
			if occupied[link.From] || occupied[link.To] || first && (ahead[l.Donor] || ahead[link.Reverse] || s.hasTraffic(l.Loan)) {
				occupied[link.From], occupied[link.To], grown = true, true, true
			}
		}
	}
	return occupied
}

func (s *Simulation) hasTraffic(l network.Loan) bool {
	s.scratch.scanned = s.net.AppendClearing(s.scratch.scanned[:0], l)
	return slices.ContainsFunc(s.scratch.scanned, func(track network.TrackID) bool {
		s.scratch.positions = s.traffic.AppendOn(s.scratch.positions[:0], track, s.queue.Now())
		return len(s.scratch.positions) > 0
	})
}

// unpin puts those who now can on their routes' new lanes, and returns the links in whose closed lanes the rest could yet end up.
func (s *Simulation) unpin() map[network.LinkID]bool {
	ahead := map[network.LinkID]bool{}
	s.reversals.pinned = slices.DeleteFunc(s.reversals.pinned, func(id vehicles.ID) bool {
		at, onRoad := s.traffic.Where(id, s.queue.Now())
		if !onRoad || s.routes.Unpinned(at.Route) == at.Route || s.hasRunOut(id) {
			return true
		}
		if s.traffic.CanReroute(id) {
			s.traffic.Reroute(id, s.routes.Unpinned(at.Route), s.queue.Now())
			return true
		}
		for hop := at.Route; s.routes.Unpinned(hop) != hop; hop = s.routes.Hops[hop].Next {
			ahead[s.routes.Hops[hop].Link], ahead[s.routes.Hops[s.routes.Hops[hop].Next].Link] = true, true
		}
		return false
	})
	return ahead
}

// signpost has everyone who has set off choose their way anew. Who waits for a gap keeps their place while their route can be driven.
func (s *Simulation) signpost() {
	for i := range s.control.courses {
		id, c := vehicles.ID(i), &s.control.courses[i]
		if !c.hasLeft || s.isOut(id) {
			continue
		}
		if c.entry != none && !s.canDrive(id, c.entry) {
			s.leaveOtherwise(id)
			continue
		}
		c.isNew = true
		s.actOnOrder(id)
	}
}

func (s *Simulation) canDrive(id vehicles.ID, route vehicles.HopID) bool {
	hop := &s.routes.Hops[route]
	if s.net.Links[hop.Link].Lanes == 0 {
		return false
	}
	for ; hop.Next != none; hop = &s.routes.Hops[hop.Next] {
		next := s.routes.Hops[hop.Next].Link
		if !slices.ContainsFunc(s.net.TurnsFrom(hop.Link), func(t network.Turn) bool { return t.To == next && t.Allow&s.classOf(id) != 0 }) {
			return false
		}
	}
	return true
}
