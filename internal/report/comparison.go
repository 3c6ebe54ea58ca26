package report

import (
	"html/template"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/stats"
)

// ComparisonName is that of the file that WriteComparison fills.
const ComparisonName = "comparison.html"

// WriteComparison writes the page of a comparison that has at least one seed.
func WriteComparison(w io.Writer, c *comparison.Comparison) error {
	templates, err := template.New("").Funcs(templateFunctions).ParseFS(pageFiles, "page/comparison.html", "page/sections/charts.html")
	if err != nil {
		return err
	}
	curves := overlay(c)
	var figures [][]plottedRow
	for _, rows := range c.Rows() {
		figures = append(figures, plotIntervals(rows))
	}
	var body strings.Builder
	if err := templates.ExecuteTemplate(&body, "comparison.html", map[string]any{"C": c, "Charts": curves.Charts, "Figures": figures}); err != nil {
		return err
	}
	return frame{c.Baseline().Scenario.Name + ": comparison", results.Version(), "page/script/comparison.js", body.String(), curves}.write(w)
}

type overlaid struct {
	Times  []float64     `json:"times"`
	Charts []bandedChart `json:"charts"`
}

type bandedChart struct {
	chart
	Ranges [][2][]int `json:"ranges"` // the least and the most of each series
}

// overlay has a chart for each curve, with a line for each entry.
func overlay(c *comparison.Comparison) (all overlaid) {
	var bands []*stats.Band
	for _, e := range c.Entries {
		for curve := range e.Bands {
			bands = append(bands, &e.Bands[curve])
		}
	}
	steps := stats.Steps(bands...)
	for _, step := range steps {
		all.Times = append(all.Times, float64(step)*sim.SampleInterval.Seconds())
	}
	for curve, about := range []chart{
		comparison.Arrived: {Title: "Vehicles out", Note: "With the same drivers, a curve that ends below another left more vehicles behind."},
		comparison.OnRoad:  {Title: "Vehicles on the road", Note: "Those that wait at home, or have pulled over, are not counted."},
		comparison.Exposed: {Title: "Vehicles exposed", Note: "Within the exposure distance at each moment, at home or away."},
	} {
		drawn, isEmpty := bandedChart{chart: about}, true
		drawn.Unit = "vehicles"
		for i, e := range c.Entries {
			line, bounds := series{Label: e.Name, Colour: entryColour(i)}, [2][]int{}
			for _, step := range steps {
				mean, least, most := e.Bands[curve].At(step)
				line.Values, bounds[0], bounds[1] = append(line.Values, math.Round(mean*10)/10), append(bounds[0], least), append(bounds[1], most)
			}
			drawn.Series, drawn.Ranges, isEmpty = append(drawn.Series, line), append(drawn.Ranges, bounds), isEmpty && slices.Max(bounds[1]) == 0
		}
		if !isEmpty || comparison.Curve(curve) == comparison.Arrived {
			all.Charts = append(all.Charts, drawn)
		}
	}
	return all
}

// entryColour is the darkest for the baseline. The colours come round again after six, when the script dashes the lines.
func entryColour(entry int) string { return "series-" + strconv.Itoa((entry+5)%6+1) }

// plottedRow has the places of its interval on an axis from -100 to 100, which the rows of a figure share.
type plottedRow struct {
	comparison.Row
	IsPlotted      bool
	Low, Mid, High float64
}

func plotIntervals(rows []comparison.Row) []plottedRow {
	plotted := make([]plottedRow, len(rows))
	var reach float64
	for i, r := range rows {
		p := &plotted[i]
		if p.Row = r; r.Interval != nil && r.Verdict != comparison.Identical {
			p.IsPlotted, p.Low, p.Mid, p.High = true, r.Interval.Low, r.Differences.Mean, r.Interval.High
			reach = max(reach, -p.Low, p.High)
		}
	}
	for i := range plotted {
		if p := &plotted[i]; p.IsPlotted {
			p.Low, p.Mid, p.High = math.Round(1000*p.Low/reach)/10, math.Round(1000*p.Mid/reach)/10, math.Round(1000*p.High/reach)/10
		}
	}
	return plotted
}
