package charging

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// outcome is a route for each class, and what is known of it.
type outcome struct {
	routes   []*route
	fits     bool
	bound    float64   // on the value of any choice that fits
	isProven bool      // the bound holds
	prices   []float64 // that give the bound on the mean; all 0 unless the routers were exact
}

// usualRounds is the search's effort when the scenario gives none.
const usualRounds = 4

// search alternates between finding routes and choosing among them. If no choice fits, it returns that with the shortest queues.
func (p *problem) search(ctx context.Context, seed uint64, rounds int, progress func(string)) outcome {
	c, l := p.newChoice(), p.newPricing()
	quickest := p.timesOf(c.routes)
	a := &annealer{choice: c, random: rand.New(rand.NewPCG(seed, 0))}
	a.note(c.routes)
	c.shortenQueues(ctx, 2*rounds)
	queued := slices.Clone(c.routes)
	if a.note(queued); a.best == nil && (c.isFarFromFitting() || p.cannotFit(c.queuePrices())) {
		rounds = 0
	}
	bound := func() float64 {
		mean := quickest.mean
		if l.isExact {
			mean = max(mean, l.bound*(1-1e-9))
		}
		// The slowest class lies at least most - mean from the mean.
		most, part := max(quickest.most, mean), min(p.theta, 1-p.theta)
		return map[Objective]float64{Average: mean, Worst: most, Fair: part*most + (p.theta-part)*mean}[p.objective]
	}
	for round := 1; round <= rounds && ctx.Err() == nil; round++ {
		if a.best != nil && p.objective != Fair && a.bestTimes.mean <= quickest.mean {
			break
		}
		a.round(ctx, l, round)
		if a.best == nil {
			progress(fmt.Sprintf("round %d: no choice keeps to the limits yet", round))
		} else {
			progress(fmt.Sprintf("round %d: %.7g min", round, p.value(a.bestTimes)/60))
		}
	}
	o := outcome{routes: queued, isProven: p.isSmall(), prices: make([]float64, len(p.resources))}
	if l.isExact {
		o.prices = l.bestPrices
	}
	if o.bound = bound(); a.best != nil {
		o.routes, o.fits = a.best, true
	}
	return o
}

func (a *annealer) round(ctx context.Context, l *pricing, number int) {
	// The effort falls as the map grows, where classes are small and many, and rounding them costs little.
	steps := min(max(20_000/len(a.Arcs), 2), 20)
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		target := never
		if a.best != nil {
			target = a.bestTimes.mean
		}
		a.note(l.improve(a.choice, target))
	}
	if a.best != nil {
		a.adopt(a.best)
	}
	a.widen(ctx, 2*steps)
	a.anneal(a.routes, min(3000*len(a.classes), 200_000+20*len(a.classes)), []float64{0.2, 0.02}[number%2])
	a.descend()
}

// widen finds routes that prices alone do not: round whatever has no room left for a class, and by chance.
func (a *annealer) widen(ctx context.Context, tries int) {
	for i, m := range a.random.Perm(len(a.classes))[:min(tries, len(a.classes))] {
		c := &a.classes[m]
		if ctx.Err() != nil {
			return
		}
		a.put(m, a.routes[m], -1)
		prices := make([]float64, len(a.resources))
		for index, r := range a.resources {
			amount := c.flow
			if j := slices.IndexFunc(a.kinds[c.kind].ports, func(p port) bool { return a.portsOf(p.station) == index }); j >= 0 {
				amount *= a.kinds[c.kind].ports[j].seconds
			}
			if r.excess(a.loads[index]+amount) > 0 {
				prices[index] = a.routes[m].seconds
			}
		}
		a.put(m, a.routes[m], 1)
		found, _ := a.newRouter(1, prices).cheapest(c, c.fewest+1, false)
		if a.offer(m, found); i%4 == 0 {
			a.scatter()
		}
	}
}

// scatter gives every class its cheapest route under random prices. For fairness some should be slow, and make a stop that they need not.
func (a *annealer) scatter() {
	prices, spread := make([]float64, len(a.resources)), 0.3+2*a.random.Float64()
	for index := range prices {
		scale := 60.0
		if index < len(a.Arcs) {
			scale = a.seconds[index]
		} else if index < a.gateOf(0) {
			scale = 1
		}
		prices[index] = scale * math.Exp(spread*a.random.NormFloat64())
	}
	r := a.newRouter(0.1, prices)
	for m := range a.classes {
		c := &a.classes[m]
		found, _ := r.cheapest(c, c.fewest+1, a.objective == Fair && a.random.IntN(3) == 0)
		a.offer(m, found)
	}
}
