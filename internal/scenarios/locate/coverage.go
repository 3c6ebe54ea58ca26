package locate

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Coverage is the ground whose streets a map has: a convex ring, anticlockwise, LongSnap outside its minor roads.
// Main roads do not count, since an extract often keeps them far past the edge at which it cut the others.
type Coverage orb.Ring

// NewCoverage outlines a map.
func NewCoverage(net *network.Network) Coverage {
	var minor, all []orb.Point
	for i := range net.Links {
		link := &net.Links[i]
		if all = append(all, link.Shape...); slices.Contains(homeClasses[0].classes, link.Class) || slices.Contains(homeClasses[1].classes, link.Class) {
			minor = append(minor, link.Shape...)
		}
	}
	if minor == nil {
		minor = all
	}
	const directions = 16
	var padded []orb.Point
	for _, corner := range convexHull(minor) {
		for i := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / directions)
			padded = append(padded, orb.Point{corner[0] + LongSnap*cos, corner[1] + LongSnap*sin})
		}
	}
	return Coverage(convexHull(padded))
}

// leftOf is positive for a point to the left of the line from a to b.
func leftOf(a, b, p orb.Point) float64 { return (b[0]-a[0])*(p[1]-a[1]) - (b[1]-a[1])*(p[0]-a[0]) }

// convexHull is Andrew's monotone chain. It reorders the points.
func convexHull(points []orb.Point) (hull orb.Ring) {
	slices.SortFunc(points, func(a, b orb.Point) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	for range 2 {
		start := max(len(hull)-1, 0)
		for _, p := range points {
			for len(hull) >= start+2 && leftOf(hull[len(hull)-2], hull[len(hull)-1], p) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		slices.Reverse(points)
	}
	return hull
}

// Contains reports whether a point is covered.
func (c Coverage) Contains(p orb.Point) bool { return planar.RingContains(orb.Ring(c), p) }

// Share returns how much of a zone's area is covered, from 0 to 1, and the middle of the largest covered part.
func (c Coverage) Share(zone orb.MultiPolygon) (share float64, middle orb.Point) {
	var whole, covered, largest float64
	for _, polygon := range zone {
		var part orb.Polygon
		for _, ring := range polygon {
			part = append(part, c.clip(ring))
		}
		whole += max(planar.Area(polygon), 0)
		centroid, area := planar.CentroidArea(slices.DeleteFunc(part, func(ring orb.Ring) bool { return len(ring) == 0 }))
		if covered += max(area, 0); area > largest {
			largest, middle = area, centroid
		}
	}
	const noise = 0.01 // square metres that rounding may leave of a zone that only wraps around the map
	if whole > noise && covered <= noise {
		return 0, middle
	} else if whole > noise {
		return min(covered/whole, 1), middle
	}
	if middle = zone.Bound().Center(); c.Contains(middle) {
		return 1, middle
	}
	return 0, middle
}

// clip is Sutherland and Hodgman's. It may join separate pieces along the edge, which changes no area.
func (c Coverage) clip(ring orb.Ring) orb.Ring {
	for i := 1; i < len(c) && len(ring) > 0; i++ {
		a, b := c[i-1], c[i]
		if !slices.ContainsFunc(ring, func(p orb.Point) bool { return leftOf(a, b, p) < 0 }) {
			continue
		}
		var kept orb.Ring
		for j := 1; j < len(ring); j++ {
			from, to := ring[j-1], ring[j]
			before, after := leftOf(a, b, from), leftOf(a, b, to)
			if (before < 0) != (after < 0) {
				along := before / (before - after)
				kept = append(kept, orb.Point{from[0] + along*(to[0]-from[0]), from[1] + along*(to[1]-from[1])})
			}
			if after >= 0 {
				kept = append(kept, to)
			}
		}
		if ring = kept; len(kept) > 0 {
			ring = append(kept, kept[0])
		}
	}
	return ring
}
