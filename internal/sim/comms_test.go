package sim_test

import (
	"bytes"
	"context"
	"reflect"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/sim"
)

// connect adds a radio, with a unit at each of some points or else spread over the map.
func (w *town) connect(share float64, beacon engine.Time, reach float64, sites ...orb.Point) {
	w.Comms = &sim.Comms{Config: comms.Defaults(), Penetration: share, BeaconPeriod: beacon}
	if w.Comms.Radio.Range = reach; sites == nil {
		w.Comms.Units, _ = comms.PlaceUnits(w.Network, 1.5*reach)
	}
	for _, site := range sites {
		w.Comms.Units = append(w.Comms.Units, comms.Unit{Point: site})
	}
}

func (w *town) guide(architecture comms.Architecture) {
	w.Comms.Architecture, w.Operators = architecture, append(w.Operators, guidance.New(guidance.Defaults()))
}

func TestBeaconsAreHeardOnlyWithinRange(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 5000, 5000), func(t *testing.T, w *town) {
		w.send(1, "0", "2", 0)
		w.connect(1, engine.Second, 1000, orb.Point{6000, 600})
		w.Operators = []sim.Operator{script{engine.Second, func(v sim.View) ([]sim.Order, error) {
			for _, report := range v.AppendReports(nil) {
				if at, _ := v.PointOf(&report); at[0] < 5200 || at[0] > 6800 || v.Now()-report.At < 200*engine.Millisecond {
					t.Errorf("at %v, heard %+v", v.Now(), report)
				}
			}
			return nil, nil
		}}}
		got := w.mustAllArrive(t).Comms.Beacons
		near(t, "beacons sent", float64(got.Sent), 10_000/townSpeed, 0.01)
		near(t, "beacons delivered", float64(got.Delivered), 1600/townSpeed, 0.02)
		if got.Lost[comms.OutOfRange] != got.Sent-got.Delivered-got.UnderWay {
			t.Errorf("%+v", got)
		}
	})
}

func TestOrderReachesADriverOnlyInAPacket(t *testing.T) {
	for name, c := range map[string]struct {
		site   orb.Point
		dies   bool
		detour int32
	}{
		"in range":                  {orb.Point{0, 0}, false, 1},
		"once the driver is heard":  {orb.Point{400, 0}, false, 1},
		"too late for the turn":     {orb.Point{1000, 0}, false, 0},
		"never, from a broken unit": {orb.Point{0, 0}, true, 0},
	} {
		t.Run(name, func(t *testing.T) {
			inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
				w.send(1, "home", "exit", 0)
				if w.connect(1, engine.Second, 200, c.site); c.dies {
					w.Comms.Outages = []sim.UnitOutage{{Units: []int32{0}, From: 4 * engine.Second, Until: engine.Never}}
				}
				w.order(5*engine.Second, byRoute(0, w.path("home", "fork", "detour")))
				if result := w.mustAllArrive(t); w.onDetour(result) != c.detour || (result.Comms.Orders.Delivered == 0) != c.dies {
					t.Fatalf("%d on the detour, %+v", w.onDetour(result), result.Comms.Orders)
				}
			})
		})
	}
}

func TestFireDestroysAUnit(t *testing.T) {
	inFireModes(t, longRoad(highway), func(t *testing.T, w *town) {
		w.sendFrom(1, w.at(2000), "E", 0)
		w.connect(1, engine.Second, 10_000, orb.Point{100, 0})
		w.ignite(blaze{rate: 1, until: forever})
		got := w.mustAllArrive(t).Comms
		if near(t, "beacons delivered", float64(got.Beacons.Delivered), 100, 0.02); got.Beacons.Lost[comms.DeadUnit] < 180 {
			t.Errorf("%+v", got.Beacons)
		}
	})
}

func TestRelayCarriesBeaconsFromBeyondRange(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 1500, 1500), func(t *testing.T, w *town) {
		w.send(200, "0", "2", 20*engine.Minute)
		w.connect(1, 10*engine.Second, 500, orb.Point{1500, 0})
		share := func() float64 {
			got := w.mustAllArrive(t).Comms.Beacons
			return 100 * float64(got.Delivered) / float64(got.Sent)
		}
		within(t, "percent delivered directly", share(), 31, 35)
		w.Comms.RelayHops = 3
		within(t, "percent delivered by relay", share(), 85, 100)
	})
}

func TestSilentRadioLeavesTrafficAsItIsWithNone(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		rapid.Check(t, func(t *rapid.T) {
			seed := rapid.Uint64().Draw(t, "town")
			w := randomTown(seed)
			w.Until = 15 * engine.Minute
			want := sim.New(&w.Setup, sim.Options{Threads: 1}).Run(context.Background())
			w.connect(1, 10*engine.Second, 300)
			switch w.guide(comms.Architecture(seed % 2)); seed % 3 {
			case 0:
				w.Comms.Penetration = 0
			case 1:
				w.Operators = nil // everything is heard, and nothing answered
			default:
				for unit := range w.Comms.Units {
					w.Comms.Outages = append(w.Comms.Outages, sim.UnitOutage{Units: []int32{int32(unit)}, Until: engine.Never})
				}
			}
			got := sim.New(&w.Setup, sim.Options{Threads: 1}).Run(context.Background())
			if got.Comms = nil; !reflect.DeepEqual(got, want) {
				t.Fatalf("they differ; vehicles are alike: %v", reflect.DeepEqual(got.Vehicles, want.Vehicles))
			}
		})
	})
}

func TestGuidedRunsSurviveSavingAndForking(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		var delivered int64
		rapid.Check(t, func(t *rapid.T) {
			ctx, seed := context.Background(), rapid.Uint64().Draw(t, "town")
			w := randomTown(seed)
			w.Until = 10 * engine.Minute
			w.connect(0.8, 15*engine.Second, 200)
			w.Comms.RelayHops, w.Comms.Radio.Nakagami = int(seed%3), float64(seed%5)
			w.guide(comms.Architecture(seed % 2))
			w.meddle(seed)
			want := sim.New(&w.Setup, sim.Options{Threads: 1}).Run(ctx)
			delivered += want.Comms.Orders.Delivered

			original := sim.New(&w.Setup, sim.Options{Threads: 2, AlwaysParallel: true})
			original.RunUntil(ctx, engine.Time(rapid.IntRange(0, 1600).Draw(t, "quarter seconds"))*engine.Second/4)
			var saved bytes.Buffer
			if err := original.Save(&saved); err != nil {
				t.Fatal(err)
			}
			resumed, err := sim.Resume(&w.Setup, sim.Options{Threads: 1}, saved.Bytes())
			if err != nil {
				t.Fatal(err)
			}
			for i, s := range []*sim.Simulation{original.Fork(sim.Options{}), original, resumed} {
				if got := s.Run(ctx); !reflect.DeepEqual(got, want) {
					t.Fatalf("run %d differs; vehicles are alike: %v", i, reflect.DeepEqual(got.Vehicles, want.Vehicles))
				}
			}
		})
		if delivered == 0 {
			t.Error("no order was delivered in any town")
		}
	})
}

func TestGuidanceTellsLaterDriversOfAClosureThatOneHasMet(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		w.sendFrom(10, network.Beside(network.Spot{Link: w.link("far", "home"), Pos: 6000}), "exit", 20*engine.Minute)
		w.closeRoad("bridge", "join", engine.Never)
		w.connect(1, 30*engine.Second, 1000)
		onBridge := func() int32 { return w.mustAllArrive(t).Links[w.link("fork", "bridge")].Vehicles }
		if got := onBridge(); got != 10 {
			t.Fatalf("unguided, %d drive up to the closure", got)
		}
		if w.guide(comms.Cloud); onBridge() != 1 {
			t.Fatalf("guided, %d drive up to the closure", onBridge())
		}
	})
}

func TestGuidanceSharesAQueueBetweenTwoSheltersAndSendsNotEveryoneToTheOther(t *testing.T) {
	for name, architecture := range map[string]comms.Architecture{"cloud": comms.Cloud, "fog": comms.Fog} {
		t.Run(name, func(t *testing.T) {
			inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
				w.shelter("bridge")
				w.shelter("detour")
				w.Shelters[0].Interval, w.Shelters[1].Interval = 10*engine.Second, 10*engine.Second
				w.send(700, "home", "", engine.Hour)
				w.connect(1, 30*engine.Second, 1500)
				w.guide(architecture)
				// Each gate takes 360 an hour, so they finish together in just over an hour at best, and one alone in two.
				result := w.mustAllArrive(t)
				within(t, "minutes until the last arrival", result.End.Seconds()/60, 60, 75)
			})
		})
	}
}
