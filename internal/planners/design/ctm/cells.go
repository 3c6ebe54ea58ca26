package ctm

import "github.com/evacsim/evacsim/internal/solver"

// Whole is the programme (1a) to (1u).
func (p *Problem) Whole() *Programme {
	m := p.newProgramme("network-design", p.Periods, nil)
	m.addChoices(true)
	m.addTraffic()
	return m
}

// Subproblem is the linear programme (3a) to (3g) of a design, reduced to the links that it uses (4.2.2).
func (p *Problem) Subproblem(design Design) *Programme {
	m := p.newProgramme("subproblem", p.Periods, &design)
	m.addTraffic()
	return m
}

func (m *Programme) demand(row solver.Row) solver.Row {
	m.demands = append(m.demands, row)
	return row
}

// MinimizeShortfall turns a subproblem that has no solution into one that has: of how many vehicles it falls short.
func (m *Programme) MinimizeShortfall() {
	vars, _ := m.Size()
	for v := range solver.Var(vars) {
		m.SetCost(v, 0)
	}
	for i, row := range m.demands {
		m.AddTerm(row, m.Continuous(name("short", i), 0, solver.Inf, 1), 1)
	}
}

func (m *Programme) addTraffic() {
	m.addSources()
	m.addShelters(false)
	for e, l := range m.Problem.Links {
		switch {
		case m.Fixed != nil && m.Fixed.Lanes[e] == 0 && !l.IsTurn():
			continue
		case l.Cells == 0:
			for t := range m.periods {
				m.addPassage(e, t)
			}
		default:
			m.addCells(e)
		}
		m.addLeastFlow(e)
	}
}

// addSources adds (1b), (1c), and the sources' part of (1f) and (1q). Vehicles may become ready in any period.
func (m *Programme) addSources() {
	p := m.Problem
	for i, s := range p.Sources {
		there := make([]solver.Var, m.periods+1)
		for t := range m.periods {
			there[t], m.Leave[i][t] = m.amount(name("X_source", i, t), solver.Inf, s.Weight.At(t)), m.amount(name("leave", i, t), solver.Inf, 0)
			m.flowAt(s.Node, t, m.Leave[i][t], -1)
			m.AtMost(name("1f_source", i, t), 0, plus(m.Leave[i][t]), minus(there[t]))
		}
		if there[m.periods] = m.amount(name("left", i), 0, p.Penalty); p.Penalty > 0 {
			m.SetBounds(there[m.periods], 0, solver.Inf)
		}
		ready := append(s.Ready[:m.periods:m.periods], 0)
		m.Equal(name("1b", i), ready[0], plus(there[0]))
		for t := 1; t <= m.periods; t++ {
			if row := m.Equal(name("1c", i, t), ready[t], plus(there[t]), minus(there[t-1]), plus(m.Leave[i][t-1])); t == m.periods {
				m.demand(row)
			}
		}
		m.derived = append(m.derived, func(solution *Solution, point []float64) {
			point[there[0]] = ready[0]
			for t, leaving := range solution.Leave[i] {
				point[there[t+1]] = point[there[t]] - leaving + ready[t+1]
			}
		})
	}
}

// addPassage adds the flow that enters a link in a period and is at its end when it has passed its cells.
func (m *Programme) addPassage(e, t int) {
	l := &m.Problem.Links[e]
	v := m.amount(name("Y", e, 0, t), solver.Inf, l.Cost(t))
	m.Enter[e][t], m.Exit[e][t+l.Cells] = v, v
	m.flowAt(l.From, t, v, 1)
	m.flowAt(l.To, t+l.Cells, v, -1)
	if !l.IsTurn() {
		peaks := make([]float64, len(l.Flow))
		for lanes := range peaks {
			peaks[lanes] = m.Problem.Peak(l, lanes, t)
		}
		m.byLanes(m.AtMost(name("1h", e, 0, t), 0, plus(v)), e, 1, peaks)
	}
}

// addCells adds (1e) to (1i) and (1q) for a link. Y of cell k is the flow into it, and the last Y leaves the link.
func (m *Programme) addCells(e int) {
	l, wave := &m.Problem.Links[e], m.Problem.Wave
	x, y := make([][]solver.Var, m.periods+1), make([][]solver.Var, m.periods)
	for t := range x {
		most := solver.Inf
		if t == 0 || t == m.periods {
			most = 0
		}
		for k := range l.Cells {
			x[t] = append(x[t], m.amount(name("X", e, k, t), most, 1))
		}
	}
	for t := range y {
		for k := range l.Cells + 1 {
			y[t] = append(y[t], m.amount(name("Y", e, k, t), solver.Inf, 0))
			m.byLanes(m.AtMost(name("1gh", e, k, t), 0, plus(y[t][k])), e, l.Open.At(t), l.Flow)
		}
		m.Enter[e][t], m.Exit[e][t] = y[t][0], y[t][l.Cells]
		m.SetCost(y[t][0], (l.Cost(t)-float64(l.Cells))*m.Problem.Hours)
		m.flowAt(l.From, t, y[t][0], 1)
		m.flowAt(l.To, t, y[t][l.Cells], -1)
		for k := range l.Cells {
			m.Equal(name("1e", e, k, t), 0, plus(x[t+1][k]), minus(x[t][k]), minus(y[t][k]), plus(y[t][k+1]))
			m.AtMost(name("1f", e, k, t), 0, plus(y[t][k+1]), minus(x[t][k]))
			m.byLanes(m.AtMost(name("1i", e, k, t), 0, plus(y[t][k]), solver.Term{Var: x[t][k], Coef: wave}), e, wave*l.Open.At(t), l.Storage)
		}
	}
	m.derived = append(m.derived, func(s *Solution, point []float64) {
		for t, entering := range s.Enter[e][:max(m.periods-l.Cells, 0)] {
			for k := range l.Cells {
				point[y[t+k][k]], point[x[t+k+1][k]] = entering, entering
			}
		}
	})
}
