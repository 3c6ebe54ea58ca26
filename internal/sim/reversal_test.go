package sim_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// exitRoad leads from a wide street, on which a queue is always ready, by A, B and C to the exit.
func exitRoad(lanes, backLanes int) *town {
	var s sketch
	for i, name := range []string{"town", "A", "B", "C", "exit"} {
		s.node(name, 700*float64(i), 0)
	}
	wide := layout.Road{Lanes: 4, BackLanes: 1, Speed: townSpeed, Class: network.Primary}
	s.road(wide, "town", "A")
	s.road(layout.Road{Lanes: lanes, BackLanes: backLanes, Speed: townSpeed, Class: network.Primary}, "A", "B", "C")
	s.road(wide, "C", "exit")
	w := s.town(layout.Options{KeepChains: true})
	w.MicroAreas = box(orb.Point{1400, 0}, 100)
	return w
}

// saturate feeds a link as fast as its lanes take traffic, and returns the flow at the exit.
func (w *town) saturate(t *testing.T, feeder network.LinkID) (float64, *sim.Result) {
	t.Helper()
	w.Network.Links[feeder].Capacity, w.Until = 10, 25*engine.Minute
	w.sendFrom(4000, network.AtJunction(w.Network.Links[feeder].From), "exit", 0)
	result := w.run(t, w.oncomingReferee(t))
	return flow(result, 10*engine.Minute, 25*engine.Minute), result
}

func TestReversedRoadCarriesWhatItsNewLanesWould(t *testing.T) {
	for _, c := range []struct{ lanes, back, given int }{{1, 1, 1}, {2, 2, 1}, {1, 2, 2}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			inModes(t, allModes, func(t *testing.T) {
				built, w := exitRoad(c.lanes+c.given, 1), exitRoad(c.lanes, c.back)
				want, _ := built.saturate(t, built.link("town", "A"))
				w.Network.Links[w.link("town", "A")].Capacity = 10
				w.reverse(t, w.path("C", "B", "A"), int32(c.given), 0, engine.Never)
				got, result := w.saturate(t, w.link("town", "A"))
				within(t, "flow", got, 0.95*want, 1.05*want)
				for _, r := range result.Reversals {
					share := float64(r.Vehicles) / float64(result.Links[w.Network.Links[r.Link].Reverse].Vehicles)
					if even := float64(c.given) / float64(c.lanes+c.given); r.InForce != 0 || r.Ended != engine.Never || share < 0.8*even || share > 1 {
						t.Errorf("%+v, with %.2f of the traffic", r, share)
					}
				}
			})
		})
	}
}

// dividedRoad has one-way carriageways between A and C.
func dividedRoad() *town {
	var s sketch
	for i, name := range []string{"town", "A", "out", "C", "exit"} {
		s.node(name, 700*float64(i), 0)
	}
	s.Nodes[s.index("out")].Point[1] = -15
	s.node("in", 1400, 15)
	wide := layout.Road{Lanes: 4, BackLanes: 1, Speed: townSpeed, Class: network.Primary}
	s.road(wide, "town", "A")
	s.road(oneWay(1), "A", "out", "C", "in", "A")
	s.road(wide, "C", "exit")
	w := s.town(layout.Options{KeepChains: true})
	w.MicroAreas = box(orb.Point{700, 0}, 100)
	return w
}

func TestReversedCarriagewayTakesItsShareOfADividedRoad(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		plain, w := dividedRoad(), dividedRoad()
		one, _ := plain.saturate(t, plain.link("town", "A"))
		w.Network.Links[w.link("town", "A")].Capacity = 10
		w.reverse(t, w.path("C", "in", "A"), 0, 0, engine.Never)
		both, result := w.saturate(t, w.link("town", "A"))
		within(t, "flow, in % of one carriageway's", 100*both/one, 170, 210)
		within(t, "% of traffic on the reversed one", 100*float64(result.Reversals[0].Vehicles)/float64(result.Links[w.link("out", "C")].Vehicles+result.Reversals[0].Vehicles), 45, 55)
	})
}

// plannedRoad is a planning network: town, A, B and exit in a row, with some vehicles an hour from A to B and back.
func plannedRoad(t *testing.T, there, back float64) *town {
	var g directed.Graph
	for i, name := range []string{"town", "A", "B", "exit"} {
		g.Nodes = append(g.Nodes, directed.Node{Node: layout.Node{ID: name, Point: orb.Point{1000 * float64(i), 0}}})
	}
	const speed = 20
	link := func(from, to int, perHour float64) {
		g.Links = append(g.Links, layout.Road{From: from, To: to, Length: 1000, Speed: speed, Capacity: perHour / 3600, Lanes: directed.LanesFor(perHour/3600, speed)})
		g.Costs = append(g.Costs, directed.Cost{})
	}
	link(0, 1, 12000)
	link(1, 2, there)
	link(2, 1, back)
	link(2, 3, 12000)
	net, err := g.Planning()
	if err != nil {
		t.Fatal(err)
	}
	w := newTown(net)
	w.MicroAreas = box(orb.Point{1000, 0}, 100)
	return w
}

func TestStatedCapacityMovesWithTheLanes(t *testing.T) {
	for _, c := range []struct {
		there, back, want float64
		lanes             int32
	}{{1000, 600, 1600, 0}, {3000, 4500, 7500, 0}, {1800, 4500, 3300, 1}} {
		t.Run(fmt.Sprint(c.want), func(t *testing.T) {
			inModes(t, allModes, func(t *testing.T) {
				w := plannedRoad(t, c.there, c.back)
				w.reverse(t, w.path("B", "A"), c.lanes, 2*engine.Minute, engine.Never)
				w.send(4000, "town", "exit", 0)
				w.Until = 20 * engine.Minute
				result := w.run(t, w.oncomingReferee(t))
				if within(t, "flow", flow(result, 8*engine.Minute, w.Until), 0.98*c.want, 1.02*c.want); result.Reversals[0].Vehicles == 0 {
					t.Error("nobody drove in the reversed lanes")
				}
			})
		})
	}
}

func TestLanesReverseOnlyOnceOpposingTrafficHasLeft(t *testing.T) {
	for name, build := range map[string]func() (*town, []network.LinkID){
		"two-way": func() (*town, []network.LinkID) { w := exitRoad(1, 1); return w, w.path("C", "B", "A") },
		"divided": func() (*town, []network.LinkID) { w := dividedRoad(); return w, w.path("C", "in", "A") },
	} {
		t.Run(name, func(t *testing.T) {
			inModes(t, allModes, func(t *testing.T) {
				const ordered, restored = 5 * engine.Minute, 15 * engine.Minute
				w, inbound := build()
				w.send(250, "exit", "town", 25*engine.Minute)
				w.send(600, "town", "exit", 20*engine.Minute)
				home := w.sendFrom(1, network.Beside(network.Spot{Link: inbound[0], Pos: 300}), "exit", 0)
				w.Trips[home].Ready = ordered + 10*engine.Second
				w.reverse(t, inbound, 0, ordered, restored)
				var lastOpposing, firstReversed, lastReversed, firstBack engine.Time
				result := w.mustAllArrive(t, w.oncomingReferee(t), func(now engine.Time, positions []vehicles.Position) {
					for _, p := range positions {
						switch track := &w.Network.Tracks[p.Track]; {
						case w.Network.IsBorrowed(track):
							if lastReversed = now; firstReversed == 0 {
								firstReversed = now
							}
						case !track.IsLane() || !slices.Contains(inbound, track.Link):
						case now < restored:
							lastOpposing = now
						case firstBack == 0:
							firstBack = now
						}
					}
				})
				// The last to enter drives the whole chain, 1,400 m at about 14 m/s.
				within(t, "seconds to clear", (lastOpposing - ordered).Seconds(), 85, 130)
				for _, r := range result.Reversals {
					if r.Ordered != ordered || r.Ended != restored || r.InForce <= lastOpposing || r.InForce > lastOpposing+5*engine.Second || r.InForce > firstReversed || r.Vehicles == 0 {
						t.Errorf("%+v, with opposing traffic until %v and reversed traffic from %v", r, lastOpposing, firstReversed)
					}
				}
				if firstBack <= lastReversed {
					t.Errorf("the usual traffic was back at %v, and the reversed left at %v", firstBack, lastReversed)
				}
				if v := result.Vehicles[home]; v.Distance > 1100 || v.Arrive > restored {
					t.Errorf("the home on the reversed road did not leave straight in its new direction: %+v", v)
				}
			})
		})
	}
}

func TestDriverWithNoWayLeftIsUnreachableAndNotLost(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		w := exitRoad(1, 1)
		w.send(1, "exit", "town", 0)
		w.reverse(t, w.path("B", "A"), 0, 20*engine.Second, engine.Never)
		if v := w.run(t).Vehicles[0]; v.Outcome != sim.Unreachable || v.Distance > 1450 {
			t.Errorf("%+v", v)
		}
	})
}

func TestClosingAOneWayRoadClosesItWhenReversed(t *testing.T) {
	w := dividedRoad()
	w.Closures = []sim.Closure{{Links: w.path("in", "A"), Until: engine.Never}}
	w.reverse(t, w.path("C", "in", "A"), 0, 0, engine.Never)
	w.send(50, "town", "exit", engine.Minute)
	if reversals := w.mustAllArrive(t).Reversals; reversals[1].Vehicles > 0 {
		t.Errorf("%+v", reversals)
	}
}

func TestImpossibleReversalsAreRefused(t *testing.T) {
	w := exitRoad(2, 2)
	there, back, other := w.link("A", "B"), w.link("B", "A"), w.link("C", "B")
	w.declare(t, there, back)
	w.send(5, "town", "exit", 0)
	order := func(kind sim.OrderKind, lanes int32, links ...network.LinkID) sim.Order {
		return sim.Order{Kind: kind, Links: links, Lanes: lanes}
	}
	w.order(engine.Second, order(sim.Reverse, 0, back, other), order(sim.Reverse, 3, back), order(sim.Reverse, -1, back), order(sim.Restore, 0, back),
		order(sim.Reverse, 1, there, back), order(sim.Reverse, 1, back), order(sim.Reverse, 1, back), order(sim.Reverse, 1, there))
	result := w.mustAllArrive(t)
	want := []string{"not declared reversible", "has 2 lanes to give", "has 2 lanes to give", "no order has reversed", "both directions", "must be restored"}
	if result.Orders.Refused != len(want) || len(result.Reversals) != 1 {
		t.Fatalf("%+v, and %+v", result.Orders, result.Reversals)
	}
	for i, refusal := range result.Orders.Refusals {
		if !strings.Contains(refusal.Reason, want[i]) {
			t.Errorf("%q does not say %q", refusal.Reason, want[i])
		}
	}
}

func TestAFireLaidAlongAReversedCarriagewayIsAsIfPreparedForIt(t *testing.T) {
	w := dividedRoad()
	w.ignite(blaze{centre: orb.Point{1200, 15}, radius: 20, rate: 0.1, from: 60, until: forever})
	before := w.Fire
	w.declare(t, w.path("C", "in", "A")...)
	along, anew := before.Along(w.Network), sim.NewFire(w.Network, before.FireSpec)
	for id := range network.LinkID(len(w.Network.Links)) {
		burning, near := along.SpansOn(id)
		if wantBurning, wantNear := anew.SpansOn(id); !slices.Equal(burning, wantBurning) || !slices.Equal(near, wantNear) || len(burning) == 0 {
			t.Errorf("link %d burns in %v and is near it in %v; want %v and %v", id, burning, near, wantBurning, wantNear)
		}
	}
}
