package scenarios

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/scenarios/stationfile"
	"github.com/evacsim/evacsim/internal/suggest"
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
	path, found := r.pathWhere(e.Section, l.key, written, func(path string) bool { return exists(path) || e.Has("from") })
	if !found {
		return nil
	}
	tagged, err := importers.LoadStations(path)
	switch {
	case errors.Is(err, importers.ErrNotOSM) && e.Has("from"):
		e.Fail("from", "only an OpenStreetMap file has stations, and the map is not one; list them, or give a file of them")
	case errors.Is(err, importers.ErrNotOSM):
		r.readSheet(l, path)
	case !e.Check(l.key, err):
	case len(tagged) == 0:
		e.Fail(l.key, "%s has nothing tagged amenity=charging_station or amenity=fuel; use an extract that has more than roads, or another file of stations", path)
	default:
		refuse(e.Section, "an OpenStreetMap file", "crs")
		l.File = stationfile.FromOSM(path, tagged)
	}
	if l.File == nil {
		return nil
	}
	if l.refuseIdleKeys(); l.Kind == stationfile.OSM && r.net != nil && !strings.Contains(r.net.Attribution, osm.Attribution) {
		r.net.Attribution = strings.TrimPrefix(r.net.Attribution+"; "+osm.Attribution, "; ")
	}
	return l
}

func (r *reader) readSheet(l *stationList, path string) {
	var sheet stationfile.Sheet
	named := map[string]string{"name": l.Name, "lat": string(l.Lat), "lon": string(l.Lon), "node": l.Node}
	maps.DeleteFunc(named, func(_, heading string) bool { return heading == "" })
	if geodata.IsFile(path) {
		refuse(l.Section, "a geographic file", "lat", "lon", "node")
		layer, ok := r.readShapes(l.Section, "file", l.stationEntry.File, l.CRS)
		if !ok {
			return
		}
		sheet = sheetOf(layer.Layer)
	} else {
		refuse(l.Section, "a table, whose coordinates are degrees", "crs")
		if !l.Check("file", refuseForeign(path, "a CSV file")) {
			return
		}
		rows, err := table.Read(path, slices.AppendSeq(stationfile.Headings(), maps.Values(named))...)
		if sheet.Table = rows; !l.Check("file", err) {
			return
		}
	}
	if sheet.Kind() == stationfile.Plain {
		l.findNamedColumns(sheet, named)
	}
	if l.Sound() {
		l.File = sheet.Read(named)
	}
}

func sheetOf(layer *geodata.Layer) stationfile.Sheet {
	sheet := stationfile.Sheet{Table: table.OfFeatures(layer.Path, layer.Fields)}
	for _, f := range layer.Features {
		row := table.Row{Line: f.Number}
		for _, field := range layer.Fields {
			row.Cells = append(row.Cells, f.Properties[field])
		}
		sheet.Rows, sheet.Shapes = append(sheet.Rows, row), append(sheet.Shapes, f.Geometry)
	}
	return sheet
}

// findNamedColumns checks the keys that can only name columns, and adds to them those of the others that do.
func (l *stationList) findNamedColumns(sheet stationfile.Sheet, named map[string]string) {
	l.header = sheet.Header
	for _, key := range l.Among("name", "lat", "lon", "node") {
		if !sheet.Has(named[key]) && l.Sound() {
			l.Fail(key, "with a file this names a column, and %s has no %q; %s", sheet.Path, named[key], suggest.Remedy(named[key], sheet.Header))
		}
	}
	for key, written := range l.defaults {
		if sheet.Has(written) {
			named[key] = written
			delete(l.defaults, key)
		}
	}
	if len(l.Fuel) == 1 && sheet.Has(l.Fuel[0]) {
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
