package comms

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

func addStreet(net *network.Network, class network.RoadClass, name string, shape ...orb.Point) {
	from := network.JunctionID(len(net.Junctions))
	net.Junctions = append(net.Junctions, network.Junction{Point: shape[0]}, network.Junction{Point: shape[len(shape)-1]})
	net.Links = append(net.Links, network.Link{From: from, To: from + 1, Reverse: network.None, Class: class, Name: name, Shape: shape})
}

// sprawl has bent streets of every class, in no order, thirty to a square kilometre.
func sprawl(streets int) *network.Network {
	net, side := &network.Network{}, 1000*math.Sqrt(float64(streets)/30)
	for i := range streets {
		random := engine.NewStream(1, "streets").For(i)
		start, bend, end := scatter(random, 0, side), scatter(random, 1, 600), scatter(random, 2, 600)
		class := network.RoadClass(i % len(network.RoadClassNames))
		addStreet(net, class, "", start, orb.Point{start[0] + bend[0], start[1] + bend[1]}, orb.Point{start[0] + end[0], start[1] + end[1]})
	}
	return net
}

func TestUnitsGoOnMainRoadsFirst(t *testing.T) {
	net := &network.Network{}
	addStreet(net, network.Residential, "Back Lane", orb.Point{0, 200}, orb.Point{4500, 200})
	addStreet(net, network.Primary, "Skyway", orb.Point{0, 0}, orb.Point{4500, 0})
	units, err := PlaceUnits(net, 1500)
	want := []Unit{
		{"unit 1 (Skyway)", orb.Point{0, 0}}, {"unit 2 (Skyway)", orb.Point{4500, 0}},
		{"unit 3 (Skyway)", orb.Point{1500, 0}}, {"unit 4 (Skyway)", orb.Point{3000, 0}},
	}
	if err != nil || !slices.EqualFunc(units, want, func(a, b Unit) bool { return a.Name == b.Name && planar.Distance(a.Point, b.Point) < 0.001 }) {
		t.Errorf("%v, %v", units, err)
	}
	if _, err := PlaceUnits(net, 0); err == nil {
		t.Error("a spacing of 0 was accepted")
	}
}

func TestUnitsCoverTheRoadsWithoutCrowding(t *testing.T) {
	net := sprawl(10_000)
	units, _ := PlaceUnits(net, 1500)
	nearest := func(at orb.Point, but int) float64 {
		metres := math.Inf(1)
		for i, unit := range units {
			if i != but {
				metres = min(metres, planar.Distance(at, unit.Point))
			}
		}
		return metres
	}
	for i, unit := range units {
		if metres := nearest(unit.Point, i); metres < 999 {
			t.Errorf("%s is %.0f m from another", unit.Name, metres)
		}
	}
	var uncovered int
	for _, link := range net.Links {
		metres := nearest(link.Shape[1], None)
		if metres > 1050 {
			t.Errorf("%v is %.0f m from a unit", link.Shape[1], metres)
		} else if metres > 1000 {
			uncovered++
		}
	}
	if uncovered > len(net.Links)/100 {
		t.Errorf("%d bends are out of range", uncovered)
	}
}

func BenchmarkPlaceUnits(b *testing.B) {
	net := sprawl(300_000)
	for b.Loop() {
		if _, err := PlaceUnits(net, 1500); err != nil {
			b.Fatal(err)
		}
	}
}
