package benders

import (
	"math"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/solver"
)

// cut is a lower bound on a subproblem's value for every design, which is exact for the design that gave it.
type cut struct {
	constant float64
	terms    []solver.Term // in L and Z
}

// cutFrom takes a scale of 1 for a subproblem that minimized time, and 0 for one that minimized its shortfall.
func (m *master) cutFrom(sub *ctm.Programme, answer solver.Solution, scale float64) cut {
	p, c := m.Problem, cut{constant: answer.Value}
	vars, _ := m.Size()
	coefs := make([]float64, vars)
	for _, limit := range sub.Limits {
		rate := answer.Duals[limit.Row] * limit.Factor
		if limit.Link == ctm.None {
			if coefs[m.Open[limit.Shelter]] += rate; sub.Fixed.Open[limit.Shelter] {
				c.constant -= rate
			}
			continue
		}
		c.constant -= rate * limit.Values[sub.Fixed.Lanes[limit.Link]]
		for lanes, v := range m.Lanes[limit.Link] {
			if v != ctm.Absent {
				coefs[v] += rate * limit.Values[lanes]
			}
		}
	}
	// The reduced subproblem has no duals for the links that it leaves out. A cut that took them as 0 would claim
	// that no further road can help, so each link is credited with all that it could save at the nodes' prices.
	price := prices(sub, answer, scale)
	for e := range p.Links {
		l := &p.Links[e]
		if l.IsTurn() || sub.Fixed.Lanes[e] > 0 {
			continue
		}
		onward := math.Inf(1)
		for t := p.Periods - 1 - l.Cells; t >= 0; t-- {
			if onward += scale * p.Hours; price[l.To][t+l.Cells] < onward || l.Cells == 0 {
				onward = price[l.To][t+l.Cells]
			}
			saving := max(price[l.From][t]-scale*l.Cost(t)*p.Hours-onward, 0)
			for lanes, v := range m.Lanes[e] {
				if v != ctm.Absent {
					coefs[v] -= saving * p.Peak(l, lanes, t)
				}
			}
		}
	}
	for v, coef := range coefs {
		if math.Abs(coef) > 1e-10 {
			c.terms = append(c.terms, solver.Term{Var: solver.Var(v), Coef: coef})
		}
	}
	return c
}

// prices has the cost of one more vehicle at each node and period. Where the subproblem has no such node any price
// gives a valid cut, and that of the cheapest way on gives a strong one.
func prices(sub *ctm.Programme, answer solver.Solution, scale float64) [][]float64 {
	p := sub.Problem
	price, dearest := make([][]float64, p.Nodes), 0.0
	for node, rows := range sub.Balance {
		price[node] = make([]float64, p.Periods)
		for t, row := range rows {
			if row != ctm.Absent {
				price[node][t] = answer.Duals[row]
				dearest = max(dearest, price[node][t])
			}
		}
	}
	for t := p.Periods - 1; t >= 0; t-- {
		for node, rows := range sub.Balance {
			if rows[t] == ctm.Absent {
				price[node][t] = dearest
			}
		}
		for e := range p.Links {
			if l := &p.Links[e]; sub.Balance[l.From][t] == ctm.Absent && t+l.Cells < p.Periods {
				price[l.From][t] = min(price[l.From][t], scale*l.Cost(t)*p.Hours+price[l.To][t+l.Cells])
			}
		}
	}
	return price
}
