package comparison

import "github.com/evacsim/evacsim/internal/stats"

// Verdict says how an entry differs from the baseline in one figure.
type Verdict string

// The verdicts. Each leaves out the cases of those above it.
const (
	IsBaseline    Verdict = "baseline"
	Undefined     Verdict = "undefined"      // one of the two lacks the figure in some seed
	OtherVehicles Verdict = "other_vehicles" // it is of those that arrived, and they were not the same
	OneSeed       Verdict = "one_seed"
	Identical     Verdict = "identical"
	WithinNoise   Verdict = "within_noise"
	Lower         Verdict = "lower"
	Higher        Verdict = "higher"
)

// Row is one figure of one entry.
type Row struct {
	*Figure
	Entry   *Entry
	Verdict Verdict
	// Missing is how many of the Seeds lack the figure. If any does, there are no Values: their mean would leave out the worst.
	Seeds, Missing int
	Values         *stats.Sample
	// Differences are the entry's figure less the baseline's, seed by seed. These three are nil where they are undefined.
	Differences *stats.Sample
	Interval    *stats.Interval
	Relative    *float64 // the mean difference over the baseline's mean
}

// Rows lists each entry's row for each figure, but for the figures that are 0 or undefined throughout.
func (c *Comparison) Rows() (all [][]Row) {
	for f := range Figures {
		var rows []Row
		shown := Figures[f].IsAlwaysShown()
		for _, e := range c.Entries {
			rows, shown = append(rows, c.row(e, f)), shown || e.values[f].Max > 0
		}
		if shown {
			all = append(all, rows)
		}
	}
	return all
}

func (c *Comparison) row(e *Entry, f int) Row {
	r := Row{Figure: &Figures[f], Entry: e, Seeds: c.Seeds, Missing: c.Seeds - e.values[f].Count}
	if r.Missing == 0 {
		r.Values = &e.values[f]
	}
	d := &e.differences[f]
	if e == c.Baseline() {
		r.Verdict = IsBaseline
		return r
	} else if d.Count < c.Seeds {
		r.Verdict = Undefined
		return r
	}
	base := c.Baseline().values[f].Mean
	r.Differences, r.Relative = d, given(base > 0, d.Mean/base)
	if interval, known := d.Interval(); known {
		r.Interval = &interval
	}
	switch {
	case r.OfArrived && e.otherArrivals:
		r.Verdict = OtherVehicles
	case r.Interval == nil:
		r.Verdict = OneSeed
	case d.Min == 0 && d.Max == 0:
		r.Verdict = Identical
	case r.Interval.Holds(0):
		r.Verdict = WithinNoise
	case d.Mean < 0:
		r.Verdict = Lower
	default:
		r.Verdict = Higher
	}
	return r
}

// IsBetter reports a difference beyond the noise, for the better.
func (r Row) IsBetter() bool {
	return r.Verdict == Lower && !r.MoreIsBetter || r.Verdict == Higher && r.MoreIsBetter
}

// IsWorse reports a difference beyond the noise, for the worse.
func (r Row) IsWorse() bool { return (r.Verdict == Lower || r.Verdict == Higher) && !r.IsBetter() }
