package geodata

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geo"
	"golang.org/x/text/encoding/unicode"
)

// readFirst writes files, given as names and contents, into a new folder, and reads the first.
func readFirst(t *testing.T, files ...string) (*Layer, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(file[0], []byte(file[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return Read(files[0])
}

func mustRead(t *testing.T, files ...string) *Layer {
	t.Helper()
	l, err := readFirst(t, files...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func wantRefusal(t *testing.T, want string, files ...string) {
	t.Helper()
	if _, err := readFirst(t, files...); !problem.IsInput(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200q: got %v, want %q", files, err, want)
	}
}

// wantFeatures takes each feature as well-known text and its properties.
func wantFeatures(t *testing.T, l *Layer, want ...string) {
	t.Helper()
	var got []string
	for _, f := range l.Features {
		shape := "none"
		if f.Geometry != nil {
			shape = wkt.MarshalString(f.Geometry)
		}
		got = append(got, shape+" "+strings.TrimPrefix(fmt.Sprint(f.Properties), "map"))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func zipped(files ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for file := range slices.Chunk(files, 2) {
		member, _ := w.Create(file[0])
		_, _ = member.Write([]byte(file[1]))
	}
	w.Close()
	return packed.String()
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content))
	w.Close()
	return packed.String()
}

func TestPackingAndEncodingChangeNothing(t *testing.T) {
	for name, content := range map[string]string{"a.geojson": sampleJSON, "a.kml": sampleKML, "a.asc": "ncols 1 nrows 1 xllcorner 0 yllcorner 0 cellsize 1 5"} {
		want := mustRead(t, name, content)
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(content)
		for _, files := range [][]string{
			{name, "\ufeff" + content}, {name, wide}, {name, strings.ReplaceAll(content, "\n", "\r\n")}, {"a.txt", content},
			{strings.ToUpper(name) + ".GZ", gzipped(content)}, {"a.zip", zipped("read me.txt", "", "__MACOSX/in/._"+name, "", "in/"+name, content)},
		} {
			if got := mustRead(t, files...); !reflect.DeepEqual(got.Features, want.Features) || !reflect.DeepEqual(got.Raster, want.Raster) {
				t.Errorf("%s as %.30q gives %+v", name, files, got)
			}
		}
	}
}

func TestNoTruncatedFileIsRead(t *testing.T) {
	for name, content := range map[string]string{
		"a.json": sampleJSON, "a.kml": sampleKML, "a.json.gz": gzipped(sampleJSON), "a.kmz": zipped("doc.kml", sampleKML),
	} {
		for length := 0; length < len(content); length += 29 {
			wantRefusal(t, name, name, content[:length])
		}
	}
}

func TestOtherFilesGetARemedy(t *testing.T) {
	wantRefusal(t, "gdal_translate -of AAIGrid", "a.TIF", "II*")
	wantRefusal(t, "ogr2ogr", "a.gpkg", "SQLite")
	wantRefusal(t, "name the .shp file", "a.dbf", "")
	wantRefusal(t, "git lfs pull", "a.shp", "version https://git-lfs.github.com/spec/v1\n")
	wantRefusal(t, "is not GeoJSON, a shapefile", "a.kml", "<html><body>Sign in</body></html>")
	wantRefusal(t, "several layers (a.shp and b.shp)", "a.zip", zipped("a.shp", "", "b.shp", ""))
	wantRefusal(t, "holds no shapefile", "a.zip", zipped("a.gdb/gdb", ""))
	if _, err := Read("absent.shp"); err == nil || err.Error() != "absent.shp: cannot be read: no such file; check the path" {
		t.Error(err)
	}
	for name, want := range map[string]bool{"a.SHP": true, "a.json.gz": true, "a.tif": true, "a.csv": false, "a.txt": false, "a": false} {
		if IsFile(name) != want {
			t.Errorf("IsFile(%q) is not %v", name, want)
		}
	}
}

func TestAMemberThatWouldFillTheMemoryIsNotUnpacked(t *testing.T) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	if _, err := w.CreateRaw(&zip.FileHeader{Name: "doc.kml", Method: zip.Deflate, UncompressedSize64: 1 << 31}); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	wantRefusal(t, "unpacks to more than the limit of 512 MB", "a.kmz", packed.String())
}

func TestSystem(t *testing.T) {
	const utm, degrees = "[500000, 4427757.22]", "[-105, 40]"
	named := func(name string) string { return `{"type": "name", "properties": {"name": "` + name + `"}}` }
	for _, c := range []struct{ member, point, stated, want string }{
		{"null", degrees, "", ""},
		{"null", utm, "EPSG:32613", ""},
		{named("urn:ogc:def:crs:EPSG::32613"), utm, "", ""},
		{`{"type": "EPSG", "properties": {"code": 32613}}`, utm, "", ""},
		{`{"type": "link", "properties": {"href": "http://spatialreference.org/ref/epsg/32613/proj4/"}}`, utm, "", ""},
		{`"EPSG:32613"`, utm, "26913", ""},
		{named("EPSG:32612"), utm, "32613", `a.json gives its coordinate system as "EPSG:32612", but is read as 32613`},
		{named("EPSG:26713"), utm, "32613", "but is read as 32613"},
		{named("EPSG:26713"), utm, "", "not a coordinate system that evacsim knows; convert the file"},
		{`{"type": "link", "properties": {"href": "data.crs"}}`, degrees, "", "not a coordinate system"},
		{"null", utm, "", "has projected coordinates, such as (500000, 4427757.22)"},
		{named("urn:ogc:def:crs:OGC:1.3:CRS84"), utm, "", "has projected coordinates"},
		{"null", degrees, "32613", "look like degrees"},
		{"null", degrees, "UTM", `"UTM" is not a coordinate system`},
		{"null", "[40, -105]", "", "swapped"},
		{"null", "[255, 40]", "", "from -180 to 180"},
	} {
		l := mustRead(t, "a.json", `{"type": "Point", "crs": `+c.member+`, "coordinates": `+c.point+`}`)
		system, err := l.System(c.stated)
		said := strings.Join(l.Warnings, "\n")
		if err != nil {
			said = err.Error()
		} else if at, _ := system.ToLonLat(l.Features[0].Geometry.(orb.Point)); geo.Distance(at, orb.Point{-105, 40}) > 0.1 {
			t.Errorf("%v is at %v", c, at)
		}
		if !strings.Contains(said, c.want) || (said == "") != (c.want == "") || err != nil && !problem.IsInput(err) ||
			errors.Is(err, ErrNoSystem) != strings.Contains(c.want, "projected") || errors.Is(err, ErrSwapped) != (c.want == "swapped") {
			t.Errorf("%v: got %q", c, said)
		}
	}
}
