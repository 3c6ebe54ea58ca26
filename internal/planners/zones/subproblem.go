package zones

import (
	"cmp"
	"math"
	"slices"
)

// subproblem is the search for one zone's columns at one rate, over starts whose departures have the same shape. It holds
// the bounds by which pulses are pruned: the cheapest ways through the map over time, which may pass a node twice.
type subproblem struct {
	*prices
	zone        *zone
	useful      []int32   // the arcs that it can take, nearest to a shelter first
	fixed       []float64 // by arc: what does not depend on the period
	shape       departures
	first, last int // starts
	// By period from the first start, and arc. The last layer holds for all that follow.
	entering, onward, behind [][]float64
}

func (p *prices) newSubproblem(z *zone) *subproblem {
	q := &subproblem{prices: p, zone: z, fixed: slices.Repeat([]float64{math.Inf(1)}, len(p.arcs))}
	since := p.ticksFrom(z.starts)
	for id := range int32(len(p.arcs)) {
		a := &p.arcs[id]
		if since[id] != unreached && z.toGo[id] != unreached && (a.shelter == none || len(z.Ready) <= p.room[a.shelter]) {
			q.useful, q.fixed[id] = append(q.useful, id), z.vehicles*float64(a.ticks)*p.tick/3600+p.feeOf(z, id)
		}
	}
	slices.SortStableFunc(q.useful, func(a, b int32) int { return cmp.Compare(z.toGo[a], z.toGo[b]) })
	return q
}

// atStart is the part of a reduced cost that no path changes.
func (q *subproblem) atStart(d *departures) float64 {
	return (d.wait*q.period+q.zone.vehicles*q.zone.Mean)/3600 + q.zone.atHome.cost(d) - q.earns[q.zone.index]
}

// leastOnRoads is the least that any path adds to that.
func (q *subproblem) leastOnRoads() float64 {
	least := math.Inf(1)
	for _, id := range q.zone.starts {
		least = min(least, q.zone.vehicles*float64(q.zone.toGo[id])*q.tick/3600)
	}
	return least
}

// layers reuses a table, and sets all of it to infinity.
func (q *subproblem) layers(table [][]float64) [][]float64 {
	count := max(q.until-q.first, 0) + 1
	table = slices.Grow(table[:0], count)[:count]
	for t := range table {
		if table[t] == nil {
			table[t] = make([]float64, len(q.arcs))
		}
		for id := range table[t] {
			table[t][id] = math.Inf(1)
		}
	}
	return table
}

func (q *subproblem) at(table [][]float64, period int) []float64 {
	return table[min(period-q.first, len(table)-1)]
}

// steps are the periods that an arc may take, which depend on the ticks left over before it.
func (q *subproblem) steps(id int32) (least, most int) {
	ticks := q.arcs[id].ticks
	return ticks / q.perPeriod, (ticks + q.perPeriod - 1) / q.perPeriod
}

// prepare works out what each arc costs in each period, the paper's (15) and (16), and the least from there to a shelter.
func (q *subproblem) prepare(shape departures, last int) {
	q.shape, q.first, q.last = shape, shape.start, last
	q.entering, q.onward = q.layers(q.entering), q.layers(q.onward)
	peak := slices.Max(shape.load)
	for t := len(q.onward) - 1; t >= 0; t-- {
		period, entering, onward := q.first+t, q.entering[t], q.onward[t]
		for _, id := range q.useful {
			a := &q.arcs[id]
			if peak <= q.roads[a.road].widest()+tiny {
				entering[id] = q.fixed[id] + q.tollOf(a.road, period, shape.load)
			}
			if a.shelter != none {
				entering[id] += lateCost * q.late(shape.flow, period)
				onward[id] = entering[id]
			}
		}
		for again := true; again; {
			changed, staysInLayer := false, t == len(q.onward)-1
			for _, id := range q.useful {
				least, most := q.steps(id)
				soon, late := q.at(q.onward, period+least), q.at(q.onward, period+most)
				for _, next := range q.arcs[id].next {
					if cost := entering[id] + min(soon[next], late[next]); cost < onward[id] {
						onward[id], changed = cost, true
					}
					staysInLayer = staysInLayer || least == 0
				}
			}
			again = changed && staysInLayer
		}
	}
}

// prepareBackward works out the least from home to the start of each arc.
func (q *subproblem) prepareBackward() {
	q.behind = q.layers(q.behind)
	for t, behind := range q.behind {
		if period := q.first + t; period <= q.last {
			d := q.departuresOf(q.zone, q.shape.rate, period)
			for _, id := range q.zone.starts {
				behind[id] = q.atStart(&d)
			}
		}
	}
	for t, behind := range q.behind {
		for again := true; again; {
			again = false
			for _, id := range slices.Backward(q.useful) {
				least, most := q.steps(id)
				for step := least; step <= most; step++ {
					later := q.at(q.behind, q.first+t+step)
					for _, next := range q.arcs[id].next {
						if cost := behind[id] + q.entering[t][id]; cost < later[next] {
							later[next], again = cost, again || step == 0 || t == len(q.behind)-1
						}
					}
				}
			}
		}
	}
}
