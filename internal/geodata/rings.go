package geodata

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/paulmach/orb"
)

// nest sorts the rings of ESRI's formats into polygons. There an outer ring runs clockwise and a hole the other way.
// Some programs ignore that, so an anticlockwise ring is a hole only if the smallest ring around it is an outer one.
func nest(rings []orb.Ring) (orb.MultiPolygon, error) {
	if len(rings) > limits.PolygonRings {
		return nil, limits.Refuse("", 0, "a polygon has more rings", limits.Count(limits.PolygonRings), "split it into single parts")
	}
	type measured struct {
		index, outer int
		area         float64 // negative if clockwise
		box          orb.Bound
		edges        *Outline
	}
	bySize := make([]measured, len(rings))
	for i, ring := range rings {
		bySize[i] = measured{index: i, outer: i, area: signedArea(ring), box: ring.Bound()}
	}
	slices.SortStableFunc(bySize, func(a, b measured) int { return cmp.Compare(math.Abs(b.area), math.Abs(a.area)) })
	outerOf := make([]int, len(rings))
	for i := range bySize {
		ring := &bySize[i]
		for j := i - 1; j >= 0 && ring.area >= 0; j-- {
			around := &bySize[j]
			if !around.box.Contains(ring.box.Min) || !around.box.Contains(ring.box.Max) {
				continue
			}
			if around.edges == nil {
				around.edges = NewOutline(orb.Polygon{rings[around.index]})
			}
			if around.edges.holdsMostOf(rings[ring.index]) {
				if around.outer == around.index {
					ring.outer = around.index
				}
				break
			}
		}
		outerOf[ring.index] = ring.outer
	}
	var polygons orb.MultiPolygon
	polygonOf := make([]int, len(rings))
	for i, ring := range rings {
		if outerOf[i] == i {
			polygonOf[i], polygons = len(polygons), append(polygons, orb.Polygon{ring})
		}
	}
	for i, ring := range rings {
		if at := polygonOf[outerOf[i]]; outerOf[i] != i {
			polygons[at] = append(polygons[at], ring)
		}
	}
	return polygons, nil
}

func signedArea(ring orb.Ring) float64 {
	var twice float64
	for i, origin := 2, ring[0]; i < len(ring); i++ {
		twice += (ring[i-1][0]-origin[0])*(ring[i][1]-origin[1]) - (ring[i][0]-origin[0])*(ring[i-1][1]-origin[1])
	}
	return twice / 2
}

// holdsMostOf tries the middles of a few edges, since a hole's corners may touch the ring around it.
func (o *Outline) holdsMostOf(ring orb.Ring) bool {
	votes, edges := 0, len(ring)-1
	tries := min(edges, 7)
	for try := range tries {
		a, b := ring[try*edges/tries], ring[try*edges/tries+1]
		if o.Contains(orb.Point{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}) {
			votes++
		}
	}
	return 2*votes > tries
}
