package charging_test

import (
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

func load(t testing.TB, path string, sets ...string) *sim.Setup {
	t.Helper()
	var options scenarios.Options
	for _, set := range sets {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(set))
	}
	s, err := scenarios.Load(path, options)
	if err != nil {
		t.Fatal(err)
	}
	return s.Setup(s.Seed)
}

func optimize(t testing.TB, setup *sim.Setup) plans.Plan {
	t.Helper()
	plan, err := planners.Optimize(t.Context(), setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func simulate(t *testing.T, setup *sim.Setup) *sim.Result {
	t.Helper()
	if err := planners.Prepare(t.Context(), setup, nil); err != nil {
		t.Fatal(err)
	}
	return sim.New(setup, sim.Options{Threads: 1}).Run(t.Context())
}

func arrivals(r *sim.Result) (n int) {
	for _, v := range r.Vehicles {
		if v.Outcome == sim.Arrived {
			n++
		}
	}
	return n
}

const anaheim = "cases/anaheim-charging.yaml"

// The values are CBC's, for an arc model that was written apart from ours.
func TestAnaheimReachesTheReferenceValues(t *testing.T) {
	for want, sets := range map[float64][]string{25.23996: nil, 24.74564: {"planner.window=1d"}} {
		o := optimize(t, load(t, testenv.Shared(t, anaheim), sets...)).Objective
		if math.Abs(o.Value-want) > 1e-5 || !o.HasBound || o.Bound > o.Value || o.Bound < 0.99*want {
			t.Errorf("with %v, %v; want %v", sets, o, want)
		}
	}
}

func TestSlowAnaheimIsProven(t *testing.T) {
	testenv.Slow(t)
	testenv.Program(t, "cbc")
	o := optimize(t, load(t, testenv.Shared(t, anaheim), "planner.method=exact")).Objective
	if math.Abs(o.Value-25.23996) > 1e-5 || o.Value-o.Bound > 1e-6 {
		t.Error(o)
	}
}

func TestSlowAnaheimWaitsLessThanTheBaseline(t *testing.T) {
	testenv.Slow(t)
	var waits [2]float64
	for i, isBaseline := range []string{"false", "true"} {
		r, sessions := simulate(t, load(t, testenv.Shared(t, anaheim), "planner.baseline="+isBaseline)), 0
		for _, station := range r.Stations {
			waits[i], sessions = waits[i]+station.Wait.Seconds(), sessions+station.Sessions
		}
		if waits[i] /= float64(sessions); arrivals(r) != len(r.Vehicles) || r.Orders.Refused > 0 {
			t.Errorf("baseline %s: %d arrive, with %+v", isBaseline, arrivals(r), r.Orders)
		}
	}
	if waits[0] > waits[1]/2 {
		t.Errorf("the mean waits are %v", waits)
	}
}

func BenchmarkAnaheim(b *testing.B) {
	setup := load(b, testenv.Shared(b, anaheim))
	for b.Loop() {
		optimize(b, setup)
	}
}
