package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
)

func solve(t testing.TB, m *Model, o Options, want Status) Solution {
	t.Helper()
	testenv.Program(t, "cbc")
	s, err := Solve(t.Context(), m, o)
	if err != nil || s.Status != want {
		t.Fatalf("got %v with value %g and error %v, want %v", s.Status, s.Value, err, want)
	}
	return s
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

// The Wyndor Glass problem of Hillier and Lieberman, with its last row stated in each sense.
func TestTextbookDuals(t *testing.T) {
	for _, c := range []struct {
		add  func(*Model, string, float64, ...Term) Row
		sign float64
	}{{(*Model).AtMost, 1}, {(*Model).AtLeast, -1}, {(*Model).Equal, 1}, {(*Model).Equal, -1}} {
		m := &Model{Offset: 100}
		x, y := m.Continuous("doors", 0, Inf, -3), m.Continuous("windows", 0, Inf, -5)
		m.AtMost("plant 1", 4, Term{x, 1})
		m.AtMost("plant 2", 12, Term{y, 1}, Term{y, 1})
		c.add(m, "plant 3", 18*c.sign, Term{x, 3 * c.sign}, Term{y, 2 * c.sign})
		s := solve(t, m, Options{}, Optimal)
		if !near(s.Value, 64) || s.Bound != s.Value || !slices.EqualFunc(s.Values, []float64{2, 6}, near) ||
			!slices.EqualFunc(s.Duals, []float64{0, -1.5, -c.sign}, near) {
			t.Errorf("got %+v", s)
		}
	}
}

func TestFullPrecision(t *testing.T) {
	var m Model
	m.AtLeast("", math.Pi, Term{m.Continuous("", 0, Inf, math.E), math.Sqrt2})
	s := solve(t, &m, Options{}, Optimal)
	if math.Abs(s.Values[0]-math.Pi/math.Sqrt2) > 1e-14 || math.Abs(s.Duals[0]-math.E/math.Sqrt2) > 1e-14 {
		t.Errorf("got %v and the dual %v", s.Values, s.Duals)
	}
}

// covering returns a feasible and bounded LP whose variables are all from 0 to Inf.
func covering(r *rand.Rand, vars, rows int) *Model {
	m := new(Model)
	for i := range rows {
		row := []func(string, float64, ...Term) Row{m.AtLeast, m.Equal, m.AtMost}[i%3]("", 1+9*r.Float64())
		m.AddTerm(row, m.Continuous("", 0, Inf, 100), 1)
	}
	addColumns(r, m, vars-rows)
	return m
}

func addColumns(r *rand.Rand, m *Model, count int) {
	for range count {
		v := m.Continuous("", 0, Inf, 1+9*r.Float64())
		for range 6 {
			m.AddTerm(Row(r.IntN(len(m.rows))), v, 0.5+r.Float64())
		}
	}
}

func TestStrongDualityAsTheModelGrows(t *testing.T) {
	for seed := range uint64(5) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := covering(r, 30, 12)
		var warm *Basis
		for round := range 5 {
			s := solve(t, m, Options{Warm: warm}, Optimal)
			dual := 0.0
			for i, row := range m.rows {
				dual += s.Duals[i] * row.limit
			}
			if !near(dual, s.Value) || s.Basis == nil {
				t.Fatalf("seed %d round %d: primal %v, dual %v, basis %v", seed, round, s.Value, dual, s.Basis)
			}
			for i, c := range m.columns {
				reduced := c.cost
				for _, e := range c.entries {
					reduced -= s.Duals[e.row] * e.coef
				}
				if reduced < -1e-7 {
					t.Fatalf("seed %d round %d: variable %d has the reduced cost %g", seed, round, i, reduced)
				}
			}
			warm = s.Basis
			if round != 1 {
				addColumns(r, m, 10)
			}
			if round > 0 {
				m.AtMost("", slices.Max(s.Values)/2, Term{Var(12 + r.IntN(18)), 1})
				m.SetLimit(0, 10*r.Float64())
				m.SetCost(15, r.Float64())
			}
		}
	}
}
