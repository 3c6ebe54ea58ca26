package rolling_test

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

func load(t *testing.T, input string, settings ...string) *scenarios.Scenario {
	t.Helper()
	options := scenarios.Options{Overrides: []scenarios.Override{scenarios.ParseOverride("planner.name=rolling-horizon")}}
	for _, setting := range settings {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(setting))
	}
	s, err := scenarios.Load(input, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// corridor sends 1,800 vehicles from node 1 in an hour. To node 4 it is 3 min by a road that takes 600 an hour, and 6 min round it.
func corridor(t *testing.T, settings ...string) *scenarios.Scenario {
	t.Helper()
	path := plantest.Write(t, plantest.Corridor+"demand: [{node: 1, vehicles: 1800}]\nshelters: [{name: a, node: 4}]\nmode: meso\nfleet: ["+plantest.Steady+"name: car}]\n")
	return load(t, path, slices.Concat([]string{"departure={curve: uniform, over: 1h}"}, settings)...)
}

func prepared(t *testing.T, s *scenarios.Scenario, seed uint64) *sim.Setup {
	t.Helper()
	setup := s.Setup(seed)
	if err := planners.Prepare(t.Context(), setup, nil); err != nil {
		t.Fatal(err)
	}
	return setup
}

type figures struct {
	*sim.Result
	mean, exposed float64 // minutes
	lost          int
}

func simulate(setup *sim.Setup) figures {
	f := figures{Result: sim.New(setup, sim.Options{}).Run(context.Background())}
	for id, v := range f.Vehicles {
		if f.exposed += v.Exposed.Seconds() / 60; v.Outcome == sim.Arrived {
			f.mean += (v.Arrive - setup.Trips[id].Ready).Seconds() / 60
		} else {
			f.lost++
		}
	}
	f.mean /= float64(len(f.Vehicles) - f.lost)
	return f
}

// By Wardrop, the short road's queue grows until it costs what the long way does, and the short road then carries its capacity.
func TestAssignmentFindsTheEquilibriumOfTwoRoutes(t *testing.T) {
	setup, rounds := corridor(t).Setup(1), 0
	if err := planners.Prepare(t.Context(), setup, func(line string) { rounds += strings.Count(line, ", gap ") }); err != nil {
		t.Fatal(err)
	}
	got := simulate(setup)
	short := slices.IndexFunc(setup.Network.Links, func(l network.Link) bool { return l.Capacity < 0.2 })
	if carried := got.Links[short].Vehicles; got.lost > 0 || carried < 560 || carried > 660 || got.mean < 5.3 || got.mean > 6.7 || rounds < 12 {
		t.Errorf("the short road carried %d, and the mean trip took %.2f min, after %d rounds", carried, got.mean, rounds)
	}
	if plan, _ := plans.Of(setup); plan.Promised.Evacuated != 1800 || plan.Promised.Clearance != got.End.RoundUp(engine.Second) {
		t.Errorf("it promised %+v, and the run ended at %v", plan.Promised, got.End)
	}
}

func TestAllocationRespectsCapacitiesAndTheNumberOfShelters(t *testing.T) {
	const shelters = "shelters=[{name: a, node: 2, capacity: 500}, {name: b, node: 5, capacity: 1000}, {name: c, node: 4, capacity: 1400}]"
	for setting, want := range map[string][]int{
		"planner.allocation=fixed": {500, 1000, 300},
		"planner.max_shelters=2":   {500, 0, 1300},
		"planner.center_weight=1":  nil,
		"planner.iterations=3":     nil,
	} {
		got := simulate(prepared(t, corridor(t, shelters, setting), 1))
		for id, shelter := range got.Shelters {
			if got.lost > 0 || shelter.TurnedAway > 0 || want != nil && shelter.Arrived != want[id] {
				t.Errorf("%s: %+v", setting, got.Shelters)
			}
		}
	}
	_, err := planners.Optimize(t.Context(), corridor(t, shelters, "planner.max_shelters=1").Setup(1), nil)
	if err == nil || err.Error() != "with at most 1 shelter open, 400 more vehicles would have no room or no route; raise planner.max_shelters" {
		t.Errorf("got %v", err)
	}
}

const closure = "events=[{time: 20min, close: {from: 5, to: 3}}]"

func TestPlannerSeesNoEventThatIsYetToHappen(t *testing.T) {
	plan := func(settings ...string) sim.Controller { return prepared(t, corridor(t, settings...), 1).Controller }
	if !reflect.DeepEqual(plan(), plan(closure)) {
		t.Error("a later closure changed the plan")
	}
	if got := simulate(prepared(t, corridor(t, closure, "events.0.time=0s"), 1)); got.Orders.Dropped > 0 {
		t.Errorf("%d were sent to a road that was closed from the start", got.Orders.Dropped)
	}
}

func TestPlanningStopsWithItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	if _, err := planners.Optimize(ctx, corridor(t).Setup(1), func(string) { stop() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The exits that are left run full, so the gain is small, and one seed can go either way.
func TestSlowReplanningBeatsTheFixedPlanAfterAClosure(t *testing.T) {
	testenv.Slow(t)
	settings := []string{"fire=null", "fleet=null", "stations=null", "events=[{time: 20min, close: {lat: 38.6134, lon: -120.7375}}]"}
	var fixed, replanned float64
	for seed := range uint64(3) {
		a, b := simulate(prepared(t, load(t, "demo", settings...), seed+1)), simulate(prepared(t, load(t, "demo", append(settings, "planner.replan=5min")...), seed+1))
		if fixed, replanned = fixed+a.mean/3, replanned+b.mean/3; a.lost+b.lost > 0 {
			t.Errorf("%d and %d are lost", a.lost, b.lost)
		}
	}
	if replanned > 0.95*fixed {
		t.Errorf("the mean trip takes %.1f min against %.1f", replanned, fixed)
	}
}

func TestReplannedRunResumesAsItWouldHaveGoneOn(t *testing.T) {
	setup := func() *sim.Setup { return prepared(t, corridor(t, closure, "planner.replan=5min"), 1) }
	want, paused, saved := simulate(setup()), sim.New(setup(), sim.Options{}), new(bytes.Buffer)
	paused.RunUntil(t.Context(), 27*engine.Minute)
	if err := paused.Save(saved); err != nil {
		t.Fatal(err)
	}
	resumed, err := sim.Resume(setup(), sim.Options{}, saved.Bytes())
	if err != nil || want.Orders.Given <= 1800 || !slices.Equal(resumed.Run(t.Context()).Vehicles, want.Vehicles) {
		t.Errorf("after %d orders, a resumed run differs: %v", want.Orders.Given, err)
	}
}

func TestForecastSparesVehiclesInTheDemo(t *testing.T) { checkForecast(t, 1) }

func TestSlowForecastSparesVehiclesOverThreeSeeds(t *testing.T) {
	testenv.Slow(t)
	checkForecast(t, 3)
}

func checkForecast(t *testing.T, seeds uint64) {
	var blind, forewarned figures
	for seed := range seeds {
		a, b := simulate(prepared(t, load(t, "demo", "planner.forecast=false"), seed+1)), simulate(prepared(t, load(t, "demo"), seed+1))
		blind.lost, blind.exposed, forewarned.lost, forewarned.exposed = blind.lost+a.lost, blind.exposed+a.exposed, forewarned.lost+b.lost, forewarned.exposed+b.exposed
	}
	if forewarned.lost >= blind.lost || forewarned.exposed >= blind.exposed {
		t.Errorf("with the forecast %d are lost and exposure is %.0f min; without, %d and %.0f", forewarned.lost, forewarned.exposed, blind.lost, blind.exposed)
	}
}

func TestWrittenPlansKeepTheRulesOnAnySeed(t *testing.T) { checkWrittenPlans(t, "demo") }

func TestSlowWrittenPlansKeepTheRulesOnRealMaps(t *testing.T) {
	testenv.Slow(t)
	checkWrittenPlans(t, "cases/luxembourg.yaml", "cases/anaheim-charging.yaml", "data/osm/krems.osm.gz")
}

// The checker shares no code with the planners. A plan made on one seed must also serve another.
func checkWrittenPlans(t *testing.T, inputs ...string) {
	for _, input := range inputs {
		for _, planner := range []string{"nearest", "rolling-horizon"} {
			t.Run(input+"/"+planner, func(t *testing.T) {
				input := input
				if input != "demo" {
					input = testenv.Shared(t, input)
				}
				s := load(t, input, "planner={name: "+planner+"}", "mode=meso", "comms=null", "guidance=null")
				setup := s.Setup(1)
				plan, err := planners.Optimize(t.Context(), setup, nil)
				if err != nil {
					t.Fatal(err)
				}
				planned, _ := plantest.ReadBack(t, s, plan, setup)
				for _, f := range planned.Findings {
					// nearest ignores shelters' capacities, and both leave charging to the drivers.
					if f.Rule != "range" && (f.Rule != "shelter" || planner != "nearest") {
						t.Fatal(planned.File.Describe(f))
					}
				}
				if got := simulate(planned.Setup(2)); got.Orders.Refused > 0 || len(planned.Plan.Assign(got.Setup).Uncovered) > 0 {
					t.Errorf("%+v", got.Orders)
				}
			})
		}
	}
}

// The queue for each road stands at home, where no link's time shows it.
func TestAJunctionsDriversShareItsRoads(t *testing.T) {
	const roads = "<NUMBER OF LINKS> 2\n1 2 600 2 2 0.15 4 ;\n1 3 600 3 3 0.15 4 ;\n"
	const scenario = `network: {file: two_net.tntp, units: {length: km, time: min}}
departure: {curve: uniform, over: 5min}
demand: [{node: 1, vehicles: 600}]
shelters: [{node: 2}, {node: 3}]
planner: {name: rolling-horizon}`
	s, err := scenarios.Load(plantest.Write(t, scenario, "two_net.tntp", roads), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if plan, err := planners.Optimize(t.Context(), s.Setup(1), nil); err != nil || plan.Promised.Clearance > 42*engine.Minute {
		t.Errorf("two roads take 33 min and one takes 62; got %v and %v", plan.Promised, err)
	}
}
