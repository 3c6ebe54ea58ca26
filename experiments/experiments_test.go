package experiments

import (
	"path/filepath"
	"testing"

	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/testenv"
)

// Each file of variants lies in a folder that has the name of its scenario.
func TestSlowEveryExperimentLoadsWithTheSameDrivers(t *testing.T) {
	testenv.Slow(t)
	t.Setenv("EVACSIM_DATA", testenv.Shared(t, "data"))
	paths, _ := filepath.Glob("*/*/*.yaml")
	if len(paths) < 6 {
		t.Fatalf("found only %v", paths)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			variants, _, err := comparison.ReadVariants(path)
			if err != nil {
				t.Fatal(err)
			}
			c, err := comparison.Load(filepath.Dir(path)+".yaml", scenarios.Options{}, variants)
			if err != nil {
				t.Fatal(err)
			}
			if len(c.Entries) != len(variants) || len(c.Cautions) > 0 {
				t.Errorf("%d entries of %d variants, with %q", len(c.Entries), len(variants), c.Cautions)
			}
		})
	}
}
