// Package roads is the map as the mathematical planners see it: a plain directed graph, with times and capacities,
// in which shelters, stations and homes are nodes.
package roads

import "github.com/evacsim/evacsim/internal/network"

const none = network.None

// Indexes into a Graph's slices. network.None stands for none.
type (
	NodeID int32
	ArcID  int32
)

// Graph has a node for each junction, with the same id, and then those that lie beside a road.
type Graph struct {
	Net   *network.Network
	Nodes []Node
	Arcs  []Arc
	// The node of each of a Setup's shelters, stations and origins. It is None for one that is off the map or was left out.
	Shelters, Stations, Origins []NodeID

	onLink [][]ArcID // in driving order
}

// Node is a junction, or a place beside a road that both of its directions pass.
type Node struct {
	Place   network.Place
	Out, In []ArcID
}

// Arc is a link, or the piece of one between two nodes.
type Arc struct {
	From, To   NodeID
	Reverse    ArcID // the same piece the other way, or None
	Link       network.LinkID
	Start, End float32 // along the link
	// Metres and Seconds are as the map states them, with no traffic. On a street map they include crossing the junction at its end.
	Metres, Seconds float64
	Capacity        float64 // vehicles an hour, of the whole link
	// Next lists the arcs that may follow. Any path that keeps to it can be driven, and passes through no centroid.
	Next []ArcID
}

// On lists the arcs of a link in driving order. A closed link lacks its first.
func (g *Graph) On(link network.LinkID) []ArcID { return g.onLink[link] }

// Links returns the links of a path, as a plan's group or an order takes them.
func (g *Graph) Links(path []ArcID) (links []network.LinkID) {
	for i, id := range path {
		if arc := &g.Arcs[id]; i == 0 || arc.Link != g.Arcs[path[i-1]].Link || g.Nodes[arc.From].Place.Junction != none {
			links = append(links, arc.Link)
		}
	}
	return links
}
