package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The ends are the roots of (share - p)² = z² p (1 - p) / n.
func TestWilson(t *testing.T) {
	for _, c := range []struct {
		hits, trials int
		want         Interval
	}{{81, 263, Interval{0.2553, 0.3662}}, {15, 148, Interval{0.0624, 0.1605}}, {0, 20, Interval{0, 0.1611}}, {20, 20, Interval{0.8389, 1}}} {
		if got := Wilson(float64(c.hits)/float64(c.trials), c.trials); math.Abs(got.Low-c.want.Low)+math.Abs(got.High-c.want.High) > 1e-4 {
			t.Errorf("%d of %d: got %v, want %v", c.hits, c.trials, got, c.want)
		}
	}
}

func TestCrossedCoversTheTrueMean(t *testing.T) {
	const tables, rowCount, columnCount = 2000, 30, 5
	random := rand.New(rand.NewPCG(1, 2))
	// The deviations are of the rows, the columns and the cells.
	for _, deviation := range [][3]float64{{1, 0, 0.1}, {0, 1, 0.1}, {1, 1, 1}, {3, 0.5, 1}} {
		covered := 0
		for range tables {
			var ofColumn, columnSums [columnCount]float64
			for c := range ofColumn {
				ofColumn[c] = deviation[1] * random.NormFloat64()
			}
			var rows, columns Sample
			for range rowCount {
				ofRow, sum := deviation[0]*random.NormFloat64(), 0.0
				for c := range ofColumn {
					cell := ofRow + ofColumn[c] + deviation[2]*random.NormFloat64()
					sum, columnSums[c] = sum+cell, columnSums[c]+cell
				}
				rows.Add(sum / columnCount)
			}
			for _, sum := range columnSums {
				columns.Add(sum / rowCount)
			}
			if interval, _ := Crossed(&rows, &columns); interval.Holds(0) {
				covered++
			}
		}
		if share := float64(covered) / tables; math.Abs(share-confidence) > 0.02 {
			t.Errorf("with deviations %v, %v of the intervals hold the mean", deviation, share)
		}
	}
}
