package fueltrees

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

const none = network.None

// sink is the root of every tree. Each shelter has an arc to it.
const sink = none

// arc is one of the graph's, with the same id, or a shelter's.
type arc struct {
	from, to int32
	reverse  int32 // or None
	hops     int32 // 1 if a route's count of links grows by it
	shelter  sim.ShelterID
	cost     curve
	toll     float64 // the part of cost.base that is for the fire
}

// layout is the roads as trees use them.
type layout struct {
	graph   *roads.Graph
	arcs    []arc
	out, in [][]int32 // by node
	gates   []int32   // the arcs to the sink
	period  float64   // in hours
}

// The usual figures of the BPR function, for a map that states none.
const usualB, usualPower = 0.15, 4

func newLayout(setup *sim.Setup, period float64) *layout {
	g := roads.New(setup, roads.Options{Stations: true, Origins: true})
	l := &layout{graph: g, out: make([][]int32, len(g.Nodes)), in: make([][]int32, len(g.Nodes)), period: period}
	for i := range g.Arcs {
		a, b, power := &g.Arcs[i], usualB, float64(usualPower)
		if g.Net.IsPlanning() {
			b, power = g.Net.Stated[a.Link].B, g.Net.Stated[a.Link].Power
		}
		added := arc{from: int32(a.From), to: int32(a.To), reverse: int32(a.Reverse), shelter: none, cost: roadCurve(a.Seconds/3600, b, power, a.Capacity*period)}
		if l.isJunction(added.to) {
			added.hops = 1
		}
		l.add(added)
	}
	for id, node := range g.Shelters {
		if node == none {
			continue
		}
		gate := arc{from: int32(node), to: sink, reverse: none, shelter: sim.ShelterID(id)}
		if interval := setup.Shelters[id].Interval; interval > 0 {
			gate.cost = queueCurve(period, period*3600/interval.Seconds(), 1)
		}
		if !l.isJunction(gate.from) {
			gate.hops = 1
		}
		l.gates = append(l.gates, int32(len(l.arcs)))
		l.add(gate)
	}
	return l
}

func (l *layout) add(a arc) {
	id := int32(len(l.arcs))
	if l.arcs, l.out[a.from] = append(l.arcs, a), append(l.out[a.from], id); a.to != sink {
		l.in[a.to] = append(l.in[a.to], id)
	}
}

func (l *layout) isJunction(node int32) bool { return l.graph.Nodes[node].Place.Junction != none }

// turns lists, by arc, the arcs that a class of vehicle may take next.
func (l *layout) turns(class network.ClassSet) [][]int32 {
	onward := make([][]int32, len(l.arcs))
	for id := range l.graph.Arcs {
		a := &l.graph.Arcs[id]
		for _, next := range a.Next {
			if class != network.Car && l.isJunction(int32(a.To)) {
				if _, stuck := l.graph.Net.Follow(nil, network.State(a.Link), []network.LinkID{l.graph.Arcs[next].Link}, class); stuck != none {
					continue
				}
			}
			onward[id] = append(onward[id], int32(next))
		}
		for _, next := range l.out[a.To] {
			if l.arcs[next].to == sink {
				onward[id] = append(onward[id], next)
			}
		}
	}
	return onward
}

// links are those of a path that ends at the sink, as a plan's group takes them.
func (l *layout) links(path []int32) []network.LinkID {
	if at := l.arcs[path[0]].from; len(path) == 1 && !l.isJunction(at) {
		return []network.LinkID{l.graph.Nodes[at].Place.Link}
	}
	along := make([]roads.ArcID, len(path)-1)
	for i := range along {
		along[i] = roads.ArcID(path[i])
	}
	return l.graph.Links(along)
}

// choices lists the arcs that lie on a loop or between shelters, since at a dead end there is nothing to choose, and counts those loops.
func (l *layout) choices() (arcs []int32, loops int) {
	degree, pendant := make([]int, len(l.out)), make([]bool, len(l.out))
	for id, a := range l.arcs {
		if a.to == sink {
			degree[a.from] += 2
		} else if a.reverse < int32(id) {
			degree[a.from]++
			degree[a.to]++
		}
	}
	var peel func(node int32)
	peel = func(node int32) {
		if pendant[node] || degree[node] > 1 {
			return
		}
		pendant[node] = true
		for _, id := range slices.Concat(l.out[node], l.in[node]) {
			if a := &l.arcs[id]; a.reverse < id {
				other := a.from + a.to - node
				degree[other]--
				peel(other)
			}
		}
	}
	for node := range l.out {
		peel(int32(node))
	}
	for id, a := range l.arcs {
		if !pendant[a.from] && (a.to == sink || !pendant[a.to]) {
			if arcs = append(arcs, int32(id)); a.reverse < int32(id) {
				loops++
			}
		}
	}
	for _, is := range pendant {
		if !is {
			loops--
		}
	}
	return arcs, max(loops, 1)
}
