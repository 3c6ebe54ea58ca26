package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/sim"
)

// opening chooses the map's first view and moment: the roads in use at their busiest. If a fire
// comes near them, it is the moment with the most vehicles driving or exposed while it burns there.
func opening(s *subject) (orb.Bound, float64) {
	bound, recorded := usedBound(s), s.run.Timeline
	for len(recorded) > 1 && recorded[0].At < s.From {
		recorded = recorded[1:]
	}
	for _, v := range s.run.Vehicles {
		if v.Outcome == sim.Overrun {
			bound = bound.Extend(v.OverrunPoint)
		}
	}
	for _, use := range s.stations {
		if use.Used() {
			bound = bound.Extend(use.Station.Point)
		}
	}
	patches := firePatches(s.run.Setup.Fire, bound)
	burning := slices.DeleteFunc(slices.Clone(recorded), func(at sim.Sample) bool {
		return !slices.ContainsFunc(patches, func(p firePatch) bool { return p.Contains(float32(at.At.Seconds())) })
	})
	if len(burning) > 0 {
		recorded = burning
	}
	moment := slices.MaxFunc(recorded, func(a, b sim.Sample) int {
		return cmp.Compare(a.OnRoad+a.Exposed, b.OnRoad+b.Exposed)
	}).At.Seconds()
	for _, p := range patches {
		if p.Contains(float32(moment)) {
			bound = bound.Extend(p.centre)
		}
	}
	return bound, moment
}

// firePatch is a time at which something burns near a point.
type firePatch struct {
	hazards.Span
	centre orb.Point
}

// firePatches finds the fire on a coarse grid in and around a bound.
func firePatches(fire *sim.Fire, bound orb.Bound) (patches []firePatch) {
	const cells, around = 24, 0.2
	if fire == nil {
		return nil
	}
	extent := max(bound.Max[0]-bound.Min[0], bound.Max[1]-bound.Min[1], 1000)
	bound = bound.Pad(around * extent)
	step := (1 + 2*around) * extent / cells
	for x := bound.Min[0] + step/2; x < bound.Max[0]; x += step {
		for y := bound.Min[1] + step/2; y < bound.Max[1]; y += step {
			for _, span := range fire.Hazard.AppendSpans(nil, orb.Point{x, y}, step/math.Sqrt2) {
				patches = append(patches, firePatch{span, orb.Point{x, y}})
			}
		}
	}
	return patches
}

// usedBound surrounds the roads that had traffic, since a map may reach far beyond its town; or all roads, if none had.
func usedBound(s *subject) orb.Bound {
	var used, all orb.MultiPoint
	for id := range s.net.Links {
		bound := s.net.Links[id].Shape.Bound()
		if all = append(all, bound.Min, bound.Max); s.run.Links[id].Vehicles > 0 {
			used = append(used, bound.Min, bound.Max)
		}
	}
	if used == nil {
		return all.Bound()
	}
	return used.Bound()
}
