package zones

import (
	"cmp"
	"slices"
)

// closeGaps times anew the branches that zones have left or joined. A move that is far off the mark is not worth it.
func (s *searcher) closeGaps() {
	var branches []int32
	var moved []int
	for _, i := range s.free {
		if was, now := s.undo[i], s.chosen[i]; now == nil && was != nil {
			return
		} else if now != was {
			if branches, moved = append(branches, lastRoad(s.graph, now.path)), append(moved, i); was != nil {
				branches = append(branches, lastRoad(s.graph, was.path))
			}
		}
	}
	if moved != nil && !s.oneIn(5) {
		const most = 40
		zones := s.shuffled(s.onBranches(branches...))
		s.retime(zones[:min(len(zones), most)], moved)
	}
}

// retime schedules some zones again on their paths, in much the same order. Those that have moved take any place in it.
func (s *searcher) retime(zones, moved []int) {
	type turn struct {
		*column
		order   float64
		highest int
	}
	turns, keepsRates := make([]turn, len(zones)), s.oneIn(2)
	for k, i := range zones {
		c, t := s.chosen[i], &turns[k]
		*t = turn{c, float64(c.start) + s.random.Float64(), len(c.zone.rates) - 1}
		if keepsRates && c.rate != none && !slices.Contains(moved, i) {
			t.highest = c.rate
		}
		if slices.Contains(moved, i) && s.oneIn(2) || moved == nil && s.random.IntN(len(zones)) < 2 {
			t.order = float64(s.chosen[zones[s.random.IntN(len(zones))]].start) + 3*s.random.Float64() - 1
		}
		if c.rate != none && s.random.IntN(len(zones)+1) < 1 {
			t.highest = min(max(c.rate+s.random.IntN(5)-2, 0), len(c.zone.rates)-1)
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Compare(a.order, b.order) })
	for _, t := range turns {
		s.flow(t.column, -1)
	}
	for _, t := range turns {
		c := s.fit(t.zone, t.path, t.highest)
		if s.chosen[t.zone.index] = c; c == nil {
			s.claim(t.column, -1)
		} else {
			s.flow(c, 1)
		}
	}
}
