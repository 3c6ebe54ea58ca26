package sweep

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/text"
)

// The names of the tables.
const (
	RunsName           = "runs.csv"
	MeansName          = "means.csv"
	NeighbourhoodsName = "neighbourhoods.csv"
)

// all stands for a point or a draw, in a row that sums them up.
const all = "all"

// tables are written row by row, and replace the earlier ones only once they are whole.
type tables struct {
	*Sweep
	runs, means, neighbourhoods *atomicfile.Draft
	// repeats marks the summary's columns, such as mode, that a row already has among its settings.
	repeats []bool
}

func (s *Sweep) beginTables() (t *tables, err error) {
	t = &tables{Sweep: s}
	for name, draft := range map[string]**atomicfile.Draft{RunsName: &t.runs, MeansName: &t.means, NeighbourhoodsName: &t.neighbourhoods} {
		if *draft, err = atomicfile.Begin(filepath.Join(s.Folder, name)); err != nil {
			return t, fmt.Errorf("%s: the tables cannot be written: %s", s.Folder, text.Cause(err))
		}
	}
	var keys []string
	for _, axis := range s.Axes() {
		keys = append(keys, results.TextCell(axis.Key))
	}
	setting := []string{"point"}
	if s.IsSampled() {
		setting = append(setting, "draw")
	}
	setting = append(setting, keys...)
	for _, column := range comparison.SummaryColumns() {
		t.repeats = append(t.repeats, column == "seed" || slices.Contains(keys, column))
	}
	writeRow(t.runs, setting, []string{"seed,status"}, t.withoutRepeats(comparison.SummaryColumns()), []string{"error"})
	writeRow(t.means, setting, []string{"figure,runs,failed,missing,mean,low95,high95,min,max"})
	writeRow(t.neighbourhoods, []string{"point"}, keys[:len(s.Grid)],
		[]string{"row,column,lat,lon,neighbourhood,vehicles,runs,overrun_share,low95,high95,mean_overrun,reached_share"})
	return t, nil
}

func writeRow(to *atomicfile.Draft, cells ...[]string) {
	_, _ = to.WriteString(strings.Join(slices.Concat(cells...), ",") + "\n") // the error sticks
}

func (t *tables) withoutRepeats(cells []string) (kept []string) {
	for i, cell := range cells {
		if !t.repeats[i] {
			kept = append(kept, cell)
		}
	}
	return kept
}

// negativeNumber is no formula, and must stay a number: many a longitude is one.
var negativeNumber = regexp.MustCompile(`^-\d*\.\d+$`)

// valueCells leaves those empty that have no value.
func valueCells(values []design.Value, count int) []string {
	cells := make([]string, count)
	for i, value := range values {
		if cells[i] = value.Text; !negativeNumber.MatchString(value.Text) {
			cells[i] = results.TextCell(value.Text)
		}
	}
	return cells
}

func (t *tables) settingCells(point int, draw string, values []design.Value) []string {
	cells := []string{strconv.Itoa(point)}
	if t.IsSampled() {
		cells = append(cells, draw)
	}
	return append(cells, valueCells(values, len(t.Grid)+len(t.Sample))...)
}

func (t *tables) writeRun(setting []string, seed uint64, summary *results.Summary, failure string) {
	status, figures := "failed", make([]string, len(t.repeats))
	if summary != nil {
		status, figures = "done", comparison.SummaryCells(summary)
	}
	writeRow(t.runs, setting, []string{strconv.FormatUint(seed, 10), status}, t.withoutRepeats(figures), []string{results.TextCell(failure)})
}

func (t *tables) writeMeans(setting []string, failed int, estimates [figureCount]Estimate) {
	number := comparison.NumberCell
	for _, e := range estimates {
		var mean, low, high, least, most string
		if e.HasMean() {
			mean, least, most = number(e.Mean), number(e.Min), number(e.Max)
		}
		if e.Interval != nil {
			low, high = number(e.Interval.Low), number(e.Interval.High)
		}
		writeRow(t.means, setting, []string{e.Key, strconv.Itoa(e.Runs), strconv.Itoa(failed), strconv.Itoa(e.Missing), mean, low, high, least, most})
	}
}

// writeNeighbourhoods takes a nil point for all of them together.
func (t *tables) writeNeighbourhoods(p *Point, runs int, neighbourhoods []Neighbourhood) {
	point, values, number := all, []design.Value(nil), comparison.NumberCell
	if p != nil {
		point, values = strconv.Itoa(p.Number), p.Values
	}
	setting := append([]string{point}, valueCells(values, len(t.Grid))...)
	for _, n := range neighbourhoods {
		var lat, lon, low, high string
		if middle := n.Bound().Center(); !n.OffEarth {
			lat, lon = number(middle.Lat()), number(middle.Lon())
		}
		if n.Interval != nil {
			low, high = number(n.Interval.Low), number(n.Interval.High)
		}
		writeRow(t.neighbourhoods, setting, []string{
			fmt.Sprint(n.Row), fmt.Sprint(n.Column), lat, lon, results.TextCell(n.Name), number(n.Vehicles), strconv.Itoa(runs),
			number(n.Overrun), low, high, number(n.VehiclesOverrun), number(n.Reached),
		})
	}
}

// commit replaces the tables and the pages together, and removes the other files of an earlier sweep.
func (t *tables) commit(summary *Summary, pages []Page) error {
	set, written := atomicfile.Set{Drafts: []*atomicfile.Draft{t.runs}}, []string{}
	if len(summary.Everywhere) > 0 {
		set.Drafts, written = append(set.Drafts, t.neighbourhoods), append(written, NeighbourhoodsName)
	}
	for _, page := range pages {
		draft, err := atomicfile.Begin(filepath.Join(t.Folder, page.Name))
		if err != nil {
			return fmt.Errorf("%s: %s cannot be written: %s", t.Folder, page.Name, text.Cause(err))
		}
		defer draft.Discard()
		if err := page.Write(draft, summary); err != nil && draft.Flush() == nil { // Commit words a failure of the disk
			return err
		}
		set.Drafts, written = append(set.Drafts, draft), append(written, page.Name)
	}
	for _, name := range append([]string{NeighbourhoodsName}, t.callersNames...) {
		if t.hadTables && !slices.Contains(written, name) {
			set.Stale = append(set.Stale, filepath.Join(t.Folder, name))
		}
	}
	set.Drafts = append(set.Drafts, t.means)
	if err := set.Commit(); err != nil {
		return fmt.Errorf("%w; the runs are stored, so repeating the command only writes the tables", err)
	}
	return nil
}

func (t *tables) discard() {
	for _, draft := range []*atomicfile.Draft{t.runs, t.means, t.neighbourhoods} {
		if draft != nil {
			draft.Discard()
		}
	}
}
