package zones

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// searcher anneals. Each iteration takes some zones out of the plan, and puts them back on other paths or in another order.
type searcher struct {
	*router
	random     *rand.Rand
	free       []int // the zones that it may change
	undo, best []*column
	least      merit   // of the best
	weight     float64 // of an early end
	iterations int
}

// effort is how long a search goes on: for some iterations, or else until it has done some work.
type effort struct {
	iterations int
	work       float64
}

func newSearcher(p *problem, pinned []*column) *searcher {
	s := &searcher{router: newRouter(p.scheduleOf(pinned)), random: rand.New(rand.NewPCG(p.setup.Seed, 0))}
	for i, c := range s.chosen {
		if c == nil {
			s.free = append(s.free, i)
		}
	}
	return s
}

// begin schedules the zones nearest to safety first, each on the path that it has been given if it can.
func (s *searcher) begin(given [][]int32) {
	toGo := func(i int) (least int) {
		least = unreached
		for _, id := range s.zones[i].starts {
			least = min(least, s.zones[i].toGo[id])
		}
		return least
	}
	order := slices.Clone(s.free)
	// Those who want one shelter have the least choice.
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(min(s.zones[j].Wants, 0), min(s.zones[i].Wants, 0)), cmp.Compare(toGo(i), toGo(j)))
	})
	for _, i := range order {
		z := s.zones[i]
		if given != nil && given[i] != nil && s.place(z, s.graft(z, given[i])) {
			continue
		} else if !s.place(z, s.paths(z, nil, taste{})...) {
			s.place(z, s.paths(z, nil, taste{narrow: s.timetablesOf(z, 0).steady.load[0]})...)
		}
	}
}

// place adds a zone on the best of some paths, if any will do.
func (s *searcher) place(z *zone, paths ...[]int32) bool {
	var best *column
	for _, path := range paths {
		if path == nil {
			continue
		} else if c := s.fit(z, path, len(z.rates)-1); c != nil && (best == nil || c.cost < best.cost) {
			best = c
		}
	}
	s.add(best)
	return best != nil
}

// improve returns the best plan that it finds before its effort is spent or the context ends. The tree's main branches
// settle early, so it makes a few short trials, and goes on from the best. The trials lean far harder toward an early end,
// to get over the worse plans that lie on the way to one.
func (s *searcher) improve(ctx context.Context, e effort, report func(iteration int, value float64)) []*column {
	const trials = 4
	first := slices.Clone(s.chosen)
	s.best, s.least, s.weight = slices.Clone(first), s.merit(), lean*s.hours()
	for range trials {
		s.restore(first)
		s.cool(ctx, e.share(2*trials), 0.4, 0.02, 6)
		report(s.iterations, s.least.value)
	}
	s.restore(s.best)
	s.cool(ctx, e.share(2), 0.1, 0.002, 1)
	report(s.iterations, s.least.value)
	return s.best
}

// cool anneals between two temperatures, which are shares of a typical zone's cost.
func (s *searcher) cool(ctx context.Context, e effort, hottest, coolest, leaning float64) {
	current, firstWork, scale := s.merit(), s.work, s.typicalCost()
	for i := 0; len(s.free) > 0 && ctx.Err() == nil; i++ {
		// A small problem needs only a part of the usual work.
		const mostEach = 4000
		progress := max(float64(i)/(mostEach*float64(len(s.free))*e.work/usualWork), float64(s.work-firstWork)/e.work)
		if e.iterations > 0 {
			progress = float64(i) / float64(e.iterations)
		}
		if progress >= 1 {
			return
		}
		made := s.periodsMade
		s.undo = append(s.undo[:0], s.chosen...)
		s.move()
		s.iterations, s.work = s.iterations+1, s.work+500+20*len(s.chosen)+30*(s.periodsMade-made)
		now := s.merit()
		if now.with(s.weight) < s.least.with(s.weight)-tiny {
			s.least = now
			copy(s.best, s.chosen)
		}
		allowed := scale * hottest * math.Pow(coolest/hottest, progress) * s.random.ExpFloat64()
		if now.with(leaning*s.weight) > current.with(leaning*s.weight)+allowed {
			s.restore(s.undo)
		} else {
			current = now
		}
	}
}

func (s *searcher) restore(columns []*column) {
	for i, c := range columns {
		if s.chosen[i] != c {
			s.remove(i)
		}
	}
	for i, c := range columns {
		if s.chosen[i] != c {
			s.add(c)
		}
	}
}
