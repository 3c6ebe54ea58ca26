package charging

import (
	"slices"

	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/pqueue"
	"github.com/evacsim/evacsim/internal/sim"
)

// label is a way from the start of an arc to a goal.
type label struct {
	cost, joules float64
	arc          roads.ArcID
	next         int32 // the label of the following arc, or None
	sibling      int32 // the arc's next label, which costs more and takes less energy; or None
	shelter      sim.ShelterID
}

// legs holds, for each arc, every way to a goal that no other beats in both cost and energy.
type legs struct {
	labels []label
	first  []int32 // by arc
	ends   []end
}

// scratch is what each search for legs uses, and none keeps.
type scratch struct {
	open    pqueue.Queue[label]
	labels  []label
	last    []int32   // by arc: its latest label
	leanest []float64 // by arc: the joules that another label must be under
}

// end is a node at which a leg may end, and what that costs.
type end struct {
	node    roads.NodeID
	shelter sim.ShelterID // None for a station
	cost    float64
}

// newLegs sets labels backward from the ends, as far as some joules reach.
// No leg passes the station at which it ends, since a driver stops at the first chance.
func (r *router) newLegs(k *kind, reach float64, ends []end, turnsAtStations bool) *legs {
	l := &legs{first: make([]int32, len(r.Arcs)), ends: ends}
	l.labels, r.open = r.labels[:0], r.open[:0]
	last, leanest, open := r.last, r.leanest, &r.open
	for i := range l.first {
		l.first[i], leanest[i] = none, never
	}
	offer := func(arc roads.ArcID, then label, next int32) {
		then.cost, then.arc, then.next, then.sibling = then.cost+r.costs[arc], arc, next, none
		if k.joules != nil {
			then.joules += k.joules[arc]
		}
		// The arc's own energy does not count toward the reach, since a leg may start at its very end.
		if then.joules < leanest[arc] && then.cost < never && (next == none || l.labels[next].joules <= reach) {
			open.Push(then.cost, then)
		}
	}
	for _, e := range ends {
		for _, arc := range r.Nodes[e.node].In {
			offer(arc, label{cost: e.cost, shelter: e.shelter}, none)
		}
	}
	for len(*open) > 0 {
		_, best := open.Pop()
		if best.joules >= leanest[best.arc] {
			continue
		}
		index := int32(len(l.labels))
		if l.first[best.arc] == none {
			l.first[best.arc] = index
		} else {
			l.labels[last[best.arc]].sibling = index
		}
		l.labels, last[best.arc], leanest[best.arc] = append(l.labels, best), index, best.joules*(1-r.saving)
		if ends[0].shelter == none && r.Arcs[best.arc].From == ends[0].node {
			continue
		}
		before := r.before[best.arc]
		if from := r.Arcs[best.arc].From; turnsAtStations && r.hasStation[from] {
			before = r.Nodes[from].In
		}
		for _, arc := range before {
			offer(arc, best, index)
		}
	}
	r.labels, l.labels = l.labels, slices.Clone(l.labels)
	return l
}

// appendArcs appends those of a label, which may be None.
func (l *legs) appendArcs(arcs []roads.ArcID, index int32) []roads.ArcID {
	for ; index != none; index = l.labels[index].next {
		arcs = append(arcs, l.labels[index].arc)
	}
	return arcs
}
