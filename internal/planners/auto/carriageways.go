package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/pqueue"
	"github.com/evacsim/evacsim/internal/sim"
)

// withCarriageways adds to some reversals the other carriageway of each busy one-way road, as far as the limit allows.
func (s *session) withCarriageways(reversals []plans.Reversal, links []sim.LinkResult, share float64) []plans.Reversal {
	net, loads := s.setup.Network.Plain(), s.loadsOf(links)
	least := share * slices.Max(loads)
	for id := range network.LinkID(len(net.Links)) {
		if loads[id] <= least || net.Links[id].Reverse != none {
			continue
		}
		more := slices.Clone(reversals)
		for _, back := range wayBack(net, id, func(other network.LinkID) bool { return 3*links[other].Vehicles > links[id].Vehicles }) {
			if r := (plans.Reversal{Link: back}); !slices.Contains(more, r) {
				more = append(more, r)
			}
		}
		if len(more) <= s.MostReversed {
			reversals = more
		}
	}
	return s.sparingWaysOut(reversals)
}

// wayBack finds the other carriageway of a one-way link: the quiet one-way links of the shortest loop through it,
// if the loop is no longer on its way back than a road beside its way out would be. Names and distances cannot
// tell, since carriageways go by two names, lie a block apart, and pass a circle that has none.
func wayBack(net *network.Network, link network.LinkID, isBusy func(network.LinkID) bool) (back []network.LinkID) {
	const longestLoop, detour, crossings = 12_000, 1.3, 250 // metres, a factor, metres
	var open pqueue.Queue[network.LinkID]
	cameBy, start := map[network.JunctionID]network.LinkID{}, net.Links[link].From
	for open.Push(0, link); len(open) > 0; {
		metres, id := open.Pop()
		at := net.Links[id].To
		if _, isMet := cameBy[at]; isMet || metres > longestLoop {
			continue
		} else if cameBy[at] = id; at == start {
			break
		}
		for _, next := range net.Outgoing(at) {
			if against := net.Links[next].Reverse; against == none || !isBusy(against) {
				open.Push(metres+float64(net.Links[next].Length), next)
			}
		}
	}
	id, isLoop := cameBy[start]
	out, home := net.Links[link].Length, float32(0)
	for ; isLoop && id != link; id = cameBy[net.Links[id].From] {
		if isBusy(id) {
			out += net.Links[id].Length
		} else if home += net.Links[id].Length; net.Links[id].Reverse == none {
			back = append(back, id)
		}
	}
	if home > detour*out+crossings {
		return nil
	}
	return slices.DeleteFunc(back, func(id network.LinkID) bool {
		_, err := net.LanesToGive(id)
		return err != nil
	})
}

func (s *session) isCarriageway(r plans.Reversal) bool {
	return s.setup.Network.Plain().Links[r.Link].Reverse == none
}

func (s *session) hasCarriageways(plan plans.Plan) bool {
	return slices.ContainsFunc(plan.Reversals, s.isCarriageway)
}

// withoutIdleCarriageways drops the reversals of one-way roads that no route drives.
func (s *session) withoutIdleCarriageways(plan plans.Plan) plans.Plan {
	if !s.hasCarriageways(plan) {
		return plan
	}
	driving, receivers := driversByLink(plan), s.setup.Network.Receivers(plans.Donors(plan.Reversals))
	return s.reversing(plan, slices.DeleteFunc(slices.Clone(plan.Reversals), func(r plans.Reversal) bool {
		_, isDriven := driving[receivers[r.Link]]
		return s.isCarriageway(r) && !isDriven
	}))
}

// shareCarriageways moves half of the drivers to the reversed carriageways beside their ways. The rounds would
// never find them, since a queue stands before the fork and so costs both sides the same.
func (t *timetable) shareCarriageways(net *network.Network) {
	const aside, away = 0.5, 3 // what a reversed carriageway, and any road off the way, count for
	if len(net.Links) == len(net.Plain().Links) {
		return
	}
	usual := make([]float32, len(net.Links))
	for id := range network.LinkID(len(usual)) {
		if usual[id] = away * net.Links[id].Length / net.Links[id].Speed; net.IsDormant(id) {
			usual[id] *= aside / away
		}
	}
	router, seconds, moved := net.NewRouter(), slices.Clone(usual), map[*way]*way{}
	move := func(w *way) *way {
		for _, id := range w.links {
			seconds[id] = min(seconds[id], net.Links[id].Length/net.Links[id].Speed)
		}
		other := &way{shelter: w.shelter, start: w.start}
		for _, state := range router.Through(nil, [][]network.LinkID{w.links[:1], w.links[len(w.links)-1:]}, network.Car, seconds) {
			other.links = append(other.links, net.LinkOf(state))
		}
		for _, id := range w.links {
			seconds[id] = usual[id]
		}
		if !slices.ContainsFunc(other.links, net.IsDormant) {
			return w
		}
		return other
	}
	for i, p := range t.parties {
		for index, w := range p.ways {
			if w != nil && len(w.links) > 2 && (i+index%p.portions)%2 == 1 {
				if moved[w] == nil {
					moved[w] = move(w)
				}
				p.ways[index] = moved[w]
			}
		}
	}
}
