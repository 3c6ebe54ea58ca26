// Package allocation sends origins' vehicles to shelters: the capacitated p-median problem, blended with the p-center one.
package allocation

import (
	"math"
	"slices"
)

// Problem is equations 2.1 to 2.7 and 4.1 of Idoudi's thesis. Where not everyone can be placed, it places as many as it can.
type Problem struct {
	Demand   []int       // by origin
	Seconds  [][]float64 // by origin and shelter; infinite where there is no route
	Capacity []int
	MostOpen int // 0 for no limit
	// CenterWeight is the weight of the longest time. The mean time has the rest.
	CenterWeight float64
}

// Solution says how many go from each origin to each shelter.
type Solution struct {
	Sent           [][]int
	Unplaced       int
	Total, Longest float64 // seconds
	// GaveUp is true if there were too many sets of shelters to prove this one the best.
	GaveUp bool
}

// Objective is the weighted sum of a solution's longest and mean times.
func (p *Problem) Objective(s *Solution) float64 { return p.weigh(s.Longest, s.Total) }

func (p *Problem) weigh(longest, total float64) float64 {
	vehicles := 0
	for _, demand := range p.Demand {
		vehicles += demand
	}
	return p.CenterWeight*longest + (1-p.CenterWeight)*total/float64(max(vehicles, 1))
}

func (p *Problem) isBetter(a, b *Solution) bool {
	const rounding = 1e-9
	return a.Unplaced < b.Unplaced || a.Unplaced == b.Unplaced && p.Objective(a) < p.Objective(b)-rounding
}

// Solve branches on shelters. With those that are undecided all open, the problem bounds every choice among them.
func (p *Problem) Solve() Solution {
	const mostWork = 2e8 // cells of the table, summed over the branches
	best, work := Solution{Unplaced: math.MaxInt}, 0
	var branch func(open, kept []bool, keptCount int)
	branch = func(open, kept []bool, keptCount int) {
		if work += len(p.Demand) * len(open); work > mostWork && best.Sent != nil {
			best.GaveUp = true
			return
		}
		if keptCount == p.MostOpen && keptCount > 0 {
			open = kept
		}
		s := p.solveOpen(open)
		if !p.isBetter(&s, &best) {
			return
		}
		used, emptiest := s.emptiest(kept)
		if p.MostOpen == 0 || used <= p.MostOpen {
			best = s
			return
		}
		// Closing the emptiest first makes the first solution found a good one.
		without, with := slices.Clone(open), slices.Clone(kept)
		without[emptiest], with[emptiest] = false, true
		branch(without, kept, keptCount)
		branch(open, with, keptCount+1)
	}
	branch(slices.Repeat([]bool{true}, len(p.Capacity)), make([]bool, len(p.Capacity)), 0)
	return best
}

// Loads is the vehicles that each of some shelters gets.
func (s *Solution) Loads(shelters int) []int {
	loads := make([]int, shelters)
	for _, sent := range s.Sent {
		for shelter, vehicles := range sent {
			loads[shelter] += vehicles
		}
	}
	return loads
}

// emptiest counts the shelters in use, and finds the one with the fewest vehicles among those that are not kept.
func (s *Solution) emptiest(kept []bool) (used, emptiest int) {
	loads, fewest := s.Loads(len(kept)), math.MaxInt
	for shelter, load := range loads {
		if load > 0 {
			if used++; !kept[shelter] && load < fewest {
				emptiest, fewest = shelter, load
			}
		}
	}
	return used, emptiest
}

// solveOpen tries limits on the longest time. The total only grows as the limit falls, which rules out whole ranges of them.
func (p *Problem) solveOpen(open []bool) Solution {
	best := p.transport(open, math.MaxFloat64)
	if p.CenterWeight == 0 {
		return best
	}
	var limits []float64
	for _, times := range p.Seconds {
		for shelter, seconds := range times {
			if open[shelter] && seconds < best.Longest {
				limits = append(limits, seconds)
			}
		}
	}
	slices.Sort(limits)
	var search func(limits []float64, leastTotal float64)
	search = func(limits []float64, leastTotal float64) {
		if len(limits) == 0 || p.weigh(limits[0], leastTotal) >= p.Objective(&best) {
			return
		}
		middle := len(limits) / 2
		s := p.transport(open, limits[middle])
		if p.isBetter(&s, &best) {
			best = s
		}
		if s.Unplaced == best.Unplaced {
			search(limits[:middle], s.Total)
		}
		search(limits[middle+1:], leastTotal)
	}
	search(slices.Compact(limits), best.Total)
	return best
}
