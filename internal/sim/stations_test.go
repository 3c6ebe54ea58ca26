package sim_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// erlangWait is the mean wait of the M/M/c queue, in mean service times.
func erlangWait(ports int, offered float64) float64 {
	blocking := 1.0
	for n := 1; n <= ports; n++ {
		blocking = offered * blocking / (float64(n) + offered*blocking)
	}
	c := float64(ports)
	return blocking / (1 - offered/c*(1-blocking)) / (c - offered)
}

func TestPoissonArrivalsWaitAsInTheErlangFormula(t *testing.T) {
	w := straightTown(30, 1, 300, 100)()
	w.useIdenticalDrivers()
	checkErlangWait(t, w, 2)
}

func TestSlowPoissonArrivalsInEveryMode(t *testing.T) {
	testenv.Slow(t)
	for name, forecourt := range map[string]int{"off the road": 1e6, "spilling onto it": 2} {
		t.Run(name, func(t *testing.T) {
			inFireModes(t, straightTown(30, 1, 300, 100), func(t *testing.T, w *town) { checkErlangWait(t, w, forecourt) })
		})
	}
}

func checkErlangWait(t *testing.T, w *town, forecourt int) {
	const arrivals, ports, offered, service = 60_000, 3, 1.8, 300.0
	rng, now := rand.New(rand.NewPCG(1, 1)), engine.Time(0)
	w.send(arrivals, "0", "2", 0)
	for i := range w.Trips {
		now += engine.Seconds(rng.ExpFloat64() * service / offered)
		w.Trips[i].Ready = now
	}
	// Everyone fills up, from a level that makes the time for that exponential.
	const full, points = 1e6, 2000
	p := byRange(full, 0)
	p.Charge, p.Reserve, p.ChargeTo = nil, 1-200/full, 1
	for i := range points + 1 {
		share := float64(i) / points
		p.Charge = append(p.Charge, energy.Quantile{Share: share, Value: 1 + 0.01*math.Log(max(share, 0.135/points))})
	}
	w.power(0, p)
	s := w.station(onLink(0, 250))
	s.Ports, s.Forecourt, s.Power = ports, forecourt, (0.01*full+245)*500/service
	w.Until, w.Energy.Patience = engine.Never, engine.Never
	got := sim.New(&w.Setup, sim.Options{Threads: 1}).Run(context.Background()).Stations[0]
	if got.Sessions != arrivals {
		t.Fatalf("%d sessions", got.Sessions)
	}
	near(t, "mean wait", got.Wait.Seconds()/arrivals, service*erlangWait(ports, offered), 0.05)
}

func TestBatchAtOnePortMatchesAHandCalculation(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 1000, 9000), func(t *testing.T, w *town) {
		p := battery(60, 6)
		p.Reserve, p.ChargeTo = 0.1, 0.8
		w.power(w.send(10, "0", "2", 0), p)
		w.station(network.AtJunction(0)).Handling, w.Energy.Patience = 2*engine.Minute, engine.Never
		result := w.mustAllArrive(t)
		// Each takes 42 kWh at 50 kW, after two minutes, and the k-th waits for k others.
		const session = 120 + 42.0/50*3600
		got := result.Stations[0]
		near(t, "mean wait", got.Wait.Seconds()/10, 4.5*session, 1e-5)
		near(t, "longest wait", got.MaxWait.Seconds(), 9*session, 1e-5)
		near(t, "kWh", got.Energy/kWh, 420, 1e-9)
		near(t, "last arrival", result.End.Seconds(), 10*session+10_000/townSpeed, 1e-3)
		if got.MaxQueue != 9 || result.PeakGridlocked != 0 {
			t.Errorf("the longest queue is %d, and %d count as gridlocked", got.MaxQueue, result.PeakGridlocked)
		}
	})
}

func TestTripThatNeedsTwoStops(t *testing.T) {
	inFireModes(t, straightTown(freewaySpeed, 1, 30_000, 80_000, 80_000), func(t *testing.T, w *town) {
		w.power(w.send(1, "0", "3", 0), byRange(100_000, 40_000))
		for _, place := range []network.Place{onLink(0, 1000), onLink(0, 29_000), onLink(1, 40_000), onLink(1, 79_000)} {
			w.station(place).Handling = stations.UsualHandling
		}
		result := w.mustAllArrive(t)
		got := result.Energy[0]
		if got.Sessions != 2 || result.Stations[1].Sessions != 1 || result.Stations[3].Sessions != 1 {
			t.Fatalf("%+v", result.Stations)
		}
		near(t, "metres of range charged", got.Charged/500, 190_000+5000-40_000, 0.001)
		near(t, "metres of range left", got.Left/500, 5000, 0.02)
	})
}

func TestFixedSessionThatGivesTooLittleIsRepeated(t *testing.T) {
	inFireModes(t, straightTown(freewaySpeed, 1, 1000, 50_000), func(t *testing.T, w *town) {
		w.power(w.send(1, "0", "2", 0), byRange(100_000, 2000))
		s := w.station(onLink(0, 500))
		s.Power, s.Rate, s.Session = 0, 20_000.0/600, 10*engine.Minute
		if got := w.mustAllArrive(t).Energy[0]; got.Sessions != 3 || got.AtPort != 30*engine.Minute || math.Abs(got.Charged/500-60_000) > 1 {
			t.Fatalf("%+v", got)
		}
	})
}

func TestWaitOfHoursAtOnePortLosesNobody(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 200, 300, 20_000), func(t *testing.T, w *town) {
		w.power(w.send(40, "0", "3", 0), battery(60, 0.6))
		s := w.station(onLink(1, 150))
		s.Forecourt, s.Session = 2, 15*engine.Minute
		result := w.mustAllArrive(t)
		got := result.Stations[0]
		near(t, "waiting of the last", result.Vehicles[39].Waiting.Seconds(), result.Energy[39].Wait.Seconds(), 0.01)
		// They come about 2.4 s apart.
		near(t, "mean wait", got.Wait.Seconds()/40, 19.5*(900-2.4), 0.003)
		if got.MaxQueue != 39 || got.GaveUp != 0 || !slices.ContainsFunc(got.History, func(l stations.Load) bool { return l.OnRoad == 37 }) {
			t.Errorf("%+v", got)
		}
	})
}

func TestQueueOnTheRoadDelaysPassingTraffic(t *testing.T) {
	for _, c := range []struct {
		name      string
		lanes     int32
		forecourt int
		low, high float64
	}{{"room for all", 1, 10, 0, 10}, {"one lane", 1, 2, 7*300 - 150, 7*300 - 90}, {"two lanes", 2, 2, 0, 30}} {
		t.Run(c.name, func(t *testing.T) {
			inFireModes(t, straightTown(townSpeed, c.lanes, 500, 1000, 3000), func(t *testing.T, w *town) {
				w.power(w.send(10, "0", "3", 0), byRange(100_000, 2000))
				passer := w.send(1, "0", "3", 0)
				w.Trips[passer].Ready = 2 * engine.Minute
				s := w.station(onLink(1, 500))
				s.Forecourt, s.Session = c.forecourt, 5*engine.Minute
				v := w.mustAllArrive(t).Vehicles[passer]
				within(t, "delay", (v.Arrive-v.Depart).Seconds()-4500/townSpeed, c.low, c.high)
			})
		})
	}
}

func TestOutageInMidSession(t *testing.T) {
	build := func() *town {
		w := straightTown(townSpeed, 1, 1000, 5000, 90_000)()
		p := byRange(200_000, 0)
		p.Reserve = 0
		w.power(w.send(1, "0", "3", 0), p)
		w.station(network.AtJunction(0)).Outages = []stations.Outage{{From: 100 * engine.Second, Until: engine.Never}}
		return w
	}
	// The port gives 100 m of range a second, and the trip takes 96 km.
	t.Run("the driver goes on to the next", func(t *testing.T) {
		inFireModes(t, build, func(t *testing.T, w *town) {
			w.station(onLink(1, 4000)).Power = 25_000
			got := w.mustAllArrive(t).Stations
			if got[0].Interrupted != 1 || math.Abs(got[0].Range-10_000) > 1 || math.Abs(got[1].Range-86_000) > 60 {
				t.Fatalf("%+v", got)
			}
		})
	})
	t.Run("or waits for the power to return", func(t *testing.T) {
		inFireModes(t, build, func(t *testing.T, w *town) {
			w.Energy.Stations[0].Outages[0].Until = 2 * engine.Hour
			near(t, "departure", (w.mustAllArrive(t).Vehicles[0].Arrive).Seconds()-96_000/townSpeed, 7200+860, 0.002)
		})
	})
	t.Run("or gets as far as the charge allows", func(t *testing.T) {
		inFireModes(t, build, func(t *testing.T, w *town) {
			if got := w.run(t).Vehicles[0]; got.Outcome != sim.Stranded || math.Abs(got.Distance-10_000) > 2 {
				t.Fatalf("%+v", got)
			}
		})
	})
}

func TestDriversGiveUpOnALongQueueIfAnotherStationIsInReach(t *testing.T) {
	for _, c := range []struct {
		name   string
		metres float64
		stay   int
	}{{"in reach", 4000, 4}, {"out of reach", 2000, 12}} {
		t.Run(c.name, func(t *testing.T) {
			inFireModes(t, straightTown(townSpeed, 1, 1000, 2000, 20_000), func(t *testing.T, w *town) {
				w.power(w.send(12, "0", "3", engine.Minute), byRange(100_000, c.metres))
				w.station(onLink(0, 500)).Session = 10 * engine.Minute
				second := w.station(onLink(1, 1500))
				second.Session, second.Ports = 10*engine.Minute, 20
				// The fifth is the first who would wait more than half an hour.
				got := w.mustAllArrive(t).Stations
				if got[0].Sessions != c.stay || got[0].GaveUp != 12-c.stay || got[1].Sessions != 12-c.stay {
					t.Fatalf("%+v", got)
				}
			})
		})
	}
}

func TestDriversInAQueueOnTheRoadTurnRoundForAnotherStation(t *testing.T) {
	inFireModes(t, longRoad(highway), func(t *testing.T, w *town) {
		w.power(w.sendFrom(12, w.at(1000), "E", 3*engine.Minute), byRange(100_000, 1500))
		first := w.station(w.at(1400))
		first.Session, first.Forecourt = 10*engine.Minute, 1
		second := w.station(w.at(400))
		second.Session, second.Ports = 10*engine.Minute, 20
		got := w.mustAllArrive(t).Stations
		if got[0].Sessions > 5 || got[0].GaveUp != got[1].Sessions || got[0].MaxWait > 40*engine.Minute {
			t.Fatalf("%+v", got)
		}
	})
}

func TestMobileChargerServesOnlyOnceItHasOpened(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 3000, 20_000), func(t *testing.T, w *town) {
		w.power(w.send(3, "0", "2", 15*engine.Minute), byRange(100_000, 4000))
		w.station(onLink(0, 2500)).Opens = 6 * engine.Minute
		// The first has passed by then, and the second is on its way.
		if got := w.run(t).Vehicles; got[0].Outcome != sim.Stranded || got[1].Outcome != sim.Arrived || got[2].Outcome != sim.Arrived {
			t.Fatalf("%+v", got)
		}
	})
}

func TestStationClosesWhenTheFireComesNear(t *testing.T) {
	inFireModes(t, longRoad(highway), func(t *testing.T, w *town) {
		p := byRange(400_000, 300)
		p.ChargeTo = 1
		w.power(w.sendFrom(1, w.at(900), "E", 0), p)
		w.station(w.at(1000))
		w.ignite(blaze{rate: 1, until: forever})
		got := w.mustAllArrive(t).Stations[0]
		if near(t, "closing time", got.FireAt.Seconds(), 900, 0.01); got.Interrupted != 1 {
			t.Fatalf("%+v", got)
		}
	})
}
