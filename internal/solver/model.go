// Package solver builds linear and mixed-integer programmes and solves them with COIN-OR CBC,
// which it runs as the executable cbc. Every answer is checked against the model before it is returned.
package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Var is a variable of a Model. Variables count from 0 in the order that they were added.
type Var int32

// Row is a constraint of a Model. Rows count from 0 in the order that they were added.
type Row int32

// Term is a multiple of a variable.
type Term struct {
	Var  Var
	Coef float64
}

// Inf is the bound or limit that does not bind.
var Inf = math.Inf(1)

// Model is a programme that minimizes Offset plus the sum of each variable times its cost.
// The zero value is an empty model. Names appear only in WriteMPS and in errors, and may be any text.
// Solve and WriteMPS only read a model, so several may run on it at once.
type Model struct {
	Name   string
	Offset float64

	columns []column
	rows    []constraint
}

type column struct {
	name               string
	lower, upper, cost float64
	integer            bool
	entries            []entry // sorted by row, one for each
}

type entry struct {
	row  Row
	coef float64
}

// sense is a row's letter in MPS.
type sense byte

const (
	atMost  sense = 'L'
	atLeast sense = 'G'
	equal   sense = 'E'
)

type constraint struct {
	name  string
	sense sense
	limit float64
}

// Continuous adds a variable that takes any value from lower to upper. They may be -Inf and Inf.
func (m *Model) Continuous(name string, lower, upper, cost float64) Var {
	m.columns = append(m.columns, column{name: name, lower: lower, upper: upper, cost: cost})
	return Var(len(m.columns) - 1)
}

// Integer adds a variable that takes any whole value from lower to upper.
func (m *Model) Integer(name string, lower, upper, cost float64) Var {
	v := m.Continuous(name, lower, upper, cost)
	m.columns[v].integer = true
	return v
}

// Binary adds a variable that is 0 or 1.
func (m *Model) Binary(name string, cost float64) Var { return m.Integer(name, 0, 1, cost) }

// AtMost adds the row: sum of terms <= limit. Its dual is never positive.
func (m *Model) AtMost(name string, limit float64, terms ...Term) Row {
	return m.addRow(constraint{name, atMost, limit}, terms)
}

// AtLeast adds the row: sum of terms >= limit. Its dual is never negative.
func (m *Model) AtLeast(name string, limit float64, terms ...Term) Row {
	return m.addRow(constraint{name, atLeast, limit}, terms)
}

// Equal adds the row: sum of terms = limit.
func (m *Model) Equal(name string, limit float64, terms ...Term) Row {
	return m.addRow(constraint{name, equal, limit}, terms)
}

func (m *Model) addRow(c constraint, terms []Term) Row {
	row := Row(len(m.rows))
	m.rows = append(m.rows, c)
	for _, t := range terms {
		m.AddTerm(row, t.Var, t.Coef)
	}
	return row
}

// AddTerm adds coef times v to a row. Terms of the same variable add up.
// Like every method here, it panics on a Var or Row that the model does not have.
func (m *Model) AddTerm(row Row, v Var, coef float64) {
	if row < 0 || int(row) >= len(m.rows) {
		panic(fmt.Sprintf("solver: the model has no row %d", row))
	}
	c := &m.columns[v]
	i, found := slices.BinarySearchFunc(c.entries, row, func(e entry, row Row) int { return cmp.Compare(e.row, row) })
	if found {
		c.entries[i].coef += coef
	} else {
		c.entries = slices.Insert(c.entries, i, entry{row, coef})
	}
}

// SetBounds replaces the bounds of a variable.
func (m *Model) SetBounds(v Var, lower, upper float64) {
	m.columns[v].lower, m.columns[v].upper = lower, upper
}

// SetCost replaces the cost of a variable.
func (m *Model) SetCost(v Var, cost float64) { m.columns[v].cost = cost }

// SetLimit replaces the right-hand side of a row.
func (m *Model) SetLimit(row Row, limit float64) { m.rows[row].limit = limit }

// Size returns the numbers of variables and rows.
func (m *Model) Size() (vars, rows int) { return len(m.columns), len(m.rows) }

func (m *Model) hasIntegers() bool {
	return slices.ContainsFunc(m.columns, func(c column) bool { return c.integer })
}

// bounds returns the least and greatest value that the variable can take.
func (c *column) bounds(relax bool) (lower, upper float64) {
	if c.integer && !relax {
		return math.Ceil(c.lower - 1e-9), math.Floor(c.upper + 1e-9)
	}
	return c.lower, c.upper
}

// bounds returns the least and greatest sum that the row allows.
func (r constraint) bounds() (lower, upper float64) {
	switch r.sense {
	case atMost:
		return -Inf, r.limit
	case atLeast:
		return r.limit, Inf
	}
	return r.limit, r.limit
}
