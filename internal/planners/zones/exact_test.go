package zones_test

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/planners/zones"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/testenv"
)

var instances = flag.Int("instances", 6, "how many small instances to solve by enumeration")

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(a, b, 1) }

func solved(t *testing.T, model *solver.Model, options solver.Options) float64 {
	t.Helper()
	s, err := solver.Solve(t.Context(), model, options)
	if err != nil || s.Status != solver.Optimal {
		t.Fatal(s.Status, err)
	}
	return s.Value
}

func TestSlowBothMethodsAgainstEnumeration(t *testing.T) {
	testenv.Slow(t)
	testenv.Program(t, "cbc")
	for number := range *instances {
		s := grid(t, number, "method=exact", "gap=0", "iterations=3000")
		setup := s.Setup(s.Seed)
		planner := setup.Controller.(zones.Planner)
		model := planner.Enumerated(setup, 12)
		relaxed, optimum := solved(t, model, solver.Options{Relax: true}), solved(t, model, solver.Options{})
		f, err := planner.Generate(t.Context(), setup)
		columns, _ := model.Size()
		t.Logf("%d: %+v; of all %d, relaxed %.6f and optimum %.6f, which the search is %.2f%% above", number, f, columns, relaxed, optimum, 100*(f.Search/optimum-1))
		if err != nil || !near(f.Relaxed, relaxed) || f.Search > 1.03*optimum || f.Search < optimum*(1-1e-6) {
			t.Errorf("%d: %+v and %v; want a relaxation of %v, and a search within 3%% of %v", number, f, err, relaxed, optimum)
		}
		if o := planned(t, s).Objective; !o.HasBound || o.Bound > optimum*(1+1e-6) || o.Value > f.Search*(1+1e-9) || near(o.Bound, o.Value) && !near(o.Value, optimum) {
			t.Errorf("%d: exact gives %v, and the optimum is %v", number, o, optimum)
		}
	}
}

func TestTheModelHasTheOptimum(t *testing.T) {
	testenv.Program(t, "cbc")
	s := corridor(t, twoZones, "rates=[10/min]")
	model, err := planners.Model(t.Context(), s.Setup(1))
	if err != nil {
		t.Fatal(err)
	}
	if got := solved(t, model, solver.Options{}); !near(got, inTurn) {
		t.Errorf("its optimum is %v, want %v", got, inTurn)
	}
}

// anaheim keeps one in some number of the case's 80 zones.
func anaheim(t testing.TB, oneIn int) string {
	t.Helper()
	path := testenv.Shared(t, "cases/anaheim-zones.yaml")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	count := -1
	kept := regexp.MustCompile(`  - \{node: \d+, vehicles: \d+\}\n`).ReplaceAllStringFunc(string(text), func(line string) string {
		if count++; count%oneIn != 0 {
			return ""
		}
		return line
	})
	smaller := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(smaller, []byte(strings.ReplaceAll(kept, "../data", filepath.ToSlash(filepath.Join(filepath.Dir(path), "../data")))), 0o666); err != nil {
		t.Fatal(err)
	}
	return smaller
}

func TestSlowTheSearchIsNoWorseThanColumnGenerationOnTwentyZones(t *testing.T) {
	testenv.Slow(t)
	testenv.Program(t, "cbc")
	setup := load(t, anaheim(t, 4), "iterations=20000").Setup(1)
	f, err := setup.Controller.(zones.Planner).Generate(t.Context(), setup)
	if t.Logf("%+v", f); err != nil || f.Search > f.OwnInteger*(1+1e-9) || f.Search < f.Relaxed {
		t.Errorf("%+v, %v", f, err)
	}
}
