// Package plantest has two small maps on which the tests of plans can work out every figure by hand.
package plantest

import (
	"context"
	_ "embed"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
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

// RandomFlow is the names and contents, in turn, of a SUMO configuration whose number of vehicles changes with the seed, and of its files.
var RandomFlow = []string{
	"flow.sumocfg", `<configuration><net-file value="flow.net.xml"/><route-files value="flow.rou.xml"/></configuration>`,
	"flow.rou.xml", `<routes><flow id="f" begin="0" end="200" probability="0.2" from="road" to="road"/></routes>`,
	"flow.net.xml", `<net version="1.9"><location netOffset="0,0" convBoundary="0,0,200,0" origBoundary="0,0,200,0" projParameter="!"/>
<edge id="road" from="W" to="E"><lane id="road_0" index="0" speed="15" length="200" shape="0,-1.6 200,-1.6"/></edge>
<junction id="W" type="dead_end" x="0" y="0" incLanes=""/><junction id="E" type="dead_end" x="200" y="0" incLanes="road_0"/></net>`,
}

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

// ReadBack writes a plan that was made for one of a scenario's setups, and sets that text against the scenario.
func ReadBack(t *testing.T, s *scenarios.Scenario, plan plans.Plan, setup *sim.Setup) (_ *scenarios.Planned, text string) {
	t.Helper()
	var written strings.Builder
	if err := plan.Write(&written, setup); err != nil {
		t.Fatal(err)
	}
	file, err := plans.Read("plan.json", written.String())
	if err != nil {
		t.Fatal(err)
	}
	planned, err := s.WithPlan(file)
	if err != nil {
		t.Fatal(err)
	}
	return planned, written.String()
}

// Optimize runs a scenario's planner on its own seed, and returns the plan and its file, which must break no rule.
func Optimize(ctx context.Context, t *testing.T, s *scenarios.Scenario) (_ plans.Plan, text string) {
	t.Helper()
	setup := s.Setup(s.Seed)
	plan, err := planners.Optimize(ctx, setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	planned, text := ReadBack(t, s, plan, setup)
	if breaches := planned.Describe(plans.Breach, plans.Impossible); breaches != nil {
		t.Fatalf("%s\n%.2000s", strings.Join(breaches, "\n"), text)
	}
	return plan, text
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
