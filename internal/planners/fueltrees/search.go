package fueltrees

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// search is simulated annealing in rounds. It keeps several solutions, since a small map has deep traps, and each round reheats one.
type search struct {
	mover
	relaxed relaxation
	loops   int
	best    solution
	found   solution // the best of this round
}

// effort is the shape of a search.
type effort struct {
	rounds, moves int // the second in each round
	kept          int // solutions
	// A round's first temperature lies between these, as a share of the cost for each loop of the map.
	coolest, hottest float64
	// Its last is this.
	last float64
}

func (q *problem) newSearch(ctx context.Context) *search {
	const steps, leastStranding, strandingTrips = 30, 24, 50
	s := &search{relaxed: q.relax(ctx, steps)}
	// Leaving a vehicle out must cost more than any detour, however crowded the roads.
	q.stranding = max(leastStranding, strandingTrips*s.relaxed.bound/max(q.vehicles(), 1))
	s.mover = mover{
		scout:  scout{problem: q, before: make([]int32, len(q.arcs)), seen: newStamps(len(q.arcs)), passed: newStamps(len(q.out))},
		random: rand.New(rand.NewPCG(1, 2)), onPath: newStamps(len(q.out)),
	}
	s.choices, s.loops = q.choices()
	// Types that share one tree never meet head on.
	next := slices.Repeat([]int32{none}, len(q.out))
	q.grow(&q.kinds[0], next, s.relaxed.prices)
	s.forest = q.plant(solution{next: slices.Repeat([][]int32{next}, len(q.kinds))})
	s.best = s.solution()
	return s
}

func (q *problem) vehicles() (sum float64) {
	for i := range q.parties {
		sum += q.parties[i].flow
	}
	return sum
}

// usualEffort is many short rounds on a small map, and a few long ones on a town.
func (s *search) usualEffort() effort {
	const movesALoop, smallMap, longest = 100, 40, 300_000
	types := len(s.kinds)
	moves := min(movesALoop*max(s.loops, 5)*(types+1), longest)
	if s.loops > smallMap {
		return effort{rounds: 6, moves: moves, kept: 1, coolest: 0.03, hottest: 0.3, last: 0.001}
	}
	if types > 1 {
		// Each type has a smaller share of the flow, so that finer differences count.
		return effort{rounds: 500, moves: moves * 4 / 3, kept: 16, coolest: 0.3, hottest: 3, last: 0.03}
	}
	return effort{rounds: 100, moves: moves, kept: 6, coolest: 0.4, hottest: 8, last: 0.1}
}

func (s *search) run(ctx context.Context, e effort, progress func(string)) {
	kept := slices.Repeat([]solution{s.best}, e.kept)
	for round := 0; round < e.rounds && ctx.Err() == nil && len(s.parties) > 0; round++ {
		i, heat := round%e.kept, s.between(e.coolest, e.hottest)
		if rival := s.random.IntN(e.kept); round < e.kept {
			heat = e.hottest
		} else if e.kept > 1 && round >= e.rounds*9/10 {
			// The last rounds look for small gains near the best.
			kept[i], heat = s.best, s.between(e.last, e.hottest/3)
		} else if kept[rival].beats(kept[i].score) && s.random.IntN(e.rounds) < round {
			i = rival // the later the round, the more it favours the best
		}
		s.round(ctx, kept[i], e.moves, heat, e.last)
		if s.found.beats(kept[i].score) {
			kept[i] = s.found
		}
		if s.found.beats(s.best.score) {
			s.best = s.found
			progress(fmt.Sprintf("round %d of %d: %s", round+1, e.rounds, s.best.score))
		}
	}
}

// between draws a number whose logarithm is uniform.
func (s *search) between(low, high float64) float64 {
	return low * math.Pow(high/low, s.random.Float64())
}

func (s *search) round(ctx context.Context, from solution, moves int, heat, last float64) {
	const stages, greedy = 20, 2
	s.forest, s.found = s.plant(from), solution{score: score{inf, inf}}
	// Faults are cheap at first, so that the search can pass through them.
	fine := s.stranding * s.between(0.3, 10)
	for stage := 0; stage < stages && ctx.Err() == nil; stage++ {
		done := float64(stage) / (stages - greedy)
		temperature := heat * math.Pow(last/heat, done) * s.cost / float64(s.loops)
		if fine *= 1.2; done >= 1 {
			temperature, fine = 0, fine*1e3
		}
		s.tidy()
		s.anneal(ctx, moves/stages, temperature, fine)
	}
	if s.found.next != nil {
		// The running score has gathered rounding errors.
		s.found.score = s.plant(s.found).score
	}
}

func (s *search) anneal(ctx context.Context, moves int, temperature, fine float64) {
	// A reroute and a copy each take a time in proportion to the map.
	rarely, copied := 64+len(s.out)/16, 0
	for move := 0; move < moves && (move%256 > 0 || ctx.Err() == nil); move++ {
		if !s.propose(move%rarely == 0) {
			continue
		}
		rise := s.cost - s.kept.cost + fine*(s.faults-s.kept.faults)
		if rise > 0 && rise > temperature*s.random.ExpFloat64() {
			s.undo()
			continue
		}
		if s.keep(); move >= copied && s.beats(s.found.score) {
			s.found, copied = s.solution(), move+len(s.out)/32*16
		}
	}
	if s.beats(s.found.score) {
		s.found = s.solution()
	}
}

func (s *search) propose(isLarge bool) bool {
	index := int32(s.random.IntN(len(s.parties)))
	switch {
	case isLarge:
		if s.faults > 0 && s.random.IntN(2) == 0 {
			for i := 0; i < len(s.parties) && !s.fares[index].isFaulty; i++ {
				index = (index + 1) % int32(len(s.parties))
			}
		}
		return s.reroute(index)
	case s.fares[index].firsts != nil && s.random.IntN(3) == 0:
		return s.restop(index)
	case len(s.trees) > 1 && s.random.IntN(4) == 0:
		return s.trade()
	}
	return s.exchange()
}

// tidy gives the nodes that nobody passes their cheapest way at the present loads, since an exchange may send vehicles along it.
func (s *search) tidy() {
	now, prices, isStale := s.solution(), make([]float64, len(s.arcs)), false
	for id := range prices {
		prices[id] = s.arcs[id].cost.slope(s.loads[id])
	}
	for kind, next := range now.next {
		for node, flow := range s.trees[kind].flow {
			if flow == 0 {
				next[node] = none
			}
		}
		s.grow(&s.kinds[kind], next, prices)
		isStale = isStale || !slices.Equal(next, s.trees[kind].next)
	}
	if isStale {
		s.forest = s.plant(now)
	}
}
