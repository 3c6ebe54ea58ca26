package validation

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

const (
	cars   = plantest.Corridor + "fleet: [" + plantest.Steady + "name: car, share: 1}]\n"
	direct = `"origin": 1, "shelter": 4, "nodes": [1, 2, 3, 4], `
)

func validate(t *testing.T, scenario, plan string, threads int) *Validation {
	t.Helper()
	p := plantest.Load(t, scenario, plan)
	v := New(p)
	if first, err := v.Simulate(t.Context(), p, Options{Seeds: 3, Threads: threads}); err != nil || first.Setup.Seed != p.Seed {
		t.Fatal(err)
	}
	return v
}

func TestAPromiseThatIgnoresABottleneck(t *testing.T) {
	// 300 vehicles at 1,800/h and 3 min of driving promise 13 min. At 600/h, the last enters the bottleneck 30 min after the first.
	v := validate(t, cars+"demand: [{node: 1, vehicles: 300}, {node: 5, vehicles: 10}]\nshelters: [{node: 4}, {node: 1}]",
		plantest.Groups(`"promised": {"clearance_s": 780},`, `"origin": 5, "vehicles": 10, "shelter": 4, "nodes": [5, 3, 4]`, direct+`"vehicles": 300, "rate_per_h": 1800`), 2)
	if want := (1800 + 180) / 780.0; v.Verdict != PromiseMissed || math.Abs(v.Ratio.Min-want) > 0.03 || math.Abs(v.Ratio.Max-want) > 0.03 {
		t.Errorf("%s with ratio %+v, want %.2f", v.Verdict, v.Ratio, want)
	}
	// Vehicle k loses 4k seconds.
	worst := v.Breakdown.Bottlenecks[0]
	if !strings.Contains(worst.Name, "junction 2") || !slices.Equal(worst.Groups, []int{1}) || worst.Seeds != 3 || math.Abs(worst.Delay/(2*300*299)-1) > 0.05 {
		t.Errorf("the worst bottleneck is %+v", worst)
	}
	if late := v.Breakdown.Groups; len(late) != 1 || late[0].Group != 1 || math.Abs(late[0].ArrivedLate-4*299) > 20 {
		t.Errorf("the late groups are %+v", late)
	}
}

func TestAPromiseThatHeedsItIsKept(t *testing.T) {
	v := validate(t, cars+"demand: [{node: 1, vehicles: 100}]\nshelters: [{node: 4}]",
		plantest.Groups(`"promised": {"clearance_s": 1972.8, "evacuated": 100},`, direct+`"vehicles": 100, "start_s": 1080, "rate_per_h": 500`), 1)
	if b := v.Breakdown; v.Verdict != PromiseKept || math.Abs(v.Ratio.Mean-1) > 0.005 || len(b.Bottlenecks)+len(b.Groups) > 0 {
		t.Errorf("%s with ratio %+v, and %+v", v.Verdict, v.Ratio, b)
	}
}

func TestLeavingVehiclesBehindGivesNoRatio(t *testing.T) {
	const scenario = cars + "until: 20min\ndemand: [{node: 1, vehicles: 10}, {node: 1, vehicles: 5, order: 19min}]\nshelters: [{node: 4}]"
	for promise, want := range map[string]Verdict{
		`"clearance_s": 3600`: PromiseMissed, `"evacuated": 11`: PromiseMissed, `"clearance_s": 3600, "evacuated": 10`: VehiclesLost, "": VehiclesLost,
	} {
		v := validate(t, scenario, plantest.Groups(`"promised": {`+promise+`},`, direct+`"vehicles": 15, "rate_per_h": 360`), 1)
		if g := v.Breakdown.Groups[0]; v.Verdict != want || (v.Ratio != nil) != strings.HasSuffix(promise, "10") || g.Lost != 5 || g.NotReady != 5 || !g.IsLate {
			t.Errorf("%s: %s with ratio %+v and %+v", promise, v.Verdict, v.Ratio, g)
		}
	}
}

func TestFullSheltersStationsAndClosuresAreNamed(t *testing.T) {
	const scenario = plantest.Corridor + `demand: [{node: 1, vehicles: 8}, {node: 6, vehicles: 6}]
shelters: [{name: hall, node: 4, capacity: 10}, {node: 7}]
fleet: [{name: ev, share: 1, fuel: electric, range: 100km, charge: 0.5}]
stations: [{name: mall, node: 3, ports: 1, forecourt: 9, rate: 60km/h, session: 4min}]
events: [{time: 0s, close: {from: 2, to: 5}}]`
	plan := plantest.Groups("", direct+`"vehicles": 8, "stops": [{"station": "mall"}]`, `"origin": 6, "vehicles": 6, "shelter": 4, "nodes": [6, 2, 5, 3, 4]`)
	v := validate(t, scenario, plan, 1)
	b := v.Breakdown
	if v.Verdict != BreaksRules || !slices.Equal(b.Shelters, []Shelter{{"hall", 4}}) || len(b.Stations) != 1 || b.Stations[0].Name != "mall" || b.Dropped < 6 {
		t.Errorf("%s, and %+v", v.Verdict, b)
	}
	if !slices.ContainsFunc(b.Groups, func(g Group) bool { return g.Origin == "6" && g.Rerouted == 6 }) {
		t.Errorf("the groups are %+v", b.Groups)
	}
	if parallel := validate(t, scenario, plan, 7); !reflect.DeepEqual(v, parallel) {
		t.Errorf("with more threads: %+v", parallel)
	}
}

func TestARefusedOrderIsABreach(t *testing.T) {
	// No road leads from node 7, and a route for many origins may leave the way to its drivers.
	p := plantest.Load(t, cars+"demand: [{name: all, od: trips.csv}]\nshelters: [{node: 4}, {node: 7}]",
		plantest.Groups("", `"origin": "all", "vehicles": 2, "shelter": 4, "nodes": [4]`), "trips.csv", "origin,destination,vehicles\n1,4,1\n7,4,1\n")
	v := New(p)
	if _, err := v.Simulate(t.Context(), p, Options{Seeds: 1, Threads: 1}); err != nil || v.Verdict != BreaksRules {
		t.Errorf("%v, %s", err, v.Verdict)
	}
	plantest.Expect(t, p, "breach : the simulation refused an order, and so did not follow the whole plan: no road leads from the home of vehicle 1")
}

func TestAnInterruptionGivesNoAnswer(t *testing.T) {
	p := plantest.Load(t, cars+"demand: [{node: 1, vehicles: 1}]\nshelters: [{node: 4}]", plantest.Groups("", direct+`"vehicles": 1`))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	v := New(p)
	if _, err := v.Simulate(ctx, p, Options{Seeds: 2, Threads: 1}); !errors.Is(err, context.Canceled) || len(v.Seeds) > 0 {
		t.Errorf("%v, with %+v", err, v.Seeds)
	}
}
