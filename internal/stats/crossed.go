package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Crossed is the interval for the mean of a table whose rows and columns were both drawn at random, from the means of each.
// The cells of a row are not independent, nor are those of a column, so an interval over the cells would be far too narrow.
// It adds the variances of the two means, with Satterthwaite's degrees of freedom. That counts the cells' own noise twice,
// and so errs on the wide side. A single row or column is taken as fixed.
func Crossed(rows, columns *Sample) (interval Interval, known bool) {
	if rows.Count < 2 {
		return columns.Interval()
	} else if columns.Count < 2 {
		return rows.Interval()
	}
	var variance, spread float64
	for _, s := range []*Sample{rows, columns} {
		own := s.squares / float64(s.Count-1) / float64(s.Count)
		variance, spread = variance+own, spread+own*own/float64(s.Count-1)
	}
	if spread == 0 {
		return Interval{rows.Mean, rows.Mean}, true
	}
	margin := float64(distuv.StudentsT{Sigma: 1, Nu: variance * variance / spread}.Quantile((1+confidence)/2) * math.Sqrt(variance))
	return Interval{rows.Mean - margin, rows.Mean + margin}, true
}

// Wilson is the score interval for a chance that was seen as a share of some trials. Unlike Student's, it has a width at 0 and at 1.
func Wilson(share float64, trials int) Interval {
	z := distuv.UnitNormal.Quantile((1 + confidence) / 2)
	n := float64(trials)
	middle, margin := share+z*z/(2*n), z*math.Sqrt(share*(1-share)/n+z*z/(4*n*n))
	return Interval{max((middle-margin)/(1+z*z/n), 0), min((middle+margin)/(1+z*z/n), 1)}
}
