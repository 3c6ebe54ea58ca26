package evacsim_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

// guidedTown is a town with a main road that may close 20 minutes into its evacuation.
type guidedTown struct {
	name, input string
	vehicles    int
	road        string // empty for a town with one way out
}

var guidedTowns = []guidedTown{
	{"Luxembourg", "cases/luxembourg.yaml", 0, `{from: "-12304", to: "-13410"}`},
	{"Newport", "data/osm/newport-wales.osm.pbf", 12_000, `{from: "429366602", to: "30901334"}`},
	{"Roxborough", "cases/roxborough.yaml", 0, ""},
}

// meanEvacuation is in seconds, over some seeds. Everybody must get out, or the means would be of different vehicles.
func (g guidedTown) meanEvacuation(t testing.TB, seeds uint64, settings ...string) float64 {
	t.Helper()
	options := scenarios.Options{Vehicles: g.vehicles, Planner: "nearest"}
	for _, setting := range slices.Concat([]string{"guidance={}"}, settings) {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(setting))
	}
	scenario := load(t, testenv.Shared(t, g.input), options)
	var seconds, count float64
	for seed := range seeds {
		result := sim.New(scenario.Setup(seed+1), sim.Options{Threads: 1}).Run(context.Background())
		for id, v := range result.Vehicles {
			if v.Outcome != sim.Arrived {
				t.Fatalf("%s, seed %d, %v: vehicle %d is %v", g.name, seed+1, settings, id, v.Outcome)
			}
			seconds, count = seconds+(v.Arrive-result.Setup.Trips[id].Ready).Seconds(), count+1
		}
	}
	return seconds / count
}

func (g guidedTown) closure() string { return "events=[{time: 20min, close: " + g.road + "}]" }

func connected(share float64, architecture string) string {
	return fmt.Sprintf("comms={penetration: %v, architecture: %s}", share, architecture)
}

// checkChange sets a limit to the share by which guidance changes the mean time.
func (g guidedTown) checkChange(t *testing.T, atMost, share float64, settings ...string) {
	settings = append(settings, "mode=meso")
	without := g.meanEvacuation(t, 1, append(settings, "comms=null")...)
	if got := g.meanEvacuation(t, 1, append(settings, connected(share, "cloud"))...)/without - 1; got > atMost {
		t.Errorf("%s, with %v connected and %v: the mean time changes by %+.1f%%", g.name, share, settings, 100*got)
	}
}

// Roxborough has one way out.
func TestGuidanceHelpsWhenARoadClosesAndDoesNoHarmOtherwise(t *testing.T) {
	luxembourg, roxborough := guidedTowns[0], guidedTowns[2]
	luxembourg.checkChange(t, -0.1, 0.3, luxembourg.closure())
	roxborough.checkChange(t, 0.01, 1)
}

func TestSlowGuidanceInACity(t *testing.T) {
	testenv.Slow(t)
	newport := guidedTowns[1]
	newport.checkChange(t, -0.1, 0.3, newport.closure())
	// With few connected and a light load, most detours would only jump a queue.
	newport.vehicles = 6000
	newport.checkChange(t, 0.01, 0.1)
}

// BenchmarkGuidance reports the change in mean evacuation time, in percent, with as many seeds as -benchtime has runs.
func BenchmarkGuidance(b *testing.B) {
	for _, town := range guidedTowns {
		for _, mode := range sim.ModeNames[:2] {
			for _, road := range []string{"open", "closed"}[:1+min(len(town.road), 1)] {
				b.Run(town.name+"/"+mode+"/"+road, func(b *testing.B) {
					var seeds uint64
					for b.Loop() {
						seeds++
					}
					settings := map[string][]string{"open": {"mode=" + mode}, "closed": {"mode=" + mode, town.closure()}}[road]
					without := town.meanEvacuation(b, seeds, append(settings, "comms=null")...)
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(without, "s-without")
					report := func(share float64, architecture string) {
						with := town.meanEvacuation(b, seeds, append(settings, connected(share, architecture))...)
						b.ReportMetric(100*(with/without-1), fmt.Sprintf("%s-%03.0f", architecture, 100*share))
					}
					for _, share := range []float64{0.1, 0.3, 0.6, 1} {
						report(share, "cloud")
					}
					report(0.3, "fog")
					report(1, "fog")
				})
			}
		}
	}
}

// BenchmarkRadio runs Paradise in turn with no radio and with every vehicle connected, each sending a beacon every 100 s.
func BenchmarkRadio(b *testing.B) {
	plain := caseWith(b, "paradise")
	for name, with := range map[string]*sim.Setup{
		"beacons":  caseWith(b, "paradise", connected(1, "cloud")),
		"fading":   caseWith(b, "paradise", connected(1, "cloud"), "comms.nakagami=1", "comms.relay=2"),
		"guidance": caseWith(b, "paradise", connected(1, "cloud"), "guidance={}"),
		"fog":      caseWith(b, "paradise", connected(1, "fog"), "guidance={}"),
	} {
		b.Run(name, func(b *testing.B) { compareTimes(b, sim.Micro, plain, with) })
	}
}
