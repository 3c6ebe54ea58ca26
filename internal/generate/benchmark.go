package generate

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Topology is one of the four of Moreno, Bélanger, Cherkesly and Rancourt, "Evacuation network design and planning
// under traffic congestion", section 5.1.
type Topology string

// The topologies, by the names of their commands.
const (
	Grid      Topology = "grid"
	GridLike  Topology = "grid-like"
	Irregular Topology = "irregular"
	Sparse    Topology = "sparse"
)

// BenchmarkOptions choose an instance. Lengths are miles.
type BenchmarkOptions struct {
	Topology      Topology
	Height, Width int
	Surrounding   bool    // the shelters lie all round the sources, and not on the far side
	Distance      float64 // the least from a source to a shelter
	Seed          uint64
}

// Benchmark is a planning network with its demand and shelters.
type Benchmark struct {
	BenchmarkOptions
	Nodes             []orb.Point
	Roads             []Road
	Sources, Shelters []int // nodes
	Vehicles          []int // by source

	random *rand.Rand
}

// errCrowded means that the area is too small for the distance.
var errCrowded = errors.New("the shelters do not fit at that distance from the sources")

// NewBenchmark draws networks until one has its full number of roads and room for its shelters.
func NewBenchmark(options BenchmarkOptions) (*Benchmark, error) {
	const draws, placings = 60, 20
	random := rand.New(rand.NewPCG(options.Seed, uint64(options.Height<<16|options.Width)))
	for draw := range draws {
		b := &Benchmark{BenchmarkOptions: options, random: random}
		b.placeNodes()
		for range placings {
			if !b.placeEnds() {
				continue
			} else if isFull := b.layRoads(); !isFull && draw < draws/2 {
				break
			}
			b.layMainRoads()
			for range b.Sources {
				b.Vehicles = append(b.Vehicles, 50+random.IntN(501))
			}
			return b, nil
		}
	}
	return nil, errCrowded
}

// thinned is a number of nodes or roads, of which a sparse network has two fifths.
func (b *Benchmark) thinned(count int) int {
	if b.Topology == Sparse {
		return (2*count + 4) / 5
	}
	return count
}

// placeNodes keeps each random node within a road's reach of an earlier one, so that all can be joined.
func (b *Benchmark) placeNodes() {
	const leastApart = 0.4
	for len(b.Nodes) < b.thinned(b.Height*b.Width) {
		if b.Topology == Grid || b.Topology == GridLike {
			b.Nodes = append(b.Nodes, orb.Point{float64(len(b.Nodes)%b.Width) + 0.5, float64(len(b.Nodes)/b.Width) + 0.5})
			continue
		}
		at, nearest := orb.Point{float64(b.random.IntN(1000*b.Width)) / 1000, float64(b.random.IntN(1000*b.Height)) / 1000}, math.Inf(1)
		for _, other := range b.Nodes {
			nearest = min(nearest, planar.Distance(at, other))
		}
		if len(b.Nodes) == 0 || nearest >= leastApart && nearest <= longestRoad {
			b.Nodes = append(b.Nodes, at)
		}
	}
}

// outward is how far a node lies toward the shelters' side: east, or away from the middle.
func (b *Benchmark) outward(node int) float64 {
	x, y := b.Nodes[node][0]/float64(b.Width), b.Nodes[node][1]/float64(b.Height)
	switch {
	case b.Surrounding:
		return planar.Distance(b.Nodes[node], orb.Point{float64(b.Width) / 2, float64(b.Height) / 2})
	case b.Height > b.Width:
		return y
	}
	return x
}

// placeEnds draws the sources from the innermost nodes, and the shelters from the outermost that are far enough from them.
func (b *Benchmark) placeEnds() (fits bool) {
	nodes := b.random.Perm(len(b.Nodes))
	slices.SortStableFunc(nodes, func(i, j int) int { return cmp.Compare(b.outward(i), b.outward(j)) })
	draw := func(count int) []int {
		pool := slices.Clone(nodes[:min(max(b.thinned(2*count), count+1), len(nodes))])
		b.random.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
		return slices.Sorted(slices.Values(pool[:count]))
	}
	b.Sources = draw(max(7*b.Height*b.Width/100, 1))
	nodes = slices.DeleteFunc(nodes, func(node int) bool {
		return slices.ContainsFunc(b.Sources, func(source int) bool {
			return source == node || planar.Distance(b.Nodes[source], b.Nodes[node]) < b.Distance
		})
	})
	shelters := max(b.Height*b.Width/10, 1)
	if len(nodes) < shelters {
		return false
	}
	slices.Reverse(nodes)
	b.Shelters = draw(shelters)
	return true
}
