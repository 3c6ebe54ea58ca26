// Package benders solves a network design exactly: the paper's decomposition (section 4), as a loop over CBC.
package benders

import (
	"context"
	"math"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/solver"
)

// Result is how far the loop came.
type Result struct {
	Best *ctm.Solution // nil if none was found
	// Bound is proven. It is infinite for a problem with no solution, and minus that if nothing is known.
	Bound  float64
	Rounds int
}

// Solve goes on until the bound is within a share of the best value, or the context ends. The start may be nil.
func Solve(ctx context.Context, p *ctm.Problem, start *ctm.Solution, gap float64, progress func(Result)) (Result, error) {
	const rounding = 1e-7
	m, r := newMaster(p), Result{Best: start, Bound: math.Inf(-1)}
	isDone := func() bool { return r.Best != nil && r.Best.Value-r.Bound <= max(gap, rounding)*r.Best.Value }
	for ctx.Err() == nil && !isDone() {
		answer, err := solver.Solve(ctx, &m.Model, solver.Options{Start: m.startFrom(start), Gap: gap / 2})
		if err != nil {
			return r, err
		}
		if r.Rounds, r.Bound = r.Rounds+1, max(r.Bound, answer.Bound); answer.Values == nil {
			break
		} else if !isDone() {
			found, err := m.examine(ctx, m.Solution(answer).Design)
			if err != nil {
				return r, err
			} else if found != nil && (r.Best == nil || found.Value < r.Best.Value*(1-rounding)) {
				r.Best = found
			}
		}
		progress(r)
	}
	if r.Best != nil {
		r.Bound = min(r.Bound, r.Best.Value)
	}
	return r, nil
}

// master minimizes the cost of its own flows plus an excess, which together are the paper's Θ.
type master struct {
	*ctm.Programme
	excess solver.Var
	theta  []solver.Term
	cuts   []cut // of optimality
}

func newMaster(p *ctm.Problem) *master {
	m := &master{Programme: p.Master()}
	m.excess = m.Continuous("excess", 0, solver.Inf, 1)
	m.theta = append(m.Costs, solver.Term{Var: m.excess, Coef: 1})
	return m
}

func (m *master) startFrom(s *ctm.Solution) []float64 {
	if s == nil {
		return nil
	}
	point := m.Point(s)
	for _, c := range m.cuts {
		least := c.constant
		for _, term := range c.terms {
			least += term.Coef * point[term.Var]
		}
		point[m.excess] = max(point[m.excess], least-s.Value)
	}
	return point
}

// examine solves a design's subproblem and adds the cut (4) or (5). It returns the design's flows, if it has any.
func (m *master) examine(ctx context.Context, design ctm.Design) (*ctm.Solution, error) {
	sub := m.Problem.Subproblem(design)
	answer, err := solver.Solve(ctx, &sub.Model, solver.Options{})
	if err != nil || answer.Status == solver.Stopped {
		return nil, err
	} else if answer.Status == solver.Optimal {
		c := m.cutFrom(sub, answer, 1)
		m.cuts = append(m.cuts, c)
		row := m.AtLeast("optimality", c.constant, m.theta...)
		for _, term := range c.terms {
			m.AddTerm(row, term.Var, -term.Coef)
		}
		return sub.Solution(answer), nil
	}
	// CBC gives no ray, but the duals of the least shortfall are one.
	sub.MinimizeShortfall()
	if answer, err = solver.Solve(ctx, &sub.Model, solver.Options{}); err == nil && answer.Status == solver.Optimal {
		c := m.cutFrom(sub, answer, 0)
		m.AtMost("feasibility", -c.constant, c.terms...)
	}
	return nil, err
}
