package hazards

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/network"
)

const (
	outward network.LinkID = iota
	homeward
	faraway
)

// bentRoad runs both ways between junctions at (-20, 0) and (600, 420), and its links stop 20 m short of them.
//
//	           | (600, 400)
//	(0, 0) ____|
func bentRoad() *network.Network {
	return &network.Network{
		Junctions: []network.Junction{{Point: orb.Point{-20, 0}}, {Point: orb.Point{600, 420}}, {Point: orb.Point{0, 5000}}, {Point: orb.Point{90, 5000}}},
		Links: []network.Link{
			outward:  {From: 0, To: 1, Reverse: homeward, Length: 1000, Shape: orb.LineString{{0, 0}, {600, 0}, {600, 0}, {600, 400}}},
			homeward: {From: 1, To: 0, Reverse: outward, Length: 1000, Shape: orb.LineString{{600, 400}, {600, 0}, {600, 0}, {0, 0}}},
			faraway:  {From: 2, To: 3, Reverse: network.None, Length: 90, Shape: orb.LineString{{0, 5000}, {90, 5000}}},
		},
	}
}

// northEastward reaches each point of the bent road after so many seconds for each metre along it.
func northEastward(pace float64, burn float32) Hazard {
	toPlane := func(x, y float64) orb.Point { return orb.Point{10*x - 300, 10*y - 300} }
	return FromRaster(rasterOf(120, 100, toPlane, func(p orb.Point) float64 { return pace * (p[0] + p[1]) }), Extent{around(6000).Interest, burn})
}

func TestFrontAlongARoad(t *testing.T) {
	net := bentRoad()
	net.Links[homeward].Length = 2000 // a stated length need not be that of the shape
	roads := AlongRoads(net, northEastward(2, 200), 0, 5)
	for pos := float32(5); pos <= 995; pos += 7.3 {
		want := Span{2 * pos, 2*pos + 200}
		for _, spot := range []network.Spot{{Link: outward, Pos: pos}, {Link: homeward, Pos: 2 * (1000 - pos)}} {
			checkSpans(t, fmt.Sprint(spot), roads.AppendSpans(nil, spot), 0.1, want)
			if roads.Covers(spot, want.From-1) || !roads.Covers(spot, want.From+1) || roads.Covers(spot, want.Until+1) {
				t.Errorf("%v is not covered just in %v", spot, want)
			}
		}
	}
	checkSpans(t, "hulls, with the junctions", []Span{roads.HullOf(homeward)}, 0.1, Span{-40, 2240})
	checkSpans(t, "the first 100 m out", roads.SpansUpTo(outward, 101), 0.1, Span{-40, 400})
	checkSpans(t, "the first 100 m home", roads.SpansUpTo(homeward, 201), 0.1, Span{1800, 2240})
	for link, want := range map[network.LinkID][]Stretch{outward: {{405, 500, 1200}}, homeward: {{1000, 1190, 1200}}, faraway: nil} {
		near := func(a, b Stretch) bool {
			return math.Abs(float64(a.From-b.From))+math.Abs(float64(a.To-b.To))+math.Abs(float64(a.Until-b.Until)) < 0.1
		}
		if got := roads.AppendStretches(nil, link, 1001); !slices.EqualFunc(got, want, near) {
			t.Errorf("link %d burns along %v, want %v", link, got, want)
		}
	}
	if last := roads.LastArrival(); math.Abs(float64(last)-2000) > 0.1 {
		t.Errorf("last arrival at %v", last)
	}
	if spot := (network.Spot{Link: faraway, Pos: 9}); roads.HullOf(faraway).From != Forever || roads.Covers(spot, 0) ||
		roads.AppendSpans(nil, spot) != nil || len(roads.SpansUpTo(faraway, Forever)) > 0 {
		t.Error("the far road burns")
	}
}

func TestFrontNearARoad(t *testing.T) {
	roads := AlongRoads(bentRoad(), northEastward(2, 200), 100, 10)
	for pos := float32(0); pos <= 1000; pos += 31 {
		const lead = 2 * 100 * math.Sqrt2
		checkSpans(t, fmt.Sprint(pos), roads.AppendSpans(nil, network.Spot{Link: outward, Pos: pos}), 0.5, Span{2*pos - lead, 2*pos + 200 + lead})
	}
}

// The strip that burns is 1 m wide, so most of the time it lies between two samples.
func TestASlowNarrowFrontKeepsARoadClosed(t *testing.T) {
	roads := AlongRoads(bentRoad(), northEastward(300, 300), 0, 5)
	for _, link := range []network.LinkID{outward, homeward} {
		if spans := roads.SpansUpTo(link, Forever); len(spans) != 1 {
			t.Errorf("link %d closes %d times", link, len(spans))
		} else {
			checkSpans(t, "closed", spans, 1, Span{-20 * 300, 1020*300 + 300})
		}
	}
	for pos := float32(10); pos < 990; pos += 1.7 {
		spans := roads.AppendSpans(nil, network.Spot{Link: outward, Pos: pos})
		if len(spans) != 1 || math.Abs(float64(spans[0].From-300*pos)) > 1 {
			t.Fatalf("%v m along: %v", pos, spans)
		}
	}
}

func TestPatchesOnARoad(t *testing.T) {
	roads := AlongRoads(bentRoad(), FromPatches([]Patch{
		{Span: Span{100, 200}, Area: orb.MultiPolygon{{box(99, -9, 202, 9)}}},
		{Span: Span{900, 950}, Area: orb.MultiPolygon{{box(202, -9, 301, 9)}}},
		{Span: Span{150, Forever}, Point: orb.Point{600, 100}, Radius: 21},
		{Span: Span{500, 600}, Point: orb.Point{-20, 0}, Radius: 3},
	}, around(6000)), 0, 5)
	checkSpans(t, "at the junction", roads.AppendSpans(nil, network.Spot{Link: homeward, Pos: 1000}), 0, Span{500, 600})
	checkSpans(t, "two fires side by side", roads.SpansUpTo(outward, 400), 0, Span{100, 200}, Span{500, 600}, Span{900, 950})
	checkSpans(t, "the end of the first", roads.AppendSpans(nil, network.Spot{Link: outward, Pos: 201}), 0, Span{100, 200})
	if got, want := roads.AppendStretches(nil, outward, 160), []Stretch{{100, 200, 200}, {680, 720, Forever}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFireBetweenALinkAndItsJunction(t *testing.T) {
	roads := AlongRoads(bentRoad(), FromPatches([]Patch{{Span: Span{100, 200}, Point: orb.Point{-10, 0}, Radius: 4}}, around(6000)), 0, 5)
	checkSpans(t, "at the start", roads.SpansUpTo(outward, 1), 0, Span{100, 200})
}

// A planning network pairs any two links that join the same nodes.
func TestDirectionsThatTakeDifferentWays(t *testing.T) {
	net := bentRoad()
	net.Links[homeward].Shape = orb.LineString{{600, 400}, {0, 400}, {0, 0}}
	roads := AlongRoads(net, FromPatches([]Patch{{Span: Span{100, 200}, Point: orb.Point{0, 400}, Radius: 50}}, around(6000)), 0, 5)
	checkSpans(t, "out", roads.SpansUpTo(outward, Forever), 0)
	checkSpans(t, "home", roads.AppendSpans(nil, network.Spot{Link: homeward, Pos: 600}), 0, Span{100, 200})
}

func TestSpansBetweenSamplesStayApart(t *testing.T) {
	west, east := orb.MultiPolygon{{box(0, -9, 102, 9)}}, orb.MultiPolygon{{box(102, -9, 200, 9)}}
	roads := AlongRoads(bentRoad(), FromPatches([]Patch{
		{Span: Span{0, 100}, Area: west}, {Span: Span{110, 120}, Area: west}, {Span: Span{0, 900}, Area: east}, {Span: Span{950, 960}, Area: east},
	}, around(6000)), 0, 5)
	if spans := roads.AppendSpans(nil, network.Spot{Link: outward, Pos: 101}); len(spans) > 1 && spans[0].Until >= spans[1].From {
		t.Errorf("got %v", spans)
	}
}
