package plans_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

// streets spells out the first group's route, with a link's id where it has no name.
func streets(p *scenarios.Planned) string {
	var names []string
	for _, id := range p.Plan.Groups[0].Links {
		link := &p.Network.Links[id]
		names = append(names, strings.TrimSpace(link.Name+" "+link.ID))
	}
	return strings.Join(names, ", ")
}

func TestRoutesOnStreets(t *testing.T) {
	const direct, round = "High Street 100, High Street 100, High Street 100, High Street 101", "High Street 100, Crescent 102, High Street 100, High Street 101"
	for _, c := range []struct{ name, home, shelter, nodes, route, finding string }{
		{"every node", "2", "9", "[2, 3, 4, 5, 6, 7, 8, 9]", direct, ""},
		{"round the bend", "2", "9", "[2, 3, 20, 21, 4, 5, 6, 7, 8, 9]", round, ""},
		{"one node of the bend and of the cluster", "2", "9", "[3, 21, 4, 8]", round, ""},
		{"past home and shelter", "2", "9", `[1, 3, 4, 7, 10], "links": [102]`, round, ""},
		{"parallel", "2", "9", "[3, 4, 7]", direct, `doubt groups.0.nodes: parallel links lead from node 3 to node 4, and the route takes "100"`},
		{"one road", "6", "5", "[6, 5]", "High Street 100", ""},
		{"one node", "6", "9", "[7]", "High Street 100, High Street 101", ""},
		{"near side of a bollard", "40", "9", "[41, 7, 9]", "South Lane 104, High Street 101", ""},
		{"far side of a bollard", "42", "9", "[41, 10, 9]", "Back Lane 105, High Street 101", ""},
		{"through a bollard", "6", "9", "[6, 7, 41, 10, 9]", "", "a barrier cuts the road at node 41"},
		{"unsettled", "2", "9", `[3, 4, 7], "links": [999]`, "", `it has none of the parallel links from node 3 to node 4; add "100" or "102"`},
		{"gap", "2", "9", "[3, 7]", "", "no road leads straight from node 3 to node 7; list every junction on the way (from 3, the next is 1 or 4)"},
		{"backwards", "2", "9", "[3, 21, 20, 4, 7]", "", "no road from node 3 to node 4 passes node"},
		{"ban", "6", "30", "[6, 7, 8, 30]", "", "to North Lane (7 to 30) is banned"},
		{"turning round", "6", "9", "[7, 6, 7]", "", "it turns round at node 6, in the middle of a road"},
		{"elsewhere", "2", "9", "[4, 7]", "", "does not begin at its origin, which is on High Street"},
		{"short", "2", "9", "[2, 3]", "", `does not end at the shelter "out"`},
		{"away from the shelter", "6", "5", "[6, 7]", "", `the shelter "out" lies behind its home`},
		{"unknown", "2", "9", "[3, 99, 7]", "", "impossible groups.0.nodes: no road of the map has a node 99"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := plantest.Load(t, plantest.Village+fmt.Sprintf("demand: [{node: %s, vehicles: 1}]\nshelters: [{name: out, node: %s}]", c.home, c.shelter),
				plantest.Groups("", fmt.Sprintf(`"origin": %s, "vehicles": 1, "shelter": "out", "nodes": %s`, c.home, c.nodes)))
			if plantest.Expect(t, p, strings.FieldsFunc(c.finding, func(rune) bool { return false })...); streets(p) != c.route || p.IsDrivable() != (c.route != "") {
				t.Errorf("the route is %q, want %q", streets(p), c.route)
			}
		})
	}
}

func TestRoutesAndReversalsOnAPlanningNetwork(t *testing.T) {
	const scenario = plantest.Corridor + "demand: [{node: 1, vehicles: 1}]\nshelters: [{node: 7}]"
	for _, c := range []struct {
		reversed, nodes string
		findings        []string
	}{
		{"", `[1, 2, 3, 4, 7], "links": [12, 7]`, []string{`link "7" joins no two of the group's nodes`}},
		{"", "[1, 2, 6, 7]", []string{"the link (6 to 2) is one-way", "no road leads straight from node 6 to node 7"}},
		{"", `[1, 2, 5, 2, 3, 4, 7], "links": [12]`, []string{"vehicles cannot turn round at node 5"}},
		{`{"from": 2, "to": 3}`, `[1, 2, 3, 4, 7]`, []string{"against the plan's own reversal of the link (2 to 3)"}},
		{`{"from": 1, "to": 2, "lanes": 1}, {"from": 4, "to": 7, "link": 13}`, `[1, 2, 3, 4, 7]`, nil},
		{`{"from": 2, "to": 6}, {"from": 1, "to": 3}, {"from": 4, "to": 7}, {"from": 3, "to": 2, "lanes": 2}, {"from": 2, "to": 5}, {"from": 5, "to": 2}`,
			`[1, 2, 3, 4, 7], "links": [12]`, []string{
				"reversed.0: the road runs only from node 6 to node 2", "reversed.1: no road leads straight", `reversed.2: say which link from node 4 to node 7 is meant, with "link": "12" or "13"`,
				"reversed.3: the link (3 to 2) has 1 lane to give, and not 2", "reversed.5: the road of the link (5 to 2) is already reversed",
			}},
	} {
		plantest.Expect(t, plantest.Load(t, scenario, plantest.Groups(`"reversed": [`+c.reversed+`],`, `"origin": 1, "vehicles": 1, "shelter": 7, "nodes": `+c.nodes)), c.findings...)
	}
}

func TestWhatAnOriginMayName(t *testing.T) {
	const scenario = plantest.Village + `shelters: [{name: out, node: 9}]
demand: [{name: "=school", node: 5, vehicles: 3}, {file: homes.csv}, {name: town, spread: residential, vehicles: 40}, {file: zones.geojson, partial: whole}]`
	const homes = "lat,lon,vehicles\n40,-105.009,2\n40.002,-105.014,4\n"
	const zones = `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "West", "vehicles": 7},
"geometry": {"type": "Polygon", "coordinates": [[[-105.017, 39.9995], [-105.011, 39.9995], [-105.011, 40.003], [-105.017, 40.003], [-105.017, 39.9995]]]}}]}`
	for name, want := range map[string]int{"=school": 3, "'=school": 3, "5": 3, "homes": 6, "homes#1": 2, "town": 40, "West": 7, "zones": 7, "West: Crescent [3/4]": 7, "6": 0} {
		p := plantest.Load(t, scenario, plantest.Groups("", `"origin": "`+name+`", "vehicles": 99, "shelter": 9, "nodes": [4, 7, 9]`), "homes.csv", homes, "zones.geojson", zones)
		if got := len(p.Plan.Assign(p.Setup(1)).Members[0]); got != want {
			t.Errorf("%q has %d vehicles, want %d", name, got, want)
		}
	}
}

func TestARouteForManyOriginsThatNobodyStartsIsDoubted(t *testing.T) {
	p := plantest.Load(t, plantest.Village+"shelters: [{name: out, node: 9}]\ndemand: [{file: homes.csv}]",
		plantest.Groups("", `"origin": "homes", "vehicles": 2, "shelter": "out", "nodes": [2, 3, 4, 7]`), "homes.csv", "lat,lon,vehicles\n40,-105.009,1\n40.002,-105.004,1\n")
	plantest.Expect(t, p, "doubt groups.0.nodes: nobody drives the route before High Street (4 to 7)")
}

func TestStops(t *testing.T) {
	const scenario = plantest.Corridor + `demand: [{node: 1, vehicles: 4}]
shelters: [{node: 4}]
fleet: [{name: ev, share: 0.5, fuel: electric, range: 90km}, {name: h2, share: 0.25, fuel: hydrogen, range: 90km}, {name: car, share: 0.25}]
stations: [{name: mall, node: 2, fuel: [hydrogen, electric]}, {name: farm, node: 3, fuel: electric}, {name: hill, node: 5, fuel: electric}]`
	for keys, want := range map[string]string{
		`"type": "ev", "stops": [{"station": "mall"}, {"node": 3}]`: "[1 2]",
		`"type": "h2", "stops": [{"node": 2}]`:                      "[0]",
		`"type": "ev", "stops": [{"node": 3}, {"node": 2}]`:         `does not pass the station "mall (electric)", which is at node 2, or not in the order`,
		`"type": "ev", "stops": [{"node": 5}]`:                      `does not pass the station "hill"`,
		`"type": "ev", "stops": [{"station": "fram"}]`:              `there is no station "fram"; did you mean "farm"?`,
		`"type": "h2", "stops": [{"node": 3}]`:                      "the station at node 3 has no hydrogen",
		`"type": "car", "stops": [{"node": 3}]`:                     "its vehicles have no fuel",
		`"stops": [{"node": 3}]`:                                    `do not all take the same fuel; give the group a "type"`,
	} {
		p := plantest.Load(t, scenario, plantest.Groups("", `"origin": 1, "vehicles": 1, "shelter": 4, "nodes": [1, 2, 3, 4], `+keys))
		got := fmt.Sprint(p.Plan.Groups[0].Stops)
		if _, err := p.Runnable(); err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", keys, got, want)
		}
	}
}
