package network

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// spatialIndex is a grid of the links that pass through each cell. orb's quadtree holds only points.
type spatialIndex struct {
	bound         orb.Bound
	cell          float64
	columns, rows int
	links         table[LinkID]
}

// Bound is the box around all roads.
func (n *Network) Bound() orb.Bound { return n.spatial().bound }

func (n *Network) spatial() *spatialIndex {
	n.indexOnce.Do(func() { n.index = newSpatialIndex(n.Links) })
	return n.index
}

func newSpatialIndex(links []Link) *spatialIndex {
	const smallestCell, mostCellsAcross = 100, 1000
	s := &spatialIndex{bound: links[0].Shape.Bound()}
	for i := range links {
		s.bound = s.bound.Union(links[i].Shape.Bound())
	}
	width, height := s.bound.Right()-s.bound.Left(), s.bound.Top()-s.bound.Bottom()
	s.cell = max(smallestCell, max(width, height)/mostCellsAcross)
	s.columns, s.rows = int(width/s.cell)+1, int(height/s.cell)+1
	s.links = newTable(s.columns*s.rows, func(add func(int32, LinkID)) {
		for i := range links {
			last, shape := None, links[i].Shape
			for k := 1; k < len(shape); k++ {
				a, b := shape[k-1], shape[k]
				samples := math.Ceil(2*planar.Distance(a, b)/s.cell) + 1
				for j := 0.0; j <= samples; j++ {
					column, row := s.locate(orb.Point{a[0] + (b[0]-a[0])*j/samples, a[1] + (b[1]-a[1])*j/samples})
					if cell := row*s.columns + column; cell != last {
						add(int32(cell), LinkID(i))
						last = cell
					}
				}
			}
		}
	})
	return s
}

// locate returns the cell nearest to a point.
func (s *spatialIndex) locate(p orb.Point) (column, row int) {
	return int(min(max((p[0]-s.bound.Left())/s.cell, 0), float64(s.columns-1))),
		int(min(max((p[1]-s.bound.Bottom())/s.cell, 0), float64(s.rows-1)))
}

// Snap returns the nearest spot that accept takes, and its distance. A nil accept takes any.
// The spot is the nearest of its link, and found is false if there is none within the limit.
func (n *Network) Snap(p orb.Point, limit float64, accept func(Spot) bool) (best Spot, distance float64, found bool) {
	s := n.spatial()
	distance = limit
	column, row := s.locate(p)
	// Links are sampled every half cell, so one first met in ring r is at least r-1.25 cells away.
	for ring := 0; ring < max(s.columns, s.rows) && (float64(ring)-1.25)*s.cell <= distance; ring++ {
		for y := max(row-ring, 0); y <= min(row+ring, s.rows-1); y++ {
			stride := 2 * ring
			if y == row-ring || y == row+ring {
				stride = 1
			}
			for x := column - ring; x <= column+ring; x += stride {
				if x < 0 || x >= s.columns {
					continue
				}
				for _, id := range s.links.row(int32(y*s.columns + x)) {
					fraction, d := nearestAlong(n.Links[id].Shape, p)
					spot := Spot{id, float32(fraction) * n.Links[id].Length}
					if d < distance && n.Links[id].Lanes > 0 && (accept == nil || accept(spot)) {
						best, distance, found = spot, d, true
					}
				}
			}
		}
	}
	return best, distance, found
}

func nearestAlong(shape orb.LineString, p orb.Point) (fraction, distance float64) {
	var total, nearest float64
	squared := math.Inf(1)
	for i := 1; i < len(shape); i++ {
		a, b := shape[i-1], shape[i]
		dx, dy := b[0]-a[0], b[1]-a[1]
		length, u := math.Sqrt(dx*dx+dy*dy), 0.0
		if length > 0 {
			u = min(max(((p[0]-a[0])*dx+(p[1]-a[1])*dy)/(length*length), 0), 1)
		}
		if d := planar.DistanceSquared(p, orb.Point{a[0] + u*dx, a[1] + u*dy}); d < squared {
			squared, nearest = d, total+u*length
		}
		total += length
	}
	if total > 0 {
		fraction = nearest / total
	}
	return fraction, math.Sqrt(squared)
}
