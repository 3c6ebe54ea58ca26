package ctm

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/solver"
)

// Absent stands for a variable or a row that a Programme lacks.
const Absent = -1

// Programme is a model of a Problem, in vehicle-hours, with the meaning of its variables.
type Programme struct {
	solver.Model
	Problem *Problem
	Lanes   [][]solver.Var // L, by link and lanes
	Open    []solver.Var   // Z
	// The flows are indexed as a Solution's.
	Leave, Enter, Exit, Arrive [][]solver.Var
	Balance                    [][]solver.Row // by node and period: what leaves it, less what comes
	// Fixed, unless it is nil, stands in for L and Z. Limits then lists the rows whose right sides they decide.
	Fixed  *Design
	Limits []Limit
	Costs  []solver.Term // the objective, for a row that bounds it; whole only in Master

	periods int
	demands []solver.Row // that no traffic at all would break
	// derived works out, for Point, the variables that a Solution does not list.
	derived []func(s *Solution, point []float64)
}

// Limit is a row whose right side is Factor times one of some values: by the lanes of a link, or by whether a shelter is open.
type Limit struct {
	Row           solver.Row
	Link, Shelter int // one is None
	Values        []float64
	Factor        float64
}

func (p *Problem) newProgramme(name string, periods int, fixed *Design) *Programme {
	table := func(rows int) (all [][]solver.Var) {
		for range rows {
			all = append(all, slices.Repeat([]solver.Var{Absent}, periods))
		}
		return all
	}
	m := &Programme{Problem: p, Fixed: fixed, periods: periods}
	m.Name, m.Leave, m.Enter, m.Exit, m.Arrive = name, table(len(p.Sources)), table(len(p.Links)), table(len(p.Links)), table(len(p.Shelters))
	for range p.Nodes {
		m.Balance = append(m.Balance, slices.Repeat([]solver.Row{Absent}, periods))
	}
	return m
}

func name(letter string, indexes ...int) string {
	for _, index := range indexes {
		letter += fmt.Sprint("_", index)
	}
	return letter
}

func plus(v solver.Var) solver.Term  { return solver.Term{Var: v, Coef: 1} }
func minus(v solver.Var) solver.Term { return solver.Term{Var: v, Coef: -1} }

// amount adds a variable of vehicles, whose cost is in periods.
func (m *Programme) amount(name string, most, cost float64) solver.Var {
	v := m.Continuous(name, 0, most, cost*m.Problem.Hours)
	if cost != 0 {
		m.Costs = append(m.Costs, solver.Term{Var: v, Coef: cost * m.Problem.Hours})
	}
	return v
}

// flowAt has a variable leave a node, or with -1 come to it. A junction where every turn is allowed needs no variable for each.
func (m *Programme) flowAt(node, t int, v solver.Var, sign float64) {
	if m.Balance[node][t] == Absent {
		m.Balance[node][t] = m.Equal(name("junction", node, t), 0)
	}
	m.AddTerm(m.Balance[node][t], v, sign)
}

// addChoices adds L and Z with (1m) to (1p). No variable exists for more lanes than (1o) allows.
// Unless every is set, it leaves out the numbers of lanes that a larger can replace at no cost.
func (m *Programme) addChoices(every bool) {
	p := m.Problem
	shelters, widened := m.AtMost("1m", float64(p.MostShelters)), m.AtMost("1p", float64(p.MostWidened))
	for d := range p.Shelters {
		m.Open = append(m.Open, m.Binary(name("Z", d), 0))
		m.AddTerm(shelters, m.Open[d], 1)
	}
	roads := make([]solver.Row, len(p.Links))
	for e, l := range p.Links {
		if m.Lanes = append(m.Lanes, slices.Repeat([]solver.Var{Absent}, len(l.Flow))); l.IsTurn() {
			continue
		} else if l.Reverse != None && l.Reverse < e {
			roads[e] = roads[l.Reverse]
		} else {
			roads[e] = m.AtMost(name("1n", e), 1)
		}
		for lanes := 1; lanes < len(l.Flow); lanes++ {
			if every || lanes == l.MostLanes() || lanes == l.Lanes && p.MostWidened < len(p.Links) {
				m.Lanes[e][lanes] = m.Binary(name("L", lanes, e), 0)
				if m.AddTerm(roads[e], m.Lanes[e][lanes], 1); lanes > l.Lanes {
					m.AddTerm(widened, m.Lanes[e][lanes], 1)
				}
			}
		}
	}
}

// byLanes gives a row the right side factor * values[lanes of the link].
func (m *Programme) byLanes(row solver.Row, link int, factor float64, values []float64) {
	if m.Fixed != nil {
		m.SetLimit(row, factor*values[m.Fixed.Lanes[link]])
		m.Limits = append(m.Limits, Limit{row, link, None, values, factor})
		return
	}
	for lanes, v := range m.Lanes[link] {
		if v != Absent && factor*values[lanes] != 0 {
			m.AddTerm(row, v, -factor*values[lanes])
		}
	}
}

// ifOpen gives a row a right side that is 0 unless the shelter is open.
func (m *Programme) ifOpen(row solver.Row, shelter int, value float64) {
	if m.Fixed == nil {
		m.AddTerm(row, m.Open[shelter], -value)
	} else if m.Limits = append(m.Limits, Limit{row, None, shelter, []float64{0, 1}, value}); m.Fixed.Open[shelter] {
		m.SetLimit(row, value)
	}
}

func termsOf(vars []solver.Var) (terms []solver.Term) {
	for _, v := range vars {
		if v != Absent {
			terms = append(terms, plus(v))
		}
	}
	return terms
}

// addShelters adds (1j) and (1l). A vehicle spends one period in a shelter's cell, so the flow into that stands for it.
func (m *Programme) addShelters(isStatic bool) {
	p := m.Problem
	for d, s := range p.Shelters {
		if isStatic {
			s.Gate, s.Closes = s.Gate*float64(p.Periods), 1
		}
		for t := range min(m.periods, s.Closes) {
			m.Arrive[d][t] = m.amount(name("arrive", d, t), s.Gate, 1)
			m.flowAt(s.Node, t, m.Arrive[d][t], 1)
		}
		m.ifOpen(m.AtMost(name("1j", d), 0, termsOf(m.Arrive[d])...), d, min(s.Capacity, p.Vehicles()))
		if p.LeastInShelter > 0 {
			m.ifOpen(m.demand(m.AtLeast(name("1l", d), 0, termsOf(m.Arrive[d])...)), d, p.LeastInShelter)
		}
	}
}

// addLeastFlow adds (1k). All that enters a link leaves it, so its first cell speaks for the rest.
func (m *Programme) addLeastFlow(e int) {
	if l := &m.Problem.Links[e]; m.Problem.LeastOnLink > 0 && !l.IsTurn() {
		isUsed := append([]float64{0}, slices.Repeat([]float64{1}, l.MostLanes())...)
		m.byLanes(m.demand(m.AtLeast(name("1k", e), 0, termsOf(m.Enter[e])...)), e, m.Problem.LeastOnLink, isUsed)
	}
}
