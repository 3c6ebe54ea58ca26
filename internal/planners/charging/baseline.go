package charging

// baseline is the paper's: the quickest route where the charge is enough for it, and otherwise the quickest way to the nearest
// station and on from there. A class that this would strand gets its quickest route by any stations.
func (p *problem) baseline() (routes []*route) {
	free := p.newRouter(1, nil)
	for m := range p.classes {
		c := &p.classes[m]
		var found *route
		if k := &p.kinds[c.kind]; k.joules != nil && free.directJoules(c) > c.level {
			found = free.byNearest(c)
		}
		if found == nil {
			found, _ = free.cheapest(c, c.fewest+1, false)
		}
		routes = append(routes, found)
	}
	return routes
}

func (r *router) byNearest(c *class) *route {
	only, soonest := r.kinds[c.kind], never
	r.class, r.kind = c, &only
	for i, p := range r.kinds[c.kind].ports {
		r.eachLeg(r.legsTo(goal{c.kind, p.station, none, firstLeg}), c.starts, c.node, func(_ step, seconds, joules float64) {
			if joules <= c.level && seconds < soonest {
				soonest, only.ports = seconds, r.kinds[c.kind].ports[i:i+1]
			}
		})
	}
	if soonest == never {
		return nil
	}
	found, _ := r.cheapestAs(c, &only, c.fewest+1, true)
	return found
}
