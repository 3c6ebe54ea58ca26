package geodata

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"
)

func gdal(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.Command(testenv.Program(t, program), args...).Output()
	if err != nil {
		t.Fatal(program, args, err)
	}
	return string(out)
}

func readInDegrees(t *testing.T, path, stated string) *Layer {
	t.Helper()
	l, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	system, err := l.System(stated)
	if err != nil || l.Warnings != nil {
		t.Fatal(err, l.Warnings)
	}
	for i, f := range l.Features {
		l.Features[i].Geometry = project.Geometry(f.Geometry, func(p orb.Point) orb.Point {
			lonLat, _ := system.ToLonLat(p)
			return lonLat
		})
	}
	return l
}

// alike compares shapes by what the order of their points does not change.
func alike(a, b orb.Geometry) bool {
	centreA, areaA := planar.CentroidArea(a)
	centreB, areaB := planar.CentroidArea(b)
	return geo.Distance(centreA, centreB) < 0.01 && geo.Distance(a.Bound().Min, b.Bound().Min) < 0.01 &&
		math.Abs(areaA-areaB) <= 1e-5*areaA && math.Abs(geo.Length(a)-geo.Length(b)) < 0.1
}

func TestFilesThatGDALWrites(t *testing.T) {
	for kind, coordinates := range map[string]string{
		"Point": "[A]", "MultiPoint": "[[A], [B]]", "LineString": "[[A], [B], [C]]", "MultiLineString": "[[[A], [B]], [[C], [B]]]",
		"MultiPolygon": "[[[[A], [B], [C], [A]], [[-121.59, 39.71], [-121.58, 39.71], [-121.59, 39.72], [-121.59, 39.71]]], [[[-121, 39], [-121.1, 39], [-121, 39.1], [-121, 39]]]]",
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir() + "/"
			coordinates = strings.NewReplacer("A", "-121.6, 39.7", "B", "-121.5, 39.7", "C", "-121.6, 39.8").Replace(coordinates)
			source := `{"type": "Feature", "properties": {"label": "Añil & <b>", "epoch": 1541687100000, "day": "2018-11-08", "none": null},
				"geometry": {"type": "` + kind + `", "coordinates": ` + coordinates + `}}`
			if err := os.WriteFile(folder+"in.json", []byte(source), 0o666); err != nil {
				t.Fatal(err)
			}
			want := readInDegrees(t, folder+"in.json", "").Features[0]
			for name, options := range map[string]string{
				"feet.shp": "-t_srs EPSG:2226", "z.shp": "-dim XYZM -t_srs EPSG:26910 -lco ENCODING=UTF-8", "m.shp.zip": "-dim XYM -t_srs EPSG:3857",
				"albers.geojson": "-t_srs EPSG:3310 -dim XYZ", "a.kmz": "-f LIBKML -mapFieldType Date=String",
			} {
				gdal(t, "ogr2ogr", append([]string{folder + name, folder + "in.json"}, strings.Fields(options)...)...)
				got := readInDegrees(t, folder+name, "").Features[0]
				got.Properties["day"] = strings.ReplaceAll(got.Properties["day"], "/", "-")
				if reflect.TypeOf(got.Geometry) != reflect.TypeOf(want.Geometry) || !alike(got.Geometry, want.Geometry) || !reflect.DeepEqual(got.Properties, want.Properties) {
					t.Errorf("%s gives %v, want %v", name, got, want)
				}
			}
		})
	}
}

func TestSlowPublicFilesAgreeWithGDAL(t *testing.T) {
	testenv.Slow(t)
	for name, stated := range map[string]string{
		"fire/camp-2018/nist-points/fire_reports.shp": "", "population/butte/Butte_tracts_HH.shp": "",
		"fire/mount-alexander-phoenix/FDI75_Iso.shp": "", "fire/mount-alexander-phoenix/FDI75_Iso.kml": "",
		"fire/mount-alexander-phoenix/FDI100_Iso_epsg28355.json": "EPSG:28355",
	} {
		path := testenv.Shared(t, "data/"+name)
		l := readInDegrees(t, path, stated)
		args := []string{"-f", "CSV", "/vsistdout/", path, "-lco", "GEOMETRY=AS_WKT", "-dim", "XY", "-t_srs", "EPSG:4326", "-select", strings.Join(l.Fields, ",")}
		if stated != "" {
			args = append(args, "-s_srs", stated)
		}
		rows, err := csv.NewReader(strings.NewReader(gdal(t, "ogr2ogr", args...))).ReadAll()
		if err != nil || len(rows) != 1+len(l.Features) {
			t.Fatalf("%s has %d features, and GDAL gives %d rows: %v", name, len(l.Features), len(rows), err)
		}
		plain := func(cell string) string { return strings.TrimRight(strings.TrimRight(cell, "0"), ".0") }
		for i, f := range l.Features {
			if want, err := wkt.Unmarshal(rows[i+1][0]); err != nil || !alike(f.Geometry, want) {
				t.Fatalf("%s: feature %d is in %v, and not at %.80s: %v", name, f.Number, f.Geometry.Bound(), rows[i+1][0], err)
			}
			for j, field := range l.Fields {
				if plain(f.Properties[field]) != plain(rows[i+1][j+1]) {
					t.Fatalf("%s: feature %d has %v, want %q", name, f.Number, f.Properties, rows[i+1][1:])
				}
			}
		}
	}
}

func TestGridAgreesWithGDAL(t *testing.T) {
	path := t.TempDir() + "/a.asc"
	gdal(t, "gdal_translate", "-of", "AAIGrid", "-a_srs", "EPSG:32613", "-outsize", "60", "40", testenv.Shared(t, "data/fire/roxborough-flammap/TOA.asc"), path)
	grid, burnt := readInDegrees(t, path, "").Raster, 0
	for line := range strings.Lines(gdal(t, "gdal_translate", "-q", "-of", "XYZ", path, "/vsistdout/")) {
		var x, y, want float64
		if _, err := fmt.Sscan(line, &x, &y, &want); err != nil {
			t.Fatal(err)
		}
		got := float64(grid.Values[int((y-grid.Corner[1])/grid.CellHeight)*grid.Columns+int((x-grid.Corner[0])/grid.CellWidth)])
		if want != -9999 {
			burnt++
		}
		if math.IsNaN(got) != (want == -9999) || math.Abs(got-want) > 1e-3 {
			t.Fatalf("got %v at %s", got, line)
		}
	}
	if burnt == 0 {
		t.Error("no cell has a value")
	}
}
