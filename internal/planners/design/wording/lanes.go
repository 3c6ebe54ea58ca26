package wording

import (
	"slices"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/plans"
)

// Narrow leaves each link of a solution the fewest lanes, from its own upward, that carry its flow and hold its queues.
func Narrow(p *ctm.Problem, s *ctm.Solution) {
	for e := range p.Links {
		l := &p.Links[e]
		fits := func(lanes int) bool {
			for t, entering := range s.Enter[e] {
				isHeldUp := t+l.Cells < p.Periods && s.Exit[e][t+l.Cells] < entering-ctm.Trace
				if isHeldUp || entering > p.Steady(l, lanes)*l.OpenThrough(t)+ctm.Trace {
					return false
				}
			}
			return true
		}
		for s.Lanes[e] > l.Lanes && fits(s.Lanes[e]-1) {
			s.Lanes[e]--
		}
	}
}

// Reversals lists the links that lend lanes to a road that some group drives.
func Reversals(o *outline.Outline, s *ctm.Solution, groups []plans.Group) (reversals []plans.Reversal) {
	isDriven := make([]bool, len(o.Graph.Net.Links))
	for _, g := range groups {
		for _, link := range g.Links {
			isDriven[link] = true
		}
	}
	for e, run := range o.Arcs {
		borrowed := s.Lanes[e] - o.Problem.Links[e].Lanes
		for i := 0; borrowed > 0 && i < len(run); i++ {
			donor, spare := o.Spare(run[i])
			if spare == 0 || !isDriven[o.Graph.Arcs[run[i]].Link] {
				continue
			}
			at := slices.IndexFunc(reversals, func(r plans.Reversal) bool { return r.Link == donor })
			if at < 0 {
				at, reversals = len(reversals), append(reversals, plans.Reversal{Link: donor})
			}
			reversals[at].Lanes = max(reversals[at].Lanes, int32(min(borrowed, spare)))
		}
	}
	return reversals
}

// Loads has the busiest period of each link in use, beside its capacity with the design's lanes.
func Loads(o *outline.Outline, s *ctm.Solution) (loads []plans.Load) {
	p, index := o.Problem, map[int32]int{}
	for e, run := range o.Arcs {
		peak := slices.Max(s.Enter[e]) / p.Hours
		for i := 0; peak > ctm.Trace && s.Lanes[e] > 0 && i < len(run); i++ {
			l, link := &p.Links[e], o.Graph.Arcs[run[i]].Link
			load := plans.Load{Link: link, Station: -1, Flow: peak, Capacity: l.Flow[max(s.Lanes[e], l.Lanes)] / p.Hours}
			if at, met := index[int32(link)]; !met {
				index[int32(link)], loads = len(loads), append(loads, load)
			} else if peak > loads[at].Flow {
				loads[at] = load
			}
		}
	}
	return loads
}
