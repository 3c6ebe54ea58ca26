package solver

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteMPS writes the model in free MPS format. Variable 7, named "flow a>b", becomes x7_flow_a_b, and rows start with r.
// Offset is the negated right-hand side of the objective row, as CBC, CPLEX, Gurobi and HiGHS read it.
func (m *Model) WriteMPS(w io.Writer) error {
	if err := cmp.Or(m.validate(), m.contradiction(false)); err != nil {
		return err
	}
	return m.writeMPS(w, true, false)
}

// mpsWriter leaves errors to the Flush of its bufio.Writer, which keeps the first.
type mpsWriter struct {
	out        *bufio.Writer
	vars, rows []string
}

// writeMPS without names calls variables and rows by their numbers alone, as the files of starts and bases do.
func (m *Model) writeMPS(to io.Writer, named, relax bool) error {
	w := mpsWriter{bufio.NewWriterSize(to, 1<<16), make([]string, len(m.columns)), make([]string, len(m.rows))}
	label := func(letter string, i int, name string) string {
		if !named || name == "" {
			return letter + strconv.Itoa(i)
		}
		return letter + strconv.Itoa(i) + "_" + sanitize(name)
	}
	w.text("NAME " + sanitize(cmp.Or(m.Name, "model")) + " FREE\nROWS\n N cost\n")
	for i, r := range m.rows {
		w.rows[i] = label("r", i, r.name)
		w.text(" " + string(r.sense) + " " + w.rows[i] + "\n")
	}
	for i, c := range m.columns {
		w.vars[i] = label("x", i, c.name)
	}
	w.columns(m, relax)
	w.text("RHS\n")
	if m.Offset != 0 {
		w.record("rhs", "cost", -m.Offset)
	}
	for i, r := range m.rows {
		if r.limit != 0 {
			w.record("rhs", w.rows[i], r.limit)
		}
	}
	w.text("BOUNDS\n")
	for i := range m.columns {
		w.bounds(w.vars[i], &m.columns[i], relax)
	}
	w.text("ENDATA\n")
	return w.out.Flush()
}

func (w mpsWriter) columns(m *Model, relax bool) {
	markers := map[bool]string{true: " marker 'MARKER' 'INTORG'\n", false: " marker 'MARKER' 'INTEND'\n"}
	w.text("COLUMNS\n")
	integers := false
	for i, c := range m.columns {
		if !relax && c.integer != integers {
			integers = c.integer
			w.text(markers[integers])
		}
		// A variable exists only if it has a line here.
		if c.cost != 0 || len(c.entries) == 0 {
			w.record(w.vars[i], "cost", c.cost)
		}
		for _, e := range c.entries {
			w.record(w.vars[i], w.rows[e.row], e.coef)
		}
	}
	if integers {
		w.text(markers[false])
	}
}

// bounds always states both bounds of an integer, because solvers differ on what they are by default.
func (w mpsWriter) bounds(name string, c *column, relax bool) {
	lower, upper := c.bounds(relax)
	integer := c.integer && !relax
	switch {
	case lower == upper:
		w.record("FX bound", name, lower)
		return
	case lower <= -huge && upper >= huge:
		w.text(" FR bound " + name + "\n")
		return
	case lower <= -huge:
		w.text(" MI bound " + name + "\n")
	case lower != 0 || integer:
		w.record("LO bound", name, lower)
	}
	if upper < huge {
		w.record("UP bound", name, upper)
	} else if integer {
		w.text(" PL bound " + name + "\n")
	}
}

func (w mpsWriter) text(s string) { _, _ = w.out.WriteString(s) }

func (w mpsWriter) record(first, second string, x float64) {
	if math.Abs(x) >= huge {
		x = math.Copysign(1e30, x) // infinity in MPS
	}
	line := append(w.out.AvailableBuffer(), ' ')
	line = append(append(line, first...), ' ')
	line = append(append(line, second...), ' ')
	_, _ = w.out.Write(append(strconv.AppendFloat(line, x+0, 'g', -1, 64), '\n'))
}

// sanitize keeps what every reader of MPS takes in a name.
func sanitize(name string) string {
	const longest = 48
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, name)
	return name[:min(len(name), longest)]
}
