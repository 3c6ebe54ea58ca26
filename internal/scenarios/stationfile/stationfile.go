// Package stationfile reads lists of stations: plain tables, exports of the AFDC, and OpenStreetMap's tags.
// It gives each station in the words of a scenario's entry, and leaves defaults and roads to its caller.
package stationfile

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/table"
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
	Name  string
	Line  int    // in a table
	Label string // what stands for that in another file, such as "feature 3"
	sheet.Place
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

// KindOf tells a sheet by its columns.
func KindOf(s sheet.Sheet) Kind {
	switch {
	case s.Has("Fuel Type Code") && slices.ContainsFunc(afdcMarks, s.Has):
		return AFDC
	case s.OfFeatures && slices.ContainsFunc(s.Rows, func(row table.Row) bool { return osm.IsStation(tagsOf(s, row)["amenity"]) }):
		return OSM
	}
	return Plain
}

type sheetReader struct{ *sheet.Reader }

// Read reads the rows. Of a plain table, named has the headings that the scenario gives, by key.
func Read(s sheet.Sheet, named map[string]string) *File {
	r, file := &sheetReader{sheet.NewReader(s)}, &File{Path: s.Path, Kind: KindOf(s)}
	read := r.readTagged
	switch file.Kind {
	case Plain:
		read = r.plainReader(named)
		file.Columns = r.Headings()
	case AFDC:
		read = r.afdcReader()
	}
	r.Each(func() {
		row := Row{Line: r.Row.Line, Place: r.Place()}
		if s.OfFeatures {
			row.Label = fmt.Sprintf("feature %d", row.Line)
		}
		if read(&row) {
			file.Rows = append(file.Rows, row)
		}
	})
	file.Faults = r.Faults
	return file
}
