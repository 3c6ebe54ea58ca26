package evacsim_test

import (
	"context"
	"math"
	"path"
	"testing"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

// meanTimes returns the mean evacuation time and the 90% time, each averaged over three seeds.
func meanTimes(t *testing.T, scenario *scenarios.Scenario, mode sim.Mode) (mean, ninety float64) {
	const seeds = 3
	for seed := range uint64(seeds) {
		setup := scenario.Setup(seed + 1)
		setup.Mode = mode
		s := results.Summarize(&results.Run{Result: sim.New(setup, sim.Options{}).Run(context.Background())})
		if s.Vehicles.Arrived+s.Vehicles.Unreachable != s.Vehicles.Total {
			t.Fatalf("%s: %+v", sim.ModeNames[mode], s.Vehicles)
		}
		mean, ninety = mean+*s.MeanEvacuation/seeds, ninety+*s.ETE90/seeds
	}
	return mean, ninety
}

type modesCase struct {
	file     string
	vehicles int // on a bare map, all ready within 20 minutes
	// knownGap marks a case in which meso is further off than the limits. docs/models.md has the reasons.
	knownGap bool
}

// With -v, this and the next print the table in docs/performance.md.
func TestModesAgree(t *testing.T) {
	checkModesAgree(t, []modesCase{
		{file: "data/sumo/cologne1/cologne1.sumocfg"},
		{file: "data/sumo/cologne8/cologne8.sumocfg"},
		{file: "data/sumo/ingolstadt7/ingolstadt7.sumocfg", knownGap: true},
		{file: "cases/roxborough.yaml"},
	})
}

func TestSlowModesAgreeInJammedTowns(t *testing.T) {
	testenv.Slow(t)
	checkModesAgree(t, []modesCase{
		{file: "data/sumo/bologna-acosta/run.sumocfg"},
		{file: "data/osm/harrisburg.osm.pbf", vehicles: 20_000},
		{file: "data/osm/krems.osm.gz", vehicles: 6000},
		{file: "data/osm/roxborough.osm.pbf", vehicles: 6000},
		{file: "data/osm/newport-wales.osm.pbf", vehicles: 20_000},
	})
}

func checkModesAgree(t *testing.T, cases []modesCase) {
	for _, c := range cases {
		t.Run(path.Base(c.file), func(t *testing.T) {
			t.Parallel()
			options := scenarios.Options{Vehicles: c.vehicles, Overrides: []scenarios.Override{scenarios.ParseOverride("until=24h")}}
			if c.vehicles > 0 {
				options.Overrides = append(options.Overrides, scenarios.ParseOverride("departure={curve: uniform, over: 20min}"))
			}
			scenario := load(t, testenv.Shared(t, c.file), options)
			mean, ninety := meanTimes(t, scenario, sim.Micro)
			for _, mode := range []sim.Mode{sim.Meso, sim.Hybrid} {
				gotMean, gotNinety := meanTimes(t, scenario, mode)
				meanOff, ninetyOff := 100*(gotMean/mean-1), 100*(gotNinety/ninety-1)
				t.Logf("micro %.0f s and %.0f s; %s %+.1f%% and %+.1f%%", mean, ninety, sim.ModeNames[mode], meanOff, ninetyOff)
				if isGap := math.Abs(meanOff) > 10 || math.Abs(ninetyOff) > 5; isGap != (c.knownGap && mode == sim.Meso) {
					t.Errorf("%s is within the limits: %v", sim.ModeNames[mode], !isGap)
				}
			}
		})
	}
}
