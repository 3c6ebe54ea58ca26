package rules_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

const (
	twoOrigins = plantest.Corridor + "demand: [{node: 1, vehicles: 100}, {node: 6, vehicles: 100}]\n"
	openExits  = twoOrigins + "shelters: [{node: 4}, {node: 3}, {node: 1}]\n"
	twoTypes   = "fleet: [{name: car, share: 0.5}, {name: van, share: 0.5}]\n"
)

// group goes from the first of its nodes to the last.
func group(vehicles int, more string, nodes ...int) string {
	list := ""
	for _, node := range nodes {
		list += fmt.Sprint(",", node)
	}
	return fmt.Sprintf(`"origin": %d, "vehicles": %d, "shelter": %d, "nodes": [%s]%s`, nodes[0], vehicles, nodes[len(nodes)-1], list[1:], more)
}

func expect(t *testing.T, scenario, keys string, groups []string, findings ...string) {
	t.Helper()
	plantest.Expect(t, plantest.Load(t, scenario, plantest.Groups(keys, groups...)), findings...)
}

func TestCounts(t *testing.T) {
	expect(t, openExits, `"promised": {"evacuated": 201},`, []string{group(60, "", 1, 2, 3, 4), group(70, "", 1, 2, 3), group(99, "", 6, 2, 3)},
		`doubt : no group covers 1 of 200 vehicles (from "6")`,
		"breach groups.0.vehicles: the plan lists 130 vehicles for this origin, which is 30 more than it has left",
		"breach promised.evacuated: 201 vehicles are promised, and the scenario has 200")
	full := []string{group(100, "", 1, 2, 3, 4), group(100, "", 6, 2, 3, 4)}
	expect(t, twoOrigins+"shelters: [{node: 4, capacity: 200}]", "", full)
	expect(t, twoOrigins+"shelters: [{node: 4, capacity: 199}]", "", full, `breach groups.0.shelter: the plan sends 200 vehicles in all to "4", which has room for 199`)
	expect(t, plantest.Corridor+"demand: [{node: 1, vehicles: 100, to: '3'}]\nshelters: [{node: 4}, {node: 3}]", "", full[:1],
		"doubt : the plan sends 100 vehicles to another shelter")
}

func TestTheDealOfTypesIsNoBreachAndAFixedTypeIs(t *testing.T) {
	car, van := `, "type": "car"`, `, "type": "van"`
	groups := []string{group(80, car, 1, 2, 3), group(20, van, 1, 2, 3)}
	one := plantest.Corridor + twoTypes + "shelters: [{node: 3}]\n"
	expect(t, one+"demand: [{node: 1, vehicles: 100}]", "", groups, "groups grow by 30 vehicles")
	expect(t, one+"demand: [{node: 1, vehicles: 100}]", "", groups[:1], "no group covers 50 of 100")
	expect(t, one+"demand: [{node: 1, vehicles: 90}]", "", groups, "groups grow by 25 vehicles", "which is 10 more than it has left")
	expect(t, one+"demand: [{node: 1, vehicles: 50, type: car}, {node: 1, vehicles: 50, type: van}]", "", groups,
		"no group covers 30", `breach groups.0.vehicles: the plan lists 80 vehicles of type "car" for this origin, which is 30 more`)
}

func TestRange(t *testing.T) {
	// The route is 1 km, 2 km to the station, 2 km and 1 km. A session adds a kilometre a minute.
	for _, c := range []struct{ charge, session, stops, finding string }{
		{"0.06", "null", "", ""},
		{"0.045", "null", "", `breach groups.0: a vehicle of type "ev" runs out on the link (5 to 3), with 1.5 km too little range`},
		{"[0.055, 0.5]", "null", "", `doubt groups.0: the least charged vehicles of type "ev" would run out on the link (3 to 4), with 500 m too little`},
		{"0.031", "null", `{"node": 5}`, ""},
		{"0.029", "null", `{"node": 5}`, "runs out on the link (2 to 5), with 100 m too little"},
		{"0.031", "3min", `{"node": 5}`, ""},
		{"0.031", "2min", `{"node": 5}`, "runs out on the link (3 to 4), with 900 m too little"},
	} {
		expect(t, plantest.Corridor+fmt.Sprintf(`demand: [{node: 1, vehicles: 9}]
shelters: [{node: 4}]
fleet: [{name: ev, share: 1, fuel: electric, range: 100km, charge: %s}]
stations: [{node: 5, rate: 60km/h, session: %s}]`, c.charge, c.session), "", []string{group(9, `, "stops": [`+c.stops+`]`, 1, 2, 5, 3, 4)},
			slices.DeleteFunc([]string{c.finding}, func(s string) bool { return s == "" })...)
	}
}

func TestZoneSchedule(t *testing.T) {
	const planner = `"planner": "zone-schedule",`
	at := func(start, rate int) string { return fmt.Sprintf(`, "start_s": %d, "rate_per_h": %d`, start, rate) }
	first := group(100, at(0, 600), 1, 2, 3, 4)
	// The first zone fills the bottleneck from minute 1 to minute 11.
	expect(t, openExits, planner, []string{first, group(100, at(600, 600), 6, 2, 3, 4)})
	overlapping := []string{first, group(100, at(540, 300), 6, 2, 3, 4)}
	expect(t, openExits, planner, overlapping,
		"breach groups.0.rate_per_h: with the other groups, 15 vehicles enter the link (2 to 3) in the period of 1 min that starts at 10 min, and its capacity is 10")
	expect(t, openExits, planner+`"rules": {"capacity": false},`, overlapping)
	expect(t, openExits, planner+`"reversed": [{"from": 3, "to": 2}],`, overlapping)
	expect(t, openExits, planner+`"rules": {"period_s": 3600},`, overlapping)

	parting := []string{first, group(100, at(0, 600), 6, 2, 5, 3, 4)}
	expect(t, openExits, planner, parting, `at node 2 it goes on by the link (2 to 5), where groups.0 (origin "1") goes on by the link (2 to 3)`)
	expect(t, openExits, planner+`"rules": {"convergent": false},`, parting)
	expect(t, openExits, planner, []string{first, group(100, at(600, 600), 6, 2, 3)}, "at node 3 it ends, where")

	other := group(100, at(3600, 600), 6, 2, 3, 4)
	waves := []string{group(50, at(0, 600), 1, 2, 3, 4), group(50, at(900, 600), 1, 2, 3, 4), other}
	expect(t, openExits, planner, waves, "breach groups.1: a zone has one start and one rate")
	expect(t, openExits, planner+`"rules": {"preemptive": true},`, waves)
	waves[1] = group(50, at(900, 600), 1, 2, 5, 3, 4)
	expect(t, openExits, planner+`"rules": {"convergent": false},`, waves, "breach groups.1.nodes: a zone has one path")
	expect(t, openExits, planner+`"rules": {"convergent": false, "preemptive": true},`, waves)
	expect(t, openExits, planner, []string{group(100, "", 1, 2, 3, 4), other}, "breach groups.0: a zone leaves at a constant rate")
	expect(t, openExits, `"planner": "zone_schedule",`, waves, `doubt planner: no rules are known for "zone_schedule"`)
}

func TestFuelTreesAndChargingRoutes(t *testing.T) {
	const scenario = plantest.Corridor + twoTypes + `shelters: [{node: 4}, {node: 1}]
demand: [{node: 1, vehicles: 10, type: car}, {node: 6, vehicles: 10, type: car}, {node: 6, vehicles: 10, type: van}]`
	const trees, routes, car, van = `"planner": "fuel-trees",`, `"planner": "charging-routes",`, `, "type": "car"`, `, "type": "van"`
	first, vans := group(10, "", 1, 2, 3, 4), group(10, van, 6, 2, 5, 3, 4)
	expect(t, scenario, trees, []string{first, group(10, car, 6, 2, 3, 4), vans})
	expect(t, scenario, trees, []string{first, group(10, car, 6, 2, 5, 3, 4), vans}, `the routes of type "car" must form one tree`)
	expect(t, scenario, trees, []string{first, group(10, car, 6, 2, 3, 4), group(10, van, 6, 2, 1)},
		`breach groups.2.nodes: it drives the link (2 to 1), and groups.0 (origin "1") drives that road the other way`)

	expect(t, scenario, routes, []string{first, group(4, car, 6, 2, 3, 4), group(6, car, 6, 2, 1), vans})
	expect(t, scenario, routes, []string{first, group(4, car, 6, 2, 3, 4), group(6, car, 6, 2, 5, 3, 4), vans},
		`breach groups.2: groups.1 (origin "6") has the same origin, shelter, type and min_charge, and another route`)
}

func TestStatedLimits(t *testing.T) {
	const scenario = plantest.Corridor + "demand: [{node: 2, vehicles: 20}]\nshelters: [{node: 1}, {node: 4}]"
	const reversed = `"reversed": [{"from": 1, "to": 2}, {"from": 4, "to": 3}], `
	groups := []string{group(10, "", 2, 1), group(10, "", 2, 3, 4)}
	expect(t, scenario, reversed+`"rules": {"max_shelters": 2, "max_reversals": 2}, `, groups)
	expect(t, scenario, reversed+`"rules": {"max_shelters": 1, "max_reversals": 1}, `, groups, "max_shelters: the plan has 2 shelters", "max_reversals: the plan has 2 reversals")
}
