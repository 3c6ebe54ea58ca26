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
	random *rand.Rand
	free   []int // the zones that it may change
	undo   []*column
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

// improve returns the best plan that it finds before its effort is spent or the context ends.
func (s *searcher) improve(ctx context.Context, e effort, report func(iteration int, value float64)) []*column {
	const hottest, coolest, mostEach, reports = 0.2, 0.002, 4000, 5
	best, current := slices.Clone(s.chosen), s.merit()
	least, firstWork, reported := current, s.work, 0
	scale, hours := s.typicalCost(), s.hours()
	for i := 0; len(s.free) > 0 && ctx.Err() == nil; i++ {
		progress := max(float64(i)/float64(mostEach*len(s.free)), float64(s.work-firstWork)/e.work)
		if e.iterations > 0 {
			progress = float64(i) / float64(e.iterations)
		}
		if int(progress*reports) > reported {
			reported, scale = int(progress*reports), s.typicalCost()
			report(i, s.valueOf(best))
		}
		if progress >= 1 {
			break
		}
		s.undo, s.work = append(s.undo[:0], s.chosen...), s.work+500+20*len(s.chosen)
		s.move()
		// It leans harder at first, to get over the worse plans that lie on the way to an early end.
		now, leans := s.merit(), hours*lean*max(8-12*progress, 1)
		allowed := scale * hottest * math.Pow(coolest/hottest, progress) * s.random.ExpFloat64()
		if now.with(hours*lean) < least.with(hours*lean)-tiny {
			least = now
			copy(best, s.chosen)
		}
		if now.with(leans) > current.with(leans)+allowed {
			s.restore(s.undo)
		} else {
			current = now
		}
	}
	return best
}

// A sum hardly notices one zone that trickles out long after the rest, so the search leans toward an early end:
// it gives up to about 2% of the vehicle-hours to clear 10% sooner.
const lean = 0.2

type merit struct{ value, logOfEnd float64 }

func (m merit) with(weight float64) float64 { return m.value + weight*m.logOfEnd }

// merit takes a high norm of the zones' ends, which is nearly the last of them and yet falls when the last but one does.
func (s *searcher) merit() merit {
	const norm = 16
	sum := 1.0
	for _, c := range s.chosen {
		if c != nil {
			square := float64(c.end()) * float64(c.end())
			eighth := square * square * square * square
			sum += eighth * eighth
		}
	}
	return merit{s.valueOf(s.chosen), math.Log(sum) / norm}
}

// hours is the vehicle-hours of the plan, without what the horizon and the fire add.
func (s *searcher) hours() (sum float64) {
	for _, c := range present(s.chosen) {
		sum += (c.wait*s.period + c.zone.vehicles*float64(s.ticksOf(c.path))*s.tick) / 3600
	}
	return sum
}

// typicalCost is the median zone's, which the horizon's and the fire's costs sway less than the mean.
func (s *searcher) typicalCost() float64 {
	var costs []float64
	for _, c := range s.chosen {
		if c != nil {
			costs = append(costs, c.cost)
		}
	}
	if slices.Sort(costs); costs == nil {
		return 0
	}
	return costs[(len(costs)-1)/2]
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
