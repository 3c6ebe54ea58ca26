package charging

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/units"
)

// solve goes on from the search's outcome with the arc model. The bound of an infeasible problem is infinite.
func (t *task) solve(ctx context.Context, o outcome, remarks *plans.Remarks, progress func(string)) (outcome, error) {
	if o.fits && o.isProven && t.value(t.timesOf(o.routes))*(1-max(t.Gap, 1e-8)) <= o.bound || method.IsOver(ctx) {
		return o, nil
	}
	o, err := t.solveArcs(ctx, o, t.Gap, progress)
	if errors.Is(err, errTooLarge) {
		remarks.Warn("this is the search's plan, since %v", err)
		return o, nil
	} else if err == nil && ctx.Err() != nil {
		remarks.Warn("the solver was stopped before it had finished; planner.time_limit gives it longer")
	}
	return o, err
}

func (p *problem) solveArcs(ctx context.Context, o outcome, gap float64, progress func(string)) (outcome, error) {
	m, err := p.newArcModel(o)
	if err != nil {
		return o, err
	}
	variables, rows := m.Size()
	progress(fmt.Sprintf("solving the arc model, with %s and %s", units.Count(variables, "variable"), units.Count(rows, "row")))
	var start []float64
	if o.fits {
		if start, err = m.valuesOf(ctx, o.routes); err != nil {
			return o, err
		}
	}
	if !o.isProven {
		o.bound = 0
	}
	for {
		solution, err := solver.Solve(ctx, &m.Model, solver.Options{Start: start, Gap: gap})
		if err != nil {
			return o, err
		}
		if o.bound, o.isProven = max(o.bound, 60*solution.Bound), true; solution.Values == nil {
			return o, nil
		}
		routes, isSound := m.routesOf(solution.Values)
		if isSound && p.fits(routes) && (!o.fits || p.isBetter(p.timesOf(routes), p.timesOf(o.routes))) {
			o.routes, o.fits = routes, true
		}
		if isSound || method.IsOver(ctx) {
			return o, nil
		}
	}
}

// valuesOf has the solver fill in the times and levels of some routes. It returns nil if the model does not have them.
func (m *arcModel) valuesOf(ctx context.Context, routes []*route) ([]float64, error) {
	for i, r := range routes {
		path := verticesOf(r)
		for _, mv := range m.moves[i] {
			at, taken := slices.Index(path, mv.from), 0.0
			if at >= 0 && path[at+1] == mv.to && (mv.shelter == none || mv.shelter == r.shelter) {
				taken = 1
			}
			m.SetBounds(mv.variable, taken, taken)
		}
	}
	solution, err := solver.Solve(ctx, &m.Model, solver.Options{})
	for _, moves := range m.moves {
		for _, mv := range moves {
			m.SetBounds(mv.variable, 0, 1)
		}
	}
	return solution.Values, err
}

func verticesOf(r *route) []vertex {
	path, leg := []vertex{home}, 0
	for i := 0; i <= len(r.arcs); i++ {
		for ; leg < len(r.stops) && r.stops[leg].after == i; leg++ {
			path = append(path, vertex{leg + 1, none, r.stops[leg].station})
		}
		if i < len(r.arcs) {
			path = append(path, vertex{leg, r.arcs[i], none})
		}
	}
	return append(path, sheltered)
}

// routesOf follows each class's moves. Where a leg passes its station before it stops there, it forbids that leg and reports it.
func (m *arcModel) routesOf(values []float64) (routes []*route, isSound bool) {
	isSound = true
	for i, moves := range m.moves {
		taken := slices.DeleteFunc(slices.Clone(moves), func(mv move) bool { return values[mv.variable] < 0.5 })
		var path []move
		for at := home; at != sheltered; at = path[len(path)-1].to {
			next := slices.IndexFunc(taken, func(mv move) bool { return mv.from == at })
			path, taken = append(path, taken[next]), slices.Delete(taken, next, next+1)
		}
		isSound = m.forbidPassing(&m.classes[i], path) && isSound
		routes = append(routes, m.routeAlong(&m.classes[i], path))
	}
	return routes, isSound
}

func (m *arcModel) forbidPassing(c *class, path []move) (isSound bool) {
	isSound = true
	for i, stop := range path {
		if stop.shelter != none || stop.to.arc != none {
			continue
		}
		for _, mv := range path[:i] {
			if mv.from.leg == stop.from.leg && m.nodeOf(c, mv.from) == m.Stations[stop.to.station] {
				m.AtMost("passing", 1, term(mv.variable, 1), term(stop.variable, 1))
				isSound = false
			}
		}
	}
	return isSound
}

// routeAlong works out the times anew, as the router would.
func (p *problem) routeAlong(c *class, path []move) *route {
	r, k := &route{shelter: path[len(path)-1].shelter}, &p.kinds[c.kind]
	needs := make([]float64, c.fewest+2)
	for _, mv := range path[:len(path)-1] {
		if mv.to.arc == none {
			r.stops = append(r.stops, stop{station: mv.to.station, after: len(r.arcs)})
			continue
		}
		s := p.entering(c, mv.from, mv.to.arc)
		r.arcs, r.seconds, needs[mv.to.leg] = append(r.arcs, s.arc), r.seconds+s.seconds, needs[mv.to.leg]+s.joules
	}
	level := c.level
	for i := range r.stops {
		r.stops[i].seconds, level = k.stop(k.portAt(r.stops[i].station), level-needs[i], needs[i+1])
		r.seconds += r.stops[i].seconds
	}
	return r
}
