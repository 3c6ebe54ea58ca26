package comparison

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

func TestEachSeedDrawsItsOwnSUMOFlows(t *testing.T) {
	path := filepath.Join(filepath.Dir(plantest.Write(t, "", plantest.RandomFlow...)), plantest.RandomFlow[0])
	c, err := Load(path, scenarios.Options{}, []Variant{{Name: "meso", Settings: []scenarios.Override{scenarios.ParseOverride("mode=meso")}}})
	if err != nil {
		t.Fatal(err)
	}
	var got, want []int
	if err := c.Run(t.Context(), 4, 2, func(_ *Entry, s *summary) { got = append(got, s.Vehicles.Total) }); err != nil {
		t.Fatal(err)
	}
	for seed := range 4 {
		alone, err := scenarios.Load(path, scenarios.Options{Overrides: []scenarios.Override{scenarios.ParseOverride("seed=" + strconv.Itoa(1+seed))}})
		if err != nil {
			t.Fatal(err)
		}
		vehicles := len(alone.Setup(alone.Seed).Trips)
		want = append(want, vehicles, vehicles)
	}
	if !slices.Equal(got, want) || slices.Min(want) == slices.Max(want) {
		t.Errorf("the runs have %v vehicles, and single runs of those seeds %v", got, want)
	}
}

func TestAPlannersWarningsAreToldOnce(t *testing.T) {
	path := plantest.Write(t, plantest.Corridor+"mode: meso\ndemand: [{node: 1, vehicles: 20}]\nshelters: [{node: 4}]\nplanner: {name: zone-schedule, horizon: 2min, iterations: 8}")
	c, err := Load(path, scenarios.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	} else if err := c.Run(t.Context(), 2, 1, func(*Entry, *summary) {}); err != nil {
		t.Fatal(err)
	}
	if len(c.Cautions) != 1 || !strings.HasPrefix(c.Cautions[0], `the planner of "zone-schedule" warns, for seed 1: the horizon of 2 min is too short for 20 vehicles`) {
		t.Errorf("the cautions are %q", c.Cautions)
	}
}

func TestAGuessedEncodingOfVariantsIsAWarning(t *testing.T) {
	for name, warns := range map[string]int{"caf\xe9": 1, "café": 0} {
		variants, warnings, err := ReadVariants(plantest.Write(t, "variants: [{name: "+name+"}]"))
		if err != nil || variants[0].Name != "café" || len(warnings) != warns {
			t.Errorf("%q gives %v, %q and %v", name, variants, warnings, err)
		}
	}
}

func TestAVariantsPlanMayNameAVariable(t *testing.T) {
	folder, file := t.TempDir(), plantest.Write(t, `variants: [{name: a, plan: "${PLANS}/a.json"}]`)
	t.Setenv("PLANS", folder)
	if variants, _, err := ReadVariants(file); err != nil || filepath.Clean(variants[0].Plan) != filepath.Join(folder, "a.json") {
		t.Errorf("got %v and %v", variants, err)
	}
	t.Setenv("PLANS", "")
	if _, _, err := ReadVariants(file); err == nil || !strings.Contains(err.Error(), "the environment variable PLANS is not set") {
		t.Errorf("got %v", err)
	}
}
