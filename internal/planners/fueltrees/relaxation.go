package fueltrees

import "context"

// relaxation is the traffic at its best if flows could split, use roads both ways and never stop. No plan costs less.
type relaxation struct {
	bound  float64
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
		r.bound = max(r.bound, bound)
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
