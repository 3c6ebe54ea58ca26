package zones

import (
	"cmp"
	"context"
	"slices"
)

// Visits that one start of a forward pulse may make, and all the backward pulses from one shelter.
const forwardVisits, backwardVisits = 200_000, 5_000

// eachShape prepares the subproblem for each shape of departures that could have a column below a limit.
func (q *subproblem) eachShape(ctx context.Context, limit float64, last int, search func()) {
	for rate := range q.zone.rates {
		steady := q.timetablesOf(q.zone, rate).steady.start
		for start := q.zone.earliest; start <= steady && ctx.Err() == nil; start++ {
			d := q.departuresOf(q.zone, rate, start)
			if q.atStart(&d)+q.leastOnRoads() >= limit {
				break
			} else if start < steady {
				q.prepare(d, start)
			} else {
				q.prepare(d, max(start, last))
			}
			search()
		}
	}
}

// pulseForward lists what pulses from each start find below a limit, and whether they all ran to their end.
func (q *subproblem) pulseForward(ctx context.Context, limit float64, keepsAll bool, most int) (found []priced, isComplete bool) {
	p, isComplete := pulse{subproblem: q, trail: q.newTrail(), keepsAll: keepsAll}, true
	for start := q.first; start <= q.last; start++ {
		d := q.departuresOf(q.zone, q.shape.rate, start)
		if q.atStart(&d)+q.leastOnRoads() >= limit {
			break
		}
		p.limit, p.found, p.visits = limit, nil, forwardVisits
		p.forward(&d, q.zone.starts, 0, q.atStart(&d), 0)
		if found, isComplete = append(found, p.found...), isComplete && p.visits >= 0; len(found) > most || keepsAll && !isComplete || ctx.Err() != nil {
			return found, false
		}
	}
	return found, isComplete
}

// pulseBackward finds the best column into each shelter, which the forward pulses miss when another shelter is better still.
func (q *subproblem) pulseBackward(limit float64) (found []priced) {
	q.prepareBackward()
	p := pulse{subproblem: q, trail: q.newTrail()}
	for _, gate := range q.gatesFor(q.zone.Wants) {
		p.limit, p.found, p.visits = limit, nil, backwardVisits
		for t := range q.behind {
			p.backward([]int32{gate}, (q.first+t+1)*q.perPeriod-1, 0)
		}
		found = append(found, p.found...)
	}
	return found
}

// price returns some of a zone's columns whose reduced cost is negative, the least such cost, and whether that is proven least.
func (p *prices) price(ctx context.Context, z *zone) (columns []*column, least float64, isComplete bool) {
	const mostEachWay = 4
	// After the last toll and the fire's last change, a later start only costs more.
	last, limit := p.until, -1e-7*max(p.earns[z.index], 1)
	if p.fire != nil {
		last = max(last, p.fire.last)
	}
	q, isComplete := p.newSubproblem(z), true
	var forward, backward []priced
	q.eachShape(ctx, limit, last, func() {
		found, isWhole := q.pulseForward(ctx, limit, false, unreached)
		if forward, isComplete = append(forward, found...), isComplete && isWhole; len(found) > 0 {
			backward = append(backward, q.pulseBackward(limit)...)
		}
	})
	for _, found := range [][]priced{forward, backward} {
		slices.SortStableFunc(found, func(a, b priced) int { return cmp.Compare(a.reduced, b.reduced) })
		for _, c := range found[:min(len(found), mostEachWay)] {
			columns, least = append(columns, c.column), min(least, c.reduced)
		}
	}
	return columns, least, isComplete && ctx.Err() == nil
}

// below lists every column whose reduced cost is under a limit, unless there are more than some number.
func (p *prices) below(ctx context.Context, limit float64, most int) (columns []*column, isComplete bool) {
	isComplete = true
	for _, z := range p.zones {
		q := p.newSubproblem(z)
		ctx, stop := context.WithCancel(ctx)
		q.eachShape(ctx, limit, unreached, func() {
			found, isWhole := q.pulseForward(ctx, limit, true, most-len(columns))
			for _, c := range found {
				columns = append(columns, c.column)
			}
			if !isWhole {
				stop()
			}
		})
		isComplete = ctx.Err() == nil
		if stop(); !isComplete {
			break
		}
	}
	return columns, isComplete
}
