package zones_test

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

const twoZones = "demand: [{node: 1, vehicles: 50}, {node: 6, vehicles: 50}]\nshelters: [{name: a, node: 4}]\n"

// inTurn is their vehicle-hours through the bottleneck, at 10 a minute: they wait 0 to 9 min, and drive for 3.
// Both at once round it would be 50 x 2 x (2 + 6) / 60.
const inTurn = 100 * (4.5 + 3) / 60

func TestSchedulesThatCanBeWorkedOutByHand(t *testing.T) {
	for _, c := range []struct {
		name     string
		settings []string
		hours    float64
		says     string
	}{
		// By both roads a flow gets 10 out in each of minutes 4 to 6, and 60 in the next.
		{"in turn", []string{"rates=[10/min]"}, inTurn, "no plan clears in under 8 min; this one takes 13 min"},
		{"round the bottleneck", []string{"rates=[25/min]"}, 100 * (0.5 + 6) / 60, ""},
		{"side by side", []string{"rates=[10/min]", "contraflow=true"}, 100 * (2 + 3.0) / 60, "reversed on 1 link"},
		{"parting", []string{"rates=[10/min, 50/min]", "convergent=false"}, 50 * (2 + 3 + 6.0) / 60, ""},
		{"pausing", []string{"rates=[25/min]", "preemptive=true"}, 100 * (0.5 + 6) / 60, ""},
		{"late", []string{"rates=[10/min]", "horizon=4min"}, inTurn + 90*1000, "too short for 90 vehicles"},
	} {
		plan := planned(t, corridor(t, twoZones, c.settings...))
		if !near(plan.Objective.Value, c.hours) || !strings.Contains(remarks(plan), c.says) || plan.Promised.Evacuated != 100 {
			t.Errorf("%s: %v, %+v, %s; want %v and %q", c.name, plan.Objective, plan.Promised, remarks(plan), c.hours, c.says)
		}
	}
}

func TestRelaxedPlansKeepTheirRulesAndAreNoWorse(t *testing.T) {
	for number := range 6 {
		strict := planned(t, grid(t, number, "iterations=600")).Objective.Value
		for _, settings := range [][]string{{"preemptive=true"}, {"preemptive=true", "convergent=false"}} {
			if relaxed := planned(t, grid(t, number, append(settings, "iterations=600")...)).Objective.Value; relaxed > 1.02*strict {
				t.Errorf("%d: %v gives %v, and the strict problem %v", number, settings, relaxed, strict)
			}
		}
	}
}

func TestNobodyIsPromisedOutBeforeTheyAreReady(t *testing.T) {
	s := load(t, plantest.Write(t, strings.Replace(plantest.Corridor, "instant", "uniform, over: 1h", 1)+steady+
		"demand: [{node: 1, vehicles: 200, order: 30min}]\nshelters: [{node: 4}]"), "iterations=50")
	plan, last := planned(t, s), engine.Time(0)
	for _, trip := range s.Setup(s.Seed).Trips {
		last = max(last, trip.Ready)
	}
	if promised := plan.Promised.Clearance; plan.Groups[0].Start < 30*engine.Minute || promised < last+3*engine.Minute || promised > last+8*engine.Minute {
		t.Errorf("it starts at %v and promises %v; the last driver is ready at %v", plan.Groups[0].Start, promised, last)
	}
}

func TestWhatCannotBePlannedHasACause(t *testing.T) {
	const apart = "demand: [{node: 1, vehicles: 9, to: a}, {node: 1, vehicles: 9, to: b}]\nshelters: [{name: a, node: 4}, {name: b, node: 5}]\n"
	for _, c := range []struct{ scenario, setting, says string }{
		{apart, "convergent=true", "set planner.convergent: false"},
		{"demand: [{node: 1, vehicles: 900}]\nshelters: [{node: 4}]\n", "rates=[100/min]", "cannot take even 6000 vehicles an hour"},
		{"demand: [{node: 1, vehicles: 90}]\nshelters: [{node: 4, capacity: 50}, {node: 5, capacity: 50}]\n", "zones=5", "no shelter has room for the whole"},
		{"demand: [{node: 1, vehicles: 900}]\nshelters: [{node: 4}]\n", "rates=[1/h]", "lengthen planner.period"},
	} {
		if _, err := planners.Optimize(t.Context(), corridor(t, c.scenario, c.setting).Setup(1), nil); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s gives %v, want %q", c.setting, err, c.says)
		}
	}
	if plan := planned(t, corridor(t, apart)); !plan.Rules.Divergent || !strings.Contains(remarks(plan), "routes part") {
		t.Errorf("without the key, it gives %+v and %s", plan.Rules, remarks(plan))
	}
}

func TestATownsPlanRepeatsAndSurvivesAnInterruption(t *testing.T) {
	s := load(t, "demo", "iterations=100", "contraflow=true")
	first := planned(t, s)
	if again := planned(t, s); !reflect.DeepEqual(first, again) || len(first.Zones) < 8 {
		t.Errorf("two plans of %d zones differ", len(first.Zones))
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if plan, err := planners.Optimize(ended, s.Setup(s.Seed), nil); err != nil || len(plan.Groups) != len(first.Groups) {
		t.Errorf("interrupted, it gives %d groups and %v", len(plan.Groups), err)
	}
}

func TestReversedLanesCarryTrafficInEveryMode(t *testing.T) {
	setup := prepared(t, corridor(t, twoZones, "rates=[10/min]", "contraflow=true"))
	for _, setup.Mode = range []sim.Mode{sim.Micro, sim.Meso, sim.Hybrid} {
		result := sim.New(setup, sim.Options{}).Run(t.Context())
		// Without them, the last would arrive after 13 min.
		last := slices.MaxFunc(result.Vehicles, func(a, b sim.VehicleResult) int { return int(a.Arrive - b.Arrive) }).Arrive
		if len(result.Reversals) != 1 || last > 9*engine.Minute {
			t.Errorf("%v: %+v, and the last arrives at %v", setup.Mode, result.Reversals, last)
		}
	}
}

func TestAHomeKeepsItsWayOut(t *testing.T) {
	// Node 3's drivers have no shelter with room, so they are left to find their own way, which is against the flow.
	const scenario = "demand: [{node: 1, vehicles: 50, to: a}, {node: 6, vehicles: 50, to: a}, {node: 3, vehicles: 9, to: b}]\n" +
		"shelters: [{name: a, node: 4}, {name: b, node: 2, capacity: 5}]\n"
	if plan := planned(t, corridor(t, scenario, "rates=[10/min]", "contraflow=true")); len(plan.Reversals) > 0 || !strings.Contains(remarks(plan), "no place for 9 vehicles") {
		t.Errorf("it reverses %v, and says %s", plan.Reversals, remarks(plan))
	}
}

func TestAZoneIsSentAwayFromTheFire(t *testing.T) {
	const scenario = plantest.Village + steady + "demand: [{node: 20, vehicles: 30, order: 10min}]\nshelters: [{name: west, node: 1}, {name: east, node: 10}]\n" +
		"fire: {ignitions: [{lat: 40, lon: -105.018}], spread: {rate: 1m/min}}\n"
	for forecast, want := range map[string]sim.ShelterID{"true": 1, "false": 0} {
		if plan := planned(t, load(t, plantest.Write(t, scenario), "iterations=100", "forecast="+forecast)); plan.Groups[0].Shelter != want {
			t.Errorf("with forecast: %s, it goes to shelter %d", forecast, plan.Groups[0].Shelter)
		}
	}
}
