package charging_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

// Each link takes a minute a kilometre. A session of 10 min adds 20 km.
//
//	1 --6 km-- 2 (far) --4 km-- 4
//	1 --3 km-- 3 (near) --9 km-- 4
const (
	forkMap = "<NUMBER OF LINKS> 6\n1 2 3600 6 6 0.15 4 ;\n2 4 3600 4 4 0.15 4 ;\n1 3 3600 3 3 0.15 4 ;\n3 4 3600 9 9 0.15 4 ;\n2 1 3600 6 6 0.15 4 ;\n3 1 3600 3 3 0.15 4 ;\n"
	fork    = `mode: meso
network: {file: fork_net.tntp, units: {length: km, time: min}}
departure: {curve: uniform, over: 1h}
demand: [{node: 1, vehicles: 60}]
shelters: [{node: 4}]
fleet: [{name: ev, share: 1, fuel: electric, range: 100km, charge: 0.05}]
stations: [{name: far, node: 2, ports: 12, rate: 120km/h, session: 10min}, {name: near, node: 3, ports: 12, rate: 120km/h, session: 10min}]
planner: {name: charging-routes}
`
)

func loadFork(t *testing.T, sets ...string) *sim.Setup {
	return load(t, plantest.Write(t, fork, "fork_net.tntp", forkMap), sets...)
}

func TestARouteThatRunsEmptyOnTheWayIsRefused(t *testing.T) {
	// By way of the far station the paper's check passes, with 5 - 10 + 20 km left at the end, and the trip takes 20 min.
	quick := plantest.Groups(`"planner": "charging-routes", `, `"origin": 1, "vehicles": 60, "shelter": 4, "nodes": [1, 2, 4], "stops": [{"node": 2}]`)
	plantest.Expect(t, plantest.Load(t, fork, quick, "fork_net.tntp", forkMap), `breach groups.0: a vehicle of type "ev" runs out on the link (1 to 2), with 1.0 km too little`)
	plan := optimize(t, loadFork(t))
	if fmt.Sprint(plan.Groups[0].Stops) != "[1]" || math.Abs(plan.Objective.Value-22) > 1e-6 || plan.Promised.Evacuated != 60 {
		t.Errorf("got %+v", plan)
	}
}

func TestEachRangeOfChargeHasItsRoute(t *testing.T) {
	plan := optimize(t, loadFork(t, "fleet.0.charge=[0.01, 0.21]"))
	var got []string
	for _, g := range plan.Groups {
		got = append(got, fmt.Sprint(math.Round(100*g.MinCharge), g.Stops))
	}
	// The bands between the near station's 3 km and the shelter's 10 km start at 5.3 and 7.7.
	if want := "3 [1], 8 [0], 10 []"; strings.Join(got, ", ") != want || !strings.Contains(strings.Join(plan.Warnings, ""), "about 6 vehicles") {
		t.Errorf("got %v with %q, want %v", got, plan.Warnings, want)
	}
}

func TestInfeasibleProblemsNameTheirCause(t *testing.T) {
	for set, want := range map[string]string{
		"fleet.0.charge=0.02":    `from "1", which have 2.0 km of range, where the shelter takes 10.0 km and the nearest station, "near", takes 3.0 km`,
		"stations=null":          "no open station has electric",
		"shelters.0.capacity=50": "the shelters have room for 50 of 60 vehicles",
		"stations.1.ports=5":     `the station "near" is at 200% of its throughput`,
	} {
		if _, err := planners.Optimize(t.Context(), loadFork(t, set, "planner.strict=true"), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("with %s, got %v", set, err)
		}
	}
	if plan := optimize(t, loadFork(t, "stations.1.ports=5")); !plan.Rules.OverCapacity || plan.Objective.HasBound || len(plan.Warnings) != 1 {
		t.Errorf("with too few ports, got %+v", plan)
	}
}

func TestTheCheckerCountsHourlyFlows(t *testing.T) {
	plan := func(period int) string {
		return plantest.Groups(fmt.Sprintf(`"planner": "charging-routes", "rules": {"period_s": %d}, `, period),
			`"origin": 1, "vehicles": 60, "shelter": 4, "nodes": [1, 3, 4], "stops": [{"node": 3}]`)
	}
	plantest.Expect(t, plantest.Load(t, fork, plan(3000), "fork_net.tntp", forkMap))
	plantest.Expect(t, plantest.Load(t, fork, plan(2700), "fork_net.tntp", forkMap), `80 vehicles an hour use the station "near", which takes 72`)
	plantest.Expect(t, plantest.Load(t, fork, plan(50), "fork_net.tntp", forkMap), "4320 vehicles an hour use the link (1 to 3)", "(3 to 4)", "near")
}

func TestReplanningAvoidsAStationThatHasFailed(t *testing.T) {
	// 7 km reach either station, and neither from the other.
	failing := []string{"fleet.0.charge=0.07", "events=[{time: 20min, outage: {station: far}}]"}
	fixed := simulate(t, loadFork(t, failing...))
	replanned := simulate(t, loadFork(t, append(failing, "planner.replan=2min")...))
	// Only those who have passed the fork are lost: a vehicle a minute, over the 6 min of the drive, the session and an interval.
	if lost, saved := 60-arrivals(fixed), arrivals(replanned); lost < 35 || saved < 45 || replanned.Orders.Refused > 0 {
		t.Errorf("the fixed plan loses %d, and replanning saves %d with %+v", lost, saved, replanned.Orders)
	}
	calm := simulate(t, loadFork(t, failing[0], "planner.replan=2min"))
	if calm.Orders.Given != 60 || arrivals(calm) != 60 {
		t.Errorf("with no failure, %+v", calm.Orders)
	}
}

func TestPlansOnStreetsAreDrivenAsWritten(t *testing.T) {
	const scenario = plantest.Village + `demand: [{spread: residential, vehicles: 80}]
shelters: [{node: 1}]
fleet: [{name: car, share: 0.5}, {name: ev, share: 0.5, fuel: electric, range: 10km, charge: [0.09, 0.2]}]
stations: [{node: 9, ports: 20, rate: 600km/h}, {node: 21, ports: 20, rate: 600km/h}]
planner: {name: charging-routes}`
	setup := load(t, plantest.Write(t, scenario))
	var file strings.Builder
	if err := optimize(t, setup).Write(&file, setup); err != nil {
		t.Fatal(err)
	}
	for _, mode := range sim.ModeNames {
		planned := plantest.Load(t, "mode: "+mode+"\n"+scenario, file.String())
		if found := planned.Describe(plans.Breach, plans.Impossible); len(found) > 0 {
			t.Fatal(found)
		}
		expectNoneStranded(t, planned)
	}
}

func expectNoneStranded(t *testing.T, planned *scenarios.Planned) {
	for seed := range uint64(3) {
		r := sim.New(planned.Setup(seed), sim.Options{Threads: 1}).Run(t.Context())
		if uncovered := len(planned.Plan.Assign(r.Setup).Uncovered); arrivals(r) < 80-uncovered || uncovered > 4 || r.Orders.Refused > 0 || r.Stations[0].Sessions == 0 {
			t.Errorf("%s, seed %d: %d arrive and %d have no group, with %+v", planned.Mode, seed, arrivals(r), uncovered, r.Orders)
		}
	}
}
