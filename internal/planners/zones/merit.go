package zones

import (
	"math"
	"slices"
)

// A sum hardly notices one zone that trickles out long after the rest, so the search leans toward an early end:
// it gives up to about 2% of the vehicle-hours to clear 10% sooner.
const lean = 0.2

type merit struct{ value, logOfEnd float64 }

func (m merit) with(weight float64) float64 { return m.value + weight*m.logOfEnd }

// merit takes a high norm of the zones' ends, which is nearly the last of them and yet falls when the last but one does.
func (s *searcher) merit() merit {
	const norm = 16
	sum := 1.0
	for _, c := range s.chosen {
		if c != nil {
			square := float64(c.end()) * float64(c.end())
			eighth := square * square * square * square
			sum += eighth * eighth
		}
	}
	return merit{s.valueOf(s.chosen), math.Log(sum) / norm}
}

// hours is the vehicle-hours of the plan, without what the horizon and the fire add.
func (s *searcher) hours() (sum float64) {
	for _, c := range present(s.chosen) {
		sum += (c.wait*s.period + c.zone.vehicles*float64(s.ticksOf(c.path))*s.tick) / 3600
	}
	return sum
}

// typicalCost is the median zone's, which the horizon's and the fire's costs sway less than the mean.
func (s *searcher) typicalCost() float64 {
	var costs []float64
	for _, c := range s.chosen {
		if c != nil {
			costs = append(costs, c.cost)
		}
	}
	if slices.Sort(costs); costs == nil {
		return 0
	}
	return costs[(len(costs)-1)/2]
}
