package network

import (
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

type roadMap struct{ *Builder }

func newRoadMap(points ...orb.Point) roadMap {
	m := roadMap{NewBuilder(Source{})}
	for i, p := range points {
		m.AddJunction(Junction{Name: string(rune('A' + i)), Point: p})
	}
	return m
}

func (m roadMap) oneWay(from, to JunctionID, lanes int32, length float32) LinkID {
	shape := orb.LineString{m.Junctions[from].Point, m.Junctions[to].Point}
	return m.AddLink(Link{From: from, To: to, Reverse: None, Lanes: lanes, Length: length, Speed: 10, Shape: shape, Offset: (float32(lanes) - 0.5) * LaneWidth})
}

func (m roadMap) twoWay(from, to JunctionID, lanes int32) (there, back LinkID) {
	there, back = m.oneWay(from, to, lanes, 100), m.oneWay(to, from, lanes, 100)
	m.Links[there].Reverse, m.Links[back].Reverse = back, there
	return there, back
}

func (m roadMap) join(from LinkID, fromLane int, to LinkID) {
	m.Connect(m.Links[from].Lane(fromLane), m.Links[to].Lane0, 10, 10)
}

func mustDeclare(t *testing.T, n *Network, links ...LinkID) *Network {
	t.Helper()
	declared, err := n.WithReversible(links)
	if err != nil {
		t.Fatal(err)
	}
	return declared
}

func canTurn(n *Network, from, to LinkID) bool {
	_, stuck := n.Follow(nil, State(from), []LinkID{to}, Car)
	return stuck == None
}

func TestDonorThatKeepsALaneLosesNoTurn(t *testing.T) {
	m := newRoadMap(orb.Point{0, 0}, orb.Point{100, 0}, orb.Point{200, 0}, orb.Point{100, 100})
	in, back := m.twoWay(0, 1, 3)
	on, left := m.oneWay(1, 2, 1, 100), m.oneWay(1, 3, 1, 100)
	m.Tracks[m.Links[in].Lane0].Allow = 2 // a footway
	m.join(in, 1, on)
	m.join(in, 2, left)
	declared := mustDeclare(t, m.Build(), in)
	if road, _ := declared.Reversible(in); road.Lanes != 2 || declared.Links[back].Lanes != 3 || declared.Links[back].Width() != 5 {
		t.Fatalf("%+v, with %+v", road, declared.Links[back])
	}
	if n := declared.Arranged([]Loan{{in, 1, 1}}); n.Links[in].Lanes != 2 || n.Links[back].Lanes != 4 || !canTurn(n, in, on) || !canTurn(n, in, left) {
		t.Errorf("with one lane given: %+v", n.TurnsFrom(in))
	}
	clearing, reversed := declared.Arranged([]Loan{{in, 0, 2}}), declared.Arranged([]Loan{{in, 2, 2}})
	if clearing.Links[in].Lanes != 0 || clearing.Links[back].Lanes != 3 || !canTurn(clearing, in, left) {
		t.Errorf("while clearing: %+v", clearing.Links[:2])
	}
	if spots := reversed.AppendDepartures(nil, Beside(Spot{in, 30})); canTurn(reversed, in, on) || !slices.Equal(spots, []Spot{{back, 70}}) {
		t.Errorf("with both given, a home leaves by %v", spots)
	}
}

// dividedRoad runs from A to D. Between B and C it has a carriageway each way, and the one back, by E, is the longer.
func dividedRoad() (n *Network, east, west []LinkID) {
	m := newRoadMap(orb.Point{0, 0}, orb.Point{100, 0}, orb.Point{300, 0}, orb.Point{400, 0}, orb.Point{120, 20})
	ab, ba := m.twoWay(0, 1, 1)
	cd, dc := m.twoWay(2, 3, 1)
	east, west = []LinkID{ab, m.oneWay(1, 2, 1, 200), cd}, []LinkID{dc, m.oneWay(2, 4, 1, 260), m.oneWay(4, 1, 1, 20), ba}
	for _, chain := range [][]LinkID{east, west} {
		for i := 1; i < len(chain); i++ {
			m.join(chain[i-1], 0, chain[i])
		}
	}
	return m.Build(), east, west
}

func TestDormantLinksAreNoRoadsUntilReversed(t *testing.T) {
	plain, east, west := dividedRoad()
	first := mustDeclare(t, plain, west[1])
	declared := mustDeclare(t, first, west[2], west[1])
	a, _ := declared.Reversible(west[2])
	b, _ := declared.Reversible(west[1])
	if b != first.Reversibles()[0] || int(a.Receiver) != len(plain.Links)+1 || declared.Plain() != plain || declared.LaneKilometres() != plain.LaneKilometres() {
		t.Fatalf("%+v", declared.Reversibles())
	}
	_, _, snaps := declared.Snap(orb.Point{200, 10}, 500, func(s Spot) bool { return declared.IsDormant(s.Link) })
	if _, twoWay := declared.Opposite(Spot{west[1], 0}); snaps || twoWay || declared.Reachable(east)[a.Receiver] {
		t.Error("a dormant link can be snapped to, turned onto or reached")
	}
	reversed := declared.Arranged([]Loan{{west[1], 1, 1}, {west[2], 1, 1}})
	if _, stuck := reversed.Follow(nil, State(east[0]), []LinkID{a.Receiver, b.Receiver, east[2]}, Car); stuck != None || canTurn(reversed, west[0], west[1]) {
		t.Errorf("the reversed carriageway is stuck at %d, or the usual way is open", stuck)
	}
	own, other := declared.PoseAt(declared.Links[west[1]].Lane0, 0).Point, declared.PoseAt(declared.Links[b.Receiver].Lane0, 260).Point
	if !own.Bound().Pad(0.01).Contains(other) {
		t.Errorf("the reversed lane ends at %v, and the usual one starts at %v", other, own)
	}
	if targets := reversed.AppendTwinTarget(nil, Beside(Spot{east[1], 100}), 0); len(targets) != 1 || targets[0].Link != b.Receiver {
		t.Errorf("an exit on the other carriageway is at %v", targets)
	}
}

func TestLeadingAwayTakesWholeCarriageways(t *testing.T) {
	n, east, west := dividedRoad()
	road := slices.Concat(east, west)
	if away := n.LeadingAway(road, AtJunction(3)); !slices.Equal(away, west) {
		t.Errorf("from the east end: %v, want %v", away, west)
	}
	if away := n.LeadingAway(road, Beside(Spot{east[0], 50})); !slices.Equal(away, east[1:]) {
		t.Errorf("from beside the west end: %v, want %v", away, east[1:])
	}
}

func TestWhatCannotBeReversed(t *testing.T) {
	m := newRoadMap(orb.Point{0, 0}, orb.Point{20, 0}, orb.Point{120, 0})
	ring, busway, street := []LinkID{m.oneWay(0, 1, 1, 30), m.oneWay(1, 0, 1, 30)}, m.oneWay(1, 2, 1, 100), m.oneWay(2, 1, 1, 100)
	m.Tracks[m.Links[busway].Lane0].Allow = 2
	m.join(ring[0], 0, ring[1])
	m.join(ring[1], 0, ring[0])
	m.AddRoundabout(ring)
	n := mustDeclare(t, m.Build(), street)
	for link, want := range map[LinkID]string{ring[0]: "roundabout", busway: "cars may not", street + 1: "wrong way", 99: "no link 99"} {
		if _, err := n.WithReversible([]LinkID{link}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("link %d: %v, want %q", link, err, want)
		}
	}
}
