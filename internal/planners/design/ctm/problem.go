// Package ctm states the problem of Moreno, Bélanger, Cherkesly and Rancourt, "Evacuation network design and planning
// under traffic congestion", and writes it as programmes. Numbers in brackets are the paper's equations.
// Times and costs are in periods, and flows in vehicles a period.
package ctm

import "slices"

// None stands for no link.
const None = -1

// Traffic is how a design allows for congestion.
type Traffic uint8

// The cell transmission model, and the two models of appendix C, which have no time.
const (
	Cells Traffic = iota
	FreeFlow
	BPR
)

// Problem has every turn allowed at each node. A junction with bans is several nodes, joined by links that are turns.
type Problem struct {
	Nodes    int
	Links    []Link
	Sources  []Source
	Shelters []Shelter
	Periods  int     // in which vehicles move
	Hours    float64 // of a period
	Wave     float64 // δ, the speed of a backward wave over that of free traffic
	// MostShelters and MostWidened are K and E.
	MostShelters, MostWidened int
	// LeastOnLink and LeastInShelter are the vehicles below which neither may be used.
	LeastOnLink, LeastInShelter float64
	// Penalty, unless it is 0, is the cost of a vehicle that never leaves. Otherwise all must.
	Penalty float64
}

// Link is one direction of a road.
type Link struct {
	From, To int
	Reverse  int // or None
	// Cells may be 0 for a link that is short beside a period. It then has a capacity, and holds nothing.
	Cells int
	Time  float64 // that it counts for; in the paper, its cells
	Lanes int     // its own
	// Flow and Storage are Q and N of a cell, for 0 lanes and up to all that it can borrow. They are nil for a turn, which has no limit.
	Flow, Storage []float64
	Open          Series // the share of both that is left
	Weight        Series // of the time of those who enter
}

// Source is where vehicles start.
type Source struct {
	Node   int
	Ready  []float64 // by period, how many become so
	Weight Series    // of the time of those who are there; at least 1
}

// Shelter is a candidate. Its limits may be infinite.
type Shelter struct {
	Node           int
	Capacity, Gate float64 // in all, and in a period
	Closes         int     // the first period in which it takes nobody
}

// Series has a factor for each period. Nil stands for 1 throughout.
type Series []float64

// At holds the last factor beyond the end.
func (s Series) At(t int) float64 {
	if s == nil {
		return 1
	}
	return s[min(t, len(s)-1)]
}

// IsTurn is true of a link that is no road, and so no part of a design.
func (l *Link) IsTurn() bool { return l.Flow == nil }

// MostLanes includes those that it can borrow.
func (l *Link) MostLanes() int { return max(len(l.Flow)-1, 0) }

// Cost is that of a vehicle that enters in a period and is never held up.
func (l *Link) Cost(t int) float64 { return l.Time * l.Weight.At(t) }

// OpenThrough is the least share that a vehicle meets if it enters in a period and is never held up.
func (l *Link) OpenThrough(t int) float64 {
	if l.Open == nil {
		return 1
	}
	return slices.Min(l.Open[t:min(t+l.Cells+1, len(l.Open))])
}

// Steady is the most that can enter a link in every period, by (1h) and (1i).
func (p *Problem) Steady(l *Link, lanes int) float64 {
	if l.Cells == 0 {
		return l.Flow[lanes]
	}
	return min(l.Flow[lanes], l.Storage[lanes]*p.Wave/(1+p.Wave))
}

// Peak is the most that can enter an empty link in one period.
func (p *Problem) Peak(l *Link, lanes, t int) float64 {
	switch {
	case l.OpenThrough(t) == 0:
		return 0
	case l.Cells == 0:
		return l.Flow[lanes] * l.Open.At(t)
	}
	return min(l.Flow[lanes], l.Storage[lanes]*p.Wave) * l.Open.At(t)
}

// Vehicles is how many start at a source.
func (s *Source) Vehicles() float64 { return Sum(s.Ready) }

// Vehicles is how many there are.
func (p *Problem) Vehicles() (sum float64) {
	for i := range p.Sources {
		sum += p.Sources[i].Vehicles()
	}
	return sum
}

// Windows has, by node, the first period in which a vehicle can be there, and the last from which it can still reach a shelter.
func (p *Problem) Windows() (first, last []int) {
	first, last = slices.Repeat([]int{p.Periods}, p.Nodes), slices.Repeat([]int{-1}, p.Nodes)
	for _, s := range p.Sources {
		if t := slices.IndexFunc(s.Ready, func(count float64) bool { return count > 0 }); t >= 0 {
			first[s.Node] = min(first[s.Node], t)
		}
	}
	for _, s := range p.Shelters {
		last[s.Node] = max(last[s.Node], min(s.Closes, p.Periods)-1)
	}
	for changed := true; changed; {
		changed = false
		for _, l := range p.Links {
			if first[l.From]+l.Cells < first[l.To] {
				first[l.To], changed = first[l.From]+l.Cells, true
			}
			if last[l.To]-l.Cells > last[l.From] {
				last[l.From], changed = last[l.To]-l.Cells, true
			}
		}
	}
	return first, last
}

// Sum adds up.
func Sum(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}
