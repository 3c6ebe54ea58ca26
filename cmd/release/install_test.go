package main

import (
	"archive/zip"
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/testenv"
)

func run(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = folder
	printed, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, printed)
	}
	return string(printed)
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(content)
}

func must(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

// withTown makes a folder that has only town.osm.
func withTown(t *testing.T) string {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "town.osm"), generate.Town(generate.TownOptions{Seed: 2, Households: 200}).OSM, 0o666))
	return folder
}

// tryOut runs the demo and a map with an installed program, and returns the version that it reports.
func tryOut(t *testing.T, program string) string {
	folder := withTown(t)
	version := strings.TrimSpace(strings.TrimPrefix(run(t, folder, program, "--version"), "evacsim"))
	run(t, folder, program, "demo")
	run(t, folder, program, "run", "town.osm", "-o", "town")
	for _, name := range []string{"results", "results/planned", "town"} {
		var summary results.Summary
		must(t, json.Unmarshal([]byte(read(t, folder, name, "summary.json")), &summary))
		if v := summary.Vehicles; v.Arrived <= v.Total/2 || v.Unfinished > 0 || summary.Run.Version != version {
			t.Errorf("%s: %+v, by version %q of %q", name, v, summary.Run.Version, version)
		}
		if !strings.Contains(read(t, folder, name, "report.html"), "uPlot") {
			t.Errorf("%s: the report lacks its scripts", name)
		}
	}
	return version
}

// The clone has what is committed, and so shows a file that was left out of git.
func TestSlowInstallFromAClone(t *testing.T) {
	testenv.Slow(t)
	git, clone, bin := testenv.Program(t, "git"), t.TempDir(), t.TempDir()
	run(t, clone, git, "clone", "--quiet", "file://"+filepath.ToSlash(testenv.Root()), ".")
	commit := run(t, clone, git, "rev-parse", "HEAD")[:12]
	t.Setenv("GOFLAGS", "-buildvcs=auto")
	t.Setenv("GOBIN", bin)
	run(t, clone, "go", "install", "./"+program)

	t.Run("a module of its own imports the library", func(t *testing.T) {
		const library = "github.com/evacsim/evacsim"
		module := withTown(t)
		must(t, os.WriteFile(filepath.Join(module, "main.go"), []byte(read(t, "testdata", "user.go")), 0o666))
		run(t, module, "go", "mod", "init", "example.com/study")
		run(t, module, "go", "mod", "edit", "-require", library+"@v0.0.0", "-replace", library+"="+clone)
		run(t, module, "go", "mod", "tidy")
		if got, want := run(t, module, "go", "run", ".", "town.osm"), "true 0s\ntrue 1h0m0s\n"; got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	})

	tags := strings.Fields(run(t, clone, git, "tag", "--points-at", "HEAD"))
	must(t, os.RemoveAll(clone))
	if version := tryOut(t, filepath.Join(bin, "evacsim")); !strings.HasSuffix(version, commit) && !slices.Contains(tags, version) {
		t.Errorf("the version %q names neither the commit %s nor a tag of it", version, commit)
	}
}

func TestSlowArchives(t *testing.T) {
	testenv.Slow(t)
	// One of each system, since each target compiles everything anew. Between them they have both processors.
	targets := []string{"linux/" + runtime.GOARCH, "darwin/arm64", "windows/amd64"}
	r := release{source: testenv.Root(), folder: t.TempDir(), version: "v1.2.3-test", targets: targets}
	must(t, r.write(io.Discard))
	checksums := read(t, r.folder, checksumsName)
	for _, target := range targets {
		t.Run(target, func(t *testing.T) {
			system, processor, _ := strings.Cut(target, "/")
			name, unpacked := "evacsim-v1.2.3-test-"+system+"-"+processor, t.TempDir()
			archive, binary := name+".tar.gz", filepath.Join(unpacked, name, "evacsim")
			if system == "windows" {
				archive, binary = name+".zip", binary+".exe"
				zipped, err := zip.OpenReader(filepath.Join(r.folder, archive))
				must(t, err)
				defer zipped.Close()
				must(t, os.CopyFS(unpacked, zipped))
			} else {
				run(t, unpacked, testenv.Program(t, "tar"), "-xzf", filepath.Join(r.folder, archive))
			}
			if line := fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(read(t, r.folder, archive))), archive); !strings.Contains(checksums, line) {
				t.Errorf("%s lacks %s", checksumsName, line)
			}
			for _, path := range []string{"LICENSE", "README.md", "docs/commands.md", "docs/demo.png"} {
				if read(t, unpacked, name, path) != read(t, r.source, path) {
					t.Errorf("%s is not the checkout's", path)
				}
			}
			checkBuild(t, binary, read(t, unpacked, name, noticesName), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0")
			if system == runtime.GOOS && processor == runtime.GOARCH {
				if version := tryOut(t, binary); version != r.version {
					t.Errorf("the program is of version %q", version)
				}
			}
		})
	}
}

// checkBuild sets what the linker recorded in a program against some settings, and against the notices.
func checkBuild(t *testing.T, binary, notices string, settings ...string) {
	built, err := buildinfo.ReadFile(binary)
	must(t, err)
	for _, setting := range settings {
		if key, value, _ := strings.Cut(setting, "="); !slices.Contains(built.Settings, debug.BuildSetting{Key: key, Value: value}) {
			t.Errorf("the program was not built with %s", setting)
		}
	}
	for _, module := range built.Deps {
		if !strings.Contains(notices, "== "+module.Path+" "+module.Version+": LICEN") {
			t.Errorf("%s lacks the licence of %s", noticesName, module.Path)
		}
	}
}
