// Package layout turns a map of roads into a network of lanes and junctions. It supplies what maps
// leave out: which lane leads to which, who gives way to whom, and how signals are timed.
//
// Within the package, a map with left-hand traffic is mirrored, so that one set of rules serves both
// sides. A near turn is toward the kerb, and a far turn is across the oncoming traffic.
package layout

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

// Map is a road map as its source file describes it.
type Map struct {
	// Source goes into the network with Build's own notes added. Its FindNode, which may be nil,
	// need know only the nodes that are not in Nodes.
	Source       network.Source
	Nodes        []Node
	Roads        []Road
	Restrictions []Restriction
}

// Node is where roads end or meet.
type Node struct {
	ID    string
	Point orb.Point // metres east and north
	// Control applies to the junction here. In the middle of a road, it applies to the approach to the
	// nearest junction, if that is within 35 m.
	Control Control
}

// Control is a sign or a signal. Where a junction has several, the last in this list prevails.
type Control uint8

// The controls. At a node, GiveWay and Stop face every road but the main one.
const (
	Uncontrolled Control = iota
	GiveWay
	Stop
	AllWayStop
	MiniRoundabout
	Signal
)

// Road joins two nodes. The fields named Back describe travel from To to From.
type Road struct {
	From, To int         // indexes into Map.Nodes
	Via      []orb.Point // the shape between them
	Length   float64     // zero means that of the shape
	Grade    float64     // the rise from From to To, over the length

	Lanes, BackLanes int     // zero shuts a direction, and a road with neither is left out
	Speed, BackSpeed float64 // metres a second; Speed must be positive, and a BackSpeed of zero means the same
	// Capacity is a stated limit in vehicles a second, or zero to leave that to the lanes.
	Capacity, BackCapacity float64
	// Arrows has an entry for each lane, from the driver's left to right. Any other number is ignored.
	Arrows, BackArrows []Arrow
	Sign, BackSign     Control // what faces drivers at the end of the road

	Class      network.RoadClass
	Slip       bool
	Roundabout bool // part of a one-way ring
	Private    bool

	ID, Name, Ref string
	BackID        string // where the file has an id for each direction
}

// Arrow is the set of turns painted on a lane. Zero is an unmarked lane.
type Arrow uint16

// The arrows.
const (
	SharpLeft Arrow = 1 << iota
	Left
	SlightLeft
	Through
	SlightRight
	Right
	SharpRight
	UTurn
	Ends // the lane merges into its neighbour
)

// Restriction forbids driving some roads in a row. One that cannot be driven has no effect.
type Restriction struct {
	Roads []int // indexes into Map.Roads: two, or more for a restriction by way of other roads
	Node  int   // where the first road meets the second
	Only  bool  // forbids instead every other way on from the first road
}

// Options vary how a map is laid out.
type Options struct {
	FixedSignals bool // signals keep fixed times, and do not respond to traffic
	KeepChains   bool // every road stays a link of its own
	NoClusters   bool // every node stays a junction of its own
}
