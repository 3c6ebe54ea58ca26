package fueltrees_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners/fueltrees"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/testenv"
)

func load(t *testing.T, path string, sets ...string) *scenarios.Scenario {
	t.Helper()
	var options scenarios.Options
	for _, set := range sets {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(set))
	}
	s, err := scenarios.Load(path, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// planned returns a scenario's plan and its file, which must break no rule.
func planned(t *testing.T, s *scenarios.Scenario) (plans.Plan, []byte) {
	t.Helper()
	plan, text := plantest.Optimize(t.Context(), t, s)
	return plan, []byte(text)
}

func isNear(a, b, share float64) bool { return math.Abs(a-b) <= share*math.Abs(b) }

func equalsEnumeration(t *testing.T, exact bool, seeds uint64) {
	feasible := 0
	for seed := range seeds {
		in := randomInstance(seed, seed%2 == 1)
		scenario, network := in.files()
		setup, want := load(t, plantest.Write(t, scenario, "random_net.tntp", network)).Setup(1), in.enumerate()
		got, bound, servesAll, err := fueltrees.Solve(t.Context(), setup, exact)
		switch {
		case math.IsInf(want, 1):
			if err == nil && servesAll {
				t.Errorf("seed %d: no trees serve all, yet some cost %v", seed, got)
			}
		// Charges are rounded to six decimals.
		case err != nil || !servesAll || !isNear(got, want, 2e-5) || exact && !isNear(bound, want, 2e-5):
			t.Errorf("seed %d: got %v, with a bound of %v (serves all: %v, error: %v); want %v\n%s%s", seed, got, bound, servesAll, err, want, scenario, network)
		default:
			feasible++
		}
	}
	if t.Logf("%d of %d are feasible", feasible, seeds); feasible < int(seeds)/2 {
		t.Error("too few are feasible to tell")
	}
}

func TestSearchEqualsEnumeration(t *testing.T) { equalsEnumeration(t, false, 60) }

func TestExactEqualsEnumeration(t *testing.T) {
	testenv.Program(t, "cbc")
	equalsEnumeration(t, true, 20)
}

// siouxFalls prices a plan's file from the map's file and the paper's formula alone.
func siouxFalls(t *testing.T, text []byte, origins map[string]float64, rules map[string]vehicleType, shares map[string]float64) (hours float64) {
	content, err := os.ReadFile(testenv.Shared(t, "data/tntp/SiouxFalls/SiouxFalls_net.tntp"))
	if err != nil {
		t.Fatal(err)
	}
	in := instance{contraflow: true}
	for line := range strings.Lines(string(content)) {
		var l link
		if _, err := fmt.Sscan(line, &l.from, &l.to, &l.capacity, &l.km, &l.minutes); err == nil {
			l.minutes *= 0.6
			in.links = append(in.links, l)
		}
	}
	var plan struct {
		Groups []struct {
			Origin, Type string
			Nodes        []string
		}
	}
	if err := json.Unmarshal(text, &plan); err != nil || len(plan.Groups) != 23*len(rules) {
		t.Fatal(err, len(plan.Groups), "groups")
	}
	flows := make([]float64, len(in.links))
	for _, g := range plan.Groups {
		rule, vehicles, hops := rules[g.Type], origins[g.Origin]*shares[g.Type], len(g.Nodes)-1
		passes := false
		for i := range hops {
			from, _ := strconv.Atoi(g.Nodes[i])
			to, _ := strconv.Atoi(g.Nodes[i+1])
			flows[in.find(from, to)] += vehicles
			passes = passes || slices.Contains(rule.stations, from)
		}
		if hops >= rule.hops {
			if hours += vehicles * rule.perHop / 60 * float64(hops); !passes {
				t.Errorf("%v passes no station", g)
			}
		}
	}
	return hours + in.driving(flows)
}

func TestSlowSiouxFallsReachesTheBestKnown(t *testing.T) {
	testenv.Slow(t)
	five := []int{5, 11, 12, 15, 16}
	one := func(hops int) map[string]vehicleType {
		return map[string]vehicleType{"I": {stations: five, hops: hops, perHop: 15}}
	}
	for _, c := range []struct {
		file   string
		rules  map[string]vehicleType
		shares map[string]float64
		best   float64
	}{
		{"one-fuel", one(3), map[string]float64{"I": 1}, 34_356_808.18},
		{"one-fuel", one(7), map[string]float64{"I": 1}, 8_623_875.20},
		{"two-fuels", map[string]vehicleType{
			"I": {stations: five, hops: 8, perHop: 5}, "II": {stations: []int{5, 15, 16}, hops: 4, perHop: 30},
		}, map[string]float64{"I": 0.5, "II": 0.5}, 10_995_491.94},
	} {
		s := load(t, testenv.Shared(t, "cases/sioux-falls-"+c.file+".yaml"), fmt.Sprint("planner.types.I.hops=", c.rules["I"].hops))
		setup, origins := s.Setup(1), map[string]float64{}
		for _, trip := range setup.Trips {
			origins[setup.Origins[trip.Origin].Name]++
		}
		plan, text := planned(t, s)
		if got, again := plan.Objective.Value, siouxFalls(t, text, origins, c.rules, c.shares); got > c.best+0.01 || !isNear(got, again, 1e-9) {
			t.Errorf("%s, %d hops: the plan says %.2f and its routes cost %.2f; want %.2f", c.file, c.rules["I"].hops, got, again, c.best)
		}
	}
}
