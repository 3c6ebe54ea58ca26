package layout

import (
	"slices"

	"github.com/paulmach/orb"
)

// roadChain is a run of like roads.
type roadChain struct {
	arcs []arc
	seed int32 // its earliest edge
}

// mergeChains makes each run of like roads one edge, with its shape.
func (g *graph) mergeChains(keepApart bool) {
	through := make([]bool, len(g.nodes)) // a chain runs on through the node
	InParallel(len(g.nodes), func(from, to int) {
		for node := from; node < to; node++ {
			arcs := g.leaving(int32(node))
			through[node] = len(arcs) == 2 && !keepApart && !g.pinned[node] && g.alike(arcs[0].reverse(), arcs[1])
		}
	})
	chains, mergedInto := g.findChains(through)
	for k, b := range g.bans {
		g.bans[k] = ban{mergedInto[b[0]]}
		for i, a := range b[1:] {
			if !through[g.head(b[i])] {
				g.bans[k] = append(g.bans[k], mergedInto[a])
			}
		}
	}
	InParallel(len(chains), func(from, to int) {
		size := to - from
		for _, c := range chains[from:to] {
			for _, a := range c.arcs {
				size += len(g.edge(a).Via) + 1
			}
		}
		points := make([]orb.Point, 0, size)
		for _, c := range chains[from:to] {
			start := len(points)
			points = g.appendShape(points, c.arcs)
			g.edges[c.seed] = g.join(c.arcs, g.edges[c.seed].Road, points[start:])
		}
	})
	for i, c := range chains {
		g.edges[i] = g.edges[c.seed]
	}
	g.edges = g.edges[:len(chains)]
	g.index()
	g.indexBans()
}

// findChains also returns, by arc, the merged arc that it will be part of.
func (g *graph) findChains(through []bool) (chains []roadChain, mergedInto []arc) {
	next := func(a arc) (arc, bool) {
		if !through[g.head(a)] {
			return 0, false
		}
		return g.onward(a)
	}
	chains, mergedInto = make([]roadChain, 0, len(g.edges)), slices.Repeat([]arc{-1}, 2*len(g.edges))
	arcs := make([]arc, 0, len(g.edges))
	for i := range g.edges {
		seed := arc(2 * i)
		if mergedInto[seed] >= 0 || g.edges[i].lanes() == 0 {
			continue
		}
		first, start := seed, len(arcs)
		for a, ok := next(seed.reverse()); ok; a, ok = next(a) {
			if first = a.reverse(); first == seed {
				break // a closed loop
			}
		}
		arcs = append(arcs, first)
		for a, ok := next(first); ok && a != first; a, ok = next(a) {
			arcs = append(arcs, a)
		}
		for _, a := range arcs[start:] {
			mergedInto[a], mergedInto[a.reverse()] = arc(2*len(chains)), arc(2*len(chains)+1)
		}
		chains = append(chains, roadChain{arcs[start:], int32(i)})
	}
	return chains, mergedInto
}

// alike reports whether two arcs in a row can be one link. Names count, because closures go by name.
func (g *graph) alike(a, b arc) bool {
	same := func(a, b arc) bool {
		p, q := g.direction(a), g.direction(b)
		return p.lanes == q.lanes && (p.lanes == 0 || p.speed == q.speed && p.capacity == q.capacity)
	}
	p, q := g.edge(a), g.edge(b)
	return same(a, b) && same(a.reverse(), b.reverse()) && p.Class == q.Class && p.Slip == q.Slip &&
		p.Roundabout == q.Roundabout && p.Private == q.Private && p.Name == q.Name && p.Ref == q.Ref
}

func (g *graph) appendShape(points []orb.Point, chain []arc) []orb.Point {
	points = append(points, g.nodes[g.tail(chain[0])].Point)
	for _, a := range chain {
		start := len(points)
		if points = append(points, g.edge(a).Via...); a&1 == 1 {
			slices.Reverse(points[start:])
		}
		points = append(points, g.nodes[g.head(a)].Point)
	}
	return points
}

// join makes one edge of a chain, which it reverses in passing.
func (g *graph) join(chain []arc, road *Road, shape orb.LineString) edge {
	// Far enough to pass a kink at the mouth of a road, and too near to follow its bends.
	const bearingReach = 12
	e := edge{Road: road, shape: shape, ends: [2]int32{g.tail(chain[0]), g.head(chain[len(chain)-1])}}
	for _, a := range chain {
		part := g.edge(a)
		e.length += part.length
		e.rise += [...]float64{1, -1}[a&1] * part.Grade * part.length
	}
	e.directions[0] = g.lastDirection(chain)
	slices.Reverse(chain)
	for i := range chain {
		chain[i] = chain[i].reverse()
	}
	e.directions[1] = g.lastDirection(chain)

	drawn := shapeLength(shape)
	reach := min(bearingReach, 0.45*drawn)
	e.directions[0].toward, _ = along(shape, reach)
	e.directions[1].toward, _ = along(shape, drawn-reach)
	return e
}

// lastDirection describes a chain by its end, where its sign and arrows matter. Arrows often stop at the stop line,
// a little short of the node.
func (g *graph) lastDirection(chain []arc) direction {
	d, metres := *g.direction(chain[len(chain)-1]), 0.0
	for i := len(chain) - 1; i >= 0 && d.painted == nil && metres <= signReach; i-- {
		d.painted = g.direction(chain[i]).painted
		metres += g.edge(chain[i]).length
	}
	return d
}
