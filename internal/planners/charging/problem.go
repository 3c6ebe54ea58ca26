package charging

import (
	"math"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

const none = network.None

var never = math.Inf(1)

// problem is the choice of one route for each class, within the limits of some resources.
type problem struct {
	*roads.Graph
	before     [][]roads.ArcID // by arc: those that it may follow
	seconds    []float64       // by arc
	hasStation []bool          // by node
	kinds      []kind          // by vehicle type
	classes    []class
	// resources are the arcs, then the stations' ports, the shelters' gates and the shelters' room.
	resources []resource
	objective Objective
	theta     float64
	scratch
}

// resource limits the vehicles, or for ports the seconds, that routes may take in all.
type resource struct {
	limit float64
	pace  float64 // how much of it a queue gets a second; 0 where waiting does not help
}

// kind is how a type uses and takes on energy.
type kind struct {
	joules, perMetre []float64 // by arc, margin included; nil for a type that never runs out
	capacity, floor  float64   // a driver fills up to the floor at least
	fullest          float64   // no class sets off with more
	ports            []port
}

// port is a station as one type finds it.
type port struct {
	station        int32
	seconds, watts float64 // the part of a stop that is fixed, and the speed of the rest
	isSession      bool
}

// stop returns how long a vehicle stays, and the level with which it leaves. Unless the session is fixed, it takes what the next leg needs.
func (k *kind) stop(p *port, level, need float64) (seconds, after float64) {
	if p.isSession {
		return p.seconds, min(level+p.watts*p.seconds, k.capacity)
	}
	after = max(level, min(need, k.capacity), k.floor)
	return p.seconds + (after-level)/p.watts, after
}

// class is vehicles that take one route.
type class struct {
	starts []start
	node   roads.NodeID // where they stand, if that is a node; or None
	kind   int32
	wants  sim.ShelterID // or None
	level  float64       // the joules that each has at least
	// flow is how many they are on average, and count how many the plan lists.
	flow, count float64
	weight      float64 // in the mean time
	// fewest is the stops that its shortest route needs. It may make one more.
	fewest int
}

// start is an arc on which a leg may begin, and the part of it that is left.
type start struct {
	arc             roads.ArcID
	seconds, joules float64
}

// route is legs that end at its stops and then at its shelter. A leg may be empty.
type route struct {
	arcs    []roads.ArcID
	stops   []stop
	shelter sim.ShelterID
	seconds float64
}

type stop struct {
	station int32
	after   int // so many arcs
	seconds float64
}

// on returns a problem on a graph, with no costs, limits or classes yet.
func on(g *roads.Graph) *problem {
	p := &problem{Graph: g, before: make([][]roads.ArcID, len(g.Arcs)), hasStation: make([]bool, len(g.Nodes))}
	p.last, p.leanest = make([]int32, len(g.Arcs)), make([]float64, len(g.Arcs))
	for id, arc := range g.Arcs {
		for _, next := range arc.Next {
			p.before[next] = append(p.before[next], roads.ArcID(id))
		}
	}
	for _, node := range g.Stations {
		if node != none {
			p.hasStation[node] = true
		}
	}
	return p
}

func (p *problem) portsOf(station int32) int { return len(p.Arcs) + int(station) }
func (p *problem) gateOf(shelter sim.ShelterID) int {
	return len(p.Arcs) + len(p.Stations) + int(shelter)
}
func (p *problem) roomOf(shelter sim.ShelterID) int { return p.gateOf(shelter) + len(p.Shelters) }

// eachUse visits what a class takes on a route.
func (p *problem) eachUse(c *class, r *route, visit func(resource int, amount float64)) {
	for _, arc := range r.arcs {
		visit(int(arc), c.flow)
	}
	for _, s := range r.stops {
		visit(p.portsOf(s.station), c.flow*s.seconds)
	}
	visit(p.gateOf(r.shelter), c.flow)
	visit(p.roomOf(r.shelter), c.count)
}

func (p *problem) loadsOf(routes []*route) []float64 {
	loads := make([]float64, len(p.resources))
	for m, r := range routes {
		p.eachUse(&p.classes[m], r, func(resource int, amount float64) { loads[resource] += amount })
	}
	return loads
}

// excess is the load beyond a limit, less what sums and single precision may have added.
func (r *resource) excess(load float64) float64 { return max(load-r.limit*(1+1e-7)-1e-9, 0) }

func (p *problem) fits(routes []*route) bool {
	for i, load := range p.loadsOf(routes) {
		if p.resources[i].excess(load) > 0 {
			return false
		}
	}
	return true
}

// times are the mean, the longest and the shortest of the classes' seconds.
type times struct{ mean, most, least float64 }

func (p *problem) timesOf(routes []*route) times {
	t := times{least: never}
	for m, r := range routes {
		t = times{t.mean + p.classes[m].weight*r.seconds, max(t.most, r.seconds), min(t.least, r.seconds)}
	}
	return t
}

// value is the objective, in seconds.
func (p *problem) value(t times) float64 {
	switch p.objective {
	case Worst:
		return t.most
	case Fair:
		return p.theta*t.mean + (1-p.theta)*max(t.most-t.mean, t.mean-t.least)
	}
	return t.mean
}

// isBetter lets the mean settle a tie, since most classes do not count toward the worst time.
func (p *problem) isBetter(a, b times) bool {
	const rounding = 1e-7
	gain := p.value(b) - p.value(a)
	return gain > rounding || gain > -rounding && a.mean < b.mean-rounding
}

// startsAt lists the ways on from a node.
func (p *problem) startsAt(node roads.NodeID, k *kind) (starts []start) {
	for _, arc := range p.Nodes[node].Out {
		starts = append(starts, p.startOn(arc, k, p.Arcs[arc].Start, 0))
	}
	return starts
}

// startOn begins at a position on an arc, with the energy of the home that lies some metres farther back.
func (p *problem) startOn(id roads.ArcID, k *kind, pos float32, behind float64) start {
	arc, s := &p.Arcs[id], start{arc: id, seconds: p.seconds[id]}
	if passed := pos - arc.Start; passed > 0 {
		s.seconds = max(s.seconds-float64(passed/p.Net.Links[arc.Link].Speed), 0)
	}
	if k.joules != nil {
		s.joules = max(k.joules[id]-k.perMetre[id]*(max(float64(pos)-behind, 0)-float64(arc.Start)), 0)
	}
	return s
}
