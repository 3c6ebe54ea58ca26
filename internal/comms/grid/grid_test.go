package grid

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"
)

func TestFindsWhatAScanFinds(t *testing.T) {
	place := rapid.Custom(func(t *rapid.T) orb.Point {
		return orb.Point{rapid.Float64Range(-900, 900).Draw(t, "x"), rapid.Float64Range(-900, 900).Draw(t, "y")}
	})
	rapid.Check(t, func(t *rapid.T) {
		g, points := New(100), map[int32]orb.Point{}
		ids := rapid.Int32Range(0, rapid.SampledFrom([]int32{few - 1, 200}).Draw(t, "last id"))
		for range 100 {
			id := ids.Draw(t, "id")
			if _, present := points[id]; present {
				g.Remove(id)
				delete(points, id)
			} else {
				points[id] = place.Draw(t, "point")
				g.Add(id, points[id])
			}
			at, radius := place.Draw(t, "centre"), rapid.Float64Range(0, 800).Draw(t, "radius")
			var want []int32
			for id, p := range points {
				if planar.DistanceSquared(p, at) <= radius*radius {
					want = append(want, id)
				}
			}
			got := g.AppendWithin(nil, at, radius)
			slices.Sort(got)
			if slices.Sort(want); !slices.Equal(got, want) {
				t.Fatalf("found %v, want %v", got, want)
			}
		}
	})
}
