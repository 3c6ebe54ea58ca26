package solver

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// knapsack returns a problem with several weights, in which values follow weights closely enough to make it hard.
func knapsack(seed uint64, items, rows int) *Model {
	r := rand.New(rand.NewPCG(seed, 2))
	m := &Model{Offset: 1000 * r.NormFloat64()}
	for range rows {
		m.AtMost("", 250*float64(items))
	}
	for range items {
		v, value := m.Binary("", 0), 100*r.Float64()
		for row := range Row(rows) {
			weight := float64(1 + r.IntN(1000))
			m.AddTerm(row, v, weight)
			value += weight / float64(rows)
		}
		m.SetCost(v, -value)
	}
	return m
}

// enumerate returns the best and the worst feasible point of a model of a few bounded integers, and the optimum.
func enumerate(m *Model) (best, worst []float64, optimum float64) {
	optimum, highest := Inf, -Inf
	point, sums := make([]float64, len(m.columns)), make([]float64, len(m.rows))
	var visit func(i int, value float64)
	visit = func(i int, value float64) {
		if i == len(point) {
			for j, r := range m.rows {
				if r.sense != atLeast && sums[j] > r.limit || r.sense != atMost && sums[j] < r.limit {
					return
				}
			}
			if value < optimum {
				optimum, best = value, append(best[:0], point...)
			}
			if value > highest {
				highest, worst = value, append(worst[:0], point...)
			}
			return
		}
		c := m.columns[i]
		for x := c.lower; x <= c.upper; x++ {
			point[i] = x
			for _, e := range c.entries {
				sums[e.row] += e.coef * x
			}
			visit(i+1, value+c.cost*x)
			for _, e := range c.entries {
				sums[e.row] -= e.coef * x
			}
		}
	}
	visit(0, m.Offset)
	return best, worst, optimum
}

func TestKnapsacksEqualEnumeration(t *testing.T) {
	for seed := range uint64(3) {
		m := knapsack(seed, 11, 2)
		best, worst, optimum := enumerate(m)
		for _, start := range [][]float64{nil, best, worst} {
			if s := solve(t, m, Options{Start: start}, Optimal); !near(s.Value, optimum) || !near(s.Bound, optimum) {
				t.Errorf("seed %d from %v: got %v with the bound %v, want %v", seed, start, s.Value, s.Bound, optimum)
			}
		}
	}
}

// tangle returns a small model with rows of each sense and whole coefficients. Most have a solution.
func tangle(seed uint64) *Model {
	r := rand.New(rand.NewPCG(seed, 3))
	m := &Model{Offset: float64(r.IntN(3)-1) * 50}
	var point []float64
	for range 2 + r.IntN(9) {
		lower, width := []int{0, 0, 0, -2, 1}[r.IntN(5)], []int{1, 1, 1, 3, 0}[r.IntN(5)]
		cost := float64(r.IntN(21)-10) + float64(seed%2)*r.Float64()
		m.Integer("", float64(lower), float64(lower+width), cost)
		point = append(point, float64(lower+r.IntN(width+1)))
	}
	for range r.IntN(7) {
		var terms []Term
		sum, largest := 0.0, []int{1, 9}[r.IntN(2)]
		for range r.IntN(7) {
			v, coef := r.IntN(len(point)), float64(r.IntN(2*largest+1)-largest)
			terms, sum = append(terms, Term{Var(v), coef}), sum+coef*point[v]
		}
		switch slack := float64(r.IntN(6) - 1); r.IntN(3) {
		case 0:
			m.AtMost("", sum+slack, terms...)
		case 1:
			m.AtLeast("", sum-slack, terms...)
		default:
			m.Equal("", sum+min(slack, 0), terms...)
		}
	}
	return m
}

func TestSmallModelsEqualEnumeration(t *testing.T) {
	for seed := range uint64(30) {
		m := tangle(seed)
		best, worst, optimum := enumerate(m)
		if best == nil {
			solve(t, m, Options{}, Infeasible)
			continue
		}
		// The last start is fractional, so it is ignored.
		start := [][]float64{nil, worst, slices.Repeat([]float64{0.5}, len(best))}[seed%3]
		if s := solve(t, m, Options{Start: start}, Optimal); !near(s.Value, optimum) || !near(s.Bound, optimum) {
			t.Errorf("seed %d: got %v with the bound %v, want %v", seed, s.Value, s.Bound, optimum)
		}
	}
}

func TestGapLeavesAProvenBound(t *testing.T) {
	const gap = 0.1
	short := 0
	for seed := range uint64(4) {
		m := knapsack(seed, 18, 3)
		_, worst, optimum := enumerate(m)
		s := solve(t, m, Options{Gap: gap, Start: [][]float64{nil, worst}[seed%2]}, Optimal)
		if s.Bound > optimum+1e-9 || s.Value < optimum-1e-9 || s.Value-s.Bound > gap*-s.Bound {
			t.Errorf("seed %d: got %v with the bound %v, and the optimum is %v", seed, s.Value, s.Bound, optimum)
		}
		if !near(s.Value, optimum) {
			short++
		}
	}
	if short == 0 {
		t.Error("no search stopped short of the optimum, so the bound was not tested")
	}
}

func TestStoppedSearchKeepsItsBest(t *testing.T) {
	m := knapsack(1, 150, 15)
	relaxed := solve(t, m, Options{Relax: true}, Optimal).Value
	start := make([]float64, 150)
	check := func(s Solution, err error) {
		t.Helper()
		if err != nil || s.Status != Stopped || s.Values == nil || s.Value > m.Offset || s.Bound >= s.Value {
			t.Fatalf("got %v with the value %v, bound %v and error %v", s.Status, s.Value, s.Bound, err)
		}
		// A busy machine may not get as far as a bound.
		if s.Bound != -Inf && (s.Bound < relaxed*1.0001 || s.Bound > relaxed*0.99) {
			t.Errorf("the bound %v is far from the relaxation's %v", s.Bound, relaxed)
		}
	}
	limited, stop := context.WithTimeout(t.Context(), 400*time.Millisecond)
	defer stop()
	check(Solve(limited, m, Options{Start: start}))
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(400*time.Millisecond, cancel)
	check(Solve(ctx, m, Options{Start: start}))
	check(Solve(ctx, m, Options{Start: start}))
}
