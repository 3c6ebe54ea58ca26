package charging

import (
	"math"
	"math/rand/v2"
	"slices"
)

// annealer walks among the pools' routes. It may pass through choices that break limits, at a price that it adapts.
type annealer struct {
	*choice
	random   *rand.Rand
	movable  []int
	now      times
	overload float64 // the sum of each resource's excess over its limit
	broken   int

	best      []*route // nil until some choice fits
	bestTimes times
}

// note keeps some routes if they fit and beat the best.
func (a *annealer) note(routes []*route) {
	if t := a.timesOf(routes); (a.best == nil || a.isBetter(t, a.bestTimes)) && a.fits(routes) {
		a.best, a.bestTimes = slices.Clone(routes), t
	}
}

// shift changes a load, and keeps count of the limits that are broken.
func (a *annealer) shift(index int, amount float64) {
	r, before := &a.resources[index], a.loads[index]
	if a.loads[index] += amount; before <= r.limit && before+amount <= r.limit {
		return
	}
	was, is := r.excess(before), r.excess(before+amount)
	if a.overload += (is - was) / max(r.limit, 1); was == 0 && is > 0 {
		a.broken++
	} else if was > 0 && is == 0 {
		a.broken--
	}
}

func (a *annealer) move(m int, to *route) {
	c, from := &a.classes[m], a.routes[m]
	a.eachUse(c, from, func(index int, amount float64) { a.shift(index, -amount) })
	a.eachUse(c, to, a.shift)
	if a.routes[m] = to; a.objective != Average && (from.seconds == a.now.most || from.seconds == a.now.least) {
		a.now = a.timesOf(a.routes)
	} else {
		a.now = times{a.now.mean + c.weight*(to.seconds-from.seconds), max(a.now.most, to.seconds), min(a.now.least, to.seconds)}
	}
}

// score adds a little of the mean, which leads the way where the objective is flat.
func (a *annealer) score() float64 { return a.value(a.now) + 0.01*a.now.mean }

func (a *annealer) restart(routes []*route) {
	a.adopt(routes)
	loads := a.loads
	a.loads, a.overload, a.broken, a.now, a.movable = make([]float64, len(loads)), 0, 0, a.timesOf(routes), a.movable[:0]
	for i, load := range loads {
		a.shift(i, load)
	}
	for m, pool := range a.pools {
		if len(pool) > 1 {
			a.movable = append(a.movable, m)
		}
	}
}

// anneal cools from a heat, as a share of the mean time, at which a class takes a detour of that share lightly.
func (a *annealer) anneal(from []*route, moves int, heat float64) {
	if a.restart(from); len(a.movable) == 0 {
		return
	}
	const stages, coldest = 200, 1e-3
	heat *= a.now.mean
	if a.objective == Average {
		heat /= float64(len(a.classes))
	}
	price := 10 * heat
	for range stages {
		fitted := 0
		for range moves / stages {
			if a.try(heat, price); a.broken == 0 {
				fitted++
			}
		}
		if heat *= math.Pow(coldest, 1.0/stages); 2*fitted < moves/stages {
			price *= 1.2
		} else {
			price /= 1.1
		}
	}
}

func (a *annealer) try(heat, price float64) {
	m := a.movable[a.random.IntN(len(a.movable))]
	from, to := a.routes[m], a.pools[m][a.random.IntN(len(a.pools[m]))]
	before, allowed := a.now, a.score()+price*a.overload+heat*a.random.ExpFloat64()
	// Most routes are too slow to be worth loading.
	if to == from || a.objective == Average && a.score()+a.classes[m].weight*(to.seconds-from.seconds) > allowed {
		return
	}
	if a.move(m, to); a.broken == 0 && (a.best == nil || a.isBetter(a.now, a.bestTimes)) {
		a.best, a.bestTimes = append(a.best[:0], a.routes...), a.now
	}
	if a.score()+price*a.overload > allowed {
		a.move(m, from)
		a.now = before
	}
}

// descend takes every single change that fits and is better.
func (a *annealer) descend() {
	for improved := a.best != nil; improved; {
		a.restart(a.best)
		improved = false
		for _, m := range a.movable {
			for _, to := range a.pools[m] {
				from, before := a.routes[m], a.now
				if to.seconds >= from.seconds && a.objective != Fair {
					continue
				} else if a.move(m, to); a.broken == 0 && a.isBetter(a.now, before) {
					improved = true
				} else {
					a.move(m, from)
				}
			}
		}
		a.best, a.bestTimes = slices.Clone(a.routes), a.timesOf(a.routes)
	}
}
