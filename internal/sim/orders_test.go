package sim_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// script is a Poller that keeps no state.
type script struct {
	every   engine.Time
	control func(sim.View) ([]sim.Order, error)
}

func (s script) Fork() sim.Operator                      { return s }
func (script) Archive(*snapshot.Archive)                 {}
func (script) GoString() string                          { return "script" }
func (s script) Interval() engine.Time                   { return s.every }
func (s script) Control(v sim.View) ([]sim.Order, error) { return s.control(v) }

// order gives some orders at a whole second.
func (w *town) order(at engine.Time, orders ...sim.Order) {
	w.Operators = append(w.Operators, script{engine.Second, func(v sim.View) ([]sim.Order, error) {
		if v.Now() == at {
			return orders, nil
		}
		return nil, nil
	}})
}

func (w *town) path(junctions ...string) (links []network.LinkID) {
	for i := 1; i < len(junctions); i++ {
		links = append(links, w.link(junctions[i-1], junctions[i]))
	}
	return links
}

func byRoute(vehicle int, links []network.LinkID) sim.Order {
	return sim.Order{Kind: sim.Direct, Vehicle: vehicles.ID(vehicle), Shelter: network.None, Links: links}
}

func (w *town) onDetour(result *sim.Result) int32 {
	return result.Links[w.link("fork", "detour")].Vehicles
}

func TestDriverFollowsAnOrderedRoute(t *testing.T) {
	for _, c := range []struct {
		name            string
		at              engine.Time
		from            []string
		detour, dropped int
	}{
		{"given beforehand", 0, []string{"home", "fork", "detour"}, 1, 0},
		{"that starts away from home", 0, []string{"fork", "detour"}, 1, 0},
		{"given on the way", 10 * engine.Second, []string{"home", "fork", "detour"}, 1, 0},
		{"but not once past its turn", 60 * engine.Second, []string{"home", "fork", "detour"}, 0, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
				w.send(1, "home", "exit", 0)
				w.order(c.at, byRoute(0, w.path(c.from...)))
				result := w.mustAllArrive(t)
				if int(w.onDetour(result)) != c.detour || result.Orders.Dropped != c.dropped || result.Orders.Refused != 0 {
					t.Fatalf("%d on the detour, %+v", w.onDetour(result), result.Orders)
				}
			})
		})
	}
}

func TestDriverLeavesAnOrderedRouteThatIsClosed(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		w.send(1, "home", "exit", 0)
		w.order(0, byRoute(0, w.path("home", "fork", "detour")))
		w.closeRoad("fork", "detour", engine.Never)
		if result := w.mustAllArrive(t); w.onDetour(result) != 0 || result.Orders.Dropped != 1 {
			t.Fatalf("%+v", result.Orders)
		}
	})
}

func TestOrderChangesTheShelterOfDriversAtHomeInTheDrivewayAndOnTheRoad(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		exit, far := w.shelter("exit"), w.shelter("far")
		w.send(30, "home", "", 0)
		w.Trips[29].Ready = engine.Hour
		var orders []sim.Order
		for id := range vehicles.ID(30) {
			orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: id, Shelter: far})
		}
		w.order(20*engine.Second, orders...)
		if got := w.mustAllArrive(t).Shelters; got[exit].Arrived != 0 || got[far].Arrived != 30 {
			t.Fatalf("%+v", got)
		}
	})
}

func TestOnlyTheShareThatCompliesObeys(t *testing.T) {
	w := twoWaysOut()
	w.Controller, w.Defiance, w.Mode = nil, 0.3, sim.Meso
	w.send(2000, "home", "exit", 2*engine.Hour)
	var orders []sim.Order
	for id := range w.Trips {
		orders = append(orders, byRoute(id, w.path("home", "fork", "detour")))
	}
	w.order(0, orders...)
	result := sim.New(&w.Setup, sim.Options{}).Run(context.Background())
	within(t, "vehicles on the detour", float64(w.onDetour(result)), 1400-62, 1400+62) // three standard deviations
	if result.Orders.Ignored != 2000-int(w.onDetour(result)) {
		t.Errorf("%+v", result.Orders)
	}
}

func TestHeldAndScheduledDriversLeaveWhenTold(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		w.Origins = append(w.Origins, sim.Origin{}, sim.Origin{})
		w.send(4, "home", "exit", 0)
		w.Trips[1].Origin, w.Trips[3].Ready = 1, 20*engine.Minute
		w.order(0, sim.Order{Kind: sim.Hold, Origin: 1},
			sim.Order{Kind: sim.Schedule, Vehicle: 2, Time: 5 * engine.Minute}, sim.Order{Kind: sim.Schedule, Vehicle: 3, Time: engine.Minute})
		w.order(engine.Hour, sim.Order{Kind: sim.Release, Origin: 1})
		for id, want := range []engine.Time{0, engine.Hour, 5 * engine.Minute, 20 * engine.Minute} {
			within(t, "departure", w.mustAllArrive(t).Vehicles[id].Depart.Seconds(), want.Seconds(), want.Seconds()+1)
		}
		w.Operators, w.Until = w.Operators[:1], 2*engine.Hour
		if got := w.run(t).Vehicles[1]; got.Outcome != sim.Unfinished || got.Depart != engine.Never {
			t.Fatalf("one that is never released: %+v", got)
		}
	})
}

func TestOrderedClosureHoldsUntilItIsOpened(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		w.send(1, "home", "exit", 0)
		w.order(5*engine.Second, sim.Order{Kind: sim.Close, Links: w.path("join", "exit")})
		w.order(engine.Hour, sim.Order{Kind: sim.Open, Links: w.path("join", "exit")})
		within(t, "arrival", w.mustAllArrive(t).Vehicles[0].Arrive.Seconds(), 3600+500/townSpeed, 3600+500/townSpeed+15)
	})
}

func TestDriverMakesOrderedStopsAndNoOthers(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		w.power(w.send(2, "home", "exit", 0), byRange(100_000, 2500))
		w.station(onLink(int(w.link("home", "fork")), 100))
		w.station(onLink(int(w.link("fork", "detour")), 600))
		routed := byRoute(0, w.path("home", "fork", "detour"))
		routed.Stops = []int32{1}
		w.order(0, routed, sim.Order{Kind: sim.Direct, Vehicle: 1, Shelter: network.None, Stops: []int32{1}})
		result := w.mustAllArrive(t)
		if result.Stations[0].Sessions != 0 || result.Stations[1].Sessions != 2 || result.Orders.Dropped != 0 {
			t.Fatalf("%+v, %+v", result.Stations, result.Orders)
		}
		near(t, "metres of range left", result.Energy[0].Left/500, 5000, 0.02)
	})
}

func TestImpossibleOrdersAreRefusedAndChangeNothing(t *testing.T) {
	w := twoWaysOut()
	w.Controller = nil
	w.send(2, "home", "exit", 0)
	w.power(1, byRange(100_000, 50_000))
	w.station(onLink(int(w.link("fork", "detour")), 600))
	want := w.mustAllArrive(t)
	stop := func(vehicle vehicles.ID, station int32, links ...network.LinkID) sim.Order {
		return sim.Order{Vehicle: vehicle, Shelter: network.None, Stops: []int32{station}, Links: links}
	}
	cases := []struct {
		order  sim.Order
		reason string
	}{
		{sim.Order{Vehicle: 2}, "no vehicle 2"},
		{sim.Order{Shelter: 7}, "no shelter 7"},
		{byRoute(0, []network.LinkID{99}), "link that the map does not have"},
		{byRoute(0, []network.LinkID{w.link("home", "fork"), w.link("join", "exit")}), "cannot turn from the link (home to fork) to the link (join to exit)"},
		{stop(0, 0), "makes no stops"},
		{stop(1, 3), "no station 3"},
		{stop(1, 0, w.path("home", "fork", "bridge")...), "does not pass the station"},
		{sim.Order{Kind: sim.Schedule, Time: engine.Hour}, "already set off"},
		{sim.Order{Kind: sim.Hold, Origin: 4}, "no origin 4"},
		{sim.Order{Kind: sim.Close}, "names no road"},
		{sim.Order{Kind: sim.Close, Links: w.path("home", "fork"), Time: engine.Second}, "end before it begins"},
		{sim.Order{Kind: sim.Open, Links: w.path("home", "fork")}, "no order has closed"},
		{sim.Order{Invalid: errors.New("nonsense")}, "nonsense"},
	}
	var orders []sim.Order
	for _, c := range cases {
		orders = append(orders, c.order)
	}
	w.order(10*engine.Second, orders...)
	got := w.mustAllArrive(t)
	if got.Orders.Refused != len(cases) || !slices.Equal(got.Vehicles, want.Vehicles) {
		t.Fatalf("%+v", got.Orders)
	}
	for i, c := range cases {
		if refusal := got.Orders.Refusals[i]; refusal.Index != i || !strings.Contains(refusal.Reason, c.reason) {
			t.Errorf("%+v, want %q", refusal, c.reason)
		}
	}
}

func TestOperatorsFailureEndsTheRunWithTheResultsSoFar(t *testing.T) {
	w, broken := twoWaysOut(), errors.New("broken")
	w.send(20, "home", "exit", 20*engine.Minute)
	w.Operators = []sim.Operator{script{engine.Minute, func(v sim.View) ([]sim.Order, error) {
		if v.Now() < 10*engine.Minute {
			return nil, nil
		}
		return nil, broken
	}}}
	result := w.run(t)
	if counts := outcomes(result); result.Ending != sim.Failed || !errors.Is(result.Failure, broken) || result.End != 10*engine.Minute || counts[sim.Arrived] != 8 || counts[sim.Unfinished] != 12 {
		t.Fatalf("%v at %v: %v", result.Failure, result.End, counts)
	}
}

// meddle gives orders at random for the first minutes, many of them impossible, and then undoes its holds and closures.
func (w *town) meddle(seed uint64) {
	const until = 6 * engine.Minute
	w.Operators = append(w.Operators, script{20 * engine.Second, func(v sim.View) (orders []sim.Order, _ error) {
		rng, net := rand.New(rand.NewPCG(seed, uint64(v.Now()))), v.Network()
		if v.Now() >= until {
			return []sim.Order{{Kind: sim.Release}}, nil
		}
		for _, report := range v.AppendReports(nil) {
			o := sim.Order{Vehicle: report.Vehicle, Shelter: sim.ShelterID(rng.IntN(len(v.Shelters())+1) - 1)}
			for link := report.Link; link != network.None && len(o.Links) < 6 && rng.IntN(6) > 0; {
				turns := net.TurnsFrom(link)
				if o.Links, link = append(o.Links, link), network.None; len(turns) > 0 {
					link = turns[rng.IntN(len(turns))].To
				}
			}
			if rng.IntN(4) == 0 {
				o.Stops = []int32{rng.Int32N(3)}
			}
			if rng.IntN(5) == 0 {
				orders = append(orders, o)
			}
		}
		link := []network.LinkID{network.LinkID(rng.IntN(len(net.Links)))}
		return append(orders, sim.Order{
			Kind: sim.Schedule + sim.OrderKind(rng.IntN(5)), Vehicle: vehicles.ID(rng.IntN(len(v.Trips()))), Links: link, Time: v.Now() + engine.Minute,
		}), nil
	}})
}

func TestRandomOrdersKeepTheRulesAndLoseNobody(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		rapid.Check(t, func(t *rapid.T) {
			seed := rapid.Uint64().Draw(t, "town")
			w := randomTown(seed)
			if w.meddle(seed); seed%2 == 0 {
				w.connect(0.7, 10*engine.Second, 300)
			}
			result := w.run(t, w.fireReferee(t))
			if counts := outcomes(result); counts[sim.Unfinished] > 0 || counts[sim.Gridlocked] > 0 && len(result.Rings) == 0 {
				t.Fatalf("of %d vehicles: %v", len(w.Trips), counts)
			}
		})
	})
}

func TestClosureAndHoldStopThoseWhoWaitToJoinTheRoad(t *testing.T) {
	for name, stop := range map[string]func(*town){
		"closure": func(w *town) {
			w.Closures = []sim.Closure{{Links: w.path("0", "1"), From: engine.Minute, Until: engine.Hour}}
		},
		"hold": func(w *town) {
			w.order(engine.Minute, sim.Order{Kind: sim.Hold})
			w.order(engine.Hour, sim.Order{Kind: sim.Release})
		},
	} {
		t.Run(name, func(t *testing.T) {
			inFireModes(t, straightTown(townSpeed, 1, 500, 500), func(t *testing.T, w *town) {
				w.send(200, "0", "2", 0)
				stop(w)
				if slices.ContainsFunc(w.mustAllArrive(t).Vehicles, func(v sim.VehicleResult) bool { return v.Depart > engine.Minute && v.Depart < engine.Hour }) {
					t.Fatal("some entered the road meanwhile")
				}
			})
		})
	}
}

func TestOrderedStops(t *testing.T) {
	stop := func(vehicle vehicles.ID, stops ...int32) sim.Order {
		return sim.Order{Vehicle: vehicle, Shelter: network.None, Stops: stops}
	}
	build := func() *town {
		w := straightTown(townSpeed, 1, 1000, 1000, 9000)()
		w.power(w.send(10, "0", "3", 0), byRange(100_000, 3000))
		w.station(network.AtJunction(2)).Session = 10 * engine.Minute
		return w
	}
	t.Run("drivers wait for a charger that has yet to open", func(t *testing.T) {
		inFireModes(t, build, func(t *testing.T, w *town) {
			w.Energy.Stations[0].Opens = 15 * engine.Minute
			for id := range vehicles.ID(10) {
				w.order(0, stop(id, 0))
			}
			w.mustAllArrive(t)
		})
	})
	t.Run("repeating one adds no session", func(t *testing.T) {
		inFireModes(t, build, func(t *testing.T, w *town) {
			w.Operators = []sim.Operator{script{30 * engine.Second, func(v sim.View) (orders []sim.Order, _ error) {
				for _, report := range v.AppendReports(nil) {
					if report.Station != network.None {
						orders = append(orders, stop(report.Vehicle, report.Station))
					}
				}
				return orders, nil
			}}}
			if got := w.mustAllArrive(t).Stations[0].Sessions; got != 10 {
				t.Fatalf("%d sessions", got)
			}
		})
	})
	t.Run("one that is listed twice is two sessions on the spot", func(t *testing.T) {
		inFireModes(t, build, func(t *testing.T, w *town) {
			twice := stop(0, 0, 0)
			twice.Links = w.path("0", "1", "2", "3")
			w.order(0, twice)
			if result := w.mustAllArrive(t); result.Energy[0].Sessions != 2 || result.Orders.Dropped != 0 {
				t.Fatalf("%+v, %+v", result.Energy[0], result.Orders)
			}
		})
	})
}

func TestNearestReplannerWarnsOfAClosureAndOfAFullShelter(t *testing.T) {
	inFireModes(t, twoWaysOut, func(t *testing.T, w *town) {
		w.shelter("exit")
		w.shelter("far")
		w.Shelters[0].Capacity = 1
		w.send(2, "home", "", 20*engine.Minute)
		w.closeRoad("bridge", "join", engine.Never)
		w.Operators = []sim.Operator{nearest.Replanner{Every: 10 * engine.Second}}
		if result := w.mustAllArrive(t); result.Vehicles[0].Distance > 3700 || result.Shelters[0].TurnedAway != 0 {
			t.Fatalf("%+v", result.Vehicles)
		}
	})
}

func TestDriverSpendsTheReserveOnlyForAnOrderThatKnowsTheCharge(t *testing.T) {
	for knows, sessions := range map[bool]int32{true: 0, false: 1} {
		w := twoWaysOut()
		w.power(w.send(1, "home", "exit", 0), byRange(100_000, 4000))
		w.station(onLink(int(w.link("home", "fork")), 100))
		order := byRoute(0, w.path("home", "fork", "detour"))
		order.KnowsCharge = knows
		w.order(0, order)
		if got := w.mustAllArrive(t).Energy[0].Sessions; got != sessions {
			t.Errorf("%d sessions, where the order's knowing is %v", got, knows)
		}
	}
}
