package allocation

import (
	"math"
	"slices"
)

// transport places as many vehicles as it can, in the least total time, on the open shelters that are within a limit of seconds.
// It adds one origin at a time along shortest paths, which keeps the whole optimal. With few shelters, a path is a short
// chain of them, in which each hands some origin's vehicles on to the next.
func (p *Problem) transport(open []bool, limit float64) Solution {
	shelters := len(p.Capacity)
	t := transporter{Problem: p, open: open, limit: limit, room: append(slices.Clone(p.Capacity), math.MaxInt)}
	for _, times := range p.Seconds {
		for _, seconds := range times {
			if !math.IsInf(seconds, 1) {
				t.leftBehind = max(t.leftBehind, (seconds+1)*float64(shelters+1))
			}
		}
	}
	cells := make([]int, len(p.Demand)*(shelters+1))
	for origin, vehicles := range p.Demand {
		t.sent = append(t.sent, cells[origin*(shelters+1):][:shelters+1])
		for vehicles > 0 {
			vehicles -= t.place(origin, vehicles)
		}
	}
	return t.solution()
}

// transporter has one more shelter than the problem, for those left behind. It costs more than any chain of real ones.
type transporter struct {
	*Problem
	open              []bool
	limit, leftBehind float64
	room              []int
	sent              [][]int
}

func (t *transporter) cost(origin, shelter int) float64 {
	switch {
	case shelter == len(t.Capacity):
		return t.leftBehind
	case !t.open[shelter] || t.Seconds[origin][shelter] > t.limit:
		return math.Inf(1)
	}
	return t.Seconds[origin][shelter]
}

// link is the cheapest way found to put one more vehicle into a shelter: an origin's, taken from another shelter or from home.
type link struct {
	cost         float64
	origin, from int
}

const home = -1

// place sends some of an origin's vehicles, and returns how many.
func (t *transporter) place(origin, vehicles int) int {
	best := 0
	for shelter := range t.room {
		if t.cost(origin, shelter) < t.cost(origin, best) {
			best = shelter
		}
	}
	// No chain gains anything by ending in a shelter with room, so the nearest is best while it has any.
	if t.room[best] > 0 {
		vehicles = min(vehicles, t.room[best])
		t.sent[origin][best], t.room[best] = t.sent[origin][best]+vehicles, t.room[best]-vehicles
		return vehicles
	}
	links := t.chains(origin)
	best = len(t.Capacity)
	for shelter, l := range links {
		if t.room[shelter] > 0 && l.cost < links[best].cost {
			best = shelter
		}
	}
	vehicles = min(vehicles, t.room[best])
	for l := links[best]; l.from != home; l = links[l.from] {
		vehicles = min(vehicles, t.sent[l.origin][l.from])
	}
	t.room[best] -= vehicles
	for shelter := best; shelter != home; shelter = links[shelter].from {
		l := links[shelter]
		if t.sent[l.origin][shelter] += vehicles; l.from != home {
			t.sent[l.origin][l.from] -= vehicles
		}
	}
	return vehicles
}

// chains is Bellman and Ford's search over the shelters. Only a full one need hand vehicles on.
func (t *transporter) chains(origin int) []link {
	const rounding = 1e-7
	links := make([]link, len(t.room))
	var improved []int
	for shelter := range links {
		if links[shelter] = (link{t.cost(origin, shelter), origin, home}); t.room[shelter] == 0 {
			improved = append(improved, shelter)
		}
	}
	for ; len(improved) > 0; improved = improved[1:] {
		from := improved[0]
		for other, sent := range t.sent {
			for to := 0; to < len(links) && sent[from] > 0; to++ {
				if cost := links[from].cost - t.cost(other, from) + t.cost(other, to); cost < links[to].cost-rounding {
					if links[to] = (link{cost, other, from}); t.room[to] == 0 && !slices.Contains(improved[1:], to) {
						improved = append(improved, to)
					}
				}
			}
		}
	}
	return links
}

func (t *transporter) solution() Solution {
	s, shelters := Solution{}, len(t.Capacity)
	for origin, sent := range t.sent {
		s.Sent, s.Unplaced = append(s.Sent, sent[:shelters]), s.Unplaced+sent[shelters]
		for shelter, vehicles := range sent[:shelters] {
			if vehicles > 0 {
				s.Total, s.Longest = s.Total+float64(vehicles)*t.Seconds[origin][shelter], max(s.Longest, t.Seconds[origin][shelter])
			}
		}
	}
	return s
}
