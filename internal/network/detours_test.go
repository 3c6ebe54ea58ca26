package network

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestATreeThatAvoidsRoadsEqualsOneSearchedAnew(t *testing.T) {
	r, repaired := rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		b := NewBuilder(Source{})
		for range 20 {
			b.AddJunction(Junction{})
		}
		for range 60 {
			addRoad(b, JunctionID(r.IntN(20)), JunctionID(r.IntN(20)), 10+300*r.Float32())
		}
		connectAll(b, func() bool { return r.IntN(8) > 0 })
		n := b.Build()
		for i := range n.Turns {
			n.Turns[i].Trespass = r.IntN(10) == 0
		}
		anyLink := func() LinkID { return LinkID(r.IntN(len(n.Links))) }
		targets := []Target{{Spot{anyLink(), 5}, 0}, {Spot{anyLink(), 9}, 1}}
		closed, barriers := make([]bool, len(n.Links)), []Barrier{{anyLink(), 2, 3}, {targets[1].Link, 12 * r.Float32(), 12}}[:r.IntN(3)]
		closed[anyLink()] = true
		open := n.TreeTo(targets, TreeOptions{})
		got, want := open.Avoiding(closed, barriers), n.TreeTo(targets, TreeOptions{Closed: closed, Barriers: barriers, Open: open})
		if !slices.Equal(got.seconds, want.seconds) {
			t.Fatalf("the times are %v; want %v", got.seconds, want.seconds)
		}
		for state := range State(n.States()) {
			if route := got.From(state, 0); route.Exists() {
				states, target := got.Path(nil, route)
				if link := anyLink(); got.Passes(route, link) != slices.Contains(states, State(link)) {
					t.Fatalf("it is wrong on whether %v passes link %d", states, link)
				} else if target.Goal != got.Goal(route) {
					t.Fatalf("from state %d, the path ends at goal %d and not %d", state, target.Goal, got.Goal(route))
				}
			}
		}
		if cut, _ := got.cutOff(open); len(cut) > 0 {
			repaired++
		}
	}
	if repaired < 100 {
		t.Errorf("only %d trees were repaired, and the others searched anew", repaired)
	}
}
