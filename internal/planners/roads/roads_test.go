package roads_test

import (
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

func TestArcsTileTheLinksAndAllowJustTheirTurns(t *testing.T) {
	s, err := scenarios.Load(plantest.Write(t, plantest.Village+`demand: [{node: 2, vehicles: 1}, {node: 6, vehicles: 1}]
shelters: [{node: 9}]
fleet: [{name: ev, share: 1, fuel: electric, range: 10km, charge: 1}]
stations: [{node: 5, rate: 60km/h}]`), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	setup := s.Setup(1)
	net, g := setup.Network, roads.New(setup, roads.Options{Stations: true, Origins: true})
	if len(g.Nodes) != len(net.Junctions)+4 {
		t.Errorf("%d nodes for %d junctions and four places beside roads", len(g.Nodes), len(net.Junctions))
	}
	for link := range network.LinkID(len(net.Links)) {
		at, pieces := float32(0), g.On(link)
		for _, id := range pieces {
			arc := &g.Arcs[id]
			if back := &g.Arcs[arc.Reverse]; arc.Start != at || back.Reverse != id || math.Abs(float64(arc.End-arc.Start-back.End+back.Start)) > 1 {
				t.Errorf("%s has the piece %+v after %v m, against %+v", net.Describe(link), arc, at, back)
			}
			at = arc.End
		}
		last := &g.Arcs[pieces[len(pieces)-1]]
		if at != net.Links[link].Length || len(last.Next) != len(net.TurnsFrom(link)) {
			t.Errorf("%s ends at %v m with %d turns", net.Describe(link), at, len(last.Next))
		}
		for _, next := range last.Next {
			if _, stuck := net.Follow(nil, network.State(link), []network.LinkID{g.Arcs[next].Link}, network.Car); stuck != network.None {
				t.Errorf("%s leads onto %s", net.Describe(link), net.Describe(g.Arcs[next].Link))
			}
		}
	}
	// The home at node 6 can still leave a closed road, which nothing else can enter.
	home := setup.Origins[1].Place.Link
	closed := roads.New(setup, roads.Options{Origins: true, Closed: []network.LinkID{home}})
	if pieces := closed.On(home); len(pieces) != 1 || closed.Arcs[pieces[0]].From != closed.Origins[1] {
		t.Errorf("the closed road has the arcs %v", pieces)
	}
}
