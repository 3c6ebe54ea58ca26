package zones

import (
	"cmp"
	"slices"
)

// pulse is Lozano and Medaglia's depth-first search, pruned by bounds and by feasibility. It does without their pruning by
// dominance, which can lose the best path where no node may be passed twice, and with it the proof.
type pulse struct {
	*subproblem
	trail trail
	path  []int32
	limit float64 // the reduced cost that a column must be below
	// keepsAll lists every column below the limit, and not only ever better ones.
	keepsAll bool
	found    []priced
	visits   int // that are left
}

type priced struct {
	*column
	reduced float64
}

// branch is an arc that a pulse may take, and the least reduced cost that it leads to.
type branch struct {
	arc   int32
	bound float64
}

func (p *pulse) offer(path []int32, d departures) {
	c := p.newColumn(p.zone, path, d)
	if reduced := p.reduced(c); reduced < p.limit && p.keepsAll {
		p.found = append(p.found, priced{c, reduced})
	} else if reduced < p.limit {
		p.found, p.limit = append(p.found[:0], priced{c, reduced}), reduced-1e-9
	}
}

// branchOut takes each of some arcs that may yet lead to a column, most promising first.
func (p *pulse) branchOut(arcs []int32, bound func(id int32) float64, take func(id int32)) {
	branches := make([]branch, 0, 8)
	for _, id := range arcs {
		if p.trail.admits(id) {
			branches = append(branches, branch{id, bound(id)})
		}
	}
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(a.bound, b.bound) })
	for _, b := range branches {
		if !(b.bound < p.limit) {
			return
		} else if p.visits--; p.visits < 0 {
			return
		}
		p.path = append(p.path, b.arc)
		p.trail.mark(b.arc, true)
		take(b.arc)
		p.trail.mark(b.arc, false)
		p.path = p.path[:len(p.path)-1]
	}
}

// forward goes on from the end of the path, which has taken some ticks and cost so much besides what the fire adds.
func (p *pulse) forward(d *departures, choices []int32, ticks int, cost, risk float64) {
	period := d.start + ticks/p.perPeriod
	onward, entering := p.at(p.onward, period), p.at(p.entering, period)
	p.branchOut(choices, func(id int32) float64 { return cost + risk + onward[id] }, func(id int32) {
		a, risk := &p.arcs[id], risk
		if a.shelter != none {
			p.offer(slices.Clone(p.path), *d)
			return
		} else if p.fire != nil && (p.fire.closed[a.road] != nil || p.fire.near[a.road] != nil) {
			risk = p.riskOn(p.zone, p.path).cost(d)
		}
		p.forward(d, a.next, ticks+a.ticks, cost+entering[id], risk)
	})
}

// backward goes on from the start of the path, which is entered at some tick of the clock, toward the zone.
func (p *pulse) backward(choices []int32, tick int, cost float64) {
	periodOf := func(id int32) int { return (tick - p.arcs[id].ticks) / p.perPeriod }
	p.branchOut(choices, func(id int32) float64 {
		if tick-p.arcs[id].ticks < p.first*p.perPeriod {
			return p.limit
		}
		return cost + p.at(p.entering, periodOf(id))[id] + p.at(p.behind, periodOf(id))[id]
	}, func(id int32) {
		if start := periodOf(id); slices.Contains(p.zone.starts, id) && start <= p.last {
			path := slices.Clone(p.path)
			slices.Reverse(path)
			p.offer(path, p.departuresOf(p.zone, p.shape.rate, start))
		}
		p.backward(p.before[id], tick-p.arcs[id].ticks, cost+p.at(p.entering, periodOf(id))[id])
	})
}
