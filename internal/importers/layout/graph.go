package layout

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

// graph holds roads as edges between nodes. At first edge i is road i; mergeChains then leaves fewer.
type graph struct {
	nodes    []Node
	edges    []edge
	leftHand bool

	firstArc []int32 // by node, into arcs
	arcs     []arc

	bans     []ban
	bansOnto map[arc][]ban // by last arc
	pinned   []bool        // by node: a ban ends here
	// paths has the arcs of each move at the junctions that a ban spans, by the move's first and last arcs.
	pathsFrom, pathsOnto map[arc][][]arc
	withinBan            []bool // by arc: those maps want its moves
}

// arc is one direction of an edge, whether or not it has lanes: twice the edge's index, plus one for the way back.
type arc int32

func (a arc) reverse() arc { return a ^ 1 }

type edge struct {
	*Road                   // for what a chain of roads has in common
	ends       [2]int32     // the nodes that the two arcs leave
	directions [2]direction // by arc
	length     float64
	rise       float64 // metres, from the first end to the second
	shape      orb.LineString
	internal   bool // inside a cluster, so not a link
}

type direction struct {
	lanes    int
	speed    float64
	capacity float64
	setback  float64   // from the node that the arc leaves to the edge of that junction
	toward   orb.Point // a point some way along, which gives the arc's bearing
	painted  *painting // nil if the lanes have no arrows
	link     network.LinkID
	lane0    network.TrackID
	sign     Control // at the far end
}

// painting is the arrows of one direction of a road.
type painting struct {
	roadID string
	arrows []Arrow
}

func newGraph(m *Map) *graph {
	g := &graph{nodes: m.Nodes, edges: network.MakeLarge[edge](len(m.Roads), len(m.Roads)), leftHand: m.Source.LeftHand}
	InParallel(len(m.Roads), func(from, to int) {
		for i := from; i < to; i++ {
			g.edges[i] = newEdge(&m.Roads[i], m.Nodes)
		}
	})
	g.index()
	return g
}

func newEdge(road *Road, nodes []Node) edge {
	e := edge{Road: road, ends: [2]int32{int32(road.From), int32(road.To)}, length: road.Length}
	e.directions[0] = newDirection(road, road.Lanes, road.Speed, road.Arrows)
	e.directions[1] = newDirection(road, road.BackLanes, cmp.Or(road.BackSpeed, road.Speed), road.BackArrows)
	e.directions[0].capacity, e.directions[1].capacity = road.Capacity, road.BackCapacity
	if e.length == 0 {
		last := nodes[road.From].Point
		for _, p := range road.Via {
			e.length, last = e.length+distance(last, p), p
		}
		e.length += distance(last, nodes[road.To].Point)
	}
	return e
}

func newDirection(road *Road, lanes int, speed float64, arrows []Arrow) direction {
	d := direction{lanes: min(lanes, network.MaxLanes), speed: speed, link: network.None}
	if d.lanes > 0 && len(arrows) == d.lanes {
		d.painted = &painting{road.ID, arrows}
	}
	return d
}

func (e *edge) lanes() int { return e.directions[0].lanes + e.directions[1].lanes }

func (e *edge) oneWay() bool { return e.directions[0].lanes == 0 || e.directions[1].lanes == 0 }

func (e *edge) onRing() bool { return e.Roundabout && e.oneWay() }

func (e *edge) halfWidth() float64 { return float64(e.lanes()) * network.LaneWidth / 2 }

// rank orders roads by right of way, the lowest first. A slip road ends at a street and gives way to it,
// whatever the class of the road that it came from.
func (e *edge) rank() int {
	switch {
	case e.Private:
		return 2 * int(network.Service)
	case e.Slip:
		return 2*int(network.Residential) + 1
	}
	return 2 * int(e.Class)
}

func (g *graph) index() {
	g.firstArc = make([]int32, len(g.nodes)+1)
	for i := range g.edges {
		if e := &g.edges[i]; e.lanes() > 0 {
			g.firstArc[e.ends[0]+1]++
			g.firstArc[e.ends[1]+1]++
		}
	}
	for i := range g.nodes {
		g.firstArc[i+1] += g.firstArc[i]
	}
	g.arcs = make([]arc, g.firstArc[len(g.nodes)])
	next := slices.Clone(g.firstArc)
	for a := range arc(2 * len(g.edges)) {
		if g.edge(a).lanes() > 0 {
			g.arcs[next[g.tail(a)]] = a
			next[g.tail(a)]++
		}
	}
}

func (g *graph) edge(a arc) *edge           { return &g.edges[a>>1] }
func (g *graph) direction(a arc) *direction { return &g.edges[a>>1].directions[a&1] }
func (g *graph) open(a arc) bool            { return g.direction(a).lanes > 0 }
func (g *graph) tail(a arc) int32           { return g.edges[a>>1].ends[a&1] }
func (g *graph) head(a arc) int32           { return g.tail(a.reverse()) }
func (g *graph) leaving(node int32) []arc   { return g.arcs[g.firstArc[node]:g.firstArc[node+1]] }
func (g *graph) isJunction(node int32) bool { return len(g.leaving(node)) > 2 }

// onward returns the arc that continues another where just two edges meet.
func (g *graph) onward(a arc) (next arc, ok bool) {
	arcs := g.leaving(g.head(a))
	if len(arcs) != 2 {
		return 0, false
	}
	if arcs[0] == a.reverse() {
		return arcs[1], true
	}
	return arcs[0], true
}

// toJunction follows a road from the head of an arc to the next junction, if there is one within the limit.
// It returns the arc that arrives there, and the distance gone.
func (g *graph) toJunction(a arc, limit float64) (last arc, metres float64, ok bool) {
	for last = a; !g.isJunction(g.head(last)); {
		if last, ok = g.onward(last); !ok || last == a {
			return 0, 0, false
		}
		if metres += g.edge(last).length; metres > limit {
			return 0, 0, false
		}
	}
	return last, metres, metres <= limit
}
