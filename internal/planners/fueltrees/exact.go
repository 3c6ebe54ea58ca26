package fueltrees

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/solver"
)

const usualGap = 0.001

// outline is what is known of the problem's curves and paths. It grows with each solution that the programme prices too low.
type outline struct {
	*problem
	relaxed         *relaxation
	best            solution
	planted         *forest     // of best
	most            []float64   // by arc: the load that no better solution exceeds
	onArcs, atSites [][]float64 // the loads that have a tangent
	known           []known     // by party
	leastStopping   []float64   // by party
}

func (s *search) newOutline(gap float64) *outline {
	const pathSteps = 20_000
	o := &outline{
		problem: s.problem, relaxed: &s.relaxed, best: s.best, planted: s.plant(s.best), leastStopping: s.leastStoppingOf(),
		onArcs: make([][]float64, len(s.arcs)), atSites: make([][]float64, len(s.sites)), known: make([]known, len(s.parties)),
	}
	vehicles, tolerance := s.vehicles(), max(gap, usualGap)*s.best.cost
	for id := range s.arcs {
		most := s.mostOn(o.relaxed, id, s.best.cost, vehicles)
		if o.onArcs[id] = tangents(&s.arcs[id].cost, most, o.planted.loads[id], tolerance); s.best.faults > 0 {
			most = vehicles
		}
		o.most = append(o.most, most)
	}
	for id, work := range o.planted.work {
		o.atSites[id] = tangents(&s.sites[id].cost, 2*max(work, s.sites[id].cost.capacity), work, tolerance)
	}
	for i := range s.parties {
		if p := &s.parties[i]; s.kinds[p.kind].joules != nil {
			o.known[i] = s.allPaths(p, pathSteps/len(s.parties))
		}
	}
	o.learn(o.planted)
	return o
}

// tangents chooses loads up to some most, so that the curve nowhere lies far above their tangents. They are closest near a likely load.
func tangents(c *curve, most, likely, tolerance float64) (loads []float64) {
	if c.scale == 0 {
		return nil
	}
	var divide func(low, high float64)
	divide = func(low, high float64) {
		middle, allowed := (low+high)/2, tolerance/2
		if low < 1.1*likely && high > likely/1.1 {
			allowed = tolerance / 10
		}
		if c.at(middle)-max(c.at(low)+c.slope(low)*(middle-low), c.at(high)+c.slope(high)*(middle-high)) > allowed {
			divide(low, middle)
			loads = append(loads, middle)
			divide(middle, high)
		}
	}
	divide(0, most)
	return append(loads, most)
}

// learn adds a solution's tangents and paths, and reports whether any was new.
func (o *outline) learn(f *forest) (isNew bool) {
	touch := func(points *[]float64, c *curve, load float64) {
		isNear := func(at float64) bool { return math.Abs(at-load) <= 1e-6*load }
		if load*c.delay(load) > 1e-10*o.best.cost && !slices.ContainsFunc(*points, isNear) {
			*points, isNew = append(*points, load), true
		}
	}
	for id, load := range f.loads {
		touch(&o.onArcs[id], &o.arcs[id].cost, load)
	}
	for id, work := range f.work {
		touch(&o.atSites[id], &o.sites[id].cost, work)
	}
	for i, p := range o.parties {
		if own := &o.known[i]; o.kinds[p.kind].joules != nil && !own.isComplete {
			path := o.pathFrom(nil, f.trees[p.kind].next, p.node)
			if !slices.ContainsFunc(own.paths, func(other []int32) bool { return slices.Equal(other, path) }) {
				own.paths, isNew = append(own.paths, path), true
			}
		}
	}
	return isNew
}

// proof is the best solution, and what is known of those that have no faults.
type proof struct {
	solution
	bound        float64
	isInfeasible bool
	failure      error // of the solver
}

func (p *proof) isWithin(gap float64) bool {
	const solverTolerance = 1e-6
	return p.faults == 0 && p.cost-p.bound <= max(gap, solverTolerance)*p.cost
}

// prove solves the programme again and again, until its bound is near enough to the best solution's true cost.
func (s *search) prove(ctx context.Context, gap float64, progress func(string)) proof {
	found := proof{solution: s.best, bound: s.relaxed.bound}
	if found.isWithin(gap) || ctx.Err() != nil {
		return found
	}
	// Part of the gap is left for what the tangents miss.
	for o, asked, round := s.newOutline(gap), 0.8*gap, 1; !found.isWithin(gap) && ctx.Err() == nil; round++ {
		m := o.programme()
		vars, rows := m.Size()
		progress(fmt.Sprintf("programme %d, of %d variables and %d rows: %s, and none below %.10g", round, vars, rows, found.score, found.bound))
		answer, err := solver.Solve(ctx, &m.Model, solver.Options{Start: m.start, Gap: asked})
		if found.failure = err; err != nil {
			break
		} else if answer.Status == solver.Infeasible {
			found.isInfeasible = found.faults > 0
			break
		} else if found.bound = max(found.bound, answer.Bound); answer.Values == nil {
			break
		}
		f := s.plant(m.solutionOf(answer.Values))
		if f.beats(found.score) {
			found.solution = f.solution()
			o.best, o.planted = found.solution, f
		}
		if !o.learn(f) {
			if asked == 0 {
				break
			}
			asked = 0
		}
	}
	return found
}

// claim gives a plan its bound. That holds for plans that serve all whom any route can, so one that leaves some out has none.
func (w *writer) claim(found proof, gap float64) {
	if found.failure != nil {
		w.Warn("the solver failed, so this is the best plan found before that: %v", found.failure)
	}
	switch o := &w.Objective; {
	case found.isInfeasible:
		w.Note("proof", "no trees serve every origin")
	case found.faults > 0:
		w.Note("proof", "none, since no trees were found that serve every origin")
	case w.offTree.example != nil:
		w.Note("proof", "%.10g veh_h and none below %.10g, if each vehicle that its tree cannot serve costs %.3g h", found.cost, min(found.bound, found.cost), w.stranding)
	default:
		const rounding = 1e-6
		if o.Bound, o.HasBound = found.bound, true; o.Value-o.Bound <= rounding*o.Value {
			o.Bound = o.Value
		} else if found.isWithin(gap) && o.Value > found.cost*(1+rounding) {
			w.Note("proof", "the bound allows every road to be reversed, and the plan does not reverse them all")
		}
	}
}
