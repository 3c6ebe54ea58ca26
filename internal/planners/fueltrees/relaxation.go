package fueltrees

import (
	"context"
	"slices"
)

// relaxation is the traffic at its best if flows could split, use roads both ways and never stop. No plan costs less.
type relaxation struct {
	bound  float64
	loads  []float64 // by arc: those whose tangents prove the bound
	prices []float64 // by arc: what one more vehicle would cost
}

// relax takes some steps of the Frank-Wolfe method, each of which proves a bound.
func (q *problem) relax(ctx context.Context, steps int) relaxation {
	r, loads := relaxation{prices: make([]float64, len(q.arcs))}, make([]float64, len(q.arcs))
	for step := 0; ; step++ {
		bound := 0.0
		for id := range q.arcs {
			cost := &q.arcs[id].cost
			r.prices[id] = cost.slope(loads[id])
			bound += cost.at(loads[id]) - r.prices[id]*loads[id]
		}
		if step == steps || step > 0 && ctx.Err() != nil {
			return r
		}
		target := q.allOrNothing(r.prices)
		for id, load := range target {
			bound += r.prices[id] * load
		}
		if step == 0 || bound > r.bound {
			r.bound, r.loads = bound, slices.Clone(loads)
		}
		share := 1.0
		if step > 0 {
			share = q.bestShare(loads, target)
		}
		for id := range loads {
			loads[id] += share * (target[id] - loads[id])
		}
	}
}

func (q *problem) allOrNothing(prices []float64) []float64 {
	loads := make([]float64, len(q.arcs))
	for index := range q.kinds {
		w := q.waysTo(&q.kinds[index], q.gates, prices)
		for i := range q.parties {
			if p := &q.parties[i]; p.kind == int32(index) {
				for id, _ := q.start(w, p); id != none; id = w.then[id] {
					loads[id] += p.flow
				}
			}
		}
	}
	return loads
}

// bestShare is how far to go from some loads toward others.
func (q *problem) bestShare(loads, target []float64) float64 {
	low, high := 0.0, 1.0
	for range 16 {
		share, slope := (low+high)/2, 0.0
		for id, load := range loads {
			if change := target[id] - load; change != 0 {
				slope += change * q.arcs[id].cost.slope(load+share*change)
			}
		}
		if slope > 0 {
			high = share
		} else {
			low = share
		}
	}
	return (low + high) / 2
}

// mostOn is a load that no plan within some cost exceeds on an arc: what its curve rises above its tangent comes on top of the bound.
func (q *problem) mostOn(r *relaxation, id int, cost, vehicles float64) float64 {
	c, from := &q.arcs[id].cost, r.loads[id]
	low, high := from, vehicles
	for range 30 {
		if load := (low + high) / 2; r.bound+c.at(load)-c.at(from)-c.slope(from)*(load-from) > cost*(1+1e-6) {
			high = load
		} else {
			low = load
		}
	}
	return max(high, from)
}
