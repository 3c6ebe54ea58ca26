package charging

import (
	"slices"

	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/pqueue"
	"github.com/evacsim/evacsim/internal/sim"
)

// sieve keeps the moves through which some route of a class costs no more than a better choice could allow it.
// It bounds those costs by shortest paths that ignore range, other than on the first leg.
type sieve struct {
	*problem
	prices     []float64
	allowances []float64 // by class
}

func (p *problem) newSieve(known outcome) *sieve {
	s := &sieve{p, make([]float64, len(p.resources)), slices.Repeat([]float64{never}, len(p.classes))}
	if !known.fits {
		return s
	}
	value := p.value(p.timesOf(known.routes)) * (1 + 1e-6)
	if p.objective != Average {
		// Fair: the mean is at most value/theta, and no class lies more than value/(1-theta) above it.
		for m := range p.classes {
			if s.allowances[m] = p.classes[m].weight * value; p.objective == Fair {
				s.allowances[m] /= min(p.theta, 1-p.theta)
			}
		}
		return s
	}
	gap := value
	if isExact := p.eachCheapest(known.prices, func(m int, _ *route, cost float64) { s.allowances[m], gap = cost, gap-cost }); !isExact {
		return &sieve{p, s.prices, slices.Repeat([]float64{never}, len(p.classes))}
	}
	for i, price := range known.prices {
		if s.prices[i] = price; price > 0 {
			gap += price * p.resources[i].limit
		}
	}
	for m := range s.allowances {
		s.allowances[m] += gap
	}
	return s
}

// eachMove visits the moves from a vertex. A leg that passes its own station is not ruled out here: it is cut off if the solver chooses it.
func (p *problem) eachMove(c *class, from vertex, visit func(move)) {
	k, node := &p.kinds[c.kind], p.nodeOf(c, from)
	var onward []roads.ArcID
	switch {
	case from == home:
		for _, s := range c.starts {
			onward = append(onward, s.arc)
		}
	case from.arc != none:
		onward = p.Arcs[from.arc].Next
	default:
		onward = p.Nodes[node].Out
	}
	for _, arc := range onward {
		if p.resources[arc].excess(c.flow) == 0 {
			visit(move{from: from, to: vertex{from.leg, arc, none}, shelter: none})
		}
	}
	for _, port := range k.ports {
		if from.leg <= c.fewest && p.Stations[port.station] == node {
			visit(move{from: from, to: vertex{from.leg + 1, none, port.station}, shelter: none})
		}
	}
	for id := range sim.ShelterID(len(p.Shelters)) {
		if from.leg >= c.fewest && p.Shelters[id] == node && (c.wants == none || c.wants == id) && p.resources[p.roomOf(id)].limit > 0 {
			visit(move{from: from, to: sheltered, shelter: id})
		}
	}
}

// nodeOf is where a vertex ends. It is None for a home beside a road.
func (p *problem) nodeOf(c *class, v vertex) roads.NodeID {
	if v == home {
		return c.node
	} else if v.arc != none {
		return p.Arcs[v.arc].To
	}
	return p.Stations[v.station]
}

var sheltered = vertex{none, none, none}

func (s *sieve) costOf(c *class, mv move) float64 {
	switch {
	case mv.shelter != none:
		return c.flow*s.prices[s.gateOf(mv.shelter)] + c.count*s.prices[s.roomOf(mv.shelter)]
	case mv.to.arc == none:
		return s.kinds[c.kind].portAt(mv.to.station).seconds * (c.weight + c.flow*s.prices[s.portsOf(mv.to.station)])
	}
	return c.weight*s.entering(c, mv.from, mv.to.arc).seconds + c.flow*s.prices[mv.to.arc]
}

func (s *sieve) movesOf(index int) []move {
	c := &s.classes[index]
	inReach := func(vertex) bool { return true }
	if k := &s.kinds[c.kind]; k.joules != nil {
		used := distances(home, func(from vertex, visit func(vertex, float64)) {
			s.eachMove(c, from, func(mv move) {
				if mv.to.leg == 0 {
					visit(mv.to, s.entering(c, from, mv.to.arc).joules)
				}
			})
		})
		inReach = func(v vertex) bool { return v.leg != 0 || used[v] <= c.level+rounding*k.capacity }
	}
	var all []move
	into := map[vertex][]move{}
	there := distances(home, func(from vertex, visit func(vertex, float64)) {
		if from == sheltered {
			return
		}
		s.eachMove(c, from, func(mv move) {
			if inReach(mv.to) {
				all, into[mv.to] = append(all, mv), append(into[mv.to], mv)
				visit(mv.to, s.costOf(c, mv))
			}
		})
	})
	rest := distances(sheltered, func(to vertex, visit func(vertex, float64)) {
		for _, mv := range into[to] {
			visit(mv.from, s.costOf(c, mv))
		}
	})
	return slices.DeleteFunc(all, func(mv move) bool {
		after, leadsOn := rest[mv.to]
		return !leadsOn || there[mv.from]+s.costOf(c, mv)+after > s.allowances[index]
	})
}

// distances is Dijkstra's search. It asks once for the steps from each vertex that it reaches.
func distances(source vertex, steps func(from vertex, visit func(to vertex, cost float64))) map[vertex]float64 {
	settled, open := map[vertex]float64{}, pqueue.Queue[vertex]{}
	for open.Push(0, source); len(open) > 0; {
		distance, v := open.Pop()
		if _, done := settled[v]; !done {
			settled[v] = distance
			steps(v, func(to vertex, cost float64) { open.Push(distance+cost, to) })
		}
	}
	return settled
}
