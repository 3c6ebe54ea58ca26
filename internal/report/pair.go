package report

import (
	"bufio"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
)

// PlannedFolder is where a pair's page expects the results with the plan, within those without.
const PlannedFolder = "planned"

const unplannedName = "unplanned.html"

// Pair is two runs of the same drivers, without a plan and with one.
type Pair struct {
	Unplanned, Planned Side
	Remarks            plans.Remarks
}

// Side is one finished run of a Pair.
type Side struct {
	Report  *Report
	Run     *results.Run
	Summary results.Summary
}

// Files are the pages of the unplanned run's folder: the pair takes the usual name, and that run's own report another.
func (p *Pair) Files() []results.File {
	return []results.File{
		{Name: unplannedName, Write: p.Unplanned.Report.File().Write},
		{Name: Name, Write: func(w *bufio.Writer, _ *results.Run) error { return p.write(w) }},
	}
}

// pairedSections are those that the layers in script/pair.js read.
var pairedSections = []string{"map", "roads", "traffic", "fire", "reversals", "shelters", "bottlenecks", "rings"}

// pairedView is what the template has of one side.
type pairedView struct{ Title, Link string }

func (p *Pair) write(w io.Writer) error {
	templates, err := template.New("").Funcs(templateFunctions).ParseFS(pageFiles, "page/pair.html", "page/sections/charts.html")
	if err != nil {
		return err
	}
	var sides [2]map[string]any
	for i, side := range []Side{p.Unplanned, p.Planned} {
		s := newSubject(side.Report, side.Run)
		s.bottlenecks, sides[i] = nil, map[string]any{} // their pins would have no table to explain them
		for _, section := range sections {
			if slices.Contains(pairedSections, section.name) {
				sides[i][section.name] = section.build(s)
			}
		}
	}
	curves := p.curves()
	var body strings.Builder
	if err := templates.ExecuteTemplate(&body, "pair.html", map[string]any{
		"Pair": p, "Charts": curves.Charts, "Map": sides[1]["map"],
		"Views": []pairedView{{sideTitles[0], unplannedName}, {sideTitles[1], PlannedFolder + "/" + Name}},
	}); err != nil {
		return err
	}
	title := p.Unplanned.Run.Name + ": without a plan and with one"
	return frame{title, results.Version(), "page/script/pair.js", body.String(), map[string]any{"sides": sides, "curves": curves}}.write(w)
}

var sideTitles = [2]string{"No plan", "With the plan"}

// curves have a line for each side. The run that ends first keeps its last value.
func (p *Pair) curves() (all charts) {
	timelines := [2][]sim.Sample{p.Unplanned.Run.Timeline, p.Planned.Run.Timeline}
	moments := thin(timelines[0])
	if p.Planned.Run.End > p.Unplanned.Run.End {
		moments = thin(timelines[1])
	}
	for _, at := range moments {
		all.Times = append(all.Times, at.At.Seconds())
	}
	add := func(title, note string, of func(sim.Sample) int32) {
		drawn := chart{Title: title, Note: note, Unit: "vehicles"}
		for i, timeline := range timelines {
			line := series{Label: sideTitles[i], Colour: [2]string{"series-2", "series-1"}[i]}
			for _, at := range moments {
				line.Values = append(line.Values, float64(of(timeline[sampleAfter(timeline, at.At)])))
			}
			drawn.Series = append(drawn.Series, line)
		}
		all.Charts = append(all.Charts, drawn)
	}
	add("Vehicles out", "No plan can get a household out before it is ready to leave.", func(at sim.Sample) int32 { return at.Arrived })
	add("Vehicles on the road", "Those that wait at home, or have pulled over, are not counted.", func(at sim.Sample) int32 { return at.OnRoad })
	if fire := wordsFor(p.Unplanned.Run.Setup.Fire); fire != nil {
		add("Vehicles exposed", "Within "+fire.Exposure+" of the "+fire.Kind+", at home or away.", func(at sim.Sample) int32 { return at.Exposed })
	}
	return all
}
