package cli

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
)

func output(t *testing.T, args ...string) string {
	t.Helper()
	var out bytes.Buffer
	if status := Main(args, &out, &out); status != 0 {
		t.Fatalf("%v: exit status %d: %s", args, status, &out)
	}
	return out.String()
}

func TestSlowEveryPublicNetworkRuns(t *testing.T) {
	testenv.Slow(t)
	for _, pattern := range []string{"tntp/*/*_net.tntp", "gmns/*", "roads/*/*"} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data"), pattern))
		if len(paths) == 0 {
			testenv.Missing(t, "../shared/data/"+pattern)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				// Few enough for Braess's links, which pass one vehicle an hour.
				const vehicles = "30"
				scenario := filepath.Join(t.TempDir(), "s.yaml")
				output(t, "init", path, "-o", scenario, "--vehicles", vehicles)
				bare, _ := run(t, path, "--vehicles", vehicles, "--no-report")
				written, _ := run(t, scenario, "--no-report")
				if bare.Vehicles.Arrived != 30 || written.Vehicles != bare.Vehicles || *written.MeanTravel != *bare.MeanTravel {
					t.Errorf("bare %+v, from a scenario %+v", bare.Vehicles, written.Vehicles)
				}
				doubted := strings.Contains(output(t, "inspect", path), "contradict the coordinates")
				if name := filepath.Base(path); doubted != strings.Contains("Lima Freeway_Interchange SiouxFalls_net.tntp Anaheim_net.tntp", name) {
					t.Errorf("a warning of lengths: %v", doubted)
				}
			})
		}
	}
}
