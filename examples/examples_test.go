package examples_test

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/evacsim/evacsim/internal/cli"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/testenv"
)

// meanEvacuation is that of the demo over some seeds. It has no fire, or the means would be of different vehicles.
func meanEvacuation(t *testing.T, flags ...string) (seconds float64) {
	t.Helper()
	const seeds = 2
	for seed := 1; seed <= seeds; seed++ {
		var errs bytes.Buffer
		folder := t.TempDir()
		args := append([]string{"run", "demo", "--no-report", "--set", "fire=null", "--seed", strconv.Itoa(seed), "-o", folder}, flags...)
		if status := cli.Main(args, io.Discard, &errs); status != 0 || errs.Len() > 0 {
			t.Fatalf("exit status %d: %s", status, &errs)
		}
		var summary results.Summary
		data, _ := os.ReadFile(filepath.Join(folder, "summary.json"))
		if err := json.Unmarshal(data, &summary); err != nil {
			t.Fatal(err)
		}
		if v := summary.Vehicles; v.Arrived+v.Stranded != v.Total {
			t.Errorf("seed %d: %+v", seed, v)
		}
		seconds += *summary.MeanEvacuation / seeds
	}
	return seconds
}

func TestSlowExamplesShortenTheDemo(t *testing.T) {
	testenv.Slow(t)
	alone := meanEvacuation(t)
	for program, args := range map[string]string{"python3": "python/guide.py", "go": "run ./go"} {
		t.Run(program, func(t *testing.T) {
			command := `"` + testenv.Program(t, program) + `" ` + args
			if guided := meanEvacuation(t, "--controller", command, "--controller-timeout", "5min"); guided > 0.95*alone {
				t.Errorf("the mean evacuation takes %.0f s, against %.0f s with no controller", guided, alone)
			}
		})
	}
}
