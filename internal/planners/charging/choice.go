package charging

import (
	"slices"
)

// choice is one route for each class, out of those that have been found so far.
type choice struct {
	*problem
	pools  [][]*route
	routes []*route
	loads  []float64
}

// newChoice gives each class its quickest route.
func (p *problem) newChoice() *choice {
	c, free := &choice{problem: p}, p.newRouter(1, nil)
	for m := range p.classes {
		found, _ := free.cheapest(&p.classes[m], p.classes[m].fewest+1, false)
		c.pools, c.routes = append(c.pools, []*route{found}), append(c.routes, found)
	}
	c.loads = p.loadsOf(c.routes)
	return c
}

// offer adds a route, which may be nil, to a class's pool, and returns the pool's copy.
func (c *choice) offer(m int, r *route) *route {
	if r == nil {
		return nil
	}
	for _, known := range c.pools[m] {
		if known.seconds == r.seconds && known.shelter == r.shelter && slices.Equal(known.arcs, r.arcs) && slices.Equal(known.stops, r.stops) {
			return known
		}
	}
	c.pools[m] = append(c.pools[m], r)
	return r
}

// put adds a class's load on a route, or with -1 takes it off.
func (c *choice) put(m int, r *route, sign float64) {
	c.eachUse(&c.classes[m], r, func(resource int, amount float64) { c.loads[resource] += sign * amount })
}

func (c *choice) adopt(routes []*route) {
	c.routes = slices.Clone(routes)
	c.loads = c.loadsOf(routes)
}
