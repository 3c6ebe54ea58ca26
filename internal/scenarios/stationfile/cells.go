package stationfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/paulmach/orb"
)

// sheetReader reads the cells of one row after another, by key.
type sheetReader struct {
	Sheet
	file    *File
	columns map[string]int // of the keys that have one
	cells   table.Row
}

func (r *sheetReader) check(err error) bool {
	if err != nil {
		r.file.Faults = append(r.file.Faults, err)
	}
	return err == nil
}

func (r *sheetReader) fail(key, format string, args ...any) {
	r.check(r.Fault(r.cells, r.columns[key], format, args...))
}

// find looks for a key's column under any of some headings.
func (r *sheetReader) find(key string, headings ...string) bool {
	column, err := r.Column(headings...)
	if r.check(err) && column != table.Absent {
		r.columns[key] = column
	}
	return column != table.Absent || err != nil
}

func (r *sheetReader) lacks(heading, remedy string) {
	r.check(problem.At(r.Path, r.HeaderLine, "there is no column %q; %s (it has %s)", heading, remedy, suggest.List(r.Header, "and")))
}

// cell is "" for a value that is missing, however that is marked.
func (r *sheetReader) cell(key string) string {
	column, found := r.columns[key]
	if !found || slices.Contains([]string{"na", "n/a", "#n/a", "nan", "null", "-", "unknown"}, strings.ToLower(r.cells.Cells[column])) {
		return ""
	}
	return table.Text(r.cells.Cells[column])
}

// number rewrites a cell as a scenario would have it.
func (r *sheetReader) number(key string) string {
	if r.cell(key) == "" {
		return ""
	}
	value, err := r.Count(r.cells, r.columns[key])
	if !r.check(err) {
		return ""
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// says reports whether a cell has one of the words for yes. An empty cell does not, and a word of neither list is a fault.
func (r *sheetReader) says(key string, yes, no []string) bool {
	word := table.Key(table.ID(r.cell(key)))
	if word != "" && !slices.Contains(yes, word) && !slices.Contains(no, word) {
		r.fail(key, "unknown value %q; write %s or %s", r.cell(key), no[0], yes[0])
	}
	return slices.Contains(yes, word)
}

func (r *sheetReader) readLonLat(row *Row) {
	lat, latErr := r.Number(r.cells, r.columns["lat"])
	lon, lonErr := r.Number(r.cells, r.columns["lon"])
	row.LonLat, row.Placed = orb.Point{lon, lat}, r.check(latErr) && r.check(lonErr)
}
