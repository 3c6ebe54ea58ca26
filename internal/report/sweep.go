package report

import (
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sweep"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/text"
)

// SweepName is that of the file that WriteSweep fills.
const SweepName = "sweep.html"

// WriteSweep writes the page of a sweep.
func WriteSweep(w io.Writer, s *sweep.Summary) error {
	templates, err := template.New("").Funcs(templateFunctions).ParseFS(pageFiles, "page/sweep/*.html")
	if err != nil {
		return err
	}
	var figures []sweptFigure
	for _, f := range s.Figures() {
		figures = append(figures, plotFigure(s, f))
	}
	var body strings.Builder
	err = templates.ExecuteTemplate(&body, "sweep.html", map[string]any{"S": s, "Figures": figures, "Atlas": drawAtlas(s), "Effects": plotEffects(s)})
	if err != nil {
		return err
	}
	return frame{s.First.Name + ": sweep", results.Version(), "page/script/sweep.js", body.String(), nil}.write(w)
}

// sweptFigure has a row for each point of the grid, on one axis.
type sweptFigure struct {
	sweep.Estimate        // of the first, for its name
	From, To       string // the ends of the axis; empty if there is nothing to plot
	Rows           []sweptRow
}

// sweptRow has places from 0 to 300.
type sweptRow struct {
	sweep.Estimate
	Point                       *sweep.Point
	Least, Low, Mid, High, Most float64
}

func plotFigure(s *sweep.Summary, f int) sweptFigure {
	figure := sweptFigure{Estimate: s.Shown[0].Estimates[f]}
	from, to := math.Inf(1), math.Inf(-1)
	for i := range s.Shown {
		e := s.Shown[i].Estimates[f]
		row := sweptRow{e, &s.Shown[i], e.Min, e.Mean, e.Mean, e.Mean, e.Max}
		if e.Interval != nil {
			row.Low, row.High = max(e.Interval.Low, 0), e.Interval.High
		}
		if figure.Rows = append(figure.Rows, row); e.HasMean() {
			from, to = min(from, row.Least, row.Low), max(to, row.Most, row.High)
		}
	}
	if to <= from {
		return figure
	}
	figure.From, figure.To = figure.Format(from), figure.Format(to)
	for i := range figure.Rows {
		row := &figure.Rows[i]
		for _, value := range []*float64{&row.Least, &row.Low, &row.Mid, &row.High, &row.Most} {
			*value = math.Round(3000*(*value-from)/(to-from)) / 10
		}
	}
	return figure
}

func pointLabel(s *sweep.Summary, p *sweep.Point) string {
	var parts []string
	for i, value := range p.Values {
		parts = append(parts, s.Grid[i].Key+"="+text.Shorten(value.Text, 60))
	}
	return fmt.Sprintf("%d: %s", p.Number, strings.Join(parts, ", "))
}

// effects show how the leading figures go with each sampled key.
type effects struct {
	Plots  []scatter
	Legend []string // by series; nil with one point
	Draws  int
}

// scatter has places from 0 to 400 across, and from 160 at the bottom to 0.
type scatter struct {
	Key, Figure, Top string
	Absent           string // labels the row above the plot, if any dot is in it
	Ticks            []scatterTick
	Dots             []scatterDot
}

type scatterTick struct {
	X             float64
	Label, Anchor string
}

type scatterDot struct {
	X, Y   float64
	Series int
}

func plotEffects(s *sweep.Summary) (all effects) {
	if s.Draws < 2 {
		return all
	}
	last := s.Dots[len(s.Dots)-1]
	if all.Draws = last.Draw + 1; last.Point > 0 {
		for i := range last.Point + 1 {
			all.Legend = append(all.Legend, pointLabel(s, &s.Shown[i]))
		}
	}
	for _, axis := range s.Sample {
		for f, e := range last.Estimates {
			if e.IsAlwaysShown() {
				all.Plots = append(all.Plots, plotScatter(s, &axis, f))
			}
		}
	}
	return all
}

func plotScatter(s *sweep.Summary, axis *design.Axis, f int) scatter {
	const width, height, aboveAll, mostTicks = 400, 160, -22, 8
	figure, top := s.Dots[0].Estimates[f].Figure, 1.0
	for _, dot := range s.Dots {
		if e := dot.Estimates[f]; e.HasMean() {
			top = max(top, e.Mean)
		}
	}
	plot := scatter{Key: axis.Key, Figure: figure.Label, Top: figure.Format(top)}
	if r := axis.Range; r != nil {
		plot.Ticks = []scatterTick{{0, r.At(0).Text, "start"}, {width / 2, r.At(0.5).Text, "middle"}, {width, r.At(1).Text, "end"}}
	}
	count := float64(len(axis.Values))
	for i := 0; i < len(axis.Values); i += (len(axis.Values) + mostTicks - 1) / mostTicks {
		plot.Ticks = append(plot.Ticks, scatterTick{math.Round(width * (float64(i) + 0.5) / count), text.Shorten(axis.Values[i].Text, 60/min(len(axis.Values), mostTicks)), "middle"})
	}
	for _, dot := range s.Dots {
		e, x, y := dot.Estimates[f], axis.Chance(s.DrawSeed, dot.Draw), float64(aboveAll)
		if axis.Range == nil { // each value has a column, in which the dots are spread so as not to hide each other
			column, within := math.Modf(x * count)
			x = (column + 0.35 + 0.3*within) / count
		}
		if e.Runs == 0 {
			continue
		} else if e.HasMean() {
			y = math.Round(height * (1 - e.Mean/top))
		} else {
			plot.Absent = figure.Absent()
		}
		plot.Dots = append(plot.Dots, scatterDot{math.Round(width * x), y, dot.Point + 1})
	}
	return plot
}
