package solver

import (
	"context"
	"errors"
	"fmt"
)

// Options are the settings of one call of Solve. The zero value solves to optimality, however long that takes.
type Options struct {
	// Relax ignores integrality, which gives duals and a basis. A model without integers always gives them.
	Relax bool
	// Start is a known solution, by Var. If it is feasible, Solve returns nothing worse. If not, it is ignored.
	Start []float64
	// Gap ends the search once Value - Bound is at most this share of the larger of their sizes.
	Gap float64
	// Warm is from an earlier Solution of this model, which may since have gained rows and variables,
	// or changed its numbers. Only linear programmes use it.
	Warm *Basis
}

// Status is how a solve ended.
type Status uint8

const (
	// Optimal means that Values is optimal to within Options.Gap.
	Optimal Status = iota
	// Stopped means that the context ended the search. Values may be nil.
	Stopped
	// Infeasible means that the model has no solution.
	Infeasible
	// Unbounded means that the model has solutions of ever lower value.
	Unbounded
)

func (s Status) String() string {
	return [...]string{"optimal", "stopped", "infeasible", "unbounded"}[s]
}

// Solution is the outcome of Solve.
type Solution struct {
	Status Status
	// Value is the objective at Values, with Offset. Without Values it is Inf, or -Inf if Unbounded.
	// Bound is a proven lower bound on the optimum, at most Value: -Inf if there is none, Inf if Infeasible.
	Value, Bound float64
	// Values is a feasible point, by Var, whose integers are exactly whole. It is nil if none was found.
	Values []float64
	// Duals are the rates at which Value rises with the limit of each Row, so that the reduced cost of a
	// variable is cost - sum(dual*coef). Only an Optimal linear programme has Duals and a Basis.
	Duals []float64
	Basis *Basis
}

// Basis lets a linear programme resume from where an earlier solve ended.
type Basis struct {
	vars, rows int
	file       []byte
}

func nothingFound() Solution { return Solution{Status: Stopped, Value: Inf, Bound: -Inf} }

func infeasible() Solution { return Solution{Status: Infeasible, Value: Inf, Bound: Inf} }

func unbounded() Solution { return Solution{Status: Unbounded, Value: -Inf, Bound: -Inf} }

// Solve minimizes the model on one thread. The same model and options give the same Solution unless it is Stopped.
//
// The end of the context is no error: the Solution is Stopped, with the best point and bound so far. CBC has a grace
// in which to hand them over: a tenth of the time that it has run, from 2 s to 15 s.
// An error means an invalid model, no cbc, or a cbc that crashed or gave a wrong answer. The Solution is then
// Stopped too, and holds Start if that is feasible.
func Solve(ctx context.Context, m *Model, o Options) (Solution, error) {
	if err := errors.Join(m.validate(), o.validate(m)); err != nil {
		return nothingFound(), err
	}
	o.Relax = o.Relax || !m.hasIntegers()
	if m.plainlyInfeasible(o.Relax) {
		return infeasible(), nil
	}
	if len(m.columns) == 0 {
		return Solution{Status: Optimal, Value: m.Offset, Bound: m.Offset, Values: []float64{}, Duals: make([]float64, len(m.rows))}, nil
	}
	known := nothingFound()
	if o.Start != nil {
		if o.Start, _ = m.accept(o.Start, o.Relax); o.Start != nil {
			known.Values = o.Start
			known.Value, _ = m.objective(o.Start)
		}
	}
	// CBC's faults lie mostly in presolve, preprocessing and starts, so a second try does without them.
	s, err := attempt{model: m, Options: o, known: known}.solve(ctx)
	if err != nil {
		s, err = attempt{model: m, Options: o, known: known, plain: true}.solve(ctx)
	}
	if err != nil {
		return known, err
	}
	return s, nil
}

func (o Options) validate(m *Model) error {
	if o.Start != nil && len(o.Start) != len(m.columns) {
		return fmt.Errorf("model %q has %d variables, but its start has %d values", m.Name, len(m.columns), len(o.Start))
	}
	if !(o.Gap >= 0) {
		return fmt.Errorf("the gap is %g, but must be 0 or more", o.Gap)
	}
	return nil
}
