// Package plantest has two small maps on which the tests of plans can work out every figure by hand.
package plantest

import (
	_ "embed"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// Corridor starts a scenario on a planning network. Every link takes a minute for each kilometre, and its drivers keep that pace.
//
//	1 ===== 2 --600/h-- 3 ===== 4 >>>>> 7     4 to 7 is two parallel links, 12 of 2 km and 13 of 1 km
//	6 >>>>> 2 ==== 5 ==== 3                   2 to 5 and 5 to 3 are 2 km; all others 1 km, for 3,600/h
const Corridor = "network: {file: corridor_net.tntp, units: {length: km, time: min}}\ndeparture: {curve: instant}\n"

// Steady is a fleet's entry, less its closing brace, whose drivers keep exactly to the limit.
const Steady = "{dawdle: 0, speed_factor: {mean: 1, deviation: 0}, "

// Village starts a scenario on the streets that village.osm sketches.
const Village = "network: {file: village.osm}\ndeparture: {curve: instant}\n"

const corridor = `<NUMBER OF LINKS> 13
1 2 3600 1 1 0.15 4 ;
2 1 3600 1 1 0.15 4 ;
2 3 600 1 1 0.15 4 ;
3 2 600 1 1 0.15 4 ;
3 4 3600 1 1 0.15 4 ;
4 3 3600 1 1 0.15 4 ;
2 5 3600 2 2 0.15 4 ;
5 2 3600 2 2 0.15 4 ;
5 3 3600 2 2 0.15 4 ;
3 5 3600 2 2 0.15 4 ;
6 2 3600 1 1 0.15 4 ;
4 7 3600 2 2 0.15 4 ;
4 7 3600 1 1 0.15 4 ;
`

//go:embed village.osm
var village string

// Write saves the text of a scenario beside the maps and any more files, given as names and contents in turn, and returns its path.
func Write(t *testing.T, scenario string, more ...string) string {
	t.Helper()
	folder := t.TempDir()
	files := append([]string{"s.yaml", scenario, "corridor_net.tntp", corridor, "village.osm", village}, more...)
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(folder, files[i]), []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "s.yaml")
}

// Load sets the text of a plan against that of a scenario. More files are as for Write.
func Load(t *testing.T, scenario, plan string, more ...string) *scenarios.Planned {
	t.Helper()
	path := Write(t, scenario, append([]string{"plan.json", plan}, more...)...)
	planned, err := scenarios.LoadPlanned(path, filepath.Join(filepath.Dir(path), "plan.json"), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return planned
}

// Groups makes a plan of some other keys, each followed by a comma, and of groups without their braces.
func Groups(keys string, groups ...string) string {
	return "{" + keys + `"groups": [{` + strings.Join(groups, "},\n{") + "}]}"
}

// Expect requires that a plan has one finding for each of some texts, in order. A finding reads as in "breach groups.0.nodes: it ...".
func Expect(t *testing.T, p *scenarios.Planned, texts ...string) {
	t.Helper()
	var got []string
	matches := len(p.Findings) == len(texts)
	for i, f := range p.Findings {
		got = append(got, [...]string{plans.Doubt: "doubt ", plans.Breach: "breach ", plans.Impossible: "impossible "}[f.Severity]+f.Key+": "+f.Message)
		matches = matches && strings.Contains(got[i], texts[i])
	}
	if !matches {
		t.Errorf("found:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(texts, "\n"))
	}
}
