// Package testenv finds the outside data and programs that some tests need.
// Where one is missing the test is skipped, except under CI=true, where it fails.
package testenv

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Root returns the folder that holds go.mod.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared returns the path of a file in the folder "shared" beside the checkout.
func Shared(t testing.TB, path string) string {
	t.Helper()
	full := filepath.Join(Root(), "..", "shared", filepath.FromSlash(path))
	if _, err := os.Stat(full); err != nil {
		Missing(t, "../shared/"+path)
	}
	return full
}

// ModuleMap returns the path of one of the maps that come with the osm module.
func ModuleMap(t testing.TB, name string) string {
	t.Helper()
	var module struct{ Dir string }
	out, err := exec.Command("go", "mod", "download", "-json", "github.com/paulmach/osm").Output()
	if err != nil || json.Unmarshal(out, &module) != nil {
		Missing(t, "the go command and the osm module")
	}
	return filepath.Join(module.Dir, "testdata", name)
}

// Program returns the path of the first of the named executables that is on the PATH.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0]+" on the PATH")
	return ""
}

// Missing ends a test that cannot run without the thing named.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Slow skips a test that takes too long for every run, unless EVACSIM_SLOW_TESTS is set. The test's name
// must begin with TestSlow, which is how .ci/run finds it for a step of its own.
func Slow(t *testing.T) {
	t.Helper()
	if !strings.HasPrefix(t.Name(), "TestSlow") {
		t.Fatal("the name of a slow test must begin with TestSlow, or CI would never run it")
	}
	if os.Getenv("EVACSIM_SLOW_TESTS") == "" {
		t.Skip("is slow; set EVACSIM_SLOW_TESTS=1 to run it")
	}
}

// Slurm returns the configuration of the cluster that .ci/slurm starts. Tests submit to no other.
func Slurm(t testing.TB) string {
	t.Helper()
	config := os.Getenv("EVACSIM_TEST_SLURM")
	if config == "" {
		Missing(t, "a Slurm for tests; run them under .ci/slurm")
	}
	return config
}
