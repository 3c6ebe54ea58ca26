package fueltrees

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
)

// gain is the vehicles an hour that a link would carry more with the lanes of its other direction.
func gain(net *network.Network, id network.LinkID) float64 {
	donor := net.Links[id].Reverse
	if donor == none || net.Links[id].Lanes == 0 {
		return 0
	}
	lanes, err := net.LanesToGive(donor)
	if err != nil {
		return 0
	} else if net.IsPlanning() {
		return roads.Capacity(net, donor) * float64(lanes) / float64(net.Links[donor].Lanes)
	}
	return roads.Capacity(net, id) * float64(lanes) / float64(net.Links[id].Lanes)
}

// widen sets the capacity of every link, with the lanes of its other direction or without.
func (q *problem) widen(isWide func(network.LinkID) bool) {
	for link := range network.LinkID(len(q.graph.Net.Links)) {
		more := 0.0
		if isWide(link) {
			more = gain(q.graph.Net, link)
		}
		for _, id := range q.graph.On(link) {
			q.arcs[id].cost.capacity = (q.graph.Arcs[id].Capacity + more) * q.period
		}
	}
}

// reversals gives links the lanes of their other direction, if nobody needs those and they gain by it. The problem keeps only those lanes.
func (q *problem) reversals(loads []float64, isUsed []bool) (reversals []plans.Reversal) {
	// On streets, a reversal is worth its cones and officers only where the traffic nearly fills the road.
	const busy = 0.9
	net, isWide := q.graph.Net, make([]bool, len(q.graph.Net.Links))
	for link := range network.LinkID(len(net.Links)) {
		gains := func(id roads.ArcID) bool {
			return q.arcs[id].cost.delay(loads[id]) > 0 && (net.IsPlanning() || loads[id] > busy*q.graph.Arcs[id].Capacity*q.period)
		}
		if donor := net.Links[link].Reverse; donor != none && !isUsed[donor] && slices.ContainsFunc(q.graph.On(link), gains) && gain(net, link) > 0 {
			isWide[link], reversals = true, append(reversals, plans.Reversal{Link: donor})
		}
	}
	q.widen(func(link network.LinkID) bool { return isWide[link] })
	return reversals
}

// withWaysOut adds to some links in use one that leaves each of some nodes, the one whose lanes would be missed least.
// Even a driver who lives at the shelter needs a road to set off on.
func (q *problem) withWaysOut(isUsed []bool, nodes []int32, loads []float64) []bool {
	isUsed = slices.Clone(isUsed)
	against := func(id roads.ArcID) float64 {
		if back := q.graph.Arcs[id].Reverse; back != none {
			return loads[back] * q.arcs[back].cost.delay(loads[back])
		}
		return 0
	}
	for _, node := range nodes {
		out := q.graph.Nodes[node].Out
		if len(out) > 0 && !slices.ContainsFunc(out, func(id roads.ArcID) bool { return isUsed[q.graph.Arcs[id].Link] }) {
			isUsed[q.graph.Arcs[slices.MinFunc(out, func(a, b roads.ArcID) int { return cmp.Compare(against(a), against(b)) })].Link] = true
		}
	}
	return isUsed
}
