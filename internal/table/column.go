package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/problem"
)

// Absent is the index of a column that the table does not have.
const Absent = -1

// The usual headings of coordinates.
var (
	Latitudes  = []string{"lat", "latitude", "y", "lat_dd", "latitude_deg", "point_y", "y_coord"}
	Longitudes = []string{"lon", "longitude", "x", "lng", "long", "lon_dd", "long_dd", "longitude_deg", "point_x", "x_coord"}
)

// Column finds the one column that has any of the names, whatever its case, spaces and punctuation.
// Two such columns are an error, unless they hold the same.
func (t *Table) Column(names ...string) (int, error) {
	found := Absent
	for column, heading := range t.Header {
		switch {
		case !slices.ContainsFunc(names, func(name string) bool { return sameName(name, heading) }):
		case found == Absent:
			found = column
		case slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Cells[column] != row.Cells[found] }):
			return Absent, problem.At(t.Path, t.HeaderLine, "columns %d (%q) and %d (%q) could mean the same but differ; "+
				"rename one, or name the right one in the scenario", found+1, t.Header[found], column+1, heading)
		}
	}
	return found, nil
}

func sameName(a, b string) bool { return Key(a) == Key(b) && Key(a) != "" }

// Key reduces a column's name to its lower-case letters and digits.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Fault reports a problem with one cell.
func (t *Table) Fault(row Row, column int, format string, args ...any) error {
	if t.OfFeatures {
		return problem.In(t.Path, "feature %d: the field %q: %s", row.Line, t.Header[column], fmt.Sprintf(format, args...))
	}
	return problem.At(t.Path, row.Line, "column %q: %s", t.Header[column], fmt.Sprintf(format, args...))
}
