package vehicles

import (
	"github.com/evacsim/evacsim/internal/network"
)

// Rearrange has new routes planned on another arrangement of the network.
func (r *Routes) Rearrange(net *network.Network) { r.net = net }

// Replan plans the lanes of every stored route anew, so that each HopID stays good. It returns the Plan0 that each hop had.
// A route that takes a turn which no longer exists has no connector there.
func (r *Routes) Replan() (before []int32) {
	r.derived, r.pins = r.derived[:0], map[HopID]HopID{}
	for i := range r.rows {
		r.rows[i].firstDerivation = 0
	}
	ends := map[HopID]routeEnd{}
	for end, hop := range r.ends {
		ends[hop] = end
	}
	before, classes := make([]int32, len(r.Hops)), make([]network.ClassSet, len(r.Hops))
	// A hop is stored after its Next.
	for id := range r.Hops {
		hop := &r.Hops[id]
		if before[id] = hop.Plan0; hop.Next == network.None {
			end := ends[HopID(id)]
			classes[id], hop.Plan0 = end.class, r.storeRow(hop.Link, r.planEnd(hop.Link, end))
		} else {
			classes[id], hop.Plan0 = classes[hop.Next], r.rowBefore(hop.Link, &r.Hops[hop.Next], classes[hop.Next])
		}
	}
	return before
}

// Pin returns a copy of a route whose first hops keep the plans that Replan replaced, for a driver who can no longer stop.
func (r *Routes) Pin(route HopID, hops int, before []int32) HopID {
	hop := r.Hops[route]
	if hops == 0 || hop.Next == network.None {
		return route
	}
	next := r.Pin(hop.Next, hops-1, before)
	if next == hop.Next && before[route] == hop.Plan0 {
		return route
	}
	hop.Next, hop.Plan0, hop.firstBefore, hop.sibling = next, before[route], network.None, network.None
	r.pins[HopID(len(r.Hops))], r.Hops = route, append(r.Hops, hop)
	return HopID(len(r.Hops) - 1)
}

// Unpinned returns the route that Pin copied, or any other route itself.
func (r *Routes) Unpinned(route HopID) HopID {
	if original, pinned := r.pins[route]; pinned {
		return original
	}
	return route
}
