package layout_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/importers/layout/layouttest"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/paulmach/orb"
)

// tangle makes a map with no regard for sense: roads overlap, loop, and contradict their arrows.
func tangle(r *rand.Rand) layout.Map {
	m := layout.Map{Source: network.Source{LeftHand: r.IntN(2) == 0}}
	size := []float64{1, 40, 120, 600}[r.IntN(4)]
	point := func() orb.Point { return orb.Point{math.Round(size * r.Float64()), math.Round(size * r.Float64())} }
	control := func() layout.Control { return layout.Control(max(0, r.IntN(16)-10)) }
	for i := range 2 + r.IntN(10) {
		m.Nodes = append(m.Nodes, layout.Node{ID: string(rune('A' + i)), Point: point(), Control: control()})
	}
	for range 1 + r.IntN(14) {
		road := layout.Road{
			From: r.IntN(len(m.Nodes)), To: r.IntN(len(m.Nodes)), Lanes: 1, BackLanes: r.IntN(2), Speed: 14, Class: network.Residential,
		}
		if r.IntN(2) == 0 {
			road.Lanes, road.BackLanes, road.Via, road.Sign = 1+r.IntN(4), r.IntN(3), []orb.Point{point()}, control()
			road.Class, road.Slip, road.Roundabout, road.Private = network.RoadClass(r.IntN(9)), r.IntN(5) == 0, r.IntN(4) == 0, r.IntN(6) == 0
			for range road.Lanes * r.IntN(2) {
				road.Arrows = append(road.Arrows, layout.Arrow(1<<r.IntN(10)|1<<r.IntN(14))&(2*layout.Ends-1))
			}
		}
		m.Roads = append(m.Roads, road)
	}
	for range r.IntN(8) {
		first := r.IntN(len(m.Roads))
		restriction := layout.Restriction{Roads: []int{first}, Node: m.Roads[first].To, Only: r.IntN(4) == 0}
		for at, steps := restriction.Node, 1+r.IntN(3); steps > 0; steps-- {
			if next := r.IntN(len(m.Roads)); m.Roads[next].From == at {
				restriction.Roads, at = append(restriction.Roads, next), m.Roads[next].To
			}
		}
		m.Restrictions = append(m.Restrictions, restriction)
	}
	return m
}

func TestAnyMapKeepsThePromises(t *testing.T) {
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		m, options := tangle(r), layout.Options{KeepChains: r.IntN(4) == 0, NoClusters: r.IntN(4) == 0}
		n := layout.Build(m, options)
		if err := layouttest.Check(n); err != nil || len(n.Links) == 0 {
			t.Fatalf("seed %d, %d links: %v", seed, len(n.Links), err)
		}
	}
}

func TestLeftHandTrafficIsTheMirrorImage(t *testing.T) {
	for seed := range uint64(500) {
		m := tangle(rand.New(rand.NewPCG(seed, 1)))
		for i := range m.Roads {
			m.Roads[i].Arrows = nil
		}
		original := layout.Build(m, layout.Options{})
		m.Source.LeftHand = !m.Source.LeftHand
		for i := range m.Nodes {
			m.Nodes[i].Point[1] *= -1
		}
		for _, road := range m.Roads {
			for i := range road.Via {
				road.Via[i][1] *= -1
			}
		}
		if mirrored := layout.Build(m, layout.Options{}); !reflect.DeepEqual(original.Tracks, mirrored.Tracks) {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestSlowClusteringCutsNoRoute(t *testing.T) {
	testenv.Slow(t)
	for seed := range uint64(2000) {
		m := tangle(rand.New(rand.NewPCG(seed, 2)))
		m.Restrictions = nil
		apart := built{layout.Build(m, layout.Options{NoClusters: true}), t}
		joined := built{layout.Build(m, layout.Options{}), t}
		for _, from := range apart.Junctions {
			reached := joined.Reachable(joined.Outgoing(joined.junction(from.Name[0])))
			for _, to := range apart.Junctions {
				goal := joined.junction(to.Name[0])
				arrives := goal == joined.junction(from.Name[0]) || slices.ContainsFunc(joined.Incoming(goal), func(l network.LinkID) bool { return reached[l] })
				if !arrives && apart.drive(from.Name+to.Name) < never {
					t.Fatalf("seed %d: no way from %s to %s", seed, from.Name, to.Name)
				}
			}
		}
	}
}
