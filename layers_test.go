package evacsim_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers is the table in docs/architecture.md, top first. Packages on one line may import each other.
var layers = [][]string{
	{"cmd", "bench", "examples", "experiments", "", "internal/cli", "internal/manual"},
	{"internal/report", "internal/trajectories", "internal/exporters", "internal/results", "internal/validation", "internal/comparison", "internal/sweep"},
	{"internal/control"},
	{"internal/scenarios", "internal/generate"},
	{"internal/planners"},
	{"internal/plans"},
	{"internal/sim"},
	{"internal/vehicles", "internal/comms", "internal/hazards"},
	{"internal/importers"},
	{"internal/network"},
	{"internal/engine"},
	{"internal/atomicfile", "internal/batch", "internal/crs", "internal/geodata", "internal/limits", "internal/pqueue", "internal/problem", "internal/snapshot", "internal/solver", "internal/stats", "internal/suggest", "internal/table", "internal/testenv", "internal/text", "internal/units", "internal/xmlscan"},
}

// strangers do not import each other at all, so that each can be tested and replaced alone.
var strangers = []string{"internal/vehicles", "internal/comms", "internal/hazards", "internal/importers"}

func layerOf(path string) (layer int, root string) {
	for layer, roots := range layers {
		for _, root := range roots {
			if path == root || root != "" && strings.HasPrefix(path, root+"/") {
				return layer, root
			}
		}
	}
	return -1, ""
}

func TestImportsPointDown(t *testing.T) {
	const module = "github.com/evacsim/evacsim"
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	relative := func(path string) string { return strings.TrimPrefix(strings.TrimPrefix(path, module), "/") }
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		from, fromRoot := layerOf(relative(paths[0]))
		if from < 0 {
			t.Errorf("%s is in no layer", paths[0])
		}
		for _, path := range paths[1:] {
			to, toRoot := layerOf(relative(path))
			estranged := fromRoot != toRoot && slices.Contains(strangers, fromRoot) && slices.Contains(strangers, toRoot)
			if strings.HasPrefix(path, module) && (to < from || estranged) {
				t.Errorf("%s must not import %s", paths[0], path)
			}
		}
	}
}
