package zones_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

const steady = "mode: meso\nfleet: [" + plantest.Steady + "name: car}]\n"

func load(t testing.TB, input string, settings ...string) *scenarios.Scenario {
	t.Helper()
	options := scenarios.Options{Overrides: []scenarios.Override{scenarios.ParseOverride("planner.name=zone-schedule")}}
	for _, setting := range settings {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride("planner."+setting))
	}
	s, err := scenarios.Load(input, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func corridor(t *testing.T, scenario string, settings ...string) *scenarios.Scenario {
	t.Helper()
	return load(t, plantest.Write(t, plantest.Corridor+steady+scenario), append([]string{"period=1min", "iterations=300"}, settings...)...)
}

// planned also requires that the plan's file breaks none of the checker's rules.
func planned(t *testing.T, s *scenarios.Scenario) plans.Plan {
	t.Helper()
	plan, _ := plantest.Optimize(t.Context(), t, s)
	return plan
}

func prepared(t *testing.T, s *scenarios.Scenario) *sim.Setup {
	t.Helper()
	setup := s.Setup(s.Seed)
	if err := planners.Prepare(t.Context(), setup, nil); err != nil {
		t.Fatal(err)
	}
	return setup
}

func remarks(plan plans.Plan) string { return fmt.Sprint(plan.Facts, plan.Warnings) }

// grid is a random instance of four zones on 2 x 4 junctions. By its number, it also has contraflow, paths that may part,
// a shelter with limits, drivers who are ready late, or a horizon that is too short.
func grid(t *testing.T, number int, settings ...string) *scenarios.Scenario {
	t.Helper()
	random, links := rand.New(rand.NewPCG(uint64(number), 1)), "<NUMBER OF LINKS> 20\n"
	for _, ends := range [][2]int{{1, 2}, {2, 3}, {3, 4}, {5, 6}, {6, 7}, {7, 8}, {1, 5}, {2, 6}, {3, 7}, {4, 8}} {
		capacity, minutes := 300*(1+random.IntN(4)), 1+random.IntN(3)
		for i := range 2 {
			links += fmt.Sprintln(ends[i], ends[1-i], capacity, minutes, minutes, "0.15 4 ;")
		}
	}
	scenario := steady + "network: {file: grid_net.tntp, units: {length: km, time: min}}\ndemand:\n"
	for _, node := range []int{1, 2, 5, 6} {
		scenario += fmt.Sprintf("- {node: %d, vehicles: %d}\n", node, 12+random.IntN(30))
	}
	departure, limits := "{curve: instant}", ""
	switch settings = append([]string{"period=1min", "rates=[5/min, 10/min, 15/min]"}, settings...); number % 6 {
	case 1:
		settings = append(settings, "contraflow=true")
	case 2:
		settings = append(settings, "convergent=false", "contraflow=true")
	case 3:
		limits = ", capacity: 70, admit: 10/min"
	case 4:
		departure = "{curve: uniform, over: 5min}"
	case 5:
		settings = append(settings, "horizon=9min")
	}
	scenario += "departure: " + departure + "\nshelters: [{node: 4" + limits + "}, {node: 8}]\n"
	return load(t, plantest.Write(t, scenario, "grid_net.tntp", links), settings...)
}
