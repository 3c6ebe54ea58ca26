package design_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/testenv"
)

// bridge has only the corridor's narrow link between its homes and its exit, but for a detour of four minutes.
const bridge = plantest.Corridor + "demand: [{node: 2, vehicles: 30}]\nshelters: [{node: 3}]\n"

func planner(keys string) string { return "planner: {name: network-design, " + keys + "}\n" }

func load(t *testing.T, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Load(plantest.Write(t, text), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// optimize requires a plan whose file breaks no rule.
func optimize(ctx context.Context, t *testing.T, s *scenarios.Scenario) plans.Plan {
	t.Helper()
	plan, _ := plantest.Optimize(ctx, t, s)
	return plan
}

func plan(t *testing.T, text string) plans.Plan {
	t.Helper()
	return optimize(t.Context(), t, load(t, text))
}

func run(t *testing.T, s *scenarios.Scenario, mode sim.Mode) *sim.Result {
	t.Helper()
	setup := s.Setup(s.Seed)
	if setup.Mode = mode; planners.Prepare(t.Context(), setup, nil) != nil {
		t.Fatal("there is no plan")
	}
	return sim.New(setup, sim.Options{Threads: 1}).Run(t.Context())
}

func sentTo(p plans.Plan, shelters int) []int {
	sent := make([]int, shelters)
	for _, g := range p.Groups {
		sent[g.Shelter] += g.Vehicles
	}
	return sent
}

// In periods of a minute the bridge takes 10 in each, or 20 with its other lane. Each vehicle counts for three, and for its wait.
func TestValuesWorkedByHand(t *testing.T) {
	for keys, minutes := range map[string]float64{
		"contraflow: false":                     10*3 + 10*4 + 10*5,
		"inbound_lanes: 0":                      20*3 + 10*4,
		"inbound_lanes: 1":                      10*3 + 10*4 + 10*5,
		"contraflow: false, traffic: free-flow": 30 * 3,
	} {
		p := plan(t, bridge+planner("period: 1min, "+keys))
		if math.Abs(60*p.Objective.Value-minutes) > 1e-4 || !strings.HasSuffix(p.Objective.String(), "proven optimal") {
			t.Errorf("%s: %v; want %v minutes", keys, p.Objective, minutes)
		}
		if reverses := keys == "inbound_lanes: 0"; reverses != (len(p.Reversals) == 1) {
			t.Errorf("%s: reverses %v", keys, p.Reversals)
		}
	}
}

func TestTimetableKeepsToTheBridge(t *testing.T) {
	p := plan(t, bridge+planner("period: 1min"))
	if len(p.Groups) != 1 || p.Groups[0].Vehicles != 30 || math.Abs(p.Groups[0].Rate-600) > 1 || p.Groups[0].Start != 0 {
		t.Errorf("%+v; want 30 vehicles at 600 an hour", p.Groups)
	}
}

func TestExactMeetsTheWrittenModel(t *testing.T) {
	testenv.Program(t, "cbc")
	const two = plantest.Corridor + "demand: [{node: 1, vehicles: 70}, {node: 6, vehicles: 45}]\nshelters: [{node: 4, capacity: 100}, {node: 5, capacity: 20}, {node: 7}]\n"
	for _, traffic := range []string{"ctm", "bpr"} {
		s := load(t, two+planner("method: exact, gap: 0%, period: 1min, horizon: 12min, max_shelters: 2, min_road_use: 20%, traffic: "+traffic))
		model, err := planners.Model(t.Context(), s.Setup(s.Seed))
		if err != nil {
			t.Fatal(err)
		}
		whole, err := solver.Solve(t.Context(), model, solver.Options{})
		if got := optimize(t.Context(), t, s).Objective; err != nil || math.Abs(got.Value-whole.Value) > 1e-5 || math.Abs(got.Bound-whole.Value) > 1e-5 {
			t.Errorf("%s: %v; the whole model has %v, %v", traffic, got, whole.Value, err)
		}
	}
}

func TestShelters(t *testing.T) {
	const homes = plantest.Corridor + "demand: [{node: 2, vehicles: 101}, {node: 6, vehicles: 33}]\n"
	const three = homes + "shelters: [{node: 1, capacity: 50}, {node: 5, capacity: 80}, {node: 7, capacity: 134}]\n"
	for keys, want := range map[string][]int{"max_shelters: 1": {0, 0, 134}, "min_shelter_use: 60%": {0, 0, 134}} {
		if got := sentTo(plan(t, three+planner(keys)), 3); !slices.Equal(got, want) {
			t.Errorf("%s: sends %v; want %v", keys, got, want)
		}
	}
	if got := sentTo(plan(t, three+planner("max_shelters: 2")), 3); got[0]+got[1]+got[2] != 134 || slices.Min(got) != 0 {
		t.Errorf("with two open, sends %v", got)
	}
	gate := plan(t, homes+"shelters: [{node: 1, admit: 134/h}]\n"+planner(""))
	if got := gate.Promised.Clearance.Seconds(); got < 3600 || got > 3900 {
		t.Errorf("134 vehicles through a gate of 134 an hour are promised in %v s", got)
	}
}

func TestErrorsNameCauseAndRemedy(t *testing.T) {
	const homes = plantest.Corridor + "demand: [{node: 2, vehicles: 100}]\n"
	for text, want := range map[string]string{
		homes + "shelters: [{node: 3, capacity: 60}]\n" + planner(""):                                                            "the shelters have room for 60 of 100 vehicles; add a shelter",
		homes + "shelters: [{node: 3, capacity: 60}, {node: 1, capacity: 60}]\n" + planner("max_shelters: 1"):                    "with at most 1 shelter open, there is room for 60",
		plantest.Corridor + "demand: [{node: 7, vehicles: 100}]\nshelters: [{node: 7, capacity: 60}, {node: 3}]\n" + planner(""): "40 vehicles cannot reach a shelter with room, even within",
		bridge + planner("period: 1min, horizon: 3min"):                                                                          "10 vehicles cannot reach a shelter with room within the horizon of 3 min",
		plantest.Corridor + "demand: [{node: 2, vehicles: 9, to: out}]\nshelters: [{name: out, node: 3}]\n" + planner(""):        "this planner chooses them",
	} {
		s := load(t, text)
		if _, err := planners.Optimize(t.Context(), s.Setup(s.Seed), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestStoppedAtOnceStillGivesAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if p := optimize(ctx, t, load(t, bridge+planner(""))); p.Promised.Evacuated != 30 {
		t.Errorf("promises %+v", p.Promised)
	}
}

func TestLateDriversAreNotHeldOnEmptyRoads(t *testing.T) {
	late := strings.Replace(bridge, "{curve: instant}", "{curve: gamma, mean: 1h, shape: 3}", 1)
	if p := plan(t, late+planner("")); len(p.Groups) != 1 || p.Groups[0].IsScheduled() {
		t.Errorf("%+v; want one group that leaves when ready", p.Groups)
	}
}

func TestReversedLanesCarryTraffic(t *testing.T) {
	s := load(t, strings.Replace(bridge, "30", "300", 1)+planner("inbound_lanes: 0, max_reversals: 1"))
	for _, mode := range []sim.Mode{sim.Micro, sim.Meso, sim.Hybrid} {
		if got := run(t, s, mode).Reversals; len(got) != 1 || got[0].Vehicles == 0 {
			t.Errorf("%v: %+v", mode, got)
		}
	}
}

func TestNobodyIsCutOffFromTheirOwnShelter(t *testing.T) {
	const against = plantest.Corridor + "demand: [{node: 1, vehicles: 900}, {node: 2, vehicles: 5, to: back}]\nshelters: [{node: 5}, {name: back, node: 1, capacity: 5}]\n"
	for _, v := range run(t, load(t, against+planner("inbound_lanes: 0")), sim.Meso).Vehicles {
		if v.Outcome != sim.Arrived {
			t.Fatalf("a vehicle is %v", v.Outcome)
		}
	}
}

// The zone at 2 has begun to move when a road closes. That at 6 is told to leave later.
func TestReplanKeepsOrdersUnlessTheRoadIsLost(t *testing.T) {
	const town = plantest.Corridor + "demand: [{node: 2, vehicles: 200}, {node: 6, vehicles: 20, order: 1h}]\nshelters: [{node: 3, admit: 600/h}]\n"
	with := func(from, to, keys string) *sim.Result {
		return run(t, load(t, town+"events: [{time: 5min, close: {from: "+from+", to: "+to+"}}]\n"+planner(keys)), sim.Meso)
	}
	fixed, elsewhere := with("3", "4", ""), with("3", "4", "replan: 1min")
	if given := elsewhere.Orders.Given - fixed.Orders.Given; given != 2*20 || !slices.Equal(fixed.Vehicles[:200], elsewhere.Vehicles[:200]) {
		t.Errorf("a closure off every route brought %d orders, or changed the moving zone; want a route and a time for the 20 others", given)
	}
	fixed, lost := with("2", "3", ""), with("2", "3", "replan: 1min")
	if lost.Orders.Dropped >= fixed.Orders.Dropped/4 || lost.Orders.Refused > 0 {
		t.Errorf("with the bridge closed, orders are %+v, and %+v with no replanning", lost.Orders, fixed.Orders)
	}
	if slices.ContainsFunc(lost.Vehicles, func(v sim.VehicleResult) bool { return v.Arrive == engine.Never }) {
		t.Error("some did not arrive")
	}
}
