package charging

import (
	"slices"

	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

// router finds the cheapest route of any class under one set of prices. Its range is never below zero, anywhere.
type router struct {
	*problem
	worth  float64   // of a second
	prices []float64 // by resource, for each vehicle or second at a port; infinite for one that may not be used
	costs  []float64 // by arc
	saving float64   // the share of energy that a dearer way must save to be kept
	legs   map[goal]*legs

	// The search for one class.
	class    *class
	kind     *kind
	mustStop bool
	trail    []step
	seen     []arrival
	best     []step
	cost     float64
}

// goal is a station, or with None a shelter, or with None again any shelter. Its kind is None where energy does not matter.
type goal struct {
	kind, station int32
	shelter       sim.ShelterID
	use           use
}

// use is what a goal's legs are for.
type use uint8

const (
	anyLeg   use = iota
	firstLeg     // it reaches only as far as the fullest class does from home
	bounding     // it may turn round at every station, so that no route with stops costs less
)

// step is a leg, and the stop before it unless it is the first.
type step struct {
	legs          *legs
	label         int32 // None for an empty leg
	shelter       sim.ShelterID
	port          *port
	stays, behind float64 // the seconds at the port, and those of the first arc that lie behind the start
}

type arrival struct {
	port        *port
	stops       int
	level, cost float64
}

// newRouter takes nil for no prices.
func (p *problem) newRouter(worth float64, prices []float64) *router {
	r := &router{problem: p, worth: worth, prices: prices, legs: map[goal]*legs{}}
	if prices == nil {
		r.prices = make([]float64, len(p.resources))
	}
	for arc, seconds := range p.seconds {
		r.costs = append(r.costs, worth*seconds+r.prices[arc])
	}
	if !p.isSmall() {
		r.saving = 0.02
	}
	return r
}

// isSmall is true where every label can be kept, so that the router is exact.
func (p *problem) isSmall() bool { return len(p.Arcs) <= 3000 }

func (r *router) legsTo(g goal) *legs {
	if l := r.legs[g]; l != nil {
		return l
	}
	var ends []end
	for id := range sim.ShelterID(len(r.Shelters)) {
		if g.station == none && (g.shelter == none || g.shelter == id) && r.resources[r.roomOf(id)].limit > 0 {
			ends = append(ends, end{r.Shelters[id], id, r.prices[r.gateOf(id)] + r.prices[r.roomOf(id)]})
		}
	}
	if g.station != none {
		ends = []end{{r.Stations[g.station], none, 0}}
	}
	k := &kind{}
	if g.kind != none {
		k = &r.kinds[g.kind]
	}
	reach := k.capacity
	if g.use == firstLeg {
		reach = k.fullest
	}
	r.legs[g] = r.newLegs(k, reach+rounding*k.capacity, ends, g.use == bounding)
	return r.legs[g]
}

// cheapest returns a class's best route and its cost for each vehicle, or nil if it has none.
func (r *router) cheapest(c *class, mostStops int, mustStop bool) (*route, float64) {
	return r.cheapestAs(c, &r.kinds[c.kind], mostStops, mustStop)
}

// cheapestAs takes the class's kind with fewer ports.
func (r *router) cheapestAs(c *class, k *kind, mostStops int, mustStop bool) (*route, float64) {
	r.class, r.kind, r.mustStop, r.cost, r.best, r.seen = c, k, mustStop, never, r.best[:0], r.seen[:0]
	r.onward(c.starts, c.node, arrival{level: c.level, stops: mostStops})
	if len(r.best) == 0 {
		return nil, never
	}
	found := &route{shelter: r.best[len(r.best)-1].shelter}
	for _, s := range r.best {
		if found.seconds += s.stays - s.behind; s.port != nil {
			found.stops = append(found.stops, stop{s.port.station, len(found.arcs), s.stays})
		}
		found.arcs = s.legs.appendArcs(found.arcs, s.label)
	}
	for _, arc := range found.arcs {
		found.seconds += r.seconds[arc]
	}
	return found, r.cost
}

// onward tries every way on from the home or a station. The arrival's stops are those that it may still make.
func (r *router) onward(starts []start, node roads.NodeID, at arrival) {
	leg := anyLeg
	if at.port == nil {
		leg = firstLeg
	}
	if direct, rest, joules := r.direct(starts, node, r.class.wants); at.cost+rest+r.leastAt(at.port) < r.cost && (!r.mustStop || at.port != nil) {
		finish := func(cost, _ float64) { r.cost, r.best = cost, append(r.best[:0], r.trail...) }
		before := r.cost
		// The cheapest way, if it is in range, is the best unless its energy lengthens the stop.
		if r.try(direct, rest, joules, at, finish); r.cost == before && r.kind.joules != nil || at.port != nil && !at.port.isSession {
			r.drive(r.legsTo(goal{r.class.kind, none, r.class.wants, leg}), starts, node, at, finish)
		}
	}
	if at.stops == 0 || len(r.kind.ports) == 0 {
		return
	}
	rest := never
	r.eachLeg(r.legsTo(goal{none, none, r.class.wants, bounding}), starts, node, func(_ step, cost, _ float64) { rest = min(rest, cost) })
	for i := range r.kind.ports {
		p := &r.kind.ports[i]
		if at.cost+rest+r.leastAt(at.port)+r.leastAt(p) >= r.cost {
			continue
		}
		station := r.Stations[p.station]
		r.drive(r.legsTo(goal{r.class.kind, p.station, none, leg}), starts, node, at, func(cost, level float64) {
			next := arrival{p, at.stops - 1, level, cost}
			if !slices.ContainsFunc(r.seen, func(a arrival) bool {
				return a.port == p && a.stops >= next.stops && a.level >= level && a.cost <= cost
			}) {
				r.seen = append(r.seen, next)
				r.onward(r.startsAt(station, r.kind), station, next)
			}
		})
	}
}

// leastAt is the cost of the shortest stop at a port, which may be nil.
func (r *router) leastAt(p *port) float64 {
	if p == nil {
		return 0
	}
	return r.costAt(p, p.seconds)
}

func (r *router) costAt(p *port, seconds float64) float64 {
	return max(seconds, 1e-9) * (r.worth + r.prices[r.portsOf(p.station)])
}

// direct returns the cheapest leg to a shelter, whatever its energy. Its cost is never if there is none.
func (r *router) direct(starts []start, node roads.NodeID, wants sim.ShelterID) (best step, cost, joules float64) {
	cost = never
	r.eachLeg(r.legsTo(goal{none, none, wants, anyLeg}), starts, node, func(s step, own, lessBehind float64) {
		if own < cost {
			best, cost, joules = s, own, lessBehind
		}
	})
	for i := best.label; cost < never && i != none && r.kind.joules != nil; i = best.legs.labels[i].next {
		joules += r.kind.joules[best.legs.labels[i].arc]
	}
	return best, cost, joules
}

func (r *router) drive(l *legs, starts []start, node roads.NodeID, at arrival, visit func(cost, level float64)) {
	r.eachLeg(l, starts, node, func(s step, cost, joules float64) { r.try(s, cost, joules, at, visit) })
}

// try makes the stop at which a vehicle stands. If it can then afford a leg, it visits that leg's end with the trail up to there.
func (r *router) try(s step, cost, joules float64, at arrival, visit func(cost, level float64)) {
	level := at.level
	if s.port = at.port; at.port != nil {
		s.stays, level = r.kind.stop(at.port, level, joules)
		cost += r.costAt(at.port, s.stays)
	}
	if cost += at.cost; cost < r.cost && joules <= level+rounding*r.kind.capacity {
		r.trail = append(r.trail, s)
		visit(cost, level-joules)
		r.trail = r.trail[:len(r.trail)-1]
	}
}

// rounding is the share of a tank that sums in single precision may be out by.
const rounding = 1e-8

func (r *router) eachLeg(l *legs, starts []start, node roads.NodeID, visit func(s step, cost, joules float64)) {
	for _, e := range l.ends {
		if e.node == node {
			if visit(step{legs: l, label: none, shelter: e.shelter}, e.cost, 0); e.shelter == none {
				return
			}
		}
	}
	for _, s := range starts {
		behind, spared := r.seconds[s.arc]-s.seconds, 0.0
		if r.kind.joules != nil {
			spared = r.kind.joules[s.arc] - s.joules
		}
		for i := l.first[s.arc]; i != none; i = l.labels[i].sibling {
			way := &l.labels[i]
			visit(step{legs: l, label: i, shelter: way.shelter, behind: behind}, way.cost-r.worth*behind, way.joules-spared)
		}
	}
}
