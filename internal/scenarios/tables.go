package scenarios

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
)

// tablePath is path for a table, which may be followed by # and the name of a sheet.
func (r *reader) tablePath(s document.Section, key, written string) (string, bool) {
	file, tab := table.CutSheet(written)
	path, found := r.path(s, key, file)
	if tab != "" {
		path += "#" + tab
	}
	return path, found
}

// tableStem is the same for a table in any form.
func tableStem(path string) string {
	file, _ := table.CutSheet(path)
	if table.IsFile(file) {
		return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	}
	return stem(file)
}

// warnerOf puts warnings down to the key file.
func warnerOf(s document.Section) table.Warner {
	return func(format string, args ...any) { s.Warn("file", format, args...) }
}

// namedColumns returns the headings that an entry with a file gives for its rows' names and places, by key.
func namedColumns(name string, place placeKeys) map[string]string {
	named := map[string]string{"name": name, "lat": string(place.Lat), "lon": string(place.Lon), "node": place.Node}
	maps.DeleteFunc(named, func(_, heading string) bool { return heading == "" })
	return named
}

// openSheet reads the table or the geographic file of places that an entry's key file names.
func (r *reader) openSheet(s document.Section, written, crs string, named map[string]string, usual []string) (sheet.Sheet, bool) {
	if geodata.IsFile(os.ExpandEnv(written)) {
		refuse(s, "a geographic file", "lat", "lon", "node")
		layer, ok := r.readShapes(s, "file", written, crs)
		if !ok {
			return sheet.Sheet{}, false
		}
		return sheet.OfLayer(layer.Layer, warnerOf(s)), true
	}
	refuse(s, "a table, whose coordinates are degrees", "crs")
	path, found := r.tablePath(s, "file", written)
	if !found {
		return sheet.Sheet{}, false
	}
	rows, err := table.Read(path, warnerOf(s), slices.AppendSeq(usual, maps.Values(named))...)
	return sheet.Sheet{Table: rows}, s.Check("file", err)
}

// checkNamedColumns makes sure that a sheet has those of namedColumns.
func checkNamedColumns(s document.Section, in sheet.Sheet, named map[string]string) {
	for _, key := range s.Among("name", "lat", "lon", "node") {
		if !in.Has(named[key]) && s.Sound() {
			s.Fail(key, "with a file this names a column, and %s has no %q; %s", in.Path, named[key], suggest.Remedy(named[key], in.Header))
		}
	}
}

// locateListed finds a row of a list on the map, or counts it as left out. A swap or a lost sign is refused only
// in the user's own list, since in an agency's it is not theirs to mend.
func (r *reader) locateListed(p sheet.Place, isOwn bool, leftOut *counts, reject func(cause string)) (locate.Position, bool) {
	if !p.Placed {
		leftOut.add("with no place in the file")
		return locate.Position{}, false
	}
	if p.Node != "" {
		at, err := locate.Node(r.net, p.Node)
		if err != nil {
			reject(err.Error())
		}
		return at, err == nil
	}
	at, onMap := locate.At(r.net, p.LonLat)
	if !onMap {
		leftOut.add(offTheMap)
		if !locate.OnEarth(p.LonLat) || isOwn && locate.Slip(r.net, p.LonLat) != "" {
			reject(locate.Explain(r.net, p.LonLat))
		}
	}
	return at, onMap
}
