package zones

import (
	"cmp"
	"slices"
)

func (s *searcher) oneIn(n int) bool { return s.random.IntN(n) == 0 }

func (s *searcher) anyZone() int { return s.free[s.random.IntN(len(s.free))] }

func (s *searcher) shuffled(zones []int) []int {
	s.random.Shuffle(len(zones), func(i, j int) { zones[i], zones[j] = zones[j], zones[i] })
	return zones
}

func (s *searcher) move() {
	seed := s.anyZone()
	if s.oneIn(6) {
		seed = s.lateZone()
	}
	c := s.chosen[seed]
	switch {
	case c == nil:
		// What keeps it out may be any other zone, or the way that the tree takes from its own door.
		s.rebuild(slices.Concat([]int{seed}, s.through(s.arcs[s.zones[seed].starts[0]].from), s.someBranch()))
	case s.oneIn(4):
		s.retime(s.nearInTime(c, s.onBranches(lastRoad(s.graph, c.path))), nil)
		return
	case s.oneIn(4):
		s.rebuild(s.shuffled(slices.Concat(s.through(s.arcs[c.path[s.cutOf(c)]].from), s.someBranch())))
	default:
		if s.swing(c); s.oneIn(3) {
			if other := s.chosen[s.anyZone()]; other != nil {
				s.swing(other)
			}
		}
	}
	s.closeGaps()
}

// lateZone is the last to arrive of some that are drawn at random, or one of them that is left out.
func (s *searcher) lateZone() int {
	latest := s.anyZone()
	for range len(s.free) / 3 {
		if i := s.anyZone(); s.chosen[latest] != nil && (s.chosen[i] == nil || s.chosen[i].end() > s.chosen[latest].end()) {
			latest = i
		}
	}
	return latest
}

// cutOf picks a place on a path, more often near its start, where fewer zones depend on it.
func (s *searcher) cutOf(c *column) int {
	return min(s.random.IntN(len(c.path)), s.random.IntN(len(c.path)))
}

// through lists the zones that must change if the way from a node does. Without convergence, it is a few of those that pass.
func (s *searcher) through(node int32) (zones []int) {
	for _, i := range s.free {
		if c := s.chosen[i]; c != nil && slices.ContainsFunc(c.path, func(id int32) bool { return s.arcs[id].from == node }) {
			zones = append(zones, i)
		}
	}
	if s.work += 40 * len(s.free); !s.convergent {
		return s.shuffled(zones)[:min(len(zones), 1+s.random.IntN(3))]
	}
	return zones
}

func (s *searcher) someBranch() []int {
	if c := s.chosen[s.anyZone()]; c != nil {
		return s.through(s.arcs[c.path[s.cutOf(c)]].from)
	}
	return nil
}

func (s *searcher) onBranches(lastRoads ...int32) (zones []int) {
	for _, i := range s.free {
		if c := s.chosen[i]; c != nil && slices.Contains(lastRoads, lastRoad(s.graph, c.path)) {
			zones = append(zones, i)
		}
	}
	return zones
}

// nearInTime keeps a few of some zones, that start about when one does.
func (s *searcher) nearInTime(c *column, zones []int) []int {
	apart := func(i int) int { return max(s.chosen[i].start-c.start, c.start-s.chosen[i].start) }
	slices.SortStableFunc(s.shuffled(zones), func(i, j int) int { return cmp.Compare(apart(i), apart(j)) })
	return zones[:min(len(zones), 2+s.random.IntN(14))]
}

// rebuild finds some zones new paths, in order.
func (s *searcher) rebuild(zones []int) {
	for _, i := range zones {
		s.remove(i)
	}
	for _, i := range zones {
		if s.chosen[i] == nil {
			s.placeAnew(s.zones[i], nil, nil)
		}
	}
}

// placeAnew takes the best path or any, since the best for one zone may be bad for those that must follow it.
func (s *searcher) placeAnew(z *zone, prefix, shunned []int32) {
	t := s.randomTaste(s.random, z)
	t.shunned = shunned
	if paths := s.paths(z, prefix, t); len(paths) < 2 || s.oneIn(2) || !s.place(z, paths[s.random.IntN(len(paths))]) {
		s.place(z, paths...)
	}
}

// swing sends a zone another way from some node, and with it those that pass there.
func (s *searcher) swing(c *column) {
	cut := s.cutOf(c)
	zones := s.through(s.arcs[c.path[cut]].from)
	var followers []*column
	for _, i := range s.shuffled(zones) {
		if i != c.zone.index {
			followers = append(followers, s.chosen[i])
		}
		s.remove(i)
	}
	s.remove(c.zone.index)
	var shunned []int32
	if s.oneIn(2) {
		shunned = []int32{c.path[cut+s.random.IntN(2)*s.random.IntN(len(c.path)-cut)]}
	}
	if !s.convergent || !s.oneIn(3) {
		s.placeAnew(c.zone, c.path[:cut], shunned)
	} else {
		followers = append(followers, s.cutThrough(c.zone, c.path[:cut], shunned)...)
	}
	for _, f := range followers {
		if !s.convergent || !s.place(f.zone, s.graft(f.zone, f.path)) {
			s.placeAnew(f.zone, nil, nil)
		}
	}
}

// cutThrough places a zone on a path that pays no heed to small branches, and returns the columns that it has put out of its way.
func (s *searcher) cutThrough(z *zone, prefix, shunned []int32) (ousted []*column) {
	t := s.randomTaste(s.random, z)
	t.shunned, s.yielding = shunned, 1+s.random.Int32N(4)
	paths := s.paths(z, prefix, t)
	if s.yielding = 0; len(paths) == 0 {
		return nil
	}
	path := paths[s.random.IntN(len(paths))]
	for _, id := range path {
		if from := s.arcs[id].from; s.isBound(from) && s.way[from] != id {
			for _, i := range s.through(from) {
				ousted = append(ousted, s.chosen[i])
				s.remove(i)
			}
		}
	}
	s.place(z, s.graft(z, path))
	return ousted
}
