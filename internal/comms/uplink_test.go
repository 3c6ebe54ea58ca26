package comms

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
)

func TestTheCloudMergesWhatFogDeliversAtEachUnit(t *testing.T) {
	units := []float64{-800, 300, 1001}
	cloud, local := road(Defaults(), units, 0), road(with(fog), units, 0)
	for _, r := range []*rig{cloud, local} {
		r.beaconAt(0)
		stats := r.Stats()
		expectCounts(t, stats.Beacons, 1, losses{})
		if !slices.Equal(stats.Units, []UnitStats{{1, 0}, {1, 0}, {}}) || stats.Frames != 1 || r.located != 1 {
			t.Errorf("%+v after %d look-ups", stats, r.located)
		}
	}
	expectArrivals(t, cloud.beacons, arrival{beaconHop + backhaul + service, Delivery[int]{Unit: 1}})
	expectArrivals(t, local.beacons, arrival{beaconHop, Delivery[int]{Unit: 0}}, arrival{beaconHop, Delivery[int]{Unit: 1}})
}

func TestLossesHaveTheirCause(t *testing.T) {
	for _, acknowledged := range []bool{false, true} {
		config := with(func(c *Config) { c.AcknowledgedBeacons, c.Radio.Tries = acknowledged, 1 })
		for _, c := range []struct {
			name            string
			units, vehicles []float64 // the first unit is dead
			delivered       int64
			lost            losses
		}{
			{"no unit in range", []float64{-1001, 1001}, []float64{0}, 0, losses{OutOfRange: 1}},
			{"only a dead one", []float64{10, 1001}, []float64{0}, 0, losses{DeadUnit: 1}},
			{"a live one too", []float64{10, 900}, []float64{0}, 1, losses{}},
			{"two at once", []float64{10, 0}, []float64{-600, 600}, 0, losses{Collision: 2}},
		} {
			t.Run(c.name, func(t *testing.T) {
				r := road(config, c.units, c.vehicles...)
				r.SetAlive(0, false, 0)
				for vehicle := range c.vehicles {
					r.SendUp(int32(vehicle), 0, 0)
				}
				r.runTo(engine.Never)
				expectCounts(t, r.Stats().Beacons, c.delivered, c.lost)
			})
		}
	}
}

func TestAcknowledgedBeaconsOutliveACollision(t *testing.T) {
	r := road(with(func(c *Config) { c.AcknowledgedBeacons = true }), []float64{0}, -600, 600)
	r.SendUp(1, 0, 0)
	r.beaconAt(0)
	expectCounts(t, r.Stats().Beacons, 2, losses{})
}

func TestARadioThatIsOffSendsNothing(t *testing.T) {
	r := road(Defaults(), []float64{0}, 10)
	r.off[0] = true
	if r.beaconAt(0); r.Stats().Beacons != (Flow{}) || r.Stats().Frames != 0 {
		t.Errorf("%+v", r.Stats())
	}
}

// farApart gives each vehicle a unit and a channel of its own.
func farApart(config Config, vehicles int) *rig {
	var along []float64
	for i := range vehicles {
		along = append(along, float64(i)*10_000)
	}
	return road(config, along, along...)
}

func TestTheServerIsAnMD1Queue(t *testing.T) {
	const beacons, vehicles, service = 200_000, 100, engine.Millisecond
	for _, load := range []float64{0.3, 0.7} {
		r := farApart(with(func(c *Config) { c.ServiceTime = service }), vehicles)
		gaps, now := engine.NewStream(1, "gaps"), engine.Time(0)
		for i := range beacons {
			now += engine.Time(-math.Log(gaps.Uniform(uint64(i))) * float64(service) / load)
			r.runTo(now)
			r.SendUp(int32(i%vehicles), 0, now)
		}
		r.runTo(engine.Never)
		flow := r.Stats().Beacons
		expectCounts(t, flow, beacons, losses{})
		wait, want := float64(flow.MeanDelay-beaconHop-backhaul-service), load*float64(service)/(2*(1-load))
		t.Logf("load %v: the mean wait is %.3f ms, against %.3f", load, wait/1e6, want/1e6)
		if math.Abs(wait/want-1) > 0.05 {
			t.Error("that is not the Pollaczek-Khinchine wait")
		}
	}
}

func TestAFullServerDropsBeacons(t *testing.T) {
	for _, limit := range []int64{0, 3} {
		r := farApart(with(func(c *Config) { c.ServerQueue = int(limit) }), 10)
		for vehicle := range int32(10) {
			r.SendUp(vehicle, 0, 0)
		}
		r.runTo(engine.Never)
		expectCounts(t, r.Stats().Beacons, limit+1, losses{Queue: 9 - limit})
	}
}

func TestCoverageCountsByTheSendersSquare(t *testing.T) {
	r := road(Defaults(), []float64{0}, 1100, 990, 760, -10)
	for vehicle := range int32(4) {
		r.SendUp(vehicle, 0, engine.Time(vehicle)*second)
	}
	r.runTo(engine.Never)
	square := func(x float64) orb.Bound { return orb.Bound{Min: orb.Point{x, 0}, Max: orb.Point{x + 250, 250}} }
	if got := r.Coverage(); !slices.Equal(got, []Cell{{square(-250), 1, 1}, {square(750), 2, 2}, {square(1000), 1, 0}}) {
		t.Errorf("%+v", got)
	}
}

func TestQuantilesAreWithinABin(t *testing.T) {
	for _, scale := range []engine.Time{engine.Millisecond, backhaul, engine.Hour} {
		var h histogram
		var delays []engine.Time
		for i := range uint64(1000) {
			delays = append(delays, engine.Time(-math.Log(engine.NewStream(1, "delays").Uniform(i))*float64(scale)))
			h.add(delays[i])
		}
		slices.Sort(delays)
		if got, want := h.quantile(0.95), delays[949]; math.Abs(float64(got)/float64(want)-1) > 1.0/512 {
			t.Errorf("%d, want %d", got, want)
		}
	}
}
