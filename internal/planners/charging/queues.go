package charging

import (
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
)

// roomCost is the seconds that one vehicle too many at a shelter counts for. It outweighs any queue.
const roomCost = 1e7

// usualStop is the seconds that a stop is taken to last where nothing tells.
const usualStop = 600

// delay is the vehicle-seconds that a load beyond a resource's limit spends in its queue.
func (c *choice) delay(index int, load float64) float64 {
	r := &c.resources[index]
	excess := r.excess(load)
	if excess == 0 {
		return 0
	} else if r.pace == 0 {
		return roomCost * excess
	}
	return excess * excess / (2 * r.pace) * c.perUnit(index)
}

// corridorShare is the part of a queue or a fire that a piece of road stands for, since roads in a row share them.
func corridorShare(metres float64) float64 { return min(0.1+metres/2000, 1) }

// perUnit is the vehicles that a unit of a resource stands for in its queue.
func (c *choice) perUnit(index int) float64 {
	if index < len(c.Arcs) {
		return corridorShare(c.Arcs[index].Metres)
	} else if index < c.gateOf(0) {
		return 1.0 / usualStop
	}
	return 1
}

// addedCost is the vehicle-seconds, its own and others', of putting a class on a route. The class's load must be off.
func (c *choice) addedCost(m int, r *route) float64 {
	cost := c.classes[m].flow * r.seconds
	c.eachUse(&c.classes[m], r, func(index int, amount float64) {
		if load := c.loads[index]; load+amount > c.resources[index].limit {
			cost += c.delay(index, load+amount) - c.delay(index, load)
		}
	})
	return cost
}

// respond moves each class to the route of its pool that adds the least, and reports how many moved.
func (c *choice) respond() (moved int) {
	for m, pool := range c.pools {
		if len(pool) == 1 {
			continue
		}
		c.put(m, c.routes[m], -1)
		best, least := c.routes[m], c.addedCost(m, c.routes[m])*(1-1e-6)
		for _, r := range pool {
			if c.classes[m].flow*r.seconds >= least {
				continue
			} else if cost := c.addedCost(m, r); cost < least {
				best, least = r, cost
			}
		}
		if c.put(m, best, 1); best != c.routes[m] {
			c.routes[m], moved = best, moved+1
		}
	}
	return moved
}

// queuePrices are what one more vehicle, or one more second at a port, adds to each queue.
func (c *choice) queuePrices() []float64 {
	prices := make([]float64, len(c.resources))
	for i, r := range c.resources {
		if excess := r.excess(c.loads[i]); excess > 0 && r.pace > 0 {
			prices[i] = excess / r.pace * c.perUnit(i)
		}
	}
	return prices
}

// shortenQueues minimizes the vehicle-seconds of driving, stopping and queueing. It serves where no choice keeps to the limits.
func (c *choice) shortenQueues(ctx context.Context, rounds int) {
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		r, known := c.newRouter(1, c.queuePrices()), 0
		for m := range c.classes {
			known -= len(c.pools[m])
			c.offerCheapest(r, m)
			known += len(c.pools[m])
		}
		const sweeps = 3
		for i := 0; i < sweeps && c.respond() > 0; i++ {
			known++
		}
		if known == 0 {
			return
		}
	}
}

// offerCheapest gives a class that may choose its shelter a route to each, if any of them can fill.
func (c *choice) offerCheapest(r *router, m int) {
	class := c.classes[m]
	found, _ := r.cheapest(&class, class.fewest+1, false)
	if c.offer(m, found); class.wants != none || !slices.ContainsFunc(c.resources[c.roomOf(0):], func(r resource) bool { return r.limit > 0 && r.limit < never }) {
		return
	}
	for id := range sim.ShelterID(len(c.Shelters)) {
		class.wants = id
		found, _ = r.cheapest(&class, class.fewest+1, false)
		c.offer(m, found)
	}
}

// isFarFromFitting is true of a town whose shortest queues are still long. Its classes are small, so no other way to round them would fit.
func (c *choice) isFarFromFitting() bool {
	const mostClasses, mostShare = 1000, 1.3
	index := c.busiest(c.loads, 0, c.roomOf(0))
	return len(c.classes) > mostClasses && index != none && c.loads[index] > mostShare*c.resources[index].limit
}
