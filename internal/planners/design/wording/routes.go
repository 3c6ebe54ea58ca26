// Package wording turns the flows of a design into a plan's groups, with whole vehicles, routes and timetables.
package wording

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/mincost"
)

// route is all the flow from one source along some links.
type route struct {
	source, shelter int
	links           []int
	time            float64   // with no traffic
	leaving         []float64 // by period
	vehicles        int       // once it has been rounded
}

// tracer takes flows apart. Vehicles leave each link in the order in which they entered it.
type tracer struct {
	p           *ctm.Problem
	arrive      [][]float64
	passing     [][][]passage // by link and period of entry
	out, refuge [][]int       // by node: its links, and its shelters
}

type passage struct {
	exit     int
	vehicles float64
}

func newTracer(p *ctm.Problem, s *ctm.Solution) *tracer {
	r := &tracer{p: p, passing: make([][][]passage, len(p.Links)), out: make([][]int, p.Nodes), refuge: make([][]int, p.Nodes)}
	for d, shelter := range p.Shelters {
		r.arrive, r.refuge[shelter.Node] = append(r.arrive, slices.Clone(s.Arrive[d])), append(r.refuge[shelter.Node], d)
	}
	for e, l := range p.Links {
		r.out[l.From], r.passing[e] = append(r.out[l.From], e), make([][]passage, p.Periods)
		leaving, exit := slices.Clone(s.Exit[e]), 0
		for t, entering := range s.Enter[e] {
			for entering > ctm.Trace && exit < p.Periods {
				part := min(entering, leaving[exit])
				if entering, leaving[exit] = entering-part, leaving[exit]-part; part > ctm.Trace {
					r.passing[e][t] = append(r.passing[e][t], passage{exit, part})
				}
				if leaving[exit] <= ctm.Trace {
					exit++
				}
			}
		}
	}
	return r
}

// trace takes as many as it can of some vehicles along one way from a node. The shelter is None if only rounding was left there.
func (r *tracer) trace(node, t int, most float64) (links []int, shelter int, vehicles float64) {
	var used []*float64
	nodes := []int{node}
	for shelter = ctm.None; shelter == ctm.None; {
		if i := slices.IndexFunc(r.refuge[node], func(d int) bool { return r.arrive[d][t] > ctm.Trace }); i >= 0 {
			shelter = r.refuge[node][i]
			used = append(used, &r.arrive[shelter][t])
			break
		}
		e, next := r.onward(node, t, used)
		if next == nil {
			break
		}
		used, node, t = append(used, &next.vehicles), r.p.Links[e].To, next.exit
		// A solver may send vehicles round a block in place of waiting.
		if again := slices.Index(nodes, node); again >= 0 {
			links, nodes = links[:again], nodes[:again+1]
		} else {
			links, nodes = append(links, e), append(nodes, node)
		}
	}
	for _, left := range used {
		most = min(most, *left)
	}
	for _, left := range used {
		*left -= most
	}
	return links, shelter, most
}

// onward picks the link with the most vehicles, so that few routes are needed.
func (r *tracer) onward(node, t int, used []*float64) (link int, best *passage) {
	for _, e := range r.out[node] {
		for i := range r.passing[e][t] {
			next := &r.passing[e][t][i]
			if next.vehicles > ctm.Trace && (best == nil || next.vehicles > best.vehicles) && !slices.Contains(used, &next.vehicles) {
				link, best = e, next
			}
		}
	}
	return link, best
}

// routesOf lists them by source.
func routesOf(p *ctm.Problem, s *ctm.Solution) (routes []*route) {
	r := newTracer(p, s)
	for i, source := range p.Sources {
		known := map[string]*route{}
		for t, leaving := range s.Leave[i] {
			for leaving > ctm.Trace {
				links, shelter, vehicles := r.trace(source.Node, t, leaving)
				if leaving -= vehicles; shelter == ctm.None {
					continue
				}
				key := fmt.Sprint(shelter, links)
				if known[key] == nil {
					known[key] = &route{source: i, shelter: shelter, links: links, leaving: make([]float64, p.Periods)}
					routes = append(routes, known[key])
					for _, e := range links {
						known[key].time += p.Links[e].Time
					}
				}
				known[key].leaving[t] += vehicles
			}
		}
	}
	round(p, routes)
	return slices.DeleteFunc(routes, func(r *route) bool { return r.vehicles == 0 })
}

// round gives each route the whole number just below or above its flow. That is a flow problem too,
// since each source must keep its total and no shelter may overflow.
func round(p *ctm.Problem, routes []*route) {
	const slack, scale = 1e-3, 1000
	net := mincost.New()
	sources, shelters := net.AddNodes(len(p.Sources)), net.AddNodes(len(p.Shelters))
	from, to, up := make([]float64, len(p.Sources)), make([]float64, len(p.Shelters)), make([]mincost.Arc, len(routes))
	for i, r := range routes {
		whole, part := math.Modf(ctm.Sum(r.leaving))
		r.vehicles, from[r.source], to[r.shelter] = int(whole), from[r.source]+part, to[r.shelter]+part
		up[i] = net.AddArc(sources+mincost.Node(r.source), shelters+mincost.Node(r.shelter), 1, int64(scale*(1-part)))
	}
	for i, parts := range from {
		net.Supply(sources+mincost.Node(i), int64(parts+slack))
	}
	for d, parts := range to {
		if least := int64(parts + slack); least > 0 {
			net.AddArc(shelters+mincost.Node(d), mincost.Sink, least, 0)
		}
		if math.Ceil(parts-slack) > math.Floor(parts+slack) {
			net.AddArc(shelters+mincost.Node(d), mincost.Sink, 1, scale*int64(len(routes)))
		}
	}
	net.Solve(context.Background())
	for i, r := range routes {
		r.vehicles += int(net.Flow(up[i]))
	}
}

// departure is one vehicle's, in periods.
type departure struct {
	route *route
	time  float64
}

// departuresOf spreads each route's vehicles evenly over its flow, and lists them all in order.
func departuresOf(routes []*route) (all []departure) {
	for _, r := range routes {
		each, t, before := ctm.Sum(r.leaving)/float64(r.vehicles), 0, 0.0
		for k := range r.vehicles {
			place := (float64(k) + 0.5) * each
			for ; before+r.leaving[t] < place; t++ {
				before += r.leaving[t]
			}
			all = append(all, departure{r, float64(t) + max(place-before-each/2, 0)/r.leaving[t]})
		}
	}
	slices.SortStableFunc(all, func(a, b departure) int { return cmp.Compare(a.time, b.time) })
	return all
}
