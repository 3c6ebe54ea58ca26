package auto_test

import (
	"context"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

// Each road takes 600 an hour in each direction, and a minute a kilometre.
//
//	west 2 ==2 km== 1 ==3 km== 3 east
const (
	nodes = "node X Y ;\n1 0 0 ;\n2 -2000 0 ;\n3 3000 0 ;\n4 -2000 300 ;\n"
	links = "<NUMBER OF LINKS> 5\n4 2 600 0.3 1 0.15 4 ;\n1 2 600 2 2 0.15 4 ;\n2 1 600 2 2 0.15 4 ;\n1 3 600 3 3 0.15 4 ;\n3 1 600 3 3 0.15 4 ;\n"
	town  = `mode: meso
network: {file: two_net.tntp, nodes: two_node.tntp, units: {length: km, time: min}}
departure: {curve: uniform, over: 5min}
demand: [{node: 1, vehicles: 600}]
shelters: [{name: west, node: 2}, {name: east, node: 3}]
planner: {name: auto, iterations: 10}
`
)

// The same town on the equator, and one whose road is divided. Each carriageway takes 600 an hour.
//
//	       > 3 >
//	1 == 2       5 == 6
//	       < 4 <
const (
	globe   = "node lon lat ;\n1 0 0 ;\n2 -0.018 0 ;\n3 0.027 0 ;\n4 -0.018 0.003 ;\n"
	divided = `<NUMBER OF LINKS> 8
1 2 3600 1 1 0.15 4 ;
2 1 3600 1 1 0.15 4 ;
2 3 600 1 1 0.15 4 ;
3 5 600 1 1 0.15 4 ;
5 4 600 1 1 0.15 4 ;
4 2 600 1 1 0.15 4 ;
5 6 3600 1 1 0.15 4 ;
6 5 3600 1 1 0.15 4 ;
`
)

func load(t *testing.T, sets ...string) *scenarios.Scenario {
	t.Helper()
	var options scenarios.Options
	for _, set := range sets {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(set))
	}
	s, err := scenarios.Load(plantest.Write(t, town, "two_net.tntp", links, "two_node.tntp", nodes, "globe_node.tntp", globe, "divided_net.tntp", divided), options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// planned makes a plan, and reads its file back through the checker.
func planned(ctx context.Context, t *testing.T, progress func(string), sets ...string) (plans.Plan, *scenarios.Planned, string) {
	t.Helper()
	s := load(t, sets...)
	setup := s.Setup(s.Seed)
	plan, err := planners.Optimize(ctx, setup, progress)
	if err != nil {
		t.Fatal(err)
	}
	read, text := plantest.ReadBack(t, s, plan, setup)
	if breaches := read.Describe(plans.Breach, plans.Impossible); breaches != nil {
		t.Fatal(breaches)
	}
	return plan, read, text
}

func minutesToClear(t *testing.T, p *scenarios.Planned) (minutes float64) {
	for _, v := range sim.New(p.Setup(77), sim.Options{Threads: 1}).Run(t.Context()).Vehicles {
		minutes = max(minutes, v.Arrive.Seconds()/60)
	}
	return minutes
}

// 600 vehicles need 600 / (600 an hour for each direction that leads out), and the drive.
func TestEachLeverBringsWhatItsCapacityAllows(t *testing.T) {
	for _, c := range []struct {
		set      string
		reversed int
		minutes  float64
	}{
		{"planner.levers=[departures, routes]", 0, 60 + 2},
		{"planner.levers=[shelters]", 0, 30 + 2.5},
		{"planner.levers=[contraflow]", 1, 30 + 2},
		{"planner.convergent=true", 1, 30 + 2},
		{"planner.max_reversals=1", 1, 20 + 2.5},
		{"planner.levers=null", 2, 15 + 2.5},
	} {
		plan, read, _ := planned(t.Context(), t, nil, c.set)
		if got := minutesToClear(t, read); math.Abs(got/c.minutes-1) > 0.15 || len(plan.Reversals) != c.reversed {
			t.Errorf("with %s, %.1f min with %d reversed; want %.1f with %d", c.set, got, len(plan.Reversals), c.minutes, c.reversed)
		}
	}
}

func TestItReversesTheOtherCarriagewayOfADividedRoad(t *testing.T) {
	for most, minutes := range map[string]float64{"1": 60 + 4, "2": 30 + 4} {
		plan, read, _ := planned(t.Context(), t, nil, "network={file: divided_net.tntp, units: {length: km, time: min}}", "shelters=[{node: 6}]", "planner.max_reversals="+most)
		if got := minutesToClear(t, read); math.Abs(got/minutes-1) > 0.1 {
			t.Errorf("with %s reversals at most, %.1f min with %v; want %.0f", most, got, plan.Reversals, minutes)
		}
	}
}

func TestItSaysHowLongEmptyRoadsWouldTake(t *testing.T) {
	// Nine in ten are ready after 4.5 min, and the nearer exit is 2 min away.
	plan, _, _ := planned(t.Context(), t, nil)
	if !slices.ContainsFunc(plan.Facts, func(f plans.Fact) bool {
		return regexp.MustCompile(`would be out in 6 min [2-3]\d s`).MatchString(f.Text)
	}) {
		t.Error(plan.Facts)
	}
}

func TestItSaysWhatEachLeverBroughtAndRepeats(t *testing.T) {
	plan, _, first := planned(t.Context(), t, nil)
	for _, label := range []string{"no shelters", "no contraflow"} {
		// Either lever doubles the capacity.
		i := slices.IndexFunc(plan.Facts, func(f plans.Fact) bool { return f.Label == label })
		if i < 0 || !regexp.MustCompile(`last out \+(7|8|9|10)\d\.\d%`).MatchString(plan.Facts[i].Text) {
			t.Errorf("%s is missing or wrong in %v", label, plan.Facts)
		}
	}
	if _, _, second := planned(t.Context(), t, nil); first != second {
		t.Error("the same seed and iterations gave another plan")
	}
}

func TestAnInterruptionKeepsTheBestPlanSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	plan, read, _ := planned(ctx, t, func(line string) {
		if strings.Contains(line, "round 10") {
			cancel()
		}
	})
	if got := minutesToClear(t, read); got > 25 || plan.Promised.Evacuated != 600 || len(plan.Warnings) != 1 {
		t.Errorf("%.1f min, with %+v and %v", got, plan.Promised, plan.Warnings)
	}
}

func TestItPlansForEveryPossibleFire(t *testing.T) {
	// The scenario's own fire comes too late to matter. The other smoulders 300 m from the west exit, where it exposes all who pass.
	const own, other = "fire={ignitions: [{node: 3, time: 20h}], spread: {rate: 1m/min}}", "planner.fires=[{ignitions: [{node: 4}], spread: {rate: 1m/min}}]"
	westward := func(sets ...string) (vehicles int) {
		plan, _, _ := planned(t.Context(), t, nil, append(sets, own, "demand.0.vehicles=200", "planner.iterations=60", "planner.levers=[shelters]")...)
		for _, g := range plan.Groups {
			vehicles += g.Vehicles * int(1-g.Shelter)
		}
		return vehicles
	}
	if alone, both := westward(), westward(other); alone < 80 || both > 20 {
		t.Errorf("%d go west, and %d if it may burn", alone, both)
	}
}

func TestItsPlansBreakNoRuleWhereItsLeversFallShort(t *testing.T) {
	planned(t.Context(), t, nil, "planner.levers=[routes]", "shelters.0.capacity=100")
	const fleet = "fleet=[{name: car, share: 0.9}, {name: ev, share: 0.1, fuel: electric, range: 100km, charge: 0.01}]"
	for _, levers := range []string{"[shelters]", "null"} {
		if plan, _, _ := planned(t.Context(), t, nil, fleet, "stations=[{node: 1, ports: 20, rate: 600km/h}]", "planner.levers="+levers); plan.Promised.Evacuated != 600 {
			t.Errorf("with the levers %s, %+v", levers, plan.Promised)
		}
	}
}

func TestNothingIsReversedForNoGain(t *testing.T) {
	if plan, _, _ := planned(t.Context(), t, nil, "demand.0.vehicles=10"); len(plan.Reversals) > 0 {
		t.Error(plan.Reversals)
	}
}

func TestReplanningGivesBackLanesThatLeadNowhere(t *testing.T) {
	const scenario = plantest.Corridor + `demand: [{node: 2, vehicles: 300}]
shelters: [{node: 4}, {node: 1}]
events: [{time: 5min, close: {from: 3, to: 4}}]
mode: meso`
	p := plantest.Load(t, scenario, plantest.Groups(`"reversed": [{"from": 3, "to": 2}, {"from": 3, "to": 5}], `, `"origin": 2, "vehicles": 300, "shelter": 4, "nodes": [2, 3, 4]`))
	for _, every := range []engine.Time{0, engine.Minute} {
		setup, planner := p.Setup(1), auto.Planner{Settings: method.Settings{Replan: every}, Levers: auto.Levers}
		if operator := planner.Operator(setup, p.Plan); operator != nil {
			setup.Operators = append(setup.Operators, operator)
		}
		r := sim.New(setup, sim.Options{Threads: 1}).Run(t.Context())
		if arrived := r.Timeline[len(r.Timeline)-1].Arrived; (arrived == 300) != (every > 0) {
			t.Errorf("replanning every %v, %d arrive", every, arrived)
		}
	}
}

func TestDriversKeepTheShelterThatTheScenarioGivesThem(t *testing.T) {
	plan, _, _ := planned(t.Context(), t, nil, "demand=[{node: 1, vehicles: 20, to: east}]", "planner.iterations=11")
	if slices.ContainsFunc(plan.Groups, func(g plans.Group) bool { return g.Shelter != 1 }) {
		t.Error(plan.Groups)
	}
}
