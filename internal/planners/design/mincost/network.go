// Package mincost sends supplies to one sink at the least cost, by the network simplex method.
// A network whose costs have changed is solved again from where it stood, which is what makes a local search affordable.
package mincost

import (
	"slices"

	"github.com/evacsim/evacsim/internal/pqueue"
)

// Indexes into a Network.
type (
	Node int32
	Arc  int32
)

// Sink is the node that takes all supplies.
const Sink Node = 0

const none = -1

// The usual costs must be far below Unsent, also when summed along a path.
const (
	Unsent    int64 = 1e11 // the cost of a unit that finds no way
	Barred    int64 = 1e12 // a cost at which an arc carries nothing
	Boundless int64 = 1 << 61
)

type arc struct {
	from, to Node
	cost     int64
}

type node struct {
	parent, child, next, previous Node // in the spanning tree; the last two are siblings
	by                            Arc  // to or from its parent
	depth                         int32
}

// The places of an arc in a basis. An arc can improve the flow if its place times its reduced cost is negative.
const (
	full   int8 = -1
	inTree int8 = 0
	empty  int8 = 1
)

// Network is built by AddNodes, Supply and AddArc. Once it has been solved, only its costs may change.
type Network struct {
	supply    []int64
	capacity  []int64
	firstLoss Arc // of the arcs that take what is unsent
	State
}

// State is the costs and the flow, for going back to.
type State struct {
	arcs      []arc
	flow      []int64
	place     []int8
	nodes     []node
	potential []int64 // the cost from each node to the sink along the tree
	cursor    int     // where the search for an arc goes on
}

// New returns a network of the sink alone.
func New() *Network { return &Network{supply: []int64{0}} }

// AddNodes returns the first of some new nodes.
func (n *Network) AddNodes(count int) Node {
	n.supply = append(n.supply, make([]int64, count)...)
	return Node(len(n.supply) - count)
}

// Supply adds to what starts at a node.
func (n *Network) Supply(at Node, amount int64) { n.supply[at] += amount }

// AddArc takes a capacity above 0 and a cost of 0 or more. Arcs count from 0.
func (n *Network) AddArc(from, to Node, capacity, cost int64) Arc {
	n.arcs, n.capacity = append(n.arcs, arc{from, to, cost}), append(n.capacity, capacity)
	return Arc(len(n.arcs) - 1)
}

// Arcs is how many there are.
func (n *Network) Arcs() int { return len(n.arcs) }

// AddCost changes an arc's cost, which may become negative.
func (n *Network) AddCost(a Arc, change int64) { n.arcs[a].cost += change }

// Flow is what an arc carries.
func (n *Network) Flow(a Arc) int64 { return n.flow[a] }

// Lost is the supply that finds no way to the sink.
func (n *Network) Lost() (sum int64) {
	for _, amount := range n.flow[n.firstLoss:] {
		sum += amount
	}
	return sum
}

// CopyFrom reuses a state's memory.
func (s *State) CopyFrom(other *State) {
	s.arcs, s.flow, s.place = append(s.arcs[:0], other.arcs...), append(s.flow[:0], other.flow...), append(s.place[:0], other.place...)
	s.nodes, s.potential, s.cursor = append(s.nodes[:0], other.nodes...), append(s.potential[:0], other.potential...), other.cursor
}

// plant starts with every supply unsent, and all other nodes on their cheapest ways, which saves most of the pivots that move nothing.
func (n *Network) plant() {
	count := len(n.supply)
	first, following := slices.Repeat([]Arc{none}, count), make([]Arc, len(n.arcs))
	for a, arc := range n.arcs {
		following[a], first[arc.to] = first[arc.to], Arc(a)
	}
	way, distance := slices.Repeat([]Arc{none}, count), slices.Repeat([]int64{Unsent}, count)
	distance[Sink] = 0
	var frontier pqueue.Queue[Node] // whose keys hold any distance below Unsent exactly
	for frontier.Push(0, Sink); len(frontier) > 0; {
		key, at := frontier.Pop()
		for a := first[at]; a != none && int64(key) == distance[at]; a = following[a] {
			if from, sum := n.arcs[a].from, distance[at]+n.arcs[a].cost; sum < distance[from] && n.supply[from] == 0 {
				way[from], distance[from] = a, sum
				frontier.Push(float64(sum), from)
			}
		}
	}
	n.firstLoss, n.flow, n.place = Arc(len(n.arcs)), make([]int64, len(n.arcs)), slices.Repeat([]int8{empty}, len(n.arcs))
	n.nodes, n.potential = slices.Repeat([]node{{none, none, none, none, none, 0}}, count), make([]int64, count)
	for v := Sink + 1; int(v) < count; v++ {
		if way[v] == none {
			way[v], n.flow, n.place = n.AddArc(v, Sink, Boundless, Unsent), append(n.flow, n.supply[v]), append(n.place, empty)
		}
		n.place[way[v]] = inTree
		n.hang(v, n.arcs[way[v]].to, way[v])
	}
}
