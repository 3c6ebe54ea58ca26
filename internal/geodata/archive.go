package geodata

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/text"
)

// archive is a zip file. It is read in memory, so its names never reach the disk.
type archive map[string]*zip.File

func (a archive) names() ([]string, error) { return slices.Sorted(maps.Keys(a)), nil }

// read need not trust the declared size: the zip package fails on any more than that.
func (a archive) read(name string) ([]byte, error) {
	member := a[name]
	if err := sizeLimit.CheckUnpacked(member.UncompressedSize64); err != nil {
		return nil, err
	}
	source, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return io.ReadAll(source)
}

// layerInArchive finds the one layer of a zip or KMZ file.
func (l *Layer) layerInArchive(data []byte) (file, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return file{}, unreadable(l.Path, err)
	}
	members := archive{}
	for _, member := range reader.File {
		if !strings.HasPrefix(path.Base(member.Name), "._") { // a Mac adds a hidden namesake of each file
			members[member.Name] = member
		}
	}
	having := func(kinds ...string) []string {
		names, _ := members.names()
		return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(kinds, extension(name)) })
	}
	layers := having(".shp", ".geojson", ".kml", ".asc")
	if len(layers) == 0 { // beside a layer, this would be its metadata
		layers = having(".json")
	}
	if slices.Contains(layers, "doc.kml") { // the root of a KMZ, which links to any others that count
		layers = []string{"doc.kml"}
	}
	switch {
	case len(layers) == 0:
		return file{}, problem.In(l.Path, "holds no shapefile, GeoJSON, KML or ESRI ASCII grid; unpack it, and convert what it holds with ogr2ogr or gdal_translate")
	case len(layers) > 1:
		return file{}, problem.In(l.Path, "holds several layers (%s); unzip it, and name one of them", text.Printable(suggest.List(layers, "and")))
	}
	f, err := load(members, layers[0])
	if err != nil {
		return f, unreadable(l.Path, err)
	}
	return f, nil
}
