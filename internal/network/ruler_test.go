package network_test

import (
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/network"
)

func TestRulerAgreesWithPlacePoint(t *testing.T) {
	b := network.NewBuilder(network.Source{})
	b.AddJunction(network.Junction{})
	for _, shape := range []orb.LineString{{{0, 0}, {30, 40}}, {{0, 0}, {0, 0}, {10, 0}, {10, 0}, {10, 90}, {-5, 20}}, {{3, 3}, {3, 3}}} {
		b.AddLink(network.Link{Reverse: network.None, Lanes: 1, Length: 80, Speed: 10, Shape: shape})
	}
	net := b.Build()
	ruler := net.NewRuler()
	for link := range network.LinkID(len(net.Links)) {
		for pos := float32(0); pos <= 85; pos += 2.5 {
			place := network.Beside(network.Spot{Link: link, Pos: pos})
			if got, want := ruler.Point(place), net.PlacePoint(place); !(planar.Distance(got, want) < 1e-3) {
				t.Errorf("%+v is at %v, want %v", place, got, want)
			}
		}
	}
}
