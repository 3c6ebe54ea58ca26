package fueltrees

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/solver"
)

// known is the paths of a party with a range that have variables of their own, since only a whole path says who stops where.
type known struct {
	paths      [][]int32
	isComplete bool // it has every path that can serve the party
}

// stopChoice is 1 if a party's band stops first at some mark. They are in order of band.
type stopChoice struct {
	party, first int
	taken        solver.Var
}

// allPaths lists a party's paths, unless that takes more than some steps.
func (q *problem) allPaths(p *party, steps int) (all known) {
	k, passed := &q.kinds[p.kind], make([]bool, len(q.out))
	var walk func(path []int32, node, via int32)
	walk = func(path []int32, node, via int32) {
		if node == sink {
			if t := q.tripAlong(p, path); len(q.appendBands(nil, p, &t)) > 0 {
				all.paths = append(all.paths, slices.Clone(path))
			}
			return
		}
		passed[node] = true
		for _, id := range q.out[node] {
			if to := q.arcs[id].to; steps >= 0 && (to == sink || !passed[to]) && q.mayTurn(k, via, id) {
				steps--
				walk(append(path, id), to, id)
			}
		}
		passed[node] = false
	}
	if walk(nil, p.node, p.via); steps < 0 {
		return known{}
	}
	all.isComplete = true
	return all
}

// addPaths returns the variables of a party's known paths, and adds their flows to some by arc. Whatever of the party takes none
// of them is left to the type's common flow, which knows no range and so costs no more than any path.
func (m *programme) addPaths(index int, onArcs [][]term) (taken []solver.Var) {
	p, own := &m.parties[index], m.known[index]
	if m.kinds[p.kind].joules == nil {
		return nil
	}
	exits, present := m.exits[p.kind], m.pathFrom(nil, m.best.next[p.kind], p.node)
	whole, using := m.Equal(fmt.Sprint("path_p", index), 1), map[int32][]term{}
	var elsewhere solver.Var
	if !own.isComplete {
		elsewhere = m.amount(fmt.Sprint("other_p", index), 1, m.leastStopping[index], 0)
		m.AddTerm(whole, elsewhere, 1)
	}
	for n, path := range own.paths {
		name := fmt.Sprintf("p%d_r%d", index, n)
		if !own.isComplete {
			row := m.AtMost("known_"+name, float64(len(path)), term{Var: elsewhere, Coef: 1})
			for _, id := range path {
				if exits[id] != none {
					m.AddTerm(row, exits[id], 1)
				}
			}
		}
		t := m.tripAlong(p, path)
		bands := m.appendBands(nil, p, &t)
		if len(bands) == 0 || slices.ContainsFunc(path, func(id int32) bool { return exits[id] == none }) {
			continue
		}
		v := m.amount("route_"+name, 1, m.stranded(p, bands), 0)
		if taken = append(taken, v); slices.Equal(path, present) {
			m.start[v] = 1
		}
		m.AddTerm(whole, v, 1)
		for _, id := range path {
			using[id], onArcs[id] = append(using[id], term{Var: v, Coef: 1}), append(onArcs[id], term{Var: v, Coef: p.flow / m.unit})
		}
		m.addStops(name, index, &t, bands, v)
	}
	for _, id := range slices.Sorted(maps.Keys(using)) {
		m.AtMost(fmt.Sprintf("tree_p%d_a%d", index, id), 0, append(using[id], term{Var: exits[id], Coef: -1})...)
	}
	return taken
}

func (m *programme) addStops(name string, index int, t *trip, bands []band, route solver.Var) {
	k, firsts := &m.kinds[m.parties[index].kind], m.best.firsts[index]
	for i := range bands {
		if bands[i].reach == direct {
			return
		}
		one := m.Equal(fmt.Sprintf("stop_%s_b%d", name, i), 0, term{Var: route, Coef: -1})
		for first := range bands[i].reach + 1 {
			if visits, helps := m.appendVisits(nil, k, t, &bands[i], first); helps {
				v := m.choice(fmt.Sprintf("stop_%s_b%d_m%d", name, i, first), m.start[route] == 1 && i < len(firsts) && firsts[i] == first)
				m.AddTerm(one, v, 1)
				m.stops = append(m.stops, stopChoice{index, first, v})
				for _, visit := range visits {
					m.work[visit.site] = append(m.work[visit.site], term{Var: v, Coef: visit.hours})
				}
			}
		}
	}
}

// leastStoppingOf is, by party, hours that it spends at stations on any path: each who can reach no shelter at all makes the briefest stop.
func (q *problem) leastStoppingOf() []float64 {
	hours := make([]float64, len(q.parties))
	for index := range q.kinds {
		k, briefest := &q.kinds[index], q.stranding
		if k.joules == nil {
			continue
		}
		for _, s := range slices.Concat(k.sitesAt...) {
			station := &q.setup.Energy.Stations[s]
			briefest = min(briefest, cmp.Or(station.Session, station.Handling).Seconds()/3600)
		}
		w := q.waysTo(k, q.gates, k.joules)
		for i := range q.parties {
			if p := &q.parties[i]; p.kind == int32(index) {
				_, joules := q.start(w, p)
				hours[i] = briefest * p.expected * max(shareBelow(p.charge, k.chargeFor(p.lead+joules))-shareBelow(p.charge, p.floor), 0)
			}
		}
	}
	return hours
}
