package zones

import (
	"context"
	"math"
	"slices"
)

// flowBound is a number of periods in fewer than which no plan gets some vehicles out: that of a flow over time whose
// zones may split, pause and part. It ignores the fire, turn bans and drivers' own shelters, each of which can only add time.
// It is found below a number of periods that is known to be enough.
func (p *problem) flowBound(ctx context.Context, vehicles float64, enough int) (periods int, isFound bool) {
	tooFew := p.lastStraggler(vehicles) - 1
	if enough-tooFew <= 1 {
		return enough, true
	}
	e := newExpansion(p, enough)
	// Flows that fit a short time fit a longer, so each trial goes on from the longest that has failed.
	failed := e.flows
	for enough-tooFew > 1 && ctx.Err() == nil {
		trial, f := (tooFew+enough)/2, failed.clone()
		if failed == e.flows && len(p.zones[0].ready) > 0 {
			trial = tooFew + 1 // where drivers are slow to be ready, the last of them usually decides
		}
		e.open(f, trial)
		if f.maximize(ctx); f.value >= vehicles*(1-1e-7) {
			enough = trial
		} else {
			tooFew, failed = trial, f
		}
	}
	return enough, ctx.Err() == nil
}

// lastStraggler is the periods until the last driver to be ready could arrive, if all must.
func (p *problem) lastStraggler(vehicles float64) (periods int) {
	for _, z := range p.zones {
		least := unreached
		for _, id := range z.starts {
			least = min(least, z.toGo[id])
		}
		vehicles, periods = vehicles-z.vehicles, max(periods, z.earliest+len(z.ready)+1+least/p.perPeriod)
	}
	if vehicles < 0 {
		return 1
	}
	return periods
}

// expansion is the map over time. On a large map a layer stands for several periods. Times are then rounded down and vehicles
// may wait at nodes, so that every plan is still a flow.
type expansion struct {
	*problem
	flows         *flowNetwork
	first, stride int // the period at which the layers begin, and the periods in each
	layers        int
	passages      []passage
}

// passage is an edge that stands for entering a road in some periods.
type passage struct {
	edge     int32
	during   span
	toGo     int // periods, at least, from there to a shelter
	capacity float64
}

func newExpansion(p *problem, periods int) *expansion {
	const mostEdges = 250_000
	e := &expansion{problem: p, first: periods}
	var starts []int32
	for _, z := range p.zones {
		starts, e.first = append(starts, z.starts...), min(e.first, z.earliest)
	}
	since, toGo := p.ticksFrom(starts), p.ticksTo(p.gatesFor(none))
	var useful []int32
	for id := range int32(len(p.arcs)) {
		if since[id] != unreached && toGo[id] != unreached {
			useful = append(useful, id)
		}
	}
	e.stride = 1 + len(useful)*(periods-e.first)/mostEdges
	e.layers = (periods-e.first)/e.stride + 1
	e.flows = newFlowNetwork()
	nodes := map[int32]int32{} // the first of each node's layers
	nodeOf := func(node int32) int32 {
		if _, known := nodes[node]; !known {
			nodes[node] = e.addChain()
		}
		return nodes[node]
	}
	for _, id := range useful {
		a, heads := &p.arcs[id], []int32{}
		for _, next := range a.next {
			if toGo[next] != unreached && !slices.Contains(heads, nodeOf(p.arcs[next].from)) {
				heads = append(heads, nodeOf(p.arcs[next].from))
			}
		}
		e.addArc(a, nodeOf(a.from), heads, e.first+since[id]/p.perPeriod, toGo[id]/p.perPeriod)
	}
	for _, z := range p.zones {
		if len(z.starts) > 0 {
			e.addSupply(z, nodeOf(p.arcs[z.starts[0]].from))
		}
	}
	return e
}

// addChain adds a node for each layer, at which vehicles may wait.
func (e *expansion) addChain() int32 {
	first := e.flows.addNodes(e.layers)
	for layer := range int32(e.layers - 1) {
		e.flows.addEdge(first+layer, first+layer+1, math.Inf(1))
	}
	return first
}

func (e *expansion) addArc(a *arc, tail int32, heads []int32, opens, toGo int) {
	var head int32
	step := a.ticks / e.perPeriod / e.stride
	switch {
	case a.shelter != none:
		head = e.flows.addNodes(1)
		e.flows.addEdge(head, sink, float64(e.room[a.shelter]))
	case len(heads) == 1:
		head = heads[0]
	default:
		head = e.flows.addNodes(e.layers)
		for _, onward := range heads {
			for layer := range int32(e.layers) {
				e.flows.addEdge(head+layer, onward+layer, math.Inf(1))
			}
		}
	}
	for layer := 0; layer+step < e.layers; layer++ {
		to, from := head, e.first+layer*e.stride
		if a.shelter == none {
			to += int32(layer + step)
		}
		edge := e.flows.addEdge(tail+int32(layer), to, 0)
		e.passages = append(e.passages, passage{edge, span{max(from, opens), from + e.stride}, toGo, min(e.roads[a.road].widest(), math.MaxInt32)})
	}
}

func (e *expansion) addSupply(z *zone, home int32) {
	supplied := 0.0
	for layer := range e.layers {
		if last := e.first + (layer+1)*e.stride - 1; last >= z.earliest && z.readyBy(last) > supplied {
			e.flows.addEdge(source, home+int32(layer), z.readyBy(last)-supplied)
			supplied = z.readyBy(last)
		}
	}
}

// open gives each passage the capacity of those of its periods from which a shelter can be reached in time.
func (e *expansion) open(f *flowNetwork, periods int) {
	for _, p := range e.passages {
		f.widen(p.edge, p.capacity*float64(max(min(p.during.until, periods-p.toGo)-p.during.from, 0)))
	}
}
