package zones

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/units"
)

var noBound = math.Inf(-1)

// relaxation is how far column generation got.
type relaxation struct {
	value, bound float64
	rounds       int
	prices       *prices // nil unless no column is left that could lower the value
}

// generate solves the master's linear relaxation, adding the columns that pulses find and the rows that it breaks.
func (m *master) generate(ctx context.Context, progress func(string)) (relaxation, error) {
	r, options := relaxation{bound: noBound}, solver.Options{Relax: true}
	for {
		solved, err := solver.Solve(ctx, &m.model, options)
		if err != nil || solved.Status != solver.Optimal {
			return r, err
		}
		r.value, r.rounds, options.Warm = solved.Value, r.rounds+1, solved.Basis
		prices, bound, added, isComplete := m.pricesAt(solved.Duals), solved.Value, 0, true
		for _, z := range m.zones {
			columns, least, isWhole := prices.price(ctx, z)
			// Each zone has one column, so none can lower the value by more than its least reduced cost.
			bound, isComplete = bound+least, isComplete && isWhole
			for _, c := range columns {
				if m.add(c) {
					added++
				}
			}
		}
		if isComplete {
			r.bound = max(r.bound, bound)
		}
		if added+m.addRows(solved.Values) == 0 {
			if isComplete {
				r.prices = prices
			}
			return r, nil
		} else if r.rounds%5 == 1 {
			progress(fmt.Sprintf("round %d: %s, relaxed to %.1f vehicle-hours", r.rounds, units.Count(len(m.columns), "column"), r.value))
		}
	}
}

// choose solves the integer master, from a plan of its columns. Its bound holds for those columns only.
func (m *master) choose(ctx context.Context, start []*column, gap float64) (chosen []*column, bound float64, err error) {
	m.addRows(nil)
	solved, err := solver.Solve(ctx, &m.model, solver.Options{Start: m.values(start), Gap: gap})
	if err != nil || solved.Values == nil || solved.Value >= m.valueOf(start)-tiny {
		return start, solved.Bound, err
	}
	return m.planAt(solved.Values), solved.Bound, nil
}

// solve goes on from the search's plan, and returns one that is no worse, with a proven bound or noBound.
func (p Planner) solve(ctx context.Context, pr *problem, best []*column, remarks *plans.Remarks, progress func(string)) ([]*column, float64, error) {
	// Lanes that were kept for the homes of one plan may be free in another, so the bound must count on them.
	if p.Contraflow {
		pr.offerLanes()
	}
	m := newMaster(pr)
	for _, c := range present(best) {
		m.add(c)
	}
	r, err := m.generate(ctx, progress)
	if err != nil {
		return nil, 0, err
	} else if r.prices == nil {
		remarks.Warn("column generation stopped short of its end, after %s", units.Count(r.rounds, "round"))
	} else {
		remarks.Note("relaxation", "%.10g veh_h, after %s and %s", r.value, units.Count(r.rounds, "round"), units.Count(len(m.columns), "column"))
	}
	value := pr.valueOf(best)
	if ctx.Err() != nil || value-r.bound <= p.Gap*value {
		return best, r.bound, nil //nolint:nilerr // the plan so far is the answer
	}
	// A better plan has only columns whose reduced cost is less than the gap. If those are few, the integer master can have them all.
	isWhole := false
	if r.prices != nil {
		const most = 5000
		var columns []*column
		if columns, isWhole = r.prices.below(ctx, (value-r.value)*(1+1e-6), most); isWhole {
			for _, c := range columns {
				m.add(c)
			}
		}
	}
	progress(fmt.Sprintf("choosing among %s", units.Count(len(m.columns), "column")))
	chosen, bound, err := m.choose(ctx, best, p.Gap)
	if err != nil {
		return nil, 0, err
	} else if isWhole {
		r.bound = max(r.bound, bound)
	}
	defer copy(pr.roads, slices.Clone(pr.roads))
	if spared, err := pr.spareHomes(chosen); err != nil {
		return nil, 0, err
	} else if spared {
		remarks.Warn("the solver's plan reverses a road that some homes need, so this is the search's")
		return best, r.bound, nil
	}
	return chosen, r.bound, nil
}
