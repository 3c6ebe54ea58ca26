// Package stats sums up figures over seeds, in memory that does not grow with their number.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// confidence is the level of every Interval.
const confidence = 0.95

// Sample sums up the values that were added to it. The last bits of its figures depend on their order.
type Sample struct {
	Count          int
	Mean, Min, Max float64 // 0 while it is empty
	squares        float64 // of the deviations from the mean
}

// Add takes in a value by Welford's method, which stays accurate for large values that differ little.
func (s *Sample) Add(value float64) {
	if s.Count++; s.Count == 1 {
		s.Min, s.Max = value, value
	}
	before := value - s.Mean
	s.Mean += before / float64(s.Count)
	s.squares += float64(before * (value - s.Mean)) // the conversion forbids a fused multiply-add, which only some processors have
	s.Min, s.Max = min(s.Min, value), max(s.Max, value)
}

// Interval is a two-sided confidence interval.
type Interval struct{ Low, High float64 }

// Holds reports whether a value lies in the interval.
func (i Interval) Holds(value float64) bool { return i.Low <= value && value <= i.High }

// Interval is that of the mean, by Student's t. Over the differences of pairs, it is the paired interval.
// Fewer than two values say nothing of the noise, and have none.
func (s *Sample) Interval() (interval Interval, known bool) {
	if s.Count < 2 {
		return Interval{}, false
	}
	freedom := float64(s.Count - 1)
	t := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + confidence) / 2)
	margin := t * math.Sqrt(s.squares/freedom/float64(s.Count))
	return Interval{s.Mean - margin, s.Mean + margin}, true
}
