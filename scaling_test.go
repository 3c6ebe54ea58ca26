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

// cost is what one run of a workload takes, on one thread.
type cost struct{ nanosecondsAnUpdate, bytes, links float64 }

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func (w workload) cost(b *testing.B, mode sim.Mode) cost {
	before := liveHeap()
	setup := load(b, w.path, scenarios.Options{Vehicles: w.vehicles}).Setup(1)
	setup.Mode, setup.Until = mode, 500*engine.Hour
	c := cost{nanosecondsAnUpdate: math.Inf(1), links: float64(len(setup.Network.Links))}
	for first := time.Now(); time.Since(first) < time.Second; {
		began, simulation := time.Now(), sim.New(setup, sim.Options{Threads: 1})
		updates := simulation.Run(context.Background()).VehicleUpdates
		c.nanosecondsAnUpdate, c.bytes = min(c.nanosecondsAnUpdate, float64(time.Since(began))/float64(updates)), liveHeap()-before
		runtime.KeepAlive(simulation)
	}
	return c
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
				for b.Loop() {
					from, to := pair.from.cost(b, mode), pair.to.cost(b, mode)
					b.ReportMetric(from.nanosecondsAnUpdate, "ns/update")
					b.ReportMetric(to.nanosecondsAnUpdate/from.nanosecondsAnUpdate, "x-time")
					b.ReportMetric(to.links/from.links, "x-links")
					b.ReportMetric(to.bytes/from.bytes/max(to.links/from.links, float64(pair.to.vehicles)/float64(pair.from.vehicles)), "x-memory")
				}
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
