package fueltrees

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// layering sorts a type's flow into layers, so that a rule about whole routes needs no variable for each route.
type layering struct {
	count int
	// step is the layer in which an arc's flow arrives, or None if that layer may not take it.
	step func(layer int, arc int32) int
	// first is the layer in which a route starts. The last layer is never a first, unless it is the only one.
	first func(path []int32) int
	hours func(layer int, arc int32) float64
}

var oneLayer = layering{1, func(int, int32) int { return 0 }, func([]int32) int { return 0 }, func(int, int32) float64 { return 0 }}

// hopLayers has a layer for each length of a short route's remainder, and two for long routes: before their station, and after.
func (q *problem) hopLayers(k *kind) layering {
	empty, hops := min(k.Hops, len(q.out)+1), make([]float64, len(q.arcs))
	for id := range hops {
		hops[id] = float64(q.arcs[id].hops)
	}
	least := q.waysTo(k, q.gates, hops).cost
	return layering{
		count: empty + 2,
		step: func(layer int, id int32) int {
			switch a := &q.arcs[id]; {
			case layer < empty && (least[id] > float64(layer) || a.to == sink && layer != int(a.hops)), layer == empty && a.to == sink:
				return none
			case layer < empty:
				return layer - int(a.hops)
			case len(q.stationsAt(k, id)) > 0:
				return empty + 1
			}
			return layer
		},
		first: func(path []int32) (links int) {
			for _, id := range path {
				links += int(q.arcs[id].hops)
			}
			return min(links, empty)
		},
		hours: func(layer int, id int32) float64 {
			if layer < empty {
				return 0
			}
			return k.PerHop.Seconds() / 3600 * hops[id]
		},
	}
}

// source is flow that starts at a party's node: its amount, less the shares of it that some variables take away.
type source struct {
	*party
	amount float64
	less   []solver.Var
}

// addFlow leads some sources to the sink, and returns the variables of each arc.
func (m *programme) addFlow(name string, kind int32, l layering, sources []source) [][]term {
	balances, onArcs := map[[2]int]solver.Row{}, make([][]term, len(m.arcs))
	balance := func(node int32, layer int) solver.Row {
		key := [2]int{int(node), layer}
		if _, has := balances[key]; !has {
			balances[key] = m.Equal(fmt.Sprintf("%s_n%d_l%d", name, node, layer), 0)
		}
		return balances[key]
	}
	flows := map[[2]int]solver.Var{}
	for id := range int32(len(m.arcs)) {
		for layer := 0; layer < l.count && m.exits[kind][id] != none; layer++ {
			if onto := l.step(layer, id); onto != none {
				v := m.amount(fmt.Sprintf("%s_a%d_l%d", name, id, layer), solver.Inf, l.hours(layer, id)*m.unit, 0)
				flows[[2]int{int(id), layer}], onArcs[id] = v, append(onArcs[id], term{Var: v, Coef: 1})
				if m.AddTerm(balance(m.arcs[id].from, layer), v, 1); m.arcs[id].to != sink {
					m.AddTerm(balance(m.arcs[id].to, onto), v, -1)
				}
			}
		}
	}
	for i, s := range sources {
		path, amount := m.pathFrom(nil, m.best.next[kind], s.node), s.amount/m.unit
		supply, start, layer := m.Equal(fmt.Sprintf("%s_p%d", name, i), amount), amount, l.first(path)
		for _, v := range s.less {
			m.AddTerm(supply, v, amount)
			start -= amount * m.start[v]
		}
		for first := range max(l.count-1, 1) {
			v := m.amount(fmt.Sprintf("%s_p%d_l%d", name, i, first), solver.Inf, 0, 0)
			m.AddTerm(supply, v, 1)
			if m.AddTerm(balance(s.node, first), v, -1); first == layer {
				m.start[v] = start
			}
		}
		for _, id := range path {
			if v, has := flows[[2]int{int(id), layer}]; has {
				m.start[v], layer = m.start[v]+start, l.step(layer, id)
			}
		}
	}
	return onArcs
}

// addTraffic keeps a type's vehicles to its tree.
func (m *programme) addTraffic(kind int32) {
	k, layers, total := &m.kinds[kind], oneLayer, 0.0
	if k.CountsHops {
		layers = m.hopLayers(k)
	}
	var sources []source
	onPaths, own := make([][]term, len(m.arcs)), make([]float64, len(m.out))
	for i := range m.parties {
		if p := &m.parties[i]; p.kind == kind {
			sources, total, own[p.node] = append(sources, source{p, p.flow, m.addPaths(i, onPaths)}), total+p.flow, own[p.node]+p.flow
		}
	}
	for id, terms := range m.addFlow(fmt.Sprint("flow_t", kind), kind, layers, sources) {
		if exit := m.exits[kind][id]; exit != none {
			terms = slices.Concat(terms, onPaths[id])
			m.flows[id] = append(m.flows[id], terms...)
			m.AtMost(fmt.Sprintf("most_t%d_a%d", kind, id), 0, append(terms, term{Var: exit, Coef: -min(total, m.most[id]) / m.unit})...)
			m.AtLeast(fmt.Sprintf("least_t%d_a%d", kind, id), 0, append(terms, term{Var: exit, Coef: -own[m.arcs[id].from] / m.unit})...)
		}
	}
}

// addRoom keeps to the shelters' capacities, which hold for this seed's numbers and so need flows of their own.
func (m *programme) addRoom() {
	if !slices.ContainsFunc(m.room, func(room int) bool { return room != sim.Unlimited }) {
		return
	}
	arriving := make([][]term, len(m.arcs))
	for kind := range int32(len(m.kinds)) {
		var sources []source
		total := 0.0
		for i := range m.parties {
			if p := &m.parties[i]; p.kind == kind {
				sources, total = append(sources, source{p, float64(p.count), nil}), total+float64(p.count)
			}
		}
		for id, terms := range m.addFlow(fmt.Sprint("heads_t", kind), kind, oneLayer, sources) {
			if arriving[id] = append(arriving[id], terms...); terms != nil {
				m.AtMost(fmt.Sprintf("mostheads_t%d_a%d", kind, id), 0, append(terms, term{Var: m.exits[kind][id], Coef: -total / m.unit})...)
			}
		}
	}
	for _, id := range m.gates {
		if room := m.room[m.arcs[id].shelter]; room != sim.Unlimited {
			m.AtMost(fmt.Sprint("room_a", id), float64(room)/m.unit, arriving[id]...)
		}
	}
}
