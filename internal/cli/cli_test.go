package cli

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(offline{m}, map[string]func(){"evacsim": func() { os.Exit(Main(os.Args[1:], os.Stdout, os.Stderr)) }, "actor": actor})
}

func TestScripts(t *testing.T) { runScripts(t, "testdata", "") }

func TestScriptsInEveryMode(t *testing.T) {
	for _, mode := range sim.ModeNames {
		t.Run(mode, func(t *testing.T) { runScripts(t, filepath.Join("testdata", "modes"), mode) })
	}
}

// runScripts runs each script in a folder that has town.osm, whose first lines sketch it.
func runScripts(t *testing.T, dir, mode string) {
	town, err := os.ReadFile(filepath.Join("..", "scenarios", "testdata", "town.osm"))
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(os.Getenv(serverVariable), "http://127.0.0.1:") && !strings.HasPrefix(os.Getenv(serverVariable), "http://[::1]:") {
		t.Fatal("download is not confined to the tests' own server")
	}
	testscript.Run(t, testscript.Params{
		Dir: dir, UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PWD", env.WorkDir)
			env.Setenv("MODE", mode)
			env.Setenv(serverVariable, os.Getenv(serverVariable))
			if err := os.WriteFile(filepath.Join(env.WorkDir, "truncated.osm"), town[:len(town)*3/4], 0o666); err != nil {
				return err
			}
			return os.WriteFile(filepath.Join(env.WorkDir, "town.osm"), town, 0o666)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"refused": refused, "same": same, "await": await, "gunzip": gunzip, "tail": tail, "spoil": spoil,
		},
	})
}

// refused runs evacsim, which must exit with 2. Its standard error is kept for the script to compare.
func refused(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec("evacsim", args...); err == nil || err.Error() != "exit status 2" {
		ts.Fatalf("got %v, want exit status 2", err)
	}
}

// same compares two folders of results, but for the summary's run object.
func same(ts *testscript.TestScript, negated bool, folders []string) {
	content := func(folder string) string {
		all, _, _ := strings.Cut(ts.ReadFile(folder+"/summary.json"), `"run"`)
		for _, name := range []string{"vehicles.csv", "timeline.csv", "links.geojson", "shelters.csv"} {
			all += ts.ReadFile(folder + "/" + name)
		}
		return all
	}
	if equal := content(folders[0]) == content(folders[1]); equal == negated {
		ts.Fatalf("the results in %v are equal: %v", folders, equal)
	}
}

// tail compares two files from the first line that starts with some text, after any indent.
func tail(ts *testscript.TestScript, _ bool, args []string) {
	start := regexp.MustCompile(`(?ms)^ *` + regexp.QuoteMeta(args[2]) + `.*`)
	if a, b := start.FindString(ts.ReadFile(args[0])), start.FindString(ts.ReadFile(args[1])); a == "" || a != b {
		ts.Fatalf("the tails are empty or differ, with %d and %d bytes", len(a), len(b))
	}
}

// spoil copies a file, with the byte at an offset raised by one, or else cut in half.
func spoil(ts *testscript.TestScript, _ bool, args []string) {
	content := []byte(ts.ReadFile(args[0]))
	if offset, err := strconv.Atoi(args[2]); err == nil {
		content[offset]++
	} else {
		content = content[:len(content)/2]
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), content, 0o666))
}

// gunzip prints a compressed file.
func gunzip(ts *testscript.TestScript, _ bool, args []string) {
	unpacked, err := gzip.NewReader(strings.NewReader(ts.ReadFile(args[0])))
	ts.Check(err)
	_, err = io.Copy(ts.Stdout(), unpacked)
	ts.Check(err)
}

// await waits until a command in the background has made a file.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for range 6000 {
		if _, err := os.Stat(ts.MkAbs(args[0])); err == nil {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	ts.Fatalf("%s never appeared", args[0])
}

func run(t *testing.T, args ...string) (summary results.Summary, stdout string) {
	t.Helper()
	var out, errs bytes.Buffer
	folder := t.TempDir()
	if status := Main(append([]string{"run", "-o", folder}, args...), &out, &errs); status != 0 {
		t.Fatalf("exit status %d: %s", status, &errs)
	}
	data, _ := os.ReadFile(filepath.Join(folder, "summary.json"))
	if err := json.Unmarshal(data, &summary); err != nil {
		t.Fatal(err)
	}
	return summary, out.String()
}

func TestRoxborough(t *testing.T) {
	s, _ := run(t, testenv.Shared(t, "cases/roxborough.yaml"))
	if s.Vehicles != (results.Outcomes{Total: 2000, Arrived: 2000}) || *s.ETE100 < 6000 {
		t.Errorf("vehicles %+v, all out at %v", s.Vehicles, s.ETE100)
	}
}

func TestEveryBareMapEmpties(t *testing.T) { checkBareMaps(t, 1) }

func TestSlowEveryBareMapEmptiesOnOtherSeeds(t *testing.T) {
	testenv.Slow(t)
	checkBareMaps(t, 2, 3, 4, 5)
}

func checkBareMaps(t *testing.T, seeds ...int) {
	folder := testenv.Shared(t, "data/osm")
	maps, err := os.ReadDir(folder)
	if err != nil || len(maps) == 0 {
		t.Fatalf("no maps: %v", err)
	}
	for _, file := range maps {
		t.Run(file.Name(), func(t *testing.T) {
			t.Parallel()
			for _, seed := range seeds {
				s, stdout := run(t, filepath.Join(folder, file.Name()), "--vehicles", "3000", "--threads", "1", "--seed", strconv.Itoa(seed), "--no-report="+strconv.FormatBool(seed > 1))
				if v := s.Vehicles; v.Total != 3000 || v.Gridlocked+v.Unfinished > 0 || v.Unreachable >= 30 || !strings.Contains(stdout, "Guessed") {
					t.Errorf("seed %d: %+v\n%s", seed, v, stdout)
				}
			}
		})
	}
}
