package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Student's sleep data: the hours that ten patients gained with each of two drugs. R's t.test(paired = TRUE) gives the interval.
func TestThePairedIntervalOfStudentsSleepData(t *testing.T) {
	first := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	second := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	for _, offset := range []float64{0, 1e7} {
		var s Sample
		for i := range first {
			s.Add(offset + first[i] - second[i])
		}
		got, _ := s.Interval()
		for i, want := range []float64{-1.58, -2.4598858, -0.7001142, -4.6, 0} {
			if figure := []float64{s.Mean, got.Low, got.High, s.Min, s.Max}[i] - offset; math.Abs(figure-want) > 1e-6 {
				t.Errorf("offset %v, figure %d: got %v, want %v", offset, i, figure, want)
			}
		}
	}
}

func TestOneValueHasNoInterval(t *testing.T) {
	var s Sample
	s.Add(3)
	if _, known := s.Interval(); known || s.Min != 3 || s.Max != 3 {
		t.Errorf("%+v has an interval: %v", s, known)
	}
}

func TestTheIntervalHoldsTheTruthNineteenTimesInTwenty(t *testing.T) {
	const trials, truth = 10_000, -40
	random := rand.New(rand.NewPCG(1, 2))
	for _, seeds := range []int{2, 5, 10, 30} {
		held := 0
		for range trials {
			var s Sample
			for range seeds {
				s.Add(truth + 25*random.NormFloat64())
			}
			if interval, _ := s.Interval(); interval.Holds(truth) {
				held++
			}
		}
		// The share's standard error is 0.0022.
		if share := float64(held) / trials; math.Abs(share-confidence) > 0.008 {
			t.Errorf("with %d seeds it held the truth %.3f of the time", seeds, share)
		}
	}
}

func TestBandsAreExactAndStaySmall(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var bands [2]Band
	var curves [2][][]int
	for i, length := range []int{1, 700, 1024, 1025, 30, 9001, 2049, 5} {
		curve := make([]int, length)
		for step := range curve {
			curve[step] = step/3 + random.IntN(3)
		}
		bands[i%2].Add(curve)
		curves[i%2] = append(curves[i%2], curve)
	}
	steps := Steps(&bands[0], &bands[1])
	if len(steps) > mostPoints || steps[len(steps)-1] < 8990 {
		t.Fatalf("%d steps, up to %d", len(steps), steps[len(steps)-1])
	}
	for i := range bands {
		for _, step := range steps {
			var values []int
			sum := 0
			for _, curve := range curves[i] {
				value := curve[min(step, len(curve)-1)]
				values, sum = append(values, value), sum+value
			}
			if mean, least, most := bands[i].At(step); mean != float64(sum)/4 || least != slices.Min(values) || most != slices.Max(values) {
				t.Fatalf("band %d at step %d has %v, %d and %d for %v", i, step, mean, least, most, values)
			}
		}
	}
}
