package solver

import (
	"math/rand/v2"
	"testing"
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
	for seed := range uint64(5) {
		m := knapsack(seed, 12, 2)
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

// depots returns a capacitated facility location problem, and its solution that opens every depot.
func depots(seed uint64, sites, clients int) (*Model, []float64) {
	r := rand.New(rand.NewPCG(seed, 4))
	m := &Model{Offset: 500 * r.NormFloat64()}
	var start []float64
	demands := make([]float64, clients)
	for i := range demands {
		demands[i] = 5 + 30*r.Float64()
		m.Equal("served", 1)
	}
	for range sites {
		open := m.Binary("open", 300+300*r.Float64())
		capacity := m.AtMost("capacity", 0, Term{open, -(40 + 50*r.Float64()) * float64(clients) / float64(sites)})
		start = append(start, 1)
		for i, demand := range demands {
			share := m.Continuous("share", 0, Inf, 10*demand*r.Float64())
			m.AddTerm(Row(i), share, 1)
			m.AddTerm(capacity, share, demand)
			start = append(start, 1/float64(sites))
		}
	}
	return m, start
}
