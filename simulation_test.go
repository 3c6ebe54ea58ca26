package evacsim_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/evacsim/evacsim"
)

// written finishes a simulation, and returns its files by name, less the time that it took.
func written(t *testing.T, s *evacsim.Simulation) map[string]string {
	folder, files := t.TempDir(), map[string]string{}
	result, err := s.Finish(t.Context())
	if err == nil {
		err = result.Write(folder)
	}
	entries, _ := os.ReadDir(folder)
	if err != nil || len(entries) == 0 {
		t.Errorf("no results: %v", err)
	}
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(folder, entry.Name()))
		files[entry.Name()] = regexp.MustCompile(`"wall_s": .*`).ReplaceAllString(string(content), "")
	}
	return files
}

func TestPausesAndForksChangeNoFile(t *testing.T) {
	for _, mode := range []string{"micro", "meso", "hybrid"} {
		t.Run(mode, func(t *testing.T) {
			scenario, err := evacsim.Load("demo", "demand.0.vehicles=300", "departure={curve: uniform, over: 3min}", "mode="+mode)
			if err != nil {
				t.Fatal(err)
			}
			want, original := written(t, scenario.Start(t.Context())), scenario.Start(t.Context())
			all := []*evacsim.Simulation{original, original.Fork()}
			for _, at := range []time.Duration{2 * time.Minute, 150500 * time.Millisecond, time.Minute, -time.Hour} {
				if err := original.RunUntil(t.Context(), at); err != nil {
					t.Fatal(err)
				}
				all = append(all, original.Fork())
			}
			cancelled, cancel := context.WithCancel(t.Context())
			cancel()
			if err := original.RunUntil(cancelled, time.Hour); !errors.Is(err, context.Canceled) {
				t.Fatalf("error %v, want context.Canceled", err)
			}
			var running sync.WaitGroup
			for i, simulation := range append(all, original.Fork().Fork()) {
				running.Go(func() {
					got := written(t, simulation)
					for name := range want {
						if got[name] != want[name] {
							t.Errorf("simulation %d: %s differs from an unbroken run's", i, name)
						}
					}
				})
			}
			running.Wait()
		})
	}
}

func TestFinishedSimulationKeepsItsResult(t *testing.T) {
	scenario, err := evacsim.Load("demo", "demand.0.vehicles=20", "mode=meso")
	if err != nil {
		t.Fatal(err)
	}
	simulation := scenario.Start(t.Context())
	first, _ := simulation.Finish(t.Context())
	if err := simulation.RunUntil(t.Context(), time.Hour); err != nil {
		t.Fatal(err)
	}
	if again, err := simulation.Fork().Finish(t.Context()); again != first || err != nil {
		t.Errorf("got another result, or the error %v", err)
	}
}

func TestSimulationWithoutAPlanReturnsTheReason(t *testing.T) {
	scenario, err := evacsim.Load("demo", "planner.name=rolling-horizon", "demand.0.order=2h", "departure={curve: uniform, over: 10h}", "until=1s")
	if err != nil {
		t.Fatal(err)
	}
	simulation := scenario.Start(t.Context())
	result, reason := simulation.Finish(t.Context())
	if result != nil || reason == nil {
		t.Fatalf("result %v and error %v, want only an error", result, reason)
	}
	if err := simulation.Fork().RunUntil(t.Context(), time.Minute); !errors.Is(err, reason) {
		t.Errorf("error %v, want %v", err, reason)
	}
}

func TestAPlannerMayReverseLanes(t *testing.T) {
	scenario, err := evacsim.Load("internal/cli/testdata/format1/scenario.yaml", "fire=null", "events=null", "comms=null", "guidance=null", "fleet=null", "stations=null",
		"demand.0.vehicles=600", "shelters=[{node: 5}]", "planner={name: zone-schedule, contraflow: true, iterations: 200}")
	if err != nil {
		t.Fatal(err)
	}
	if files := written(t, scenario.Start(t.Context())); strings.Count(files["reversals.csv"], "\n") < 2 || files["report.html"] == "" {
		t.Errorf("the reversals are %q", files["reversals.csv"])
	}
}
