package solver

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// answer is what CBC claims.
type answer struct {
	status        Status
	verdict       string
	value         float64
	values, duals []float64
}

// read turns CBC's files into a Solution, or says why they cannot be right. Late is whether time ran out first.
func (a attempt) read(dir string, log *transcript, late bool) (Solution, error) {
	var claim answer
	if err := claim.readVerdict(filepath.Join(dir, verdictFile)); err != nil {
		return Solution{}, err
	}
	// CBC takes a step that it had to cut short for proof that there is no solution, or no better one.
	if late {
		claim.status = Stopped
	}
	switch {
	case claim.status == Stopped && !late && !log.outOfTime:
		return Solution{}, fmt.Errorf("it gave up with %q", claim.verdict)
	case claim.status == Infeasible:
		return infeasible(), nil
	case claim.status == Unbounded:
		return unbounded(), nil
	}
	if err := claim.readNumbers(filepath.Join(dir, solutionFile), a.model); err != nil {
		return Solution{}, err
	}
	values, err := a.model.accept(claim.values, a.Relax)
	if err != nil {
		return Solution{}, fmt.Errorf("in its solution %w", err)
	}
	value, size := a.model.objective(values)
	s := Solution{Status: claim.status, Value: value, Bound: value, Values: values}
	slack := tolerance * (1 + size)
	switch {
	case s.Status == Stopped:
		s.Bound = log.bound()
	case !(math.Abs(value-claim.value) <= 10*slack):
		return s, fmt.Errorf("it gave the value %g for a solution that costs %g", claim.value, value)
	case a.Relax:
		if err := a.model.certify(values, claim.duals); err != nil {
			return s, err
		}
		s.Duals, s.Basis = claim.duals, a.readBasis(dir)
		return s, nil
	case log.gap > 0:
		s.Bound = value - log.gap
	case strings.Contains(claim.verdict, "gap") && a.Gap > 0:
		s.Bound = log.bound()
	}
	if a.known.Value <= s.Value {
		s.Value, s.Values = a.known.Value, a.known.Values
	}
	if s.Bound > s.Value+slack {
		return s, fmt.Errorf("it gave the bound %g, though a solution costs %g", s.Bound, s.Value)
	}
	s.Bound = min(s.Bound, s.Value)
	return s, nil
}

// readVerdict takes only the first line of the text solution, whose numbers have 8 digits.
func (c *answer) readVerdict(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return errors.New("it wrote no solution")
	}
	defer f.Close()
	line, _ := bufio.NewReader(f).ReadSlice('\n')
	c.verdict, _, _ = strings.Cut(strings.TrimSpace(string(line)), " - objective value")
	switch first, _, _ := strings.Cut(c.verdict, " "); {
	case first == "Optimal":
		c.status = Optimal
	case first == "Stopped":
		c.status = Stopped
	case first == "Infeasible", c.verdict == "Integer infeasible":
		c.status = Infeasible
	case first == "Unbounded":
		c.status = Unbounded
	default:
		return fmt.Errorf("its solution starts with %.80q", c.verdict)
	}
	return nil
}

// readNumbers reads the file of saveSolution: the counts of rows and variables as 32-bit integers, then as doubles
// the objective, the rows' sums, their duals, the variables' values and their reduced costs.
func (c *answer) readNumbers(path string, m *Model) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return errors.New("it saved no solution")
	}
	vars, rows := m.Size()
	order := binary.NativeEndian
	if len(data) != 16*(1+rows+vars) || int(order.Uint32(data)) != rows || int(order.Uint32(data[4:])) != vars {
		return fmt.Errorf("its solution of %d bytes is not for %d variables and %d rows", len(data), vars, rows)
	}
	doubles := func(from, count int) []float64 {
		xs := make([]float64, count)
		for i := range xs {
			xs[i] = math.Float64frombits(order.Uint64(data[8*(1+from+i):]))
		}
		return xs
	}
	c.value, c.duals, c.values = doubles(0, 1)[0], doubles(1+rows, rows), doubles(1+2*rows, vars)
	return nil
}

// readBasis gives a Basis without a file, which starts cold, if CBC wrote none.
func (a attempt) readBasis(dir string) *Basis {
	b := new(Basis)
	b.vars, b.rows = a.model.Size()
	b.file, _ = os.ReadFile(filepath.Join(dir, basisFile))
	return b
}
