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
