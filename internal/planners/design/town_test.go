package design_test

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/planners/design"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

func open(t *testing.T, input string, options scenarios.Options, settings ...string) *scenarios.Scenario {
	t.Helper()
	for _, s := range settings {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(s))
	}
	s, err := scenarios.Load(input, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestGeneratedInstancesComeNearTheirBounds(t *testing.T) {
	gaps := 0.0
	for k, topology := range []generate.Topology{generate.Grid, generate.GridLike, generate.Irregular, generate.Sparse} {
		b, err := generate.NewBenchmark(generate.BenchmarkOptions{Topology: topology, Height: 5, Width: 12, Surrounding: k%2 == 0, Distance: 3, Seed: 1})
		folder := t.TempDir()
		if err != nil || atomicfile.Write(b.Files(folder)...) != nil {
			t.Fatal(err)
		}
		s := open(t, filepath.Join(folder, "scenario.yaml"), scenarios.Options{}, "planner.iterations=10")
		p := optimize(t.Context(), t, s)
		if gaps += p.Objective.Value/p.Objective.Bound - 1; p.Promised.Evacuated != len(s.Setup(s.Seed).Trips) {
			t.Errorf("%s promises %+v", b.Name(), p.Promised)
		}
		if k == 0 && !reflect.DeepEqual(p, optimize(t.Context(), t, s)) {
			t.Errorf("%s gave two plans", b.Name())
		}
	}
	if !(gaps/4 <= 0.02) {
		t.Errorf("the mean gap is %v", gaps/4)
	}
}

func TestTownUnderFire(t *testing.T) {
	s := open(t, "demo", scenarios.Options{Planner: design.Name}, "planner.iterations=1")
	p, setup := optimize(t.Context(), t, s), s.Setup(s.Seed)
	lost := func(plan plans.Plan) int {
		run := s.Setup(s.Seed)
		if run.Mode, run.Controller = sim.Micro, plan; plan.Declare(run) != nil {
			t.Fatal("the plan's reversals are refused")
		}
		all := sim.New(run, sim.Options{Threads: 1}).Run(t.Context()).Vehicles
		return len(slices.DeleteFunc(all, func(v sim.VehicleResult) bool { return v.Outcome == sim.Arrived }))
	}
	if with, without := lost(p), lost(plans.Plan{}); with > without || with > len(setup.Trips)-p.Promised.Evacuated {
		t.Errorf("the plan loses %d and promises %+v, and no plan loses %d", with, p.Promised, without)
	}
	assignment := p.Assign(setup)
	for i, g := range p.Groups {
		for rank, id := range assignment.Members[i] {
			trip := &setup.Trips[id]
			home, _ := setup.Origins[trip.Origin].HomePoint(setup.Network, trip.Home)
			if comes := setup.Fire.Reaches(home); trip.Ready < comes && comes <= g.Due(rank) {
				t.Fatalf("a driver of %s is ready at %v and held until %v, and the fire comes at %v", g.Origin, trip.Ready, g.Due(rank), comes)
			}
		}
	}
}
