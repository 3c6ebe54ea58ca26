package zones

import (
	"math"
	"slices"
)

// schedule is a plan in the making. A zone's path and its timing are put in and taken out separately.
type schedule struct {
	*problem
	chosen []*column // by zone; nil for one that is left out

	load    [][]float64 // by road and period
	sent    []float64   // by road: the vehicles whose paths use it
	way     []int32     // by node: the arc by which paths leave it, if any pass
	passing []int32     // by node
	taken   []int       // by shelter

	yielding int32     // a search for paths may overrule the way from a node that no more than these pass
	left     []float64 // for roomOn
	work     int       // steps so far, as a measure of effort that is the same on every machine
}

func (p *problem) newSchedule() *schedule {
	return &schedule{
		problem: p, chosen: make([]*column, len(p.zones)), load: make([][]float64, len(p.roads)), sent: make([]float64, len(p.roads)),
		way: make([]int32, p.nodes), passing: make([]int32, p.nodes), taken: make([]int, len(p.room)),
	}
}

func (p *problem) scheduleOf(columns []*column) *schedule {
	s := p.newSchedule()
	for _, c := range columns {
		s.add(c)
	}
	return s
}

func (p *problem) valueOf(columns []*column) (sum float64) {
	for i, c := range columns {
		if c == nil {
			sum += p.zones[i].leftOut()
		} else {
			sum += c.cost
		}
	}
	return sum
}

func (s *schedule) add(c *column) {
	if c != nil {
		s.claim(c, 1)
		s.flow(c, 1)
		s.chosen[c.zone.index] = c
	}
}

func (s *schedule) remove(zone int) {
	if c := s.chosen[zone]; c != nil {
		s.claim(c, -1)
		s.flow(c, -1)
		s.chosen[zone] = nil
	}
}

func (s *schedule) claim(c *column, sign int) {
	for _, id := range c.path {
		a := &s.arcs[id]
		s.way[a.from], s.passing[a.from] = id, s.passing[a.from]+int32(sign)
		s.sent[a.road] += float64(sign) * c.zone.vehicles
	}
	s.taken[s.shelterOf(c.path)] += sign * len(c.zone.Ready)
}

func (s *schedule) flow(c *column, sign float64) {
	s.visit(c.path, func(road int32, after int) {
		row, from := s.load[road], c.start+after
		if lack := from + len(c.load) - len(row); lack > 0 {
			row = append(row, make([]float64, lack)...)
		}
		window := row[from:][:len(c.load)]
		for i, load := range c.load {
			window[i] += sign * load
		}
		for len(row) > 0 && row[len(row)-1] < tiny {
			row = row[:len(row)-1]
		}
		s.load[road], s.work = row, s.work+len(c.load)+20
	})
}

// isBound reports whether convergence leaves a path that comes to a node no choice.
func (s *schedule) isBound(node int32) bool { return s.convergent && s.passing[node] > s.yielding }

// capacityOf counts the opposite lanes unless some path needs them.
func (s *schedule) capacityOf(id int32) float64 {
	if r := &s.roads[id]; r.lanes == 0 || s.sent[r.opposite] > 0 {
		return r.capacity
	}
	return s.roads[id].widest()
}

func (s *schedule) peakOn(road int32) (peak float64) {
	for _, load := range s.load[road] {
		peak = max(peak, load)
	}
	return peak
}

// isWidened reports whether a road carries more than it could without the opposite lanes.
func (s *schedule) isWidened(road int32) bool {
	return road != none && s.roads[road].lanes > 0 && s.sent[road] > 0 && s.peakOn(road) > s.roads[road].capacity+tiny
}

// isOpen is false of a road whose lanes run the other way.
func (s *schedule) isOpen(road int32) bool { return !s.isWidened(s.roads[road].opposite) }

func (s *schedule) hasPlaces(z *zone, path []int32) bool {
	shelter := s.shelterOf(path)
	return z.accepts(shelter) && s.taken[shelter]+len(z.Ready) <= s.room[shelter]
}

// room is how many more may set off along a path in each period from a first, and then for ever.
type room struct {
	first int
	left  []float64
	least float64
}

func (r *room) at(period int) float64 {
	if i := period - r.first; i < len(r.left) {
		return r.left[i]
	}
	return r.least
}

// roomOn is valid until the next call.
func (s *schedule) roomOn(path []int32, first int) room {
	r, length := room{first: first, least: math.Inf(1)}, 0
	s.visit(path, func(road int32, after int) {
		r.least, length = min(r.least, s.capacityOf(road)), max(length, len(s.load[road])-first-after)
	})
	s.left = slices.Grow(s.left[:0], length)[:length]
	for i := range s.left {
		s.left[i] = r.least
	}
	s.visit(path, func(road int32, after int) {
		row, capacity := s.load[road][min(first+after, len(s.load[road])):], s.capacityOf(road)
		left := s.left[:len(row)]
		for i, load := range row {
			if capacity-load < left[i] {
				left[i] = capacity - load
			}
		}
		s.work += len(row) + 20
	})
	r.left = s.left
	return r
}
