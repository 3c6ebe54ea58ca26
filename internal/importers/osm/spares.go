package osm

import (
	"slices"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/pqueue"
	"github.com/paulmach/orb/planar"
)

// segment is the step of a stretch that ends at one of its nodes.
type segment struct{ stretch, end int32 }

// chooseSpares drops driveways, parking aisles and tracks, except where streets have no other way to the main network.
func (c *converter) chooseSpares(stretches []stretch) []stretch {
	needed := c.neededSegments(stretches)
	kept := make([]stretch, 0, len(stretches))
	for i, s := range stretches {
		if !s.spare {
			kept = append(kept, s)
			continue
		}
		before, start := len(kept), 0
		for end := 1; end <= len(s.nodes); end++ {
			if needed[segment{int32(i), int32(end)}] {
				continue
			}
			if end-start > 1 {
				kept = append(kept, stretch{s.way, s.nodes[start:end]})
			}
			start = end
		}
		if len(kept) > before {
			s.remark(network.Repaired, "driveways, parking aisles or tracks were kept, as the only way out of some streets")
		} else {
			c.notes.Add(network.Dropped, "ways are driveways, parking aisles or tracks", s.road.ID)
		}
	}
	return kept
}

// neededSegments finds the shortest way over spare ways from each cut-off group of streets to the largest group.
func (c *converter) neededSegments(stretches []stretch) map[segment]bool {
	groups := layout.NewPartition(len(c.nodes))
	for _, s := range stretches {
		for k := 1; k < len(s.nodes) && !s.spare; k++ {
			groups.Join(s.nodes[0], s.nodes[k])
		}
	}
	size, largest := map[int32]int{}, int32(-1)
	for _, s := range stretches {
		if group := groups.Find(s.nodes[0]); s.road.Class < network.Service {
			if size[group] += len(s.nodes); size[group] > size[largest] {
				largest = group
			}
		}
	}
	if len(size) < 2 {
		return nil
	}
	// Nearly all spare ways lead only to the largest group, and need no search.
	regions, wanted := slices.Clone(groups), map[int32]bool{}
	regionOf := func(s stretch) (region int32) {
		region = largest
		for _, n := range s.nodes {
			if groups.Find(n) != largest && region == largest {
				region = regions.Find(n)
			} else if groups.Find(n) != largest {
				region = regions.Join(region, n)
			}
		}
		return region
	}
	for _, s := range stretches {
		if s.spare {
			regionOf(s)
		}
	}
	for group := range size {
		wanted[regions.Find(group)] = group != largest
	}
	mayHelp := func(s stretch) bool { return s.spare && wanted[regionOf(s)] }
	wayOut, needed := c.searchSpares(stretches, mayHelp, groups, largest), map[segment]bool{}
	for group := range size {
		for step, found := wayOut[group]; found && group != largest; step, found = wayOut[group] {
			needed[step.segment], group = true, step.toward
		}
	}
	return needed
}

// spareStep is a segment that leads from one group of nodes toward another.
type spareStep struct {
	segment
	from, toward int32
	cost         float64
}

// searchSpares returns the first step from each group on its cheapest way to a goal.
func (c *converter) searchSpares(stretches []stretch, mayHelp func(stretch) bool, groups layout.Partition, goal int32) map[int32]spareStep {
	const trackFactor = 3 // a track may not be fit for cars
	into := map[int32][]spareStep{}
	for i, s := range stretches {
		if !mayHelp(s) {
			continue
		}
		for k := 1; k < len(s.nodes); k++ {
			a, b := groups.Find(s.nodes[k-1]), groups.Find(s.nodes[k])
			step := spareStep{segment{int32(i), int32(k)}, a, b, planar.Distance(c.point(s.nodes[k-1]), c.point(s.nodes[k]))}
			if s.tag("highway") == "track" {
				step.cost *= trackFactor
			}
			if s.road.Lanes > 0 {
				into[b] = append(into[b], step)
			}
			if step.from, step.toward = b, a; s.road.BackLanes > 0 {
				into[a] = append(into[a], step)
			}
		}
	}
	wayOut, frontier := map[int32]spareStep{}, pqueue.Queue[spareStep]{}
	for frontier.Push(0, spareStep{from: goal}); len(frontier) > 0; {
		cost, step := frontier.Pop()
		if _, reached := wayOut[step.from]; reached {
			continue
		}
		wayOut[step.from] = step
		for _, before := range into[step.from] {
			if _, reached := wayOut[before.from]; !reached {
				frontier.Push(before.cost+cost, before)
			}
		}
	}
	return wayOut
}
