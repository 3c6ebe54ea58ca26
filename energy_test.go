package evacsim_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

func caseWith(t testing.TB, name string, settings ...string) *sim.Setup {
	t.Helper()
	var options scenarios.Options
	for _, setting := range settings {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(setting))
	}
	return load(t, testenv.Shared(t, "cases/"+name+".yaml"), options).Setup(1)
}

const partlyElectric = "fleet=[{name: car, share: 0.7}, {name: ev, share: 0.3, battery: 60kWh, charge: [0.5, 0.9]}]"

func TestMesoUsesTheEnergyThatMicroDoes(t *testing.T) {
	checkEnergy(t, map[string]*sim.Setup{"Roxborough": caseWith(t, "roxborough", partlyElectric)})
}

func TestSlowMesoUsesTheEnergyThatMicroDoesInOtherTraffic(t *testing.T) {
	testenv.Slow(t)
	checkEnergy(t, map[string]*sim.Setup{
		"Roxborough all at once": caseWith(t, "roxborough", partlyElectric, "departure={curve: instant}"),
		"Roxborough, unhurried":  caseWith(t, "roxborough", partlyElectric, "departure={curve: uniform, over: 8h}"),
		"Luxembourg":             caseWith(t, "luxembourg", partlyElectric, "planner=null", "comms=null", "guidance=null"),
	})
}

func checkEnergy(t *testing.T, setups map[string]*sim.Setup) {
	for name, setup := range setups {
		var used [3]float64
		for mode := range used {
			setup.Mode = sim.Mode(mode)
			for _, vehicle := range sim.New(setup, sim.Options{}).Run(context.Background()).Energy {
				used[mode] += vehicle.Used / 3.6e6
			}
		}
		t.Logf("%s: %.0f kWh in micro, %.0f in meso, %.0f in hybrid", name, used[0], used[1], used[2])
		if used[0] == 0 || math.Abs(used[1]/used[0]-1) > 0.1 || math.Abs(used[2]/used[0]-1) > 0.1 {
			t.Errorf("%s: the modes differ by over 10%%", name)
		}
	}
}

// BenchmarkElectric runs a case in turn with cars that never run out and with batteries in all of them.
func BenchmarkElectric(b *testing.B) {
	for _, name := range []string{"roxborough", "paradise"} {
		plain, electric := caseWith(b, name), caseWith(b, name, "fleet=[{name: ev, battery: 60kWh, charge: [0.4, 0.9]}]")
		for mode, modeName := range sim.ModeNames[:2] {
			b.Run(name+"/"+modeName, func(b *testing.B) { compareTimes(b, sim.Mode(mode), plain, electric) })
		}
	}
}

// compareTimes reports the quickest run of one setup over the quickest of another, which a busy machine disturbs least.
func compareTimes(b *testing.B, mode sim.Mode, without, with *sim.Setup) {
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for b.Loop() {
		for i, setup := range []*sim.Setup{without, with} {
			began := time.Now()
			setup.Mode = mode
			sim.New(setup, sim.Options{Threads: 1}).Run(context.Background())
			best[i] = min(best[i], time.Since(began))
		}
	}
	b.ReportMetric(best[0].Seconds()*1000, "ms-without")
	b.ReportMetric(best[1].Seconds()/best[0].Seconds(), "times")
}
