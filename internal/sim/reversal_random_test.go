package sim_test

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// randomChain is up to four links that can be driven in a row.
func (w *town) randomChain(rng *rand.Rand) []network.LinkID {
	net := w.Network.Plain()
	chain := []network.LinkID{network.LinkID(rng.IntN(len(net.Links)))}
	for range rng.IntN(4) {
		if turns := net.TurnsFrom(chain[len(chain)-1]); len(turns) > 0 {
			if next := turns[rng.IntN(len(turns))].To; !slices.Contains(chain, next) && !slices.Contains(chain, net.Links[next].Reverse) {
				chain = append(chain, next)
			}
		}
	}
	return chain
}

func randomTownWithReversals(t reporter, seed uint64) *town {
	w, rng := randomTown(seed), rand.New(rand.NewPCG(seed, 2))
	for range 1 + rng.IntN(8) {
		from := engine.Seconds(200*rng.Float64()) * engine.Time(min(rng.IntN(5), 1))
		until := []engine.Time{from + engine.Seconds(200*rng.Float64()), from + engine.Seconds(5*rng.Float64()), engine.Never}[rng.IntN(3)]
		w.reverse(t, w.randomChain(rng), rng.Int32N(3), from, until)
	}
	return w
}

func TestRandomReversalsKeepTheRulesAndLoseNobody(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		var borrowers int32
		rapid.Check(t, func(t *rapid.T) {
			w := randomTownWithReversals(t, rapid.Uint64().Draw(t, "town"))
			w.Until = 48 * engine.Hour // a slow fire takes long to reach those who are cut off
			result := w.run(t, w.fireReferee(t), w.oncomingReferee(t))
			counts := outcomes(result)
			if counts[sim.Unfinished] > 0 || counts[sim.Gridlocked] > 0 && len(result.Rings) == 0 {
				t.Fatalf("of %d vehicles: %v, with rings %v", len(w.Trips), counts, result.Rings)
			}
			for _, r := range result.Reversals {
				if borrowers += r.Vehicles; r.InForce < r.Ordered || r.InForce == engine.Never && r.Vehicles != 0 || r.Vehicles < 0 {
					t.Fatalf("%+v", r)
				}
				// A run that ends with everyone safe need not wait for the lanes.
				if r.InForce == engine.Never && r.Ended == engine.Never && counts[sim.Unreachable] > 0 && counts[sim.Gridlocked] == 0 {
					t.Fatalf("%+v never came into force, though some waited for a way out", r)
				}
			}
		})
		if borrowers == 0 {
			t.Error("nobody drove in a reversed lane")
		}
	})
}

func TestRunsWithReversalsForkAndResume(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		ctx := t.Context()
		rapid.Check(t, func(t *rapid.T) {
			seed := rapid.Uint64().Draw(t, "town")
			w, again := randomTownWithReversals(t, seed), randomTownWithReversals(t, seed)
			w.Until, again.Until = 8*engine.Minute, 8*engine.Minute
			want := sim.New(&w.Setup, sim.Options{Threads: 1}).Run(ctx)
			original := sim.New(&w.Setup, sim.Options{Threads: rapid.IntRange(1, 3).Draw(t, "threads"), AlwaysParallel: true})
			original.RunUntil(ctx, w.Reversals[0].From+engine.Time(rapid.IntRange(0, 200).Draw(t, "quarter seconds"))*engine.Second/4)
			var saved bytes.Buffer
			if err := original.Save(&saved); err != nil {
				t.Fatal(err)
			}
			resumed, err := sim.Resume(&again.Setup, sim.Options{Threads: 1}, saved.Bytes())
			if err != nil {
				t.Fatal(err)
			}
			for i, s := range []*sim.Simulation{original.Fork(sim.Options{}), original, resumed} {
				got := s.Run(ctx)
				if got.Setup = want.Setup; !reflect.DeepEqual(got, want) {
					t.Fatalf("the %s differs; vehicles are alike: %v", []string{"fork", "original", "resumed run"}[i], reflect.DeepEqual(got.Vehicles, want.Vehicles))
				}
			}
		})
	})
}

// The spare connectors make a few more turns ask their junction for leave, and shift when a queue looks at other lanes.
func TestDeclaringRoadsReversibleChangesNextToNothing(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		var seconds [2]float64
		for seed := range uint64(60) {
			plain, declared := randomTown(seed), randomTownWithReversals(t, seed)
			declared.Reversals = nil
			results := [2]*sim.Result{sim.New(&plain.Setup, sim.Options{}).Run(t.Context()), sim.New(&declared.Setup, sim.Options{}).Run(t.Context())}
			for id, v := range results[0].Vehicles {
				other := results[1].Vehicles[id]
				if v.Outcome == sim.Arrived && other.Outcome == sim.Arrived && plain.Energy.Powertrains == nil && plain.Fire == nil {
					seconds[0], seconds[1] = seconds[0]+(v.Arrive-plain.Trips[id].Ready).Seconds(), seconds[1]+(other.Arrive-plain.Trips[id].Ready).Seconds()
				}
			}
			for _, link := range results[1].Links[len(plain.Network.Links):] {
				if link.Vehicles > 0 {
					t.Fatalf("seed %d: a dormant link had traffic", seed)
				}
			}
		}
		within(t, "time taken, in % of that on the plain network", 100*seconds[1]/seconds[0], 99, 101)
	})
}
