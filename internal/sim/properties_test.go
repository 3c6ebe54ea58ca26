package sim_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/micro"
)

// TestMain fixes the random towns, so that a run repeats. The flags -rapid.seed and -rapid.checks explore others.
func TestMain(m *testing.M) {
	setFlag("rapid.seed", "1")
	setFlag("rapid.checks", "20")
	m.Run()
}

func setFlag(name, value string) {
	if err := flag.Set(name, value); err != nil {
		panic(err)
	}
}

func TestSlowAHundredRandomTowns(t *testing.T) {
	testenv.Slow(t)
	defer setFlag("rapid.checks", flag.Lookup("rapid.checks").Value.String())
	setFlag("rapid.checks", "100")
	for _, test := range []func(*testing.T){TestRandomTownsKeepTheRulesAndLoseNobody, TestThreadsDoNotChangeTheResult} {
		t.Run(nameOf(test), func(t *testing.T) { inModes(t, allModes, test) })
	}
	for _, test := range []func(*testing.T){
		TestRandomTownsTakeNoBannedTurn, TestRandomTownsKeepTheirEnergyBooks, TestPhysicalModelMatchesAnOutsideMeterInRandomTowns,
		TestRandomOrdersKeepTheRulesAndLoseNobody, TestRandomReversalsKeepTheRulesAndLoseNobody, TestSilentRadioLeavesTrafficAsItIsWithNone,
		TestSavedAndForkedRunsEndAsAnUnbrokenOne, TestRunsWithReversalsForkAndResume, TestGuidedRunsSurviveSavingAndForking,
	} {
		t.Run(nameOf(test), test)
	}
}

// randomSketch is a warped grid with blocks from a car's length to a few hundred metres, and every kind of road and control.
func randomSketch(rng *rand.Rand) *sketch {
	var s sketch
	size := 2 + rng.IntN(4)
	offsets := func() []float64 {
		at := make([]float64, size)
		for i := 1; i < size; i++ {
			at[i] = at[i-1] + []float64{8, 25, 60, 150, 300}[rng.IntN(5)]
		}
		return at
	}
	xs, ys := offsets(), offsets()
	name := func(x, y int) string { return fmt.Sprint(x, ",", y) }
	for x := range size {
		for y := range size {
			s.node(name(x, y), xs[x]+4*rng.Float64(), ys[y]+4*rng.Float64()).Control = layout.Control(rng.IntN(int(layout.Signal) + 1))
		}
	}
	for x := range size {
		for y := range size {
			for _, to := range [][2]int{{x + 1, y}, {x, y + 1}} {
				if to[0] == size || to[1] == size || rng.IntN(10) == 0 && len(s.Roads) > 0 {
					continue
				}
				road := layout.Road{
					Lanes: 1 + rng.IntN(3), BackLanes: rng.IntN(4), Speed: 8 + 17*rng.Float64(),
					Class: network.Primary + network.RoadClass(rng.IntN(5)), ID: fmt.Sprint(len(s.Roads)),
				}
				s.road(road, name(x, y), name(to[0], to[1]))
			}
		}
	}
	s.Source.LeftHand = rng.IntN(2) == 0
	return &s
}

// banRandomTurns bans some pairs and triples of roads that can be driven in a row in their own direction.
func (s *sketch) banRandomTurns(rng *rand.Rand) {
	for range 4 {
		roads := []int{rng.IntN(len(s.Roads))}
		for want := 2 + rng.IntN(2); len(roads) < want; {
			next := slices.IndexFunc(s.Roads, func(r layout.Road) bool { return r.From == s.Roads[roads[len(roads)-1]].To })
			if next < 0 {
				break
			}
			roads = append(roads, next)
		}
		if len(roads) > 1 {
			s.Restrictions = append(s.Restrictions, layout.Restriction{Roads: roads, Node: s.Roads[roads[0]].To})
		}
	}
}

func (w *town) randomPlace(rng *rand.Rand) network.Place {
	net := w.Network
	if rng.IntN(4) == 0 {
		return network.AtJunction(network.JunctionID(rng.IntN(len(net.Junctions))))
	}
	link := network.LinkID(rng.IntN(len(net.Links)))
	return network.Beside(network.Spot{Link: link, Pos: net.Links[link].Length * rng.Float32()})
}

func (w *town) populateAtRandom(rng *rand.Rand) {
	net := w.Network
	w.Seed, w.Until, w.Types = rng.Uint64(), 3*engine.Hour, nil
	for _, body := range []string{"car", "car", "car", "van", "truck"} {
		kind, _ := vehicles.Body(body, micro.FollowingModels[rng.IntN(4)/3])
		w.Types = append(w.Types, kind)
	}
	if rng.IntN(5) == 0 {
		w.Habits.Step = 500 * engine.Millisecond
	}
	place := func() network.Place { return w.randomPlace(rng) }
	for range 1 + rng.IntN(3) {
		w.Shelters = append(w.Shelters, sim.Shelter{
			Place: place(), Capacity: []int{sim.Unlimited, sim.Unlimited, 40}[rng.IntN(3)], Interval: engine.Time(rng.IntN(3)) * 2 * engine.Second,
		})
	}
	for range 1 + rng.IntN(40) {
		home, shelter := place(), sim.ShelterID(rng.IntN(len(w.Shelters)+1)-1)
		for range 1 + rng.IntN(12) {
			w.Trips = append(w.Trips, sim.Trip{Ready: engine.Seconds(120 * rng.Float64()), Home: home, Shelter: shelter, Type: rng.Int32N(5)})
		}
	}
	for range rng.IntN(3) {
		from := engine.Seconds(100 * rng.Float64())
		w.Closures = append(w.Closures, sim.Closure{
			Links: []network.LinkID{network.LinkID(rng.IntN(len(net.Links)))}, From: from, Until: []engine.Time{from + 2*engine.Minute, engine.Never}[rng.IntN(2)],
		})
	}
}

func randomTown(seed uint64) *town {
	rng := rand.New(rand.NewPCG(seed, 0))
	s := randomSketch(rng)
	s.banRandomTurns(rng)
	w := s.town(layout.Options{FixedSignals: rng.IntN(3) > 0, NoClusters: rng.IntN(3) == 0})
	w.populateAtRandom(rng)
	if w.Mode == sim.Hybrid && rng.IntN(4) > 0 {
		w.MicroAreas = box(w.Network.Junctions[rng.IntN(len(w.Network.Junctions))].Point, 200*rng.Float64()+1)
	}
	if rng.IntN(2) == 0 {
		w.igniteAtRandom(rng)
	}
	if rng.IntN(2) == 0 {
		w.electrifyAtRandom(rng)
		w.Until = 48 * engine.Hour
	}
	return w
}

func TestRandomTownsKeepTheRulesAndLoseNobody(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := randomTown(rapid.Uint64().Draw(t, "town"))
		result := w.run(t, w.fireReferee(t))
		counts := outcomes(result)
		if counts[sim.Arrived]+counts[sim.Gridlocked]+counts[sim.Unreachable]+counts[sim.Overrun]+counts[sim.Stranded] != len(w.Trips) {
			t.Fatalf("of %d vehicles: %v", len(w.Trips), counts)
		}
		if counts[sim.Gridlocked] > 0 && len(result.Rings) == 0 {
			t.Fatalf("%v, but no ring", counts)
		}
		for _, v := range result.Vehicles {
			if v.Exposed < 0 || v.Exposed > min(v.Arrive, result.End+1) || v.Waiting < 0 || v.Distance < 0 || v.Outcome == sim.Overrun && v.Exposed > v.OverrunAt {
				t.Fatalf("%+v, in a run of %v", v, result.End)
			}
		}
		admitted := 0
		for i, s := range result.Shelters {
			if limit := w.Shelters[i].Capacity; limit != sim.Unlimited && s.Arrived > limit {
				t.Fatalf("shelter %d took %d", i, s.Arrived)
			}
			admitted += s.Arrived
		}
		if last := result.Timeline[len(result.Timeline)-1]; admitted != counts[sim.Arrived] || int(last.Arrived) != admitted {
			t.Fatalf("%d admitted, timeline ends with %+v, outcomes %v", admitted, last, counts)
		}
	})
}

func TestRandomTownsTakeNoBannedTurn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "town"), 1))
		s := randomSketch(rng)
		s.banRandomTurns(rng)
		w := s.town(layout.Options{KeepChains: true, NoClusters: true})
		w.populateAtRandom(rng)
		referee := newReferee(&w.Setup)
		w.runBefore(t, referee)
		for _, ban := range s.Restrictions {
			var banned []network.LinkID
			for _, road := range ban.Roads {
				banned = append(banned, w.link(s.Nodes[s.Roads[road].From].ID, s.Nodes[s.Roads[road].To].ID))
			}
			for vehicle, stints := range referee.links {
				for _, links := range stints {
					for i := 0; i+len(banned) <= len(links); i++ {
						if slices.Equal(links[i:i+len(banned)], banned) {
							t.Fatalf("vehicle %d drove %v", vehicle, banned)
						}
					}
				}
			}
		}
	})
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := randomTown(rapid.Uint64().Draw(t, "town"))
		w.Until = 10 * engine.Minute
		want := sim.New(&w.Setup, sim.Options{Threads: 1}).Run(context.Background())
		for _, threads := range []int{2, 8} {
			got := sim.New(&w.Setup, sim.Options{Threads: threads, AlwaysParallel: true}).Run(context.Background())
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%d threads differ from one; vehicles are alike: %v", threads, reflect.DeepEqual(got.Vehicles, want.Vehicles))
			}
		}
	})
}
