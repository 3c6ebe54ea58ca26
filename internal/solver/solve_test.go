package solver

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
)

func TestCornerCases(t *testing.T) {
	for name, c := range map[string]struct {
		build  func(m *Model)
		status Status
		value  float64
	}{
		"empty":               {func(m *Model) { m.Offset = 3; m.AtMost("", 1) }, Optimal, 3},
		"no rows":             {func(m *Model) { m.Continuous("", -4, -2, -1) }, Optimal, 2},
		"integer and no rows": {func(m *Model) { m.Integer("", -4.5, 7.5, -1); m.Equal("", 0) }, Optimal, -7},
		"empty row fails":     {func(m *Model) { m.Continuous("", 0, Inf, -1); m.AtLeast("", 1) }, Infeasible, Inf},
		"crossed bounds":      {func(m *Model) { m.Continuous("", 2, 1, 0) }, Infeasible, Inf},
		"no whole value":      {func(m *Model) { m.Integer("", 0.2, 0.8, 0) }, Infeasible, Inf},
		"infinite limit":      {func(m *Model) { m.AtMost("", Inf, Term{m.Continuous("", 0, 5, -1), 1}) }, Optimal, -5},
		"integer above one":   {func(m *Model) { m.AtMost("", 9, Term{m.Integer("", 0, Inf, -1), 2}) }, Optimal, -4},
		"free integer":        {func(m *Model) { m.AtLeast("", -9, Term{m.Integer("", -Inf, Inf, 1), 2}) }, Optimal, -4},
		"no lower bound":      {func(m *Model) { m.AtLeast("", -9, Term{m.Continuous("", -Inf, -1, 1), 2}) }, Optimal, -4.5},
		"infeasible LP":       {func(m *Model) { m.AtLeast("", 3, Term{m.Continuous("", 0, 1, 1), 2}) }, Infeasible, Inf},
		"odd sum of evens": {func(m *Model) {
			m.Equal("", 3, Term{m.Integer("", 0, 9, 1), 2}, Term{m.Integer("", 0, 9, 1), 2})
		}, Infeasible, Inf},
		"unbounded LP":      {func(m *Model) { m.AtLeast("", 1, Term{m.Continuous("", 0, Inf, -1), 1}) }, Unbounded, -Inf},
		"unbounded integer": {func(m *Model) { m.AtLeast("", 1, Term{m.Integer("", 0, Inf, -1), 1}) }, Unbounded, -Inf},
		"unbounded outside the rows": {func(m *Model) {
			m.Continuous("", 0, Inf, -1)
			m.Equal("", 3, Term{m.Continuous("", 0, 9, 1), 2}, Term{m.Continuous("", 0, 9, 1), 1})
		}, Unbounded, -Inf},
		"a ray but no solution": {func(m *Model) {
			m.Continuous("", 0, Inf, -1)
			m.Equal("", 3, Term{m.Integer("", 0, 9, 1), 2})
		}, Infeasible, Inf},
		"big M": {func(m *Model) {
			m.AtMost("", 0, Term{m.Continuous("", 1, 2, 0), 1}, Term{m.Binary("", 10), -1e8})
		}, Optimal, 10},
	} {
		t.Run(name, func(t *testing.T) {
			var m Model
			c.build(&m)
			s := solve(t, &m, Options{}, c.status)
			if s.Value != c.value || s.Bound != c.value || (s.Values != nil) != (c.status == Optimal) {
				t.Errorf("got %+v, want the value %v", s, c.value)
			}
		})
	}
}

func TestInvalidInputIsNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Model, *Options){
		`cost of variable 0 "flow" is NaN`:     func(m *Model, _ *Options) { m.SetCost(0, math.NaN()) },
		`bound of variable 0 "flow" is NaN`:    func(m *Model, _ *Options) { m.SetBounds(0, 0, math.NaN()) },
		`limit of row 0 "road" is NaN`:         func(m *Model, _ *Options) { m.SetLimit(0, math.NaN()) },
		`"flow" in row 0 "road" is +Inf`:       func(m *Model, _ *Options) { m.AddTerm(0, 0, Inf) },
		"1 variables, but its start has 2":     func(_ *Model, o *Options) { o.Start = []float64{0, 0} },
		"the gap is -1, but must be 0 or more": func(_ *Model, o *Options) { o.Gap = -1 },
	} {
		var m Model
		var o Options
		m.AtMost("road", 1, Term{m.Binary("flow", 1), 1})
		spoil(&m, &o)
		if _, err := Solve(t.Context(), &m, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestExportTakesAnyNames(t *testing.T) {
	m := &Model{Name: "Río\nENDATA", Offset: 10}
	x, y := m.Integer("a b", 0, Inf, -1), m.Continuous("a b", -Inf, 0.25, -1)
	m.Binary(strings.Repeat("*", 500), 0)
	m.AtMost("", 7, Term{x, 1}, Term{y, 1}, Term{x, 1})
	var got strings.Builder
	if err := m.WriteMPS(&got); err != nil {
		t.Fatal(err)
	}
	want := strings.ReplaceAll(`NAME R_o_ENDATA FREE
ROWS
 N cost
 L r0
COLUMNS
 marker 'MARKER' 'INTORG'
 x0_a_b cost -1
 x0_a_b r0 2
 marker 'MARKER' 'INTEND'
 x1_a_b cost -1
 x1_a_b r0 1
 marker 'MARKER' 'INTORG'
 LONG cost 0
 marker 'MARKER' 'INTEND'
RHS
 rhs cost -10
 rhs r0 7
BOUNDS
 LO bound x0_a_b 0
 PL bound x0_a_b
 MI bound x1_a_b
 UP bound x1_a_b 0.25
 LO bound LONG 0
 UP bound LONG 1
ENDATA
`, "LONG", "x2"+strings.Repeat("_", 49))
	if got.String() != want {
		t.Fatalf("got\n%s", &got)
	}
	path := filepath.Join(t.TempDir(), "export.mps")
	if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command(testenv.Program(t, "cbc"), path, "-solve").Output(); err != nil || !strings.Contains(string(out), " 6.75000000") {
		t.Errorf("want 10 - 3 - 0.25, got %v\n%s", err, out)
	}
}

func TestMissingSolverSaysHowToInstallIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Solve(t.Context(), knapsack(1, 3, 1), Options{})
	for _, err := range []error{err, Find()} {
		if err == nil || !strings.Contains(err.Error(), "apt install coinor-cbc") || !strings.Contains(err.Error(), "method: search") {
			t.Errorf("got %v", err)
		}
	}
}
