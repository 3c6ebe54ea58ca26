package plans_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
	"golang.org/x/text/encoding/unicode"
)

func TestUnreadableFiles(t *testing.T) {
	const sound = `"origin": 1, "vehicles": 2, "shelter": 4, "nodes": [1, 4]`
	for content, want := range map[string]string{
		" \n":                                  "p: is empty",
		"groups:\n- origin: 1":                 "p:1: not valid JSON: invalid character 'g' looking for beginning of value; a plan is JSON",
		"{\"groups\": [\n{" + sound + "},\n]}": "p:3: not valid JSON: invalid character ']' looking for beginning of value; remove the comma",
		`{"objective": {"bound": NaN}}`:        "write null for a figure that is unknown",
		`{"groups": [`:                         "unexpected end of JSON input",
		strings.Repeat("[", 20_000):            "p:1: is nested deeper than the limit of 200 levels",
		"[]":                                   "p: is not a plan",
		"{\n\"format\": 2, \"waves\": []}":     "p:2: has format 2, but this version of evacsim reads only format 1; install a newer version",
		"{}":                                   `p:1: "groups" is missing`,
		`{"groups": {}}`:                       "p:1: groups: needs a list",
		`{"groups": [7]}`:                      `p:1: groups.0: needs keys and values`,
		"{\"groups\": [],\n\"groups\": []}":    `p:2: "groups" is given twice, first on line 1`,
		plantest.Groups("", sound+`, "start_s": "5min"`):                       `groups.0.start_s: "5min" is not a number`,
		plantest.Groups("", sound+`, "start_s": "NaN"`):                        `groups.0.start_s: "NaN" is not a number`,
		plantest.Groups("", sound+`, "start_s": 1e999`):                        `groups.0.start_s: 1e999 is out of range`,
		plantest.Groups("", sound+`, "rate_per_h": 0`):                         `groups.0.rate_per_h: 0 is out of range`,
		plantest.Groups("", sound+`, "stops": [{}]`):                           `groups.0.stops.0: "node" is missing`,
		plantest.Groups(`"rules": {"convergent": "no"},`, sound):               "rules.convergent: needs true or false",
		plantest.Groups("", strings.Replace(sound, "2", "2.5", 1)):             "groups.0.vehicles: 2.5 is not a whole number",
		plantest.Groups("", strings.Replace(sound, "1, 4", "1, null", 1)):      "groups.0.nodes.1: needs one name or id",
		plantest.Groups("", sound, strings.Replace(sound, "nodes", "node", 1)): `p:2: groups.1: unknown key "node"; did you mean "nodes"?`,
	} {
		_, err := plans.Read("p", content)
		if !problem.IsInput(err) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.70q: got %v, want only %s", content, err, want)
		}
	}
}

func TestEverySpellingIsOnePlan(t *testing.T) {
	const scenario = plantest.Corridor + "demand: [{name: Alt Zürich, node: 1, vehicles: 9}]\nshelters: [{name: out, node: 4}]"
	plain := plantest.Groups("", `"origin": "Alt Zürich", "vehicles": 9, "shelter": "out",`+"\n"+`"nodes": ["1", "2", "3", "4"]`)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, "\n", "\r\n"))
	want := plantest.Load(t, scenario, plain).Plan
	for _, content := range []string{
		strings.Replace(plain, "Alt ", "Alt\u00a0", 1), wide, "\ufeff" + strings.ReplaceAll(plain, "\n", "\r"), strings.ReplaceAll(plain, "ü", "\xfc"), strings.ReplaceAll(plain, "ü", "u\u0308"),
		plantest.Groups(`"promised": null,`, `"origin": 1, "type": null, "vehicles": "9", "shelter": 4, "nodes": [1, 2.0, " 3", 4]`),
	} {
		got := plantest.Load(t, scenario, content).Plan
		if got.Groups[0].Origin = "Alt Zürich"; !reflect.DeepEqual(got, want) || len(want.Groups[0].Links) != 3 {
			t.Errorf("%q gives %+v, want %+v", content, got, want)
		}
	}
}

// rewrite writes a plan and reads it again.
func rewrite(t *testing.T, p *scenarios.Planned, plan plans.Plan) (*scenarios.Planned, string) {
	t.Helper()
	return plantest.ReadBack(t, p.Scenario, plan, p.Setup(1))
}

func TestWritingThenReadingGivesTheSamePlan(t *testing.T) {
	const content = `{
  "format": 1,
  "planner": "mine",
  "objective": {"bound":null,"unit":"veh_h","value":0},
  "promised": {"clearance_s":900.5,"evacuated":12},
  "rules": {"capacity":false,"convergent":false,"period_s":30,"preemptive":true},
  "groups": [
    {"origin":"1","type":"ev","vehicles":9,"shelter":"far","nodes":["1","2","3","4","7"],"links":["1","3","5","12"],"start_s":0.25,"rate_per_h":333.3,"stops":[{"node":"3","station":"mall"}]},
    {"origin":"6","vehicles":2,"shelter":"5","nodes":["6","2","5"]},
    {"origin":"5","vehicles":1,"shelter":"5","nodes":["5"]}
  ],
  "reversed": [
    {"from":"5","to":"2"},
    {"from":"4","to":"7","link":"13","lanes":1}
  ]
}
`
	p := plantest.Load(t, plantest.Corridor+`demand: [{node: 1, vehicles: 9}, {node: 6, vehicles: 2}, {node: 5, vehicles: 1}]
shelters: [{name: far, node: 7}, {node: 5}]
fleet: [{name: ev, share: 1, fuel: electric, range: 100km}]
stations: [{name: mall, node: 3, power: 50kW}]`, content)
	plantest.Expect(t, p)
	again, written := rewrite(t, p, p.Plan)
	if written != content || !reflect.DeepEqual(again.Plan, p.Plan) {
		t.Errorf("wrote\n%s\nwhich reads as %+v", written, again.Plan)
	}
	if fingerprint := fmt.Sprintf("%#v", p.Setup(1).Controller); strings.Contains(fingerprint, "0x") || strings.Contains(fingerprint, "plan.json") {
		t.Errorf("the fingerprint depends on where the plan is: %s", fingerprint)
	}
}

func TestEveryStreetOfARealTownCanBeWrittenAndRead(t *testing.T) {
	empty := filepath.Join(t.TempDir(), "empty.json")
	if err := os.WriteFile(empty, []byte(`{"groups": []}`), 0o666); err != nil {
		t.Fatal(err)
	}
	p, err := scenarios.LoadPlanned(testenv.Shared(t, "data/osm/newport-wales.osm.pbf"), empty, scenarios.Options{Vehicles: 6000})
	if err != nil {
		t.Fatal(err)
	}
	setup := p.Setup(1)
	net, plan := setup.Network, plans.Plan{}
	tree := net.TreeTo(net.AppendTargets(nil, setup.Shelters[0].Place, 0), network.TreeOptions{})
	for id, origin := range setup.Origins {
		if route := tree.FromPlace(origin.Place); route.Exists() {
			g := plans.Group{Origin: origin.Name, Origins: []sim.OriginID{sim.OriginID(id)}, Type: network.None, Vehicles: 1}
			states, _ := tree.Path(nil, route)
			for _, state := range states {
				g.Links = append(g.Links, net.LinkOf(state))
			}
			plan.Groups = append(plan.Groups, g)
		}
	}
	again, _ := rewrite(t, p, plan)
	if len(plan.Groups) < 1000 || !reflect.DeepEqual(again.Plan, plan) {
		t.Errorf("%d groups read otherwise: %q", len(plan.Groups), again.Describe(plans.Doubt, plans.Impossible))
	}
}
