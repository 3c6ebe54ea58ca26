package sweep

import (
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sweep/design"
)

func TestEachSeedDrawsItsOwnSUMOFlows(t *testing.T) {
	w := newWorkplace(t)
	for file := range slices.Chunk(plantest.RandomFlow, 2) {
		w.write(file[0], file[1])
	}
	w.write("sweep.yaml", "scenario: "+plantest.RandomFlow[0]+"\nseeds: 4")
	d, err := design.Read(w.path("sweep.yaml"))
	w.must(err)
	s, err := Load(d, w.path("out"))
	w.must(err)
	defer s.Close()
	w.must(s.Open())
	w.must(s.Run(t.Context(), 0, s.Runs(), 1, func(Step) {}))
	_, err = s.Merge()
	w.must(err)
	var got, want []int
	for _, r := range w.table(RunsName) {
		alone, err := scenarios.Load(d.Scenario, scenarios.Options{Overrides: []scenarios.Override{scenarios.ParseOverride("seed=" + r["seed"])}})
		w.must(err)
		got, want = append(got, int(r.number("vehicles.total"))), append(want, len(alone.Setup(alone.Seed).Trips))
	}
	if len(got) != 4 || !slices.Equal(got, want) || slices.Min(want) == slices.Max(want) {
		t.Errorf("the runs have %v vehicles, and single runs of those seeds %v", got, want)
	}
}

func TestAPlannersWarningsAreCounted(t *testing.T) {
	w := newWorkplace(t)
	w.write("town.yaml", town+"planner: {name: zone-schedule, iterations: 8}")
	s := w.open("seeds: 2\ngrid: {planner.horizon: [24h, 2min]}")
	w.must(s.Run(t.Context(), 0, s.Runs(), 1, func(Step) {}))
	summary, err := s.Merge()
	w.must(err)
	if got := summary.Cautions(); len(got) != 1 || !strings.HasPrefix(got[0], "the planner warned in 2 runs, first in planner.horizon=2min, seed 1: the horizon of") {
		t.Errorf("the cautions are %q", got)
	}
}
