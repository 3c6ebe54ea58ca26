package search

import (
	"math"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/mincost"
)

// The network counts in whole numbers: these many for a vehicle, and for a period.
const (
	vehicle = 1 << 30
	period  = 1e5
)

func amountOf(vehicles float64) int64 {
	return int64(min(vehicles*vehicle, float64(mincost.Boundless)))
}

func costOf(periods float64) int64 { return int64(math.Round(periods * period)) }

// timed is an arc of the network with the period in which it is entered.
type timed struct {
	arc mincost.Arc
	t   int32
}

// flows is a problem with every road open both ways at its widest, as a network with a copy of each node for each period.
// Vehicles wait only at their sources and no link takes more than its steady flow, so every flow keeps (1b) to (1j).
type flows struct {
	*ctm.Problem
	net     *mincost.Network
	traffic ctm.Traffic
	periods int
	// By link, the arcs of its own lanes and of those that it borrows; by source; by shelter.
	own, borrowed, leave, arrive [][]timed
	least, rest                  []mincost.Arc // by shelter: to the sink, for the vehicles that it needs and for all others
}

func newFlows(p *ctm.Problem, traffic ctm.Traffic) *flows {
	f := &flows{Problem: p, net: mincost.New(), traffic: traffic, periods: p.Periods}
	f.own, f.borrowed = make([][]timed, len(p.Links)), make([][]timed, len(p.Links))
	f.leave, f.arrive = make([][]timed, len(p.Sources)), make([][]timed, len(p.Shelters))
	if traffic == ctm.Cells {
		f.addPeriods()
	} else {
		f.addStatic()
	}
	return f
}

func (f *flows) add(list *[]timed, t int, from, to mincost.Node, vehicles, cost float64) {
	if capacity := amountOf(vehicles); capacity > 0 {
		*list = append(*list, timed{f.net.AddArc(from, to, capacity, costOf(cost)), int32(t)})
	}
}

// addShelters returns the first of their nodes.
func (f *flows) addShelters() mincost.Node {
	first := f.net.AddNodes(len(f.Shelters))
	for d, s := range f.Shelters {
		least := max(min(f.LeastInShelter, s.Capacity), 0)
		f.least = append(f.least, f.net.AddArc(first+mincost.Node(d), mincost.Sink, max(amountOf(least), 1), 0))
		f.rest = append(f.rest, f.net.AddArc(first+mincost.Node(d), mincost.Sink, max(amountOf(s.Capacity-least), 1), 0))
	}
	return first
}

func (f *flows) addPeriods() {
	first, last := f.Windows()
	layer := f.Nodes + len(f.Sources)
	shelters, base := f.addShelters(), f.net.AddNodes(layer*f.Periods)
	at := func(node, t int) mincost.Node { return base + mincost.Node(t*layer+node) }
	for t := range f.Periods {
		for i := range f.Sources {
			s, home := &f.Sources[i], at(f.Nodes+i, t)
			f.net.Supply(home, amountOf(s.Ready[t]))
			f.add(&f.leave[i], t, home, at(s.Node, t), math.Inf(1), 0)
			if t+1 < f.Periods {
				f.net.AddArc(home, at(f.Nodes+i, t+1), mincost.Boundless, costOf(s.Weight.At(t+1)))
			} else if f.Penalty > 0 {
				f.net.AddArc(home, mincost.Sink, mincost.Boundless, costOf(f.Penalty-1))
			}
		}
		for e := range f.Links {
			l := &f.Links[e]
			if t < first[l.From] || t+l.Cells > last[l.To] {
				continue
			} else if l.IsTurn() {
				f.add(&f.own[e], t, at(l.From, t), at(l.To, t), math.Inf(1), 0)
				continue
			}
			share, own := l.OpenThrough(t), f.Steady(l, l.Lanes)
			f.add(&f.own[e], t, at(l.From, t), at(l.To, t+l.Cells), share*own, l.Cost(t))
			f.add(&f.borrowed[e], t, at(l.From, t), at(l.To, t+l.Cells), share*(f.Steady(l, l.MostLanes())-own), l.Cost(t))
		}
		for d, s := range f.Shelters {
			if t >= first[s.Node] && t < s.Closes {
				f.add(&f.arrive[d], t, at(s.Node, t), shelters+mincost.Node(d), s.Gate, 0)
			}
		}
	}
}

func (f *flows) addStatic() {
	shelters, base := f.addShelters(), f.net.AddNodes(f.Nodes+len(f.Sources))
	at := func(node int) mincost.Node { return base + mincost.Node(node) }
	f.periods = 1
	for i := range f.Sources {
		f.net.Supply(at(f.Nodes+i), amountOf(f.Sources[i].Vehicles()))
		f.add(&f.leave[i], 0, at(f.Nodes+i), at(f.Sources[i].Node), math.Inf(1), 0)
	}
	for e := range f.Links {
		l := &f.Links[e]
		if l.IsTurn() {
			f.add(&f.own[e], 0, at(l.From), at(l.To), math.Inf(1), 0)
			continue
		}
		// Lanes at the same load cost alike, so the wider road is the narrower with the borrowed lanes beside it.
		for _, piece := range f.Pieces(l, l.Lanes, f.traffic) {
			f.add(&f.own[e], 0, at(l.From), at(l.To), piece.Width, piece.Cost)
			f.add(&f.borrowed[e], 0, at(l.From), at(l.To), piece.Width*(l.Flow[l.MostLanes()]/l.Flow[l.Lanes]-1), piece.Cost)
		}
	}
	for d, s := range f.Shelters {
		f.add(&f.arrive[d], 0, at(s.Node), shelters+mincost.Node(d), s.Gate*float64(f.Periods), 0)
	}
}

// breakTies prefers waiting at home to a detour, and a road's own lanes to borrowed ones.
func (f *flows) breakTies() {
	for e := range f.Links {
		slight := 1 + int64(4*f.Links[e].Time)
		f.charge(f.own[e], slight)
		f.charge(f.borrowed[e], 3*slight)
	}
}

func (f *flows) charge(arcs []timed, cost int64) {
	for _, a := range arcs {
		f.net.AddCost(a.arc, cost)
	}
}

func (f *flows) total(arcs []timed) float64 {
	var sum int64
	for _, a := range arcs {
		sum += f.net.Flow(a.arc)
	}
	return float64(sum) / vehicle
}

func (f *flows) read(into []float64, arcs []timed, later int) {
	for _, a := range arcs {
		into[int(a.t)+later] += float64(f.net.Flow(a.arc)) / vehicle
	}
}

// solution opens what carries traffic. It is feasible only if the flow breaks no rule of a design.
func (f *flows) solution() *ctm.Solution {
	s := f.NewSolution(f.periods)
	for i, arcs := range f.leave {
		f.read(s.Leave[i], arcs, 0)
	}
	for d, arcs := range f.arrive {
		if s.Open[d] = f.total(arcs) > ctm.Trace; s.Open[d] {
			f.read(s.Arrive[d], arcs, 0)
		}
	}
	for e, l := range f.Links {
		if f.traffic != ctm.Cells {
			l.Cells = 0
		}
		for i, arcs := range [][]timed{f.own[e], f.borrowed[e]} {
			if f.total(arcs) > ctm.Trace {
				f.read(s.Enter[e], arcs, 0)
				f.read(s.Exit[e], arcs, l.Cells)
				s.Lanes[e] = []int{l.Lanes, l.MostLanes()}[i]
			}
		}
	}
	if f.traffic == ctm.Cells {
		s.Value = f.Evaluate(s)
	} else {
		s.Value = f.EvaluateStatic(s, f.traffic)
	}
	return s
}

// isRelaxation reports whether no solution can beat the best flow. That holds if nothing is gained by waiting on the road,
// which is so while capacities and weights never change and cells have room for their flow.
func (f *flows) isRelaxation() bool {
	for e := range f.Links {
		l := &f.Links[e]
		if f.traffic == ctm.Cells && !l.IsTurn() && (l.Open != nil || l.Weight != nil || f.Steady(l, l.MostLanes()) < l.Flow[l.MostLanes()]) {
			return false
		} else if l.Time != float64(l.Cells) {
			return false // its cost is rounded
		}
	}
	for _, s := range f.Sources {
		if s.Weight != nil {
			return false
		}
	}
	return f.traffic != ctm.BPR
}
