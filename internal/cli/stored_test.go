package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/sim"
)

// The files in testdata/format1 are as the first release stored them. Never write them again: if one stops
// opening, so do those of users, and the change needs a new format with a migration.
func inFormat1(t *testing.T) {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "format1"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
}

func TestAStoredPlanStillRuns(t *testing.T) {
	inFormat1(t)
	if printed := output(t, "run", "scenario.yaml", "--plan", "plan.json", "--no-report"); !strings.Contains(printed, "40 of 40 vehicles got out") {
		t.Error(printed)
	}
}

func TestStoredSnapshotsStillResume(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors may round the map differently, which changes a snapshot's fingerprint")
	}
	inFormat1(t)
	for _, mode := range sim.ModeNames {
		if s, _ := run(t, "scenario.yaml", "--mode", mode, "--resume", mode+".snap", "--no-report"); s.Vehicles.Arrived != 40 {
			t.Errorf("%s: %+v", mode, s.Vehicles)
		}
	}
}

func TestAStoredSweepIsStillReadAndKept(t *testing.T) {
	inFormat1(t)
	printed := output(t, "sweep", "sweep.yaml", "--no-report")
	runs, _ := filepath.Glob(filepath.Join("sweep", "store", "runs", "*", "*.json"))
	if !strings.Contains(printed, "another build of evacsim") || strings.Contains(printed, "damaged") || len(runs) != 4 {
		t.Errorf("%d runs are stored after\n%s", len(runs), printed)
	}
}
