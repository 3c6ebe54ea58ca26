package manual

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed testdata/files.txtar
var archive []byte

var fixtures = txtar.Parse(archive)

// fixture returns a file of the archive, or "". A file's heading lists all the names that it goes by.
func fixture(name string) string {
	for _, f := range fixtures.Files {
		if !strings.HasPrefix(f.Name, "with ") && strings.Contains(" "+f.Name+" ", " "+name+" ") {
			return string(f.Data)
		}
	}
	return ""
}

// conversions make the files of binary formats, by GDAL.
var conversions = map[string][]string{
	"tracts.shp":  {"ogr2ogr", "tracts.shp", "zone.geojson"},
	"town.xlsx":   {"ogr2ogr", "town.xlsx", "sheets.vrt"},
	"zones.gpkg":  {"ogr2ogr", "zones.gpkg", "zone.geojson"},
	"arrival.tif": {"gdal_translate", "heights.asc", "arrival.tif"},
}

var fileName = regexp.MustCompile(`[\w./-]+`)

// provide makes each file that a text names, if this test has one of that name and the folder has none.
func (r *reader) provide(text string) {
	for _, name := range fileName.FindAllString(text, -1) {
		top, _, inFolder := strings.Cut(strings.TrimPrefix(name, "./"), "/")
		switch {
		case exists(r.path(top)):
		case inFolder && (top == "examples" || top == "experiments"):
			r.must(os.CopyFS(r.path(top), os.DirFS(filepath.Join(testenv.Root(), top))))
			r.write("go.mod", r.read(filepath.Join(testenv.Root(), "go.mod")))
		case inFolder:
		case strings.HasSuffix(name, ".osm.pbf"):
			r.write(name, r.place.pbf())
		case strings.HasSuffix(name, ".osm.gz"):
			r.write(name, r.compressed(r.place.xml()))
		case strings.HasSuffix(name, ".osm"):
			r.write(name, r.place.xml())
		case name == "town.yaml":
			r.put(name, r.town())
		case conversions[name] != nil:
			r.provideInputs(conversions[name])
			r.run(conversions[name]...)
		case fixture(name) != "":
			r.put(name, r.place.move(fixture(name)))
		}
	}
}

// put writes a file, and provides those that it names.
func (r *reader) put(name, content string) {
	r.write(name, content)
	r.provide(content)
}

func (r *reader) compressed(content string) string {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write([]byte(content))
	r.must(err)
	r.must(packer.Close())
	return packed.String()
}
