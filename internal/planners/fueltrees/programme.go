package fueltrees

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/solver"
)

type term = solver.Term

// programme is the problem as a mixed-integer linear one, with the best solution so far as its start.
// Its curves are tangents, which lie below them, so it never costs a solution more than the problem does.
type programme struct {
	solver.Model
	*outline
	start  []float64
	exits  [][]solver.Var // by type and arc: 1 if it is in the tree; None for one that cannot be
	flows  [][]term       // by arc
	work   [][]term       // by station
	stops  []stopChoice
	unit   float64 // of flow, in vehicles
	ofCost float64 // the unit of cost, in vehicle-hours
}

func (o *outline) programme() *programme {
	// Flows and costs near 1 keep a fifth power within the solver's tolerances.
	m := &programme{outline: o, flows: make([][]term, len(o.arcs)), work: make([][]term, len(o.sites)), unit: max(o.vehicles(), 1) / 100, ofCost: max(o.best.cost, 1e-6) / 100}
	m.Name = Name
	for kind := range int32(len(o.kinds)) {
		m.addTree(kind)
		m.addTraffic(kind)
	}
	m.addRoom()
	open := m.addDirections()
	for id := range o.arcs {
		m.addCurve(fmt.Sprint("a", id), &o.arcs[id].cost, m.flows[id], m.unit, o.onArcs[id], open[id])
	}
	for id := range o.sites {
		m.addCurve(fmt.Sprint("s", id), &o.sites[id].cost, m.work[id], 1, o.atSites[id], none)
	}
	return m
}

func (m *programme) amount(name string, most, cost, start float64) solver.Var {
	m.start = append(m.start, start)
	return m.Continuous(name, 0, most, cost)
}

func (m *programme) choice(name string, isChosen bool) solver.Var {
	if m.start = append(m.start, 0); isChosen {
		m.start[len(m.start)-1] = 1
	}
	return m.Binary(name, 0)
}

// addTree lets each node have one way out, which those who come to it may take.
func (m *programme) addTree(kind int32) {
	k, t, exits := &m.kinds[kind], &m.planted.trees[kind], slices.Repeat([]solver.Var{none}, len(m.arcs))
	reached := m.waysTo(k, m.gates, m.relaxed.prices)
	for node, out := range m.out {
		var terms []term
		for _, id := range out {
			if reached.cost[id] < inf {
				exits[id] = m.choice(fmt.Sprintf("x_t%d_a%d", kind, id), t.next[node] == id && t.flow[node] > 0)
				terms = append(terms, term{Var: exits[id], Coef: 1})
			}
		}
		if name := fmt.Sprintf("exit_t%d_n%d", kind, node); len(k.partiesAt[node]) > 0 {
			m.Equal(name, 1, terms...)
		} else if len(terms) > 1 {
			m.AtMost(name, 1, terms...)
		}
	}
	for id, a := range m.arcs {
		if exits[id] == none || a.to == sink {
			continue
		}
		row := m.AtMost(fmt.Sprintf("turn_t%d_a%d", kind, id), 0, term{Var: exits[id], Coef: 1})
		for _, next := range k.onward[id] {
			if exits[next] != none && next != a.reverse {
				m.AddTerm(row, exits[next], -1)
			}
		}
	}
	m.exits = append(m.exits, exits)
}

// addDirections opens each road one way at most. It returns, by arc, what is 1 if it is open.
func (m *programme) addDirections() []solver.Var {
	open := slices.Repeat([]solver.Var{none}, len(m.arcs))
	for id := range m.arcs {
		var users []term
		for _, exits := range m.exits {
			if exits[id] != none {
				users, open[id] = append(users, term{Var: exits[id], Coef: 1}), exits[id]
			}
		}
		if len(users) > 1 {
			open[id] = m.choice(fmt.Sprint("open_a", id), m.planted.loads[id] > 0)
			m.AtLeast(fmt.Sprint("used_a", id), 0, append(users, term{Var: open[id], Coef: -1})...)
			for i, user := range users {
				m.AtMost(fmt.Sprintf("user%d_a%d", i, id), 0, user, term{Var: open[id], Coef: -1})
			}
		}
		if back := m.arcs[id].reverse; back != none && int(back) < id && open[id] != none && open[back] != none {
			m.AtMost(fmt.Sprint("oneway_a", id), 1, term{Var: open[id], Coef: 1}, term{Var: open[back], Coef: 1})
		}
	}
	return open
}

// addCurve prices the sum of some terms, in some unit of load. Each tangent's intercept counts only as far as its arc is open:
// without that, a fractional tree would split every flow and pay a sixteenth for it.
func (m *programme) addCurve(name string, c *curve, terms []term, unit float64, points []float64, open solver.Var) {
	if len(terms) == 0 {
		return
	}
	start := 0.0
	for _, t := range terms {
		start += t.Coef * m.start[t.Var]
	}
	load := m.amount("load_"+name, solver.Inf, c.base*unit, start)
	m.Equal("sum_"+name, 0, append(slices.Clip(terms), term{Var: load, Coef: -1})...)
	if len(points) == 0 {
		return
	}
	delay := m.amount("delay_"+name, solver.Inf, m.ofCost, start*unit*c.delay(start*unit)/m.ofCost)
	for i, at := range points {
		slope := c.slope(at) - c.base
		intercept := (c.delay(at) - slope) * at / m.ofCost
		row := m.AtLeast(fmt.Sprintf("tangent%d_%s", i, name), 0, term{Var: delay, Coef: 1}, term{Var: load, Coef: -slope * unit / m.ofCost})
		if open == none {
			m.SetLimit(row, intercept)
		} else {
			m.AddTerm(row, open, -intercept)
		}
	}
}

// solutionOf reads the trees and stops from the solver's values.
func (m *programme) solutionOf(values []float64) solution {
	s := solution{firsts: make([][]int, len(m.parties))}
	for kind, exits := range m.exits {
		next := slices.Repeat([]int32{none}, len(m.out))
		for _, p := range m.parties {
			for node := p.node; p.kind == int32(kind) && node != sink && next[node] == none; {
				i := slices.IndexFunc(m.out[node], func(id int32) bool { return exits[id] != none && values[exits[id]] > 0.5 })
				next[node], node = m.out[node][i], m.arcs[m.out[node][i]].to
			}
		}
		// A party too small for the solver's tolerances may have been led in a circle, which this breaks.
		m.grow(&m.kinds[kind], m.dropCircles(next), m.relaxed.prices)
		s.next = append(s.next, next)
	}
	for _, stop := range m.stops {
		if values[stop.taken] > 0.5 {
			s.firsts[stop.party] = append(s.firsts[stop.party], stop.first)
		}
	}
	return s
}

func (q *problem) dropCircles(next []int32) []int32 {
	for node := range next {
		at := int32(node)
		for steps := 0; at != sink && next[at] != none && steps <= len(next); steps++ {
			at = q.arcs[next[at]].to
		}
		if at != sink {
			next[node] = none
		}
	}
	return next
}
