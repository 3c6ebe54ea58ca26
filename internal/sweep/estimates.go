package sweep

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/stats"
	"github.com/evacsim/evacsim/internal/units"
)

const figureCount = len(comparison.Figures)

// Estimate is one figure over the finished runs of a setting, or of all the draws at a point.
type Estimate struct {
	*comparison.Figure
	// Missing is how many of the Runs lack the figure. If any does, there is no mean: it would leave out the worst.
	Runs, Missing  int
	Mean, Min, Max float64
	Interval       *stats.Interval // nil if there is no mean, or nothing to tell its noise by
}

// HasMean is false if no run finished, or if some lack the figure.
func (e Estimate) HasMean() bool { return e.Runs > 0 && e.Missing == 0 }

// Words gives the mean, or why there is none.
func (e Estimate) Words() string {
	switch {
	case e.HasMean():
		return e.Format(e.Mean)
	case e.Runs == 0:
		return "no run finished"
	case e.Missing == e.Runs:
		return e.Absent()
	}
	return fmt.Sprintf("%s in %s of %s", e.Absent(), units.FormatCount(e.Missing), units.Count(e.Runs, "run"))
}

// Bounds words the interval. No figure can be negative, though the interval of a rare loss may reach below 0.
func (e Estimate) Bounds() string {
	if e.Interval == nil {
		return ""
	}
	return e.Format(max(e.Interval.Low, 0)) + " to " + e.Format(e.Interval.High)
}

// Range words the least and the most of any run.
func (e Estimate) Range() string {
	if !e.HasMean() || e.Runs < 2 {
		return ""
	}
	return e.Format(e.Min) + " to " + e.Format(e.Max)
}

// tally sums up finished runs.
type tally struct {
	runs   int
	values [figureCount]stats.Sample
}

func (t *tally) add(s *results.Summary) {
	t.runs++
	for f := range comparison.Figures {
		if value := comparison.Figures[f].Of(s); value != nil {
			t.values[f].Add(*value)
		}
	}
}

// estimates takes the runs as independent, as the seeds of one setting are.
func (t *tally) estimates() (all [figureCount]Estimate) {
	for f := range all {
		values := &t.values[f]
		all[f] = Estimate{&comparison.Figures[f], t.runs, t.runs - values.Count, values.Mean, values.Min, values.Max, nil}
		if interval, known := values.Interval(); known && all[f].HasMean() {
			all[f].Interval = &interval
		}
	}
	return all
}

// pool sums up the draws at one point of the grid.
type pool struct {
	all    tally
	draws  tally   // of the draws' means
	bySeed []tally // nil with one seed
}

func (p *pool) addRun(seed, seeds int, s *results.Summary) {
	if p.all.add(s); seeds > 1 {
		if p.bySeed == nil {
			p.bySeed = make([]tally, seeds)
		}
		p.bySeed[seed].add(s)
	}
}

func (p *pool) addDraw(t *tally) {
	if t.runs == 0 {
		return
	}
	p.draws.runs++
	for f := range t.values {
		p.draws.values[f].Add(t.values[f].Mean)
	}
}

// estimates allows for the runs of one draw being alike, and those of one seed too.
func (p *pool) estimates() [figureCount]Estimate {
	all := p.all.estimates()
	for f := range all {
		var seeds stats.Sample
		for i := range p.bySeed {
			if p.bySeed[i].runs > 0 {
				seeds.Add(p.bySeed[i].values[f].Mean)
			}
		}
		e := &all[f]
		e.Mean, e.Interval = p.draws.values[f].Mean, nil
		if interval, known := stats.Crossed(&p.draws.values[f], &seeds); known && e.HasMean() && p.draws.runs > 1 {
			e.Interval = &interval
		}
	}
	return all
}
