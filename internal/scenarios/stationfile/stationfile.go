// Package stationfile reads lists of stations: plain tables, exports of the AFDC, and OpenStreetMap's tags.
// It gives each station in the words of a scenario's entry, and leaves defaults and roads to its caller.
package stationfile

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/paulmach/orb"
)

// Kind is a kind of file, as a message names it.
type Kind string

// The kinds.
const (
	Plain Kind = "a plain table"
	AFDC  Kind = "an AFDC export"
	OSM   Kind = "OpenStreetMap data"
)

// File is what was read.
type File struct {
	Path    string
	Kind    Kind
	Rows    []Row
	Columns map[string]string // of a plain table: the heading that is read, by key
	Faults  []error
}

// Row is one place.
type Row struct {
	Name     string
	Line     int    // in a table
	Label    string // what stands for that in another file, such as "feature 3"
	Node     string // in place of LonLat
	LonLat   orb.Point
	Placed   bool
	Supplies []Supply

	Private, TeslaOnly bool
	LeftOut            string // why nobody can use it; reads on from a count
}

// Supply is some like ports.
type Supply struct {
	Fuel  string // as written; "" if the file does not say
	Level Level
	Terms map[string]string // by key; those that the file does not give are absent
}

// Level is a kind of charger, for files that give that in place of its power.
type Level string

// The levels.
const (
	Fast   Level = "fast"
	Level2 Level = "level 2"
)

// Reasons that several kinds of file share.
const (
	notOpen = "planned or out of service"
	tooSlow = "with only Level 1 or household sockets"
	noPorts = "with no ports"
)

// Where names a row in a message.
func (r *Row) Where() string {
	if r.Label != "" {
		return r.Label
	}
	return fmt.Sprintf("line %d", r.Line)
}

// Fault reports a problem with a row.
func (f *File) Fault(row *Row, format string, args ...any) error {
	if row.Label != "" {
		return problem.In(f.Path, "%s: %s", row.Label, fmt.Sprintf(format, args...))
	}
	return problem.At(f.Path, row.Line, format, args...)
}

// Sheet is a table, or the properties of a layer.
type Sheet struct {
	*table.Table
	Shapes []orb.Geometry // by row, in degrees; nil for a table
}

// Kind tells a sheet by its columns.
func (s Sheet) Kind() Kind {
	switch {
	case s.Has("fuel_type_code") && slices.ContainsFunc(afdcMarks, s.Has):
		return AFDC
	case s.OfFeatures && slices.ContainsFunc(s.Rows, func(row table.Row) bool { return osm.IsStation(s.tags(row)["amenity"]) }):
		return OSM
	}
	return Plain
}

// Has reports whether there is a column of some name.
func (s Sheet) Has(name string) bool {
	column, err := s.Column(name)
	return column != table.Absent || err != nil
}

// Read reads the rows. Of a plain table, named has the headings that the scenario gives, by key.
func (s Sheet) Read(named map[string]string) *File {
	r := &sheetReader{Sheet: s, file: &File{Path: s.Path, Kind: s.Kind(), Columns: map[string]string{}}, columns: map[string]int{}}
	read := r.readTagged
	switch r.file.Kind {
	case Plain:
		read = r.plainReader(named)
	case AFDC:
		read = r.afdcReader()
	}
	if r.file.Faults != nil {
		return r.file
	}
	for i, cells := range s.Rows {
		row := Row{Line: cells.Line}
		if r.cells = cells; s.OfFeatures {
			if row.Label, row.Placed = fmt.Sprintf("feature %d", cells.Line), s.Shapes[i] != nil; row.Placed {
				row.LonLat = s.Shapes[i].Bound().Center()
			}
		}
		if read(&row) {
			r.file.Rows = append(r.file.Rows, row)
		}
	}
	return r.file
}
