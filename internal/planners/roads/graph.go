// Package roads is the map as the mathematical planners see it: a plain directed graph, with times and capacities,
// in which shelters, stations and homes are nodes.
package roads

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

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

// Options choose what a Graph has.
type Options struct {
	// Stations and Origins make nodes of those that lie beside a road. Those at a junction always have their node.
	Stations, Origins bool
	// Closed links cannot be entered, though homes beside them can leave.
	Closed []network.LinkID
}

// ClosedAtStart lists, in order, the links that a planner can see to be closed at time 0.
func ClosedAtStart(setup *sim.Setup) (links []network.LinkID) {
	for _, closure := range setup.Closures {
		if closure.From == 0 {
			links = append(links, closure.Links...)
		}
	}
	slices.Sort(links)
	return slices.Compact(links)
}

// New builds the graph of a Setup's network, for cars.
func New(setup *sim.Setup, options Options) *Graph {
	b := builder{Graph: &Graph{Net: setup.Network}, cuts: map[network.LinkID][]cut{}}
	for id := range b.Net.Junctions {
		b.Nodes = append(b.Nodes, Node{Place: network.AtJunction(network.JunctionID(id))})
	}
	var goals []network.Place
	for _, shelter := range setup.Shelters {
		if !shelter.Background {
			b.Shelters, goals = append(b.Shelters, b.nodeAt(shelter.Place, true)), append(goals, shelter.Place)
		}
	}
	for _, station := range setup.Energy.Stations {
		if b.Stations = append(b.Stations, b.nodeAt(station.Place, options.Stations)); options.Stations {
			goals = append(goals, station.Place)
		}
	}
	for _, origin := range setup.Origins {
		b.Origins = append(b.Origins, b.nodeAt(origin.Place, options.Origins))
	}
	b.addArcs(options.Closed)
	b.addTurns(goals)
	return b.Graph
}

// cut is a node beside a road, at a share of the way along the one of its two links that has the lower id.
type cut struct {
	share float32
	node  NodeID
}

type builder struct {
	*Graph
	cuts map[network.LinkID][]cut
}

func (g *Graph) roadOf(id network.LinkID) network.LinkID {
	if back := g.Net.Links[id].Reverse; back != none && back < id {
		return back
	}
	return id
}

func (b *builder) nodeAt(place network.Place, mayCut bool) NodeID {
	if place.Junction != none {
		return NodeID(place.Junction)
	} else if !mayCut || !place.OnMap() {
		return none
	}
	road, share := b.roadOf(place.Link), place.Pos/b.Net.Links[place.Link].Length
	if road != place.Link {
		share = 1 - share
	}
	at, exists := slices.BinarySearchFunc(b.cuts[road], share, func(c cut, share float32) int { return cmp.Compare(c.share, share) })
	if !exists {
		b.cuts[road], b.Nodes = slices.Insert(b.cuts[road], at, cut{share, NodeID(len(b.Nodes))}), append(b.Nodes, Node{Place: place})
	}
	return b.cuts[road][at].node
}

func (b *builder) addArcs(closed []network.LinkID) {
	isClosed := make([]bool, len(b.Net.Links))
	for _, id := range closed {
		isClosed[id] = true
	}
	b.onLink = make([][]ArcID, len(b.Net.Links))
	for id := range network.LinkID(len(b.Net.Links)) {
		link, cuts := &b.Net.Links[id], slices.Clone(b.cuts[b.roadOf(id)])
		if link.Lanes == 0 {
			continue
		} else if b.roadOf(id) != id {
			slices.Reverse(cuts)
			for i := range cuts {
				cuts[i].share = 1 - cuts[i].share
			}
		}
		from := cut{0, NodeID(link.From)}
		for i, to := range append(cuts, cut{1, NodeID(link.To)}) {
			if i > 0 || !isClosed[id] {
				b.addArc(id, from, to, i == len(cuts))
			}
			from = to
		}
	}
	for id := range b.Arcs {
		if arc := &b.Arcs[id]; b.Net.Links[arc.Link].Reverse != none {
			for _, other := range b.onLink[b.Net.Links[arc.Link].Reverse] {
				if b.Arcs[other].From == arc.To && b.Arcs[other].To == arc.From {
					arc.Reverse = other
				}
			}
		}
	}
}

func (b *builder) addArc(id network.LinkID, from, to cut, isLast bool) {
	link, share := &b.Net.Links[id], float64(to.share-from.share)
	arc := Arc{
		From: from.node, To: to.node, Reverse: none, Link: id, Start: from.share * link.Length, End: to.share * link.Length,
		Metres: share * float64(link.Length), Seconds: share * float64(link.Length/link.Speed), Capacity: Capacity(b.Net, id),
	}
	if turns := b.Net.TurnsFrom(id); b.Net.IsPlanning() {
		arc.Metres, arc.Seconds = share*b.Net.Stated[id].Length, share*b.Net.Stated[id].Seconds
	} else if isLast && len(turns) > 0 {
		quickest := slices.MinFunc(turns, func(a, b network.Turn) int { return cmp.Compare(a.Seconds, b.Seconds) })
		metres, _ := b.Net.Crossing(id, quickest.To)
		arc.Metres, arc.Seconds = arc.Metres+float64(metres), arc.Seconds+float64(quickest.Seconds)
	}
	added := ArcID(len(b.Arcs))
	b.Arcs, b.onLink[id] = append(b.Arcs, arc), append(b.onLink[id], added)
	b.Nodes[from.node].Out, b.Nodes[to.node].In = append(b.Nodes[from.node].Out, added), append(b.Nodes[to.node].In, added)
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
