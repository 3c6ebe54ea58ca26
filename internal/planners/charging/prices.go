package charging

import (
	"math"
	"slices"
)

// pricing is the Lagrangian relaxation of the limits, for the mean time. Its routes fill the pools.
type pricing struct {
	prices []float64 // by resource, in seconds of the mean for a unit of load
	step   float64
	stale  int
	// bound is the best that any prices gave. It is proven if every router was exact.
	bound      float64
	bestPrices []float64
	isExact    bool
}

func (p *problem) newPricing() *pricing {
	return &pricing{prices: make([]float64, len(p.resources)), bestPrices: make([]float64, len(p.resources)), step: 1, isExact: p.isSmall()}
}

// eachCheapest visits each class's cheapest route, with the class's whole cost. Classes that weigh alike for each vehicle
// share a router. Where that would take too many, they share the nearest of a few, and it reports that it was not exact.
func (p *problem) eachCheapest(prices []float64, visit func(m int, r *route, cost float64)) (isExact bool) {
	const mostWork = 100_000 // arcs, over all routers
	worthOf := func(c *class) float64 { return float64(float32(c.weight / c.flow)) }
	worths := map[float64]bool{}
	for m := range p.classes {
		worths[worthOf(&p.classes[m])] = true
	}
	isExact = len(worths)*len(p.Arcs) <= mostWork
	routers := map[float64]*router{}
	for m := range p.classes {
		c := &p.classes[m]
		worth := worthOf(c)
		if !isExact {
			worth = math.Exp2(2 * math.Round(math.Log2(worth)/2))
		}
		if routers[worth] == nil {
			routers[worth] = p.newRouter(worth, prices)
		}
		found, _ := routers[worth].cheapest(c, c.fewest+1, false)
		visit(m, found, p.pricedCost(c, found, prices))
		// The router takes a place in a shelter for each vehicle of the flow, and the plan for each of the count.
		isExact = isExact && (c.count == c.flow || c.wants != none || !slices.ContainsFunc(prices[p.roomOf(0):], func(price float64) bool { return price > 0 }))
	}
	return isExact && p.isSmall()
}

func (p *problem) pricedCost(c *class, r *route, prices []float64) float64 {
	cost := c.weight * r.seconds
	p.eachUse(c, r, func(resource int, amount float64) { cost += prices[resource] * amount })
	return cost
}

// improve takes a subgradient step toward a mean that some choice is thought to reach, and returns the routes that it priced.
func (l *pricing) improve(c *choice, target float64) (routes []*route) {
	bound := 0.0
	l.isExact = c.eachCheapest(l.prices, func(m int, r *route, cost float64) {
		routes, bound = append(routes, c.offer(m, r)), bound+cost
	}) && l.isExact
	slopes, norm := c.loadsOf(routes), 0.0
	for i, r := range c.resources {
		if l.prices[i] > 0 {
			bound -= l.prices[i] * r.limit
		}
		if slopes[i] = slopes[i]/r.limit - 1; r.limit == 0 || r.limit == never || slopes[i] < 0 && l.prices[i] == 0 {
			slopes[i] = 0
		}
		norm += slopes[i] * slopes[i]
	}
	const patience = 6
	if l.stale++; bound > l.bound {
		l.bound, l.bestPrices, l.stale = bound, slices.Clone(l.prices), 0
	} else if l.stale == patience {
		l.step, l.stale = l.step*0.7, 0
	}
	length := l.step * max(min(target, 1.2*l.bound)-bound, 1e-4*l.bound) / norm
	for i, slope := range slopes {
		if slope != 0 {
			l.prices[i] = max(l.prices[i]+length*slope/c.resources[i].limit, 0)
		}
	}
	return routes
}

// cannotFit reports whether some prices show that the limits are too low, however the classes were split.
func (p *problem) cannotFit(prices []float64) bool {
	r, surplus := p.newRouter(1e-6, prices), 0.0
	for m := range p.classes {
		c := p.classes[m]
		found, _ := r.cheapest(&c, c.fewest+1, false)
		c.weight = 0
		surplus += p.pricedCost(&c, found, prices)
	}
	for i, price := range prices {
		if price > 0 {
			surplus -= 1.001 * price * p.resources[i].limit
		}
	}
	return surplus > 0
}
