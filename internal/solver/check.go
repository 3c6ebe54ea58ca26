package solver

import (
	"fmt"
	"math"
)

const (
	// tolerance is how far a point may break a bound or a row, relative to the size of the numbers in it.
	// It is ten times what CBC allows itself.
	tolerance = 1e-6
	// huge is where CBC starts to take numbers as infinite, or aborts on them.
	huge = 1e20
)

// validate reports the first number that no solver could use.
func (m *Model) validate() error {
	usable := func(x float64) bool { return math.Abs(x) < huge }
	bad := func(x float64, format string, args ...any) error {
		return fmt.Errorf("model %q: %s is %g, but must be a number of a size below %g", m.Name, fmt.Sprintf(format, args...), x, huge)
	}
	if !usable(m.Offset) {
		return bad(m.Offset, "the offset")
	}
	for i, r := range m.rows {
		if math.IsNaN(r.limit) {
			return bad(r.limit, "the limit of row %d %q", i, r.name)
		}
	}
	for i, c := range m.columns {
		if math.IsNaN(c.lower) || math.IsNaN(c.upper) {
			return bad(math.NaN(), "a bound of variable %d %q", i, c.name)
		}
		if !usable(c.cost) {
			return bad(c.cost, "the cost of variable %d %q", i, c.name)
		}
		for _, e := range c.entries {
			if !usable(e.coef) {
				return bad(e.coef, "the coefficient of variable %d %q in row %d %q", i, c.name, e.row, m.rows[e.row].name)
			}
		}
	}
	return nil
}

// contradiction reports a variable or row that no value satisfies, which MPS has no way to state.
func (m *Model) contradiction(relax bool) error {
	empty := func(lower, upper float64) bool { return lower > upper || lower >= huge || upper <= -huge }
	for i, c := range m.columns {
		if empty(c.bounds(relax)) {
			return fmt.Errorf("model %q: variable %d %q can take no value from %g to %g", m.Name, i, c.name, c.lower, c.upper)
		}
	}
	for i, r := range m.rows {
		if empty(r.bounds()) {
			return fmt.Errorf("model %q: no sum can meet the limit %g of row %d %q", m.Name, r.limit, i, r.name)
		}
	}
	return nil
}

// plainlyInfeasible finds the cases that CBC cannot read or gives up on: contradictions, and rows without terms.
func (m *Model) plainlyInfeasible(relax bool) bool {
	used := make([]bool, len(m.rows))
	for _, c := range m.columns {
		for _, e := range c.entries {
			used[e.row] = used[e.row] || e.coef != 0
		}
	}
	for i, r := range m.rows {
		if lower, upper := r.bounds(); !used[i] && !within(0, lower, upper, tolerance/10) {
			return true
		}
	}
	return m.contradiction(relax) != nil
}

// accept returns a copy of a feasible point with its integers made whole and its values inside their bounds,
// or else the first rule that the point breaks.
func (m *Model) accept(point []float64, relax bool) ([]float64, error) {
	values := make([]float64, len(m.columns))
	sums, sizes := make([]float64, len(m.rows)), make([]float64, len(m.rows))
	for i, c := range m.columns {
		x := point[i]
		if c.integer && !relax {
			x = math.Round(x)
			if math.Abs(x-point[i]) > 10*tolerance {
				return nil, fmt.Errorf("integer variable %d %q is %g", i, c.name, point[i])
			}
		}
		lower, upper := c.bounds(relax)
		if !(math.Abs(x) < huge) || !within(x, lower, upper, tolerance*max(1, math.Abs(x))) {
			return nil, fmt.Errorf("variable %d %q is %g, outside %g to %g", i, c.name, x, c.lower, c.upper)
		}
		values[i] = min(max(x, lower), upper) + 0 // adding 0 turns -0 into 0
		for _, e := range c.entries {
			term := e.coef * x
			sums[e.row] += term
			if c.integer && !relax {
				term *= 1e-3 // whole numbers carry no error of their own
			}
			sizes[e.row] += math.Abs(term)
		}
	}
	for i, r := range m.rows {
		if lower, upper := r.bounds(); !within(sums[i], lower, upper, tolerance*(1+sizes[i])) {
			return nil, fmt.Errorf("row %d %q sums to %g against a limit of %g", i, r.name, sums[i], r.limit)
		}
	}
	return values, nil
}

func within(x, lower, upper, slack float64) bool { return x >= lower-slack && x <= upper+slack }

// objective returns the value of a point, and the sum of the sizes of its parts, to which its error is proportional.
func (m *Model) objective(values []float64) (value, size float64) {
	for i, c := range m.columns {
		value += c.cost * values[i]
		size += math.Abs(c.cost * values[i])
	}
	return value + m.Offset, size + math.Abs(m.Offset)
}

// certify checks by duality that a feasible point of the relaxation is optimal. It clears duals that have
// the wrong sign, which rounding leaves behind, so that they give a valid bound.
func (m *Model) certify(values, duals []float64) error {
	value, size := m.objective(values)
	bound := m.Offset
	for i, r := range m.rows {
		if r.sense == atMost && duals[i] > 0 || r.sense == atLeast && duals[i] < 0 || math.Abs(r.limit) >= huge {
			duals[i] = 0
		}
		if duals[i] != 0 {
			bound += duals[i] * r.limit
		}
	}
	for i, c := range m.columns {
		reduced, scale := c.cost, 1+math.Abs(c.cost)
		for _, e := range c.entries {
			reduced -= duals[e.row] * e.coef
			scale += math.Abs(duals[e.row] * e.coef)
		}
		switch {
		case math.Abs(reduced) <= 10*tolerance*scale:
			bound += reduced * values[i]
		case reduced > 0:
			bound += reduced * c.lower
		default:
			bound += reduced * c.upper
		}
	}
	if !(math.Abs(value-bound) <= 10*tolerance*(1+size)) {
		return fmt.Errorf("its duals prove %g, but its solution costs %g", bound, value)
	}
	return nil
}
