//go:build linux

package cli

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const noCap = "-c 0"

func (c capped) succeed(arguments string) {
	c.Helper()
	if status, complaint := c.run(noCap, arguments); status != 0 {
		c.Fatalf("%s: status %d: %s", arguments, status, complaint)
	}
}

// results has all that is in the folder out, hidden or not, but for a sweep's stored runs.
func (c capped) results() map[string]string {
	files := map[string]string{}
	c.must(filepath.WalkDir(c.path("out"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Name() == "store" {
			return filepath.SkipDir
		} else if content, err := os.ReadFile(path); err == nil {
			files[entry.Name()] = string(content)
		}
		return nil
	}))
	return files
}

// Each command first writes its files. It is then repeated with a change, and with too little room for the largest.
func TestAFullDiskLeavesTheEarlierFiles(t *testing.T) {
	const more = " --set demand.0.vehicles=41"
	c := newCapped(t)
	c.succeed("plan town.yaml --planner nearest --no-report -o plan.json")
	c.write("sweep.yaml", "scenario: town.yaml\nseeds: 1\n")
	c.write("sweep.yaml2", "scenario: town.yaml\nseeds: 2\n")
	for _, each := range [][2]string{
		{"run town.yaml -o out", more},
		{"run town.yaml -o out --no-report --fcd out/fcd.xml --trajectories out/t.csv", more},
		{"plan town.yaml --planner nearest -o out/plan.json", more},
		{"validate town.yaml plan.json --seeds 1 -o out", " --seed 2"},
		{"compare town.yaml --planner nearest --variant seed=2 --seeds 2 -o out", more},
		{"sweep -o out sweep.yaml", "2"},
		{"export town.yaml --to sumo -o out", more},
		{"export town.yaml --to handouts --plan plan.json -o out", " --set name=other"},
		{"generate town --households 100 --force -o out", " --seed 2"},
		{"init town.osm --force -o out/town.yaml", " --vehicles 9"},
	} {
		c.must(os.RemoveAll(c.path("out")))
		c.must(os.Mkdir(c.path("out"), 0o777))
		c.succeed(each[0])
		before, largest := c.results(), 0
		for _, content := range before {
			largest = max(largest, len(content))
		}
		status, complaint := c.run(fmt.Sprint("-f ", largest*9/10/512), each[0]+each[1])
		after := c.results()
		if spare, kept := after["plan.json.new"]; kept != strings.HasPrefix(each[0], "plan") || kept && !strings.Contains(spare, "41") {
			t.Errorf("%s: the spare plan is %q", each[0], spare)
		}
		delete(after, "plan.json.new")
		if status != exitFailure || !strings.Contains(complaint, ": cannot be written: file too large; no file was replaced") || !maps.Equal(before, after) {
			t.Errorf("%s: status %d, with %v: %s", each[0], status, slices.Sorted(maps.Keys(after)), complaint)
		}
	}
}

func TestAFullDiskLeavesTheEarlierSnapshot(t *testing.T) {
	c := newCapped(t)
	c.succeed("run town.yaml --no-report -o out --save out/state --save-at 5min")
	before := c.results()
	status, complaint := c.run("-f 1", "run town.yaml --no-report -o out --save out/state --save-at 9min")
	if status != exitFailure || !strings.Contains(complaint, "out/state: cannot be written") || !maps.Equal(before, c.results()) {
		t.Errorf("status %d: %s", status, complaint)
	}
}

func TestAFullStandardOutputIsAFailure(t *testing.T) {
	c := newCapped(t)
	for _, arguments := range []string{"inspect town.osm --json", "run town.yaml --no-report -o out"} {
		if status, complaint := c.run("-f 200", arguments+" >/dev/full"); status != exitFailure || !strings.Contains(complaint, "standard output cannot be written") {
			t.Errorf("%s: status %d: %s", arguments, status, complaint)
		}
	}
	if c.results()["summary.json"] == "" {
		t.Error("the results were lost too")
	}
}

func TestAKillLeavesTheEarlierResultsAndTheNextRunClearsUp(t *testing.T) {
	c := newCapped(t)
	c.succeed("run town.yaml -o out")
	before := c.results()
	long := c.command(noCap, "run town.yaml -o out --mode micro --set demand.0.vehicles=50000 --trajectories out/t.csv")
	c.must(long.Start())
	var draft string
	isWriting := func() bool {
		drafts, _ := filepath.Glob(c.path("out/.t.csv.*"))
		draft = strings.Join(drafts, "")
		info, err := os.Stat(draft)
		return err == nil && info.Size() > 0
	}
	for began := time.Now(); !isWriting() && time.Since(began) < time.Minute; {
		time.Sleep(5 * time.Millisecond)
	}
	c.must(long.Process.Kill())
	_ = long.Wait() // it was killed
	after := c.results()
	left := len(after)
	if maps.DeleteFunc(after, func(name, _ string) bool { return name[0] == '.' }); left != len(before)+1 || !maps.Equal(before, after) {
		t.Errorf("%d files, with %v", left, slices.Sorted(maps.Keys(after)))
	}

	// This is what a kill among the renames leaves. The next run must still know that the report is stale.
	summaryAside := strings.Replace(filepath.Base(draft), "t.csv", "summary.json", 1)
	c.must(os.Rename(c.path("out/summary.json"), c.path("out/"+summaryAside)))
	c.succeed("run town.yaml -o out --no-report")
	delete(before, "report.html")
	if got, want := slices.Sorted(maps.Keys(c.results())), slices.Sorted(maps.Keys(before)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPlanThatCannotBeDrivenIsNotLeftBesideAnotherPlansResults(t *testing.T) {
	c := newCapped(t)
	c.succeed("plan town.yaml --planner nearest --no-report -o plan.json")
	c.succeed("validate town.yaml plan.json --seeds 1 --no-report -o out")
	c.write("plan.json", `{"groups": [{"origin": "hill", "vehicles": 40, "shelter": "5", "nodes": ["6", "12", "5"]}]}`)
	status, complaint := c.run(noCap, "validate town.yaml plan.json -o out")
	if left := slices.Sorted(maps.Keys(c.results())); status != exitFailure || !slices.Equal(left, []string{"validation.json"}) {
		t.Errorf("status %d, with %v: %s", status, left, complaint)
	}
}
