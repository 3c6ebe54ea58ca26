package roads

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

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
