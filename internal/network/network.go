// Package network is the immutable road graph, with its spatial index and shortest paths.
//
// The graph has two levels. Routes use links (one direction of a road) and turns between them.
// Vehicles drive on tracks: the lanes of links, and the connectors that join lanes across a junction.
// Lengths are metres, speeds are metres a second, and points are metres east and north.
package network

import (
	"sync"

	"github.com/paulmach/orb"
)

// Indexes into a Network's slices.
type (
	JunctionID int32
	LinkID     int32
	TrackID    int32
	TurnID     int32
	SignalID   int32
)

// None stands for "no such thing" in any index type.
const None = -1

// Network is read-only once built, so simulations and threads share it.
type Network struct {
	Junctions   []Junction
	Links       []Link
	Tracks      []Track
	Turns       []Turn
	Signals     []Signal
	Roundabouts []Roundabout
	Stated      []Stated // by link; nil but for a planning network
	Source
	HasCapacities bool // some link states one

	outgoing, incoming table[LinkID]   // by junction
	successors         table[TrackID]  // by track
	predecessors       table[TrackID]  // by track
	conflicts          table[Conflict] // by track
	firstTurn          []TurnID        // by link, and one more for the end
	graph              stateGraph
	reversible         *reversibility // nil unless some link is

	indexOnce sync.Once
	index     *spatialIndex
}

// Source is what an importer knows about the map as a whole.
type Source struct {
	LeftHand    bool
	Projection  Projection // nil when the map has no known place on Earth
	Attribution string     // the credit that the map's licence asks for
	Notes       []Note
	Warnings    []string          // doubts about the file that bear on every result, in whole sentences
	Files       []string          // those that were read beside the map's own
	Trips       string            // the origin-destination table that lies beside the map, if one does
	Zones       map[string]string // the id of the node that stands for each zone
	// FindNode locates a node by its id in the source file. The junction is None for a node
	// in the middle of a road. When FindNode is nil, only the names of junctions are known.
	FindNode func(id string) (at orb.Point, junction JunctionID, ok bool)
}

// Note counts one kind of thing that an importer assumed, repaired or dropped.
type Note struct {
	Kind     NoteKind
	Count    int
	Text     string   // reads on from the count, as in "ways lack some of their nodes"
	Examples []string // a few ids from the source file
}

// NoteKind says how an importer dealt with something.
type NoteKind string

// The kinds of Note.
const (
	Assumed  NoteKind = "assumed"
	Repaired NoteKind = "repaired"
	Dropped  NoteKind = "dropped"
)

// Junction is where links meet. It may stand for a cluster of the source file's nodes.
type Junction struct {
	Name  string // the id of its node, or of one of its nodes, in the source file
	Point orb.Point
	// Centroid marks a node that stands for a whole zone. Trips start and end there, and none passes through.
	Centroid bool
}

// Link is one direction of a road, from the edge of one junction to the edge of the next.
type Link struct {
	From, To JunctionID
	Reverse  LinkID // the other direction of the same road, or None
	Class    RoadClass
	Private  bool  // residents may leave by it; see Turn.Trespass
	Spare    uint8 // lanes after the open ones, which a reversal opens or has closed
	Lanes    int32
	Lane0    TrackID // the kerb lane; the others follow it in Tracks. Set by AddLink.
	Length   float32
	Speed    float32
	// Capacity is the stated flow of a planning network's link, in vehicles a second, or 0 to leave that to the lanes.
	// Every traffic model lets no more than this enter the link.
	Capacity float32
	Grade    float32 // its rise over its length; 0 where that is not known
	Offset   float32 // from Shape toward the kerb, to the middle of lane 0
	Shape    orb.LineString
	ID       string // in the source file; several links may share one
	Name     string // the street's name, or its number when it has no name
	Ref      string // its route numbers, such as "CO 121;US 85"
}

// Lane returns the track of the link's i-th lane from the kerb.
func (l *Link) Lane(i int) TrackID { return l.Lane0 + TrackID(i) }

// Width counts a link's lanes, open and spare. A vehicle may be on any of them.
func (l *Link) Width() int { return int(l.Lanes) + int(l.Spare) }

// Turn is a permitted move from one link to the next, over one or more connectors.
type Turn struct {
	From, To LinkID
	Seconds  float32 // to cross the junction with no other traffic
	Allow    ClassSet
	// Trespass marks a turn off the public roads. Routes take it only where no public road leads to their end.
	Trespass bool
}

// Roundabout lists the tracks that a vehicle occupies once it has left a give-way line of the ring.
type Roundabout struct {
	Tracks  []TrackID // the ring's lanes, the connectors between them, and those that enter it
	Length  float32   // once round
	Entries int32     // lanes that lead in
}

// Outgoing lists the links that leave a junction.
func (n *Network) Outgoing(j JunctionID) []LinkID { return n.outgoing.row(int32(j)) }

// Incoming lists the links that end at a junction.
func (n *Network) Incoming(j JunctionID) []LinkID { return n.incoming.row(int32(j)) }

// TurnsFrom lists the turns that a link's traffic may take.
func (n *Network) TurnsFrom(l LinkID) []Turn { return n.Turns[n.firstTurn[l]:n.firstTurn[l+1]] }

// LaneKilometres is the summed length of all lanes.
func (n *Network) LaneKilometres() float64 {
	var metres float64
	for i := range n.Links {
		metres += float64(n.Links[i].Length) * float64(n.Links[i].Lanes)
	}
	return metres / 1000
}

// Node locates a node by its id in the source file. The junction is None for a node in the middle of a road.
func (n *Network) Node(id string) (at orb.Point, junction JunctionID, ok bool) {
	if n.FindNode != nil {
		return n.FindNode(id)
	}
	for j := range n.Junctions {
		if n.Junctions[j].Name == id {
			return n.Junctions[j].Point, JunctionID(j), true
		}
	}
	return orb.Point{}, None, false
}
