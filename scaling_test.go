package evacsim_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

// workload is a bare map, with its guessed homes and exits.
type workload struct {
	path     string
	vehicles int
}

func generatedTown(b *testing.B, households int) string {
	path := filepath.Join(b.TempDir(), "town.osm")
	if err := os.WriteFile(path, generate.Town(generate.TownOptions{Seed: 1, Households: households}).OSM, 0o666); err != nil {
		b.Fatal(err)
	}
	return path
}

// trial is a workload that is ready to run on one thread, and the least that it has taken.
type trial struct {
	setup                      *sim.Setup
	bytes, nanosecondsAnUpdate float64
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func (w workload) prepare(b *testing.B, mode sim.Mode) *trial {
	before := liveHeap()
	t := &trial{setup: load(b, w.path, scenarios.Options{Vehicles: w.vehicles}).Setup(1), nanosecondsAnUpdate: math.Inf(1)}
	t.setup.Mode, t.setup.Until = mode, 500*engine.Hour
	simulation := t.run()
	t.bytes = liveHeap() - before
	runtime.KeepAlive(simulation)
	return t
}

func (t *trial) run() *sim.Simulation {
	began, simulation := time.Now(), sim.New(t.setup, sim.Options{Threads: 1})
	updates := simulation.Run(context.Background()).VehicleUpdates
	t.nanosecondsAnUpdate = min(t.nanosecondsAnUpdate, float64(time.Since(began))/float64(updates))
	return simulation
}

// BenchmarkScaling reports by how much the time for a vehicle update, and the memory for each vehicle or link, grow with ten times as many.
func BenchmarkScaling(b *testing.B) {
	small, large, city := generatedTown(b, 4000), generatedTown(b, 40_000), testenv.Shared(b, "data/osm/harrisburg.osm.pbf")
	for _, pair := range []struct {
		name     string
		from, to workload
	}{
		{"vehicles", workload{small, 2000}, workload{small, 20_000}},
		{"vehicles-Harrisburg", workload{city, 5000}, workload{city, 50_000}},
		{"roads", workload{small, 4000}, workload{large, 4000}},
		{"roads-flowing", workload{small, 1000}, workload{large, 1000}},
		{"both", workload{small, 2000}, workload{large, 20_000}},
	} {
		for _, mode := range []sim.Mode{sim.Micro, sim.Meso} {
			b.Run(pair.name+"/"+sim.ModeNames[mode], func(b *testing.B) {
				from, to := pair.from.prepare(b, mode), pair.to.prepare(b, mode)
				// In turn, so that a host whose speed drifts slows both alike. The small one runs twice, to have the cache to itself.
				for b.Loop() {
					from.run()
					from.run()
					to.run()
				}
				links := float64(len(to.setup.Network.Links)) / float64(len(from.setup.Network.Links))
				b.ReportMetric(from.nanosecondsAnUpdate, "ns/update")
				b.ReportMetric(to.nanosecondsAnUpdate/from.nanosecondsAnUpdate, "x-time")
				b.ReportMetric(links, "x-links")
				b.ReportMetric(to.bytes/from.bytes/max(links, float64(pair.to.vehicles)/float64(pair.from.vehicles)), "x-memory")
			})
		}
	}
}

// BenchmarkEverything simulates the Camp Fire case with batteries, stations, the radio and guidance, against its traffic alone.
func BenchmarkEverything(b *testing.B) {
	const (
		fleet    = "fleet=[{name: car, share: 0.7}, {name: ev, share: 0.3, battery: 60kWh, charge: [0.05, 0.9]}]"
		stations = "stations=[{lat: 39.8126, lon: -121.5836, ports: 12, power: 150kW}, {lat: 39.758, lon: -121.604, ports: 12, power: 150kW}]"
	)
	plain, all := caseWith(b, "paradise", "fire=null"), caseWith(b, "paradise", fleet, stations, connected(0.3, "cloud"), "guidance={}")
	for _, mode := range []sim.Mode{sim.Micro, sim.Meso} {
		b.Run(sim.ModeNames[mode], func(b *testing.B) { compareTimes(b, mode, plain, all) })
	}
}
