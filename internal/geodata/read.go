package geodata

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

var (
	extensions = []string{".geojson", ".json", ".shp", ".zip", ".kml", ".kmz", ".asc", ".shz", ".geojsonl", ".geojsons", ".jsonl", ".ndjson"}
	// Formats that GDAL can convert.
	otherRasters = []string{".tif", ".tiff", ".img", ".nc", ".hdf", ".grib", ".grb", ".grd", ".flt", ".bil", ".adf", ".vrt", ".lcp"}
	otherVectors = []string{".gpkg", ".gdb", ".gml", ".gpx", ".fgb", ".tab", ".mif", ".dxf", ".sqlite", ".parquet", ".topojson"}
	// The parts of a shapefile that people name in place of the .shp.
	sidecars = []string{".dbf", ".shx", ".prj", ".cpg"}
)

// IsFile reports whether a name is that of a geographic file, which Read takes or else says how to convert.
func IsFile(path string) bool {
	return slices.Contains(slices.Concat(extensions, otherRasters, otherVectors, sidecars), extension(path))
}

// extension is in lower case, and looks past .gz.
func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Read reads a file in whichever format its content shows. Any failure is a problem.Input.
func Read(path string) (*Layer, error) {
	switch kind := extension(path); {
	case slices.Contains(otherRasters, kind):
		return nil, problem.In(path, "evacsim does not read %s files; convert it with gdal_translate -of AAIGrid IN OUT.asc", kind)
	case slices.Contains(otherVectors, kind):
		return nil, problem.In(path, "evacsim does not read %s files; convert it with ogr2ogr -t_srs EPSG:4326 OUT.geojson IN", kind)
	case slices.Contains(sidecars, kind):
		return nil, problem.In(path, "is only a part of a shapefile; name the .shp file")
	}
	f, err := load(directory(filepath.Dir(path)), filepath.Base(path))
	if err != nil {
		return nil, unreadable(path, err)
	}
	l := &Layer{Path: path}
	if bytes.HasPrefix(f.data, []byte("PK")) {
		if f, err = l.layerInArchive(f.data); err != nil {
			return nil, err
		}
	}
	if err := l.read(f); err != nil {
		return nil, err
	}
	return l, nil
}

func (l *Layer) read(f file) error {
	switch {
	case len(bytes.TrimSpace(f.data)) == 0:
		return problem.In(l.Path, "is empty; export or copy it again")
	case bytes.HasPrefix(f.data, shapefileMark):
		return l.readShapefile(f)
	}
	content, isText := text.Decode(f.data)
	switch start := strings.TrimSpace(content); {
	case !isText:
	case strings.HasPrefix(start, "version https://git-lfs"):
		return problem.In(l.Path, "is only Git's pointer to a large file; fetch that with git lfs pull")
	case strings.HasPrefix(start, "<"):
		return l.readKML(f)
	case strings.HasPrefix(strings.TrimPrefix(start, recordSeparator), "{"), strings.HasSuffix(extension(f.name), "json"):
		if !utf8.Valid(f.data) && bytes.IndexByte(f.data, 0) < 0 { // UTF-16 has zeros, and is no guess
			l.warn("is not in UTF-8, as GeoJSON should be, so accented letters in its fields may be wrong")
		}
		return l.readJSON(content)
	case startsAsGrid(start):
		return cmp.Or(l.readGrid(content), l.readPRJ(f))
	}
	return l.unknownFormat()
}

func (l *Layer) unknownFormat() error {
	if extension(l.Path) == ".csv" {
		return problem.In(l.Path, "is a table, and a geographic file is needed here; convert its points with "+
			"ogr2ogr -oo X_POSSIBLE_NAMES=longitude -oo Y_POSSIBLE_NAMES=latitude OUT.geojson IN.csv")
	}
	return problem.In(l.Path, "is not GeoJSON, a shapefile, KML or an ESRI ASCII grid; export it as one of those")
}
