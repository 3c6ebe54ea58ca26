package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/paulmach/orb"
)

// Reader reads the cells of one row after another, by the keys of their columns. It goes on past each fault.
type Reader struct {
	Sheet
	Columns map[string]int // of the keys that have one
	Faults  []error
	Row     table.Row
	shape   orb.Geometry
}

// NewReader has found no columns yet.
func NewReader(s Sheet) *Reader { return &Reader{Sheet: s, Columns: map[string]int{}} }

// Check notes a fault, and reports whether there is none.
func (r *Reader) Check(err error) bool {
	if err != nil {
		r.Faults = append(r.Faults, err)
	}
	return err == nil
}

// Fail notes a fault in a cell.
func (r *Reader) Fail(key, format string, args ...any) {
	r.Check(r.Fault(r.Row, r.Columns[key], format, args...))
}

// Find looks for a key's column under the heading that the scenario gives, or else any of the usual ones.
func (r *Reader) Find(key, given string, usual ...string) bool {
	column, err := r.Named(given, usual...)
	return r.note(key, column, err)
}

func (r *Reader) note(key string, column int, err error) bool {
	if r.Check(err) && column != table.Absent {
		r.Columns[key] = column
	}
	return column != table.Absent || err != nil
}

// Found reports whether a key has a column.
func (r *Reader) Found(key string) bool {
	_, found := r.Columns[key]
	return found
}

// Lacks notes that a column is missing.
func (r *Reader) Lacks(heading, remedy string) {
	r.Check(problem.At(r.Path, r.HeaderLine, "there is no column %q; %s (it has %s)", heading, remedy, suggest.List(r.Header, "and")))
}

// PlaceHeadings are the usual ones of the columns that FindPlace looks for.
func PlaceHeadings() []string {
	return slices.Concat(table.Lat.Headings(), table.Lon.Headings(), table.Nodes)
}

// FindPlace finds lat and lon, or else node, and leaves out any totals. The headings that the scenario gives are by key.
func (r *Reader) FindPlace(given map[string]string) {
	if r.OfFeatures {
		return
	}
	faults := len(r.Faults)
	for _, axis := range []table.Axis{table.Lat, table.Lon} {
		if given["node"] == "" {
			column, err := r.Coordinate(axis, given[axis.Key])
			r.note(axis.Key, column, err)
		}
	}
	switch {
	case len(r.Faults) > faults:
	case r.Found("lat") && r.Found("lon"):
		r.DropTotals(r.Columns["lat"], r.Columns["lon"])
	case r.Find("node", given["node"], table.Nodes...):
		delete(r.Columns, "lat")
		delete(r.Columns, "lon")
		r.DropTotals(r.Columns["node"])
	case r.Found("lat"):
		r.Lacks("lon", "name the right one with lon:")
	default:
		r.Lacks("lat", "name the right ones with lat: and lon:, or with node:")
	}
}

// Headings returns those of the columns that were found, by key.
func (r *Reader) Headings() map[string]string {
	headings := map[string]string{}
	for key, column := range r.Columns {
		headings[key] = r.Header[column]
	}
	return headings
}

// Each visits the rows, unless there is a fault already.
func (r *Reader) Each(visit func()) {
	if r.Faults != nil {
		return
	}
	for i, row := range r.Rows {
		if r.Row = row; r.OfFeatures {
			r.shape = r.Shapes[i]
		}
		visit()
	}
}

// Cell is "" for a value that is missing, however that is marked.
func (r *Reader) Cell(key string) string {
	column, found := r.Columns[key]
	if !found || table.IsMissing(r.Row.Cells[column]) || r.Row.Cells[column] == "-" || strings.EqualFold(r.Row.Cells[column], "unknown") {
		return ""
	}
	return table.Text(r.Row.Cells[column])
}

// Number rewrites a cell as a scenario would have it.
func (r *Reader) Number(key string) string {
	if r.Cell(key) == "" {
		return ""
	}
	value, err := r.Count(r.Row, r.Columns[key])
	if !r.Check(err) {
		return ""
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Quantity is Number for a cell that has a unit.
func (r *Reader) Quantity(key string) string {
	written, err := r.Table.Quantity(r.Row, r.Columns[key])
	if !r.Check(err) {
		return ""
	}
	return written
}

// Says reports whether a cell has one of the words for yes. An empty cell does not, and a word of neither list is a fault.
func (r *Reader) Says(key string, yes, no []string) bool {
	word := table.Key(table.ID(r.Cell(key)))
	if word != "" && !slices.Contains(yes, word) && !slices.Contains(no, word) {
		r.Fail(key, "unknown value %q; write %s or %s", r.Cell(key), no[0], yes[0])
	}
	return slices.Contains(yes, word)
}

// Place is where a row says that it is.
type Place struct {
	Node   string // in place of LonLat
	LonLat orb.Point
	Placed bool
}

// Place reads the columns of FindPlace. A feature is at its middle.
func (r *Reader) Place() Place {
	switch {
	case r.OfFeatures && r.shape == nil:
		return Place{}
	case r.OfFeatures:
		return Place{LonLat: r.shape.Bound().Center(), Placed: true}
	case r.Found("node") && r.Cell("node") == "":
		r.Fail("node", "the cell is empty; fill it in or remove the row")
		return Place{}
	case r.Found("node"):
		return Place{Node: table.ID(r.Cell("node")), Placed: true}
	}
	at, err := r.LonLat(r.Row, r.Columns["lon"], r.Columns["lat"])
	return Place{LonLat: at, Placed: r.Check(err)}
}
