package ctm

import (
	"slices"

	"github.com/evacsim/evacsim/internal/solver"
)

// flows visits each variable of a flow beside its place in a solution.
func (m *Programme) flows(s *Solution, visit func(v solver.Var, flow *float64)) {
	values := slices.Concat(s.Leave, s.Enter, s.Exit, s.Arrive)
	for i, vars := range slices.Concat(m.Leave, m.Enter, m.Exit, m.Arrive) {
		for t, v := range vars {
			if v != Absent {
				visit(v, &values[i][t])
			}
		}
	}
}

// Point gives the variables of Whole or Master the values of a solution in which nobody waits on the road.
// Where the programme lacks a link's number of lanes, the link gets the next that it has.
func (m *Programme) Point(s *Solution) []float64 {
	count, _ := m.Size()
	point := make([]float64, count)
	m.flows(s, func(v solver.Var, flow *float64) { point[v] = *flow })
	for _, derive := range m.derived {
		derive(s, point)
	}
	for e, lanes := range s.Lanes {
		if lanes > 0 {
			choices := m.Lanes[e][lanes:]
			point[choices[slices.IndexFunc(choices, func(v solver.Var) bool { return v != Absent })]] = 1
		}
	}
	for d, isOpen := range s.Open {
		if isOpen {
			point[m.Open[d]] = 1
		}
	}
	return point
}

// Solution reads a solver's answer.
func (m *Programme) Solution(answer solver.Solution) *Solution {
	s := m.Problem.NewSolution(m.periods)
	m.flows(s, func(v solver.Var, flow *float64) { *flow = max(answer.Values[v], 0) })
	if s.Value = answer.Value; m.Fixed != nil {
		s.Design = Design{slices.Clone(m.Fixed.Lanes), slices.Clone(m.Fixed.Open)}
		return s
	}
	for e, choices := range m.Lanes {
		for lanes, v := range choices {
			if v != Absent && answer.Values[v] > 0.5 {
				s.Lanes[e] = lanes
			}
		}
	}
	for d, v := range m.Open {
		s.Open[d] = answer.Values[v] > 0.5
	}
	return s
}
