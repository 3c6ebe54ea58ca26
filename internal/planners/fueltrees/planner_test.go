package fueltrees_test

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

// On the corridor, 1 is 3 km from the shelter, or 6 km by way of 5.
const corridor = plantest.Corridor + `shelters: [{node: 4}]
demand: [{node: 1, vehicles: 100}]
stations: [{name: mall, node: 5, fuel: electric, ports: 50, session: 6min}]
fleet: [{name: ev, share: 1, fuel: electric, range: 10km}]
planner: {name: fuel-trees, iterations: 5}
`

func onCorridor(t *testing.T, sets ...string) *scenarios.Scenario {
	return load(t, plantest.Write(t, corridor), sets...)
}

func describe(s *scenarios.Scenario, plan plans.Plan) string {
	var groups []string
	for _, g := range plan.Groups {
		nodes := g.Origin
		for _, link := range g.Links {
			nodes += " " + s.Network.Junctions[s.Network.Links[link].To].Name
		}
		groups = append(groups, fmt.Sprintf("%s from %.3f stops %v", nodes, g.MinCharge, g.Stops))
	}
	return strings.Join(groups, "; ")
}

func TestOnlyThoseWhoMustStopDo(t *testing.T) {
	const atTwo = "stations.0.node=2"
	for _, c := range []struct {
		sets          []string
		want, warning string
	}{
		{nil, "1 2 3 4 from 0.000 stops []", ""},
		{[]string{atTwo, "fleet.0.charge=0.2"}, "1 2 3 4 from 0.000 stops [0]", ""},
		{[]string{atTwo, "fleet.0.charge=[0.2, 0.6]"}, "1 2 3 4 from 0.000 stops [0]; 1 2 3 4 from 0.300 stops []", ""},
		{[]string{atTwo, "fleet.0.charge=[0.2, 0.6]", "planner.margin=50%"}, "1 2 3 4 from 0.000 stops [0]; 1 2 3 4 from 0.450 stops []", ""},
		{[]string{atTwo, "fleet.0.charge=[0.05, 0.25]"}, "1 2 3 4 from 0.100 stops [0]", "about 25 vehicles"},
		// A session gives 1.5 km, and the emptiest come with none for the last 2 km.
		{[]string{atTwo, "fleet.0.charge=0.11", "stations.0.rate=15km/h"}, "1 2 3 4 from 0.000 stops [0 0]", ""},
		{[]string{atTwo, "fleet.0.range=1.5km", "stations.1={node: 3, fuel: electric, session: 6min}"}, "1 2 3 4 from 0.000 stops [0 1]", ""},
		{[]string{"planner.types.ev.hops=3"}, "1 2 5 3 4 from 0.000 stops [0]", ""},
		{[]string{"planner.types.ev.hops=4"}, "1 2 3 4 from 0.000 stops []", ""},
		{[]string{"events=[{time: 0s, close: {from: 2, to: 3}}]"}, "1 2 5 3 4 from 0.000 stops []", ""},
		{[]string{"events=[{time: 1s, close: {from: 2, to: 3}}]"}, "1 2 3 4 from 0.000 stops []", ""},
		{[]string{"fleet.0.charge=0.2", "demand.1={node: 3, vehicles: 5}", "planner.partial=true"}, "3 4 from 0.000 stops []", "about 100 vehicles"},
		{[]string{"shelters.0.capacity=60"}, "1 2 3 4 from 0.000 stops []", "about 40 vehicles"},
	} {
		s := onCorridor(t, c.sets...)
		plan, _ := planned(t, s)
		warnings := strings.Join(plan.Warnings, "\n")
		if got := describe(s, plan); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%v: got %s, warning %q; want %s, warning %q", c.sets, got, warnings, c.want, c.warning)
		}
	}
}

func TestInfeasibleSettingsNameTheirCause(t *testing.T) {
	for want, sets := range map[string][]string{
		"with hops: 0, its vehicles cannot drive a single link":                                                                         {"planner.types.ev.hops=0"},
		`this one is at least 1 link away, and the station of electric that is nearest to a shelter, "mall", is 2 links from it`:        {"planner.types.ev.hops=1", "demand.1={node: 3, vehicles: 5}"},
		"there is no working station of electric":                                                                                       {"planner.types.ev.hops=2", "stations=null"},
		`the origin "1": even the fullest have 500 m too little range to reach the nearest station from which they could go on, "mall"`: {"fleet.0.charge=[0.01, 0.05]", "stations.0.node=2"},
		"1.0 km too little range to reach a shelter":                                                                                    {"fleet.0.charge=0.2", "stations=null"},
	} {
		if _, err := planners.Optimize(t.Context(), onCorridor(t, sets...).Setup(1), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", sets, err, want)
		}
	}
}

func TestBadKeysAreRefused(t *testing.T) {
	for set, want := range map[string]string{
		"planner.types.eb.hops=3":            `no vehicle type named "eb"`,
		"planner.types=[3]":                  "needs names, each with its settings",
		"planner.types.ev.refuel_per_hop=1h": `"hops" is missing`,
		"planner.types.ev={hops: 3, hop: 3}": `unknown key "hop"`,
	} {
		_, err := scenarios.Load(plantest.Write(t, corridor), scenarios.Options{Overrides: []scenarios.Override{scenarios.ParseOverride(set)}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", set, err, want)
		}
	}
}

func TestTheCheckerKeepsTheHopRule(t *testing.T) {
	const rule, group = `"planner": "fuel-trees", "rules": {"hops": [{"type": "%s", "hops": %d}]},`, `"origin": "1", "vehicles": 100, "shelter": "4", "nodes": [1, 2, 5, 3, 4]`
	plantest.Expect(t, plantest.Load(t, corridor, plantest.Groups(fmt.Sprintf(rule, "ev", 5), group)))
	plantest.Expect(t, plantest.Load(t, corridor, plantest.Groups(fmt.Sprintf(rule, "ev", 4), group+`, "stops": [{"node": 5}]`)))
	plantest.Expect(t, plantest.Load(t, corridor, plantest.Groups(fmt.Sprintf(rule, "ev", 4), group)), "breach groups.0.nodes: its route has 4 links and no stop")
	plantest.Expect(t, plantest.Load(t, corridor, plantest.Groups(fmt.Sprintf(rule, "bus", 4), group)), `breach rules.hops.0.type: there is no vehicle type named "bus"`)
}

func TestAStoppedSearchStillGivesAPlanAndASeedRepeats(t *testing.T) {
	scenario, network := randomInstance(5, true).files()
	s := load(t, plantest.Write(t, scenario, "random_net.tntp", network), "planner.iterations=3")
	_, first := planned(t, s)
	if _, second := planned(t, s); !bytes.Equal(first, second) {
		t.Errorf("two plans differ:\n%s\n%s", first, second)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if plan, err := planners.Optimize(ctx, s.Setup(1), nil); err != nil || len(plan.Groups) == 0 || plan.Objective.HasBound {
		t.Errorf("got %d groups, %v and %v", len(plan.Groups), plan.Objective, err)
	}
}

func TestContraflowIsPricedAsWritten(t *testing.T) {
	// The one-way link from 6 has no lanes to gain, and every other link doubles.
	s := onCorridor(t, "demand.0={node: 6, vehicles: 900}", "planner.contraflow=true")
	plan, _ := planned(t, s)
	want := 0.0
	for _, capacity := range []float64{3600, 1200, 7200} {
		r := 900 / capacity
		want += 900.0 / 60 * (1 + 0.15*r*r*r*r)
	}
	if len(plan.Reversals) != 2 || !isNear(plan.Objective.Value, want, 1e-9) || !slices.ContainsFunc(plan.Loads, func(l plans.Load) bool { return isNear(l.Capacity, 1200, 1e-9) }) {
		t.Errorf("got %v with %d reversals and the loads %v, want %v with 2", plan.Objective, len(plan.Reversals), plan.Loads, want)
	}
}

func TestContraflowLeavesAWayOutOfAShelterWithHomes(t *testing.T) {
	s := onCorridor(t, "shelters.0.node=1", "demand.1={node: 3, vehicles: 900}", "planner.contraflow=true")
	if plan, _ := planned(t, s); plan.Promised.Evacuated != 1000 || len(plan.Reversals) != 1 {
		t.Errorf("%d of 1,000 get out, with %d reversals", plan.Promised.Evacuated, len(plan.Reversals))
	}
}

func TestAForecastDoesNotCostLivesInTheDemoTown(t *testing.T) {
	s := load(t, "demo", "planner={name: fuel-trees, iterations: 1}")
	blind := load(t, "demo", "planner={name: fuel-trees, iterations: 1, forecast: false}")
	plan, _ := planned(t, s)
	other, _ := planned(t, blind)
	other, err := other.WithPromise(t.Context(), s.Setup(s.Seed), true)
	if err != nil || plan.Promised.Evacuated < other.Promised.Evacuated {
		t.Errorf("%d get out with the forecast, and %d without (%v)", plan.Promised.Evacuated, other.Promised.Evacuated, err)
	}
}
