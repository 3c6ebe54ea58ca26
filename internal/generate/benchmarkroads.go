package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

const longestRoad = 2 // miles

// Road joins two nodes, both ways.
type Road struct {
	From, To int
	Class    *RoadClass
}

// RoadClass is what a road has in each direction. The values are ours: the paper's are in its table 2, which our copy lacks.
type RoadClass struct {
	Name     string
	Lanes    int
	Capacity int // vehicles an hour and lane
	Speed    int // miles an hour
}

// A freeway runs freely, an arterial has about half of each signal's time, and a local street stops at its junctions.
var (
	freeway  = &RoadClass{"freeway", 3, 2000, 65}
	arterial = &RoadClass{"arterial", 2, 900, 40}
	local    = &RoadClass{"local", 1, 600, 25}
)

// Miles is a road's length.
func (b *Benchmark) Miles(r Road) float64 { return planar.Distance(b.Nodes[r.From], b.Nodes[r.To]) }

// layRoads joins all nodes by the shortest tree, and then adds random roads that cross none, up to as many as a grid has.
func (b *Benchmark) layRoads() (isFull bool) {
	reach, wanted := float64(longestRoad), b.thinned((b.Height-1)*b.Width+(b.Width-1)*b.Height)
	if b.Topology == Grid {
		reach = 1
	}
	var candidates []Road
	for to := range b.Nodes {
		for from := range to {
			if road := (Road{from, to, local}); b.Miles(road) <= reach {
				candidates = append(candidates, road)
			}
		}
	}
	b.random.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	part := b.random.Perm(len(b.Nodes))
	for _, road := range slices.SortedStableFunc(slices.Values(candidates), func(x, y Road) int { return cmp.Compare(b.Miles(x), b.Miles(y)) }) {
		if from, to := part[road.From], part[road.To]; from != to {
			b.Roads = append(b.Roads, road)
			for node := range part {
				if part[node] == from {
					part[node] = to
				}
			}
		}
	}
	for _, road := range candidates {
		if len(b.Roads) < wanted && b.isClear(road) {
			b.Roads = append(b.Roads, road)
		}
	}
	slices.SortFunc(b.Roads, func(x, y Road) int { return cmp.Or(x.From-y.From, x.To-y.To) })
	return len(b.Roads) == wanted
}

// isClear is true of a new road that crosses no other and grazes no node.
func (b *Benchmark) isClear(road Road) bool {
	const berth = 0.05
	from, to := b.Nodes[road.From], b.Nodes[road.To]
	for node, at := range b.Nodes {
		if node != road.From && node != road.To && planar.DistanceFromSegment(from, to, at) < berth {
			return false
		}
	}
	side := func(a, b, c orb.Point) float64 { return (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0]) }
	return !slices.ContainsFunc(b.Roads, func(other Road) bool {
		p, q := b.Nodes[other.From], b.Nodes[other.To]
		return other == road || side(from, to, p)*side(from, to, q) < -1e-12 && side(p, q, from)*side(p, q, to) < -1e-12
	})
}

// layMainRoads follows the paper's algorithm A1: each runs from edge to edge, between two nodes of its own band.
func (b *Benchmark) layMainRoads() {
	extent := [2]int{b.Width, b.Height}
	for i, class := range []*RoadClass{freeway, arterial} {
		for along := range 2 {
			count := extent[1-along] / [...]int{7, 4}[i]
			if b.Topology == Sparse {
				count--
			}
			for band := range count {
				width := float64(extent[1-along]) / float64(count)
				end := func(edge int) int {
					// Among the nodes that are in the band and at the edge, all miss by nothing, and the first of a random order is taken.
					return slices.MinFunc(b.random.Perm(len(b.Nodes)), func(x, y int) int {
						miss := func(at orb.Point) float64 {
							return max(math.Abs(at[along]-float64(edge))-1, 0) + max(math.Abs(at[1-along]-(float64(band)+0.5)*width)-width/2, 0)
						}
						return cmp.Compare(miss(b.Nodes[x]), miss(b.Nodes[y]))
					})
				}
				b.upgrade(end(0), end(extent[along]), class)
			}
		}
	}
}

// upgrade gives a class to the shortest way between two nodes, which keeps off main roads where it can.
func (b *Benchmark) upgrade(from, to int, class *RoadClass) {
	const taken = 1000 // miles
	miles, by := slices.Repeat([]float64{math.Inf(1)}, len(b.Nodes)), make([]*Road, len(b.Nodes))
	miles[from] = 0
	for changed := true; changed; {
		changed = false
		for i, road := range b.Roads {
			length := b.Miles(road)
			if road.Class != local {
				length += taken
			}
			for _, ends := range [][2]int{{road.From, road.To}, {road.To, road.From}} {
				if miles[ends[0]]+length < miles[ends[1]] {
					miles[ends[1]], by[ends[1]], changed = miles[ends[0]]+length, &b.Roads[i], true
				}
			}
		}
	}
	for ; to != from; to = by[to].From + by[to].To - to {
		if by[to].Class == local {
			by[to].Class = class
		}
	}
}
