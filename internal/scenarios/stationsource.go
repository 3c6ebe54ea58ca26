package scenarios

import (
	"errors"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/scenarios/stationfile"
	"github.com/evacsim/evacsim/internal/table"
)

// stationList is an entry with a file, and those of its keys that are values and not the names of columns.
type stationList struct {
	*stationEntry
	*stationfile.File
	key      string // that names the file
	defaults terms
	only     []string // the fuels to keep; nil for all
	header   []string // of a plain table
}

// openStations returns nil if the file cannot be read.
func (r *reader) openStations(e *stationEntry) *stationList {
	l := &stationList{stationEntry: e, key: "file", defaults: e.terms(), only: fuelNames(e.Fuel)}
	written := e.File
	if e.Has("from") {
		refuse(e.Section, "stations from the map", "file")
		l.key, written = "from", r.file.Network.File
	}
	if !e.Sound() || e.Has("from") && r.net == nil {
		return nil
	}
	if e.Has("from") || !table.IsFile(written) {
		r.readTaggedStations(l, written)
	} else {
		r.readSheet(l)
	}
	if l.File == nil {
		return nil
	}
	if l.refuseIdleKeys(); l.Kind == stationfile.OSM && r.net != nil && !strings.Contains(r.net.Attribution, osm.Attribution) {
		r.net.Attribution = strings.TrimPrefix(r.net.Attribution+"; "+osm.Attribution, "; ")
	}
	return l
}

// readTaggedStations falls back on readSheet for a file that is not OpenStreetMap's.
func (r *reader) readTaggedStations(l *stationList, written string) {
	e := l.stationEntry
	path, found := r.pathWhere(e.Section, l.key, written, func(path string) bool { return exists(path) || e.Has("from") })
	if !found {
		return
	}
	tagged, err := importers.LoadStations(path)
	switch {
	case errors.Is(err, importers.ErrNotOSM) && e.Has("from"):
		e.Fail("from", "only an OpenStreetMap file has stations, and the map is not one; list them, or give a file of them")
	case errors.Is(err, importers.ErrNotOSM):
		r.readSheet(l)
	case !e.Check(l.key, err):
	case len(tagged) == 0:
		e.Fail(l.key, "%s has nothing tagged amenity=charging_station or amenity=fuel; use an extract that has more than roads, or another file of stations", path)
	default:
		refuse(e.Section, "an OpenStreetMap file", "crs")
		l.File = stationfile.FromOSM(path, tagged)
	}
}

func (r *reader) readSheet(l *stationList) {
	named := namedColumns(l.Name, l.placeKeys)
	rows, ok := r.openSheet(l.Section, l.stationEntry.File, l.CRS, named, stationfile.Headings())
	if ok && stationfile.KindOf(rows) == stationfile.Plain {
		l.findNamedColumns(rows, named)
	}
	if ok && l.Sound() {
		l.File = stationfile.Read(rows, named)
	}
}

// findNamedColumns checks the keys that can only name columns, and adds to them those of the others that do.
func (l *stationList) findNamedColumns(rows sheet.Sheet, named map[string]string) {
	l.header = rows.Header
	checkNamedColumns(l.Section, rows, named)
	for key, written := range l.defaults {
		if rows.Has(written) {
			named[key] = written
			delete(l.defaults, key)
		}
	}
	if len(l.Fuel) == 1 && rows.Has(l.Fuel[0]) {
		named["fuel"], l.only = l.Fuel[0], nil
	}
}

func (l *stationList) refuseIdleKeys() {
	if l.Kind == stationfile.Plain {
		refuse(l.Section, string(l.Kind), "fast_power", "level2_power")
		if l.Columns["access"] == "" {
			refuse(l.Section, "a table with no column of access", "access")
		}
		return
	}
	refuse(l.Section, string(l.Kind), "name", "lat", "lon", "node")
	for _, key := range l.Among("power", "rate") {
		if l.only == nil || slices.Contains(l.only, fuels.Electric) {
			l.Fail(key, "%s has chargers and pumps of several kinds; set fast_power or level2_power, or keep only some pumps with fuel", l.Kind)
		}
	}
}
