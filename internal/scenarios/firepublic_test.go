package scenarios

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/planar"
)

// These tests take each fire's places and times from GDAL, which shares no code with the readers.

// onPublicMap moves to a folder whose scenario has one trip on a public map.
func onPublicMap(t *testing.T, file, keys, home, shelter string) {
	t.Helper()
	inTown(t, "s.yaml", fmt.Sprintf("network: {file: %q, %s}\ndemand: [{%s, vehicles: 1}]\nshelters: [{%s}]\ndeparture: {curve: instant}",
		testenv.Shared(t, "data/"+file), keys, home, shelter))
}

// loadPublicFire drops the warnings about the map.
func loadPublicFire(t *testing.T, path, keys string, sets ...string) loadedFire {
	t.Helper()
	f := loadFire(t, fmt.Sprintf("file: %q, %s", path, keys), sets...)
	f.Warnings = slices.DeleteFunc(f.Warnings, func(warning string) bool { return !strings.HasPrefix(warning, "--set fire") })
	return f
}

type timedShape struct {
	orb.Geometry // in degrees
	time         string
}

func shapesByGDAL(t *testing.T, path, field string, args ...string) (shapes []timedShape) {
	t.Helper()
	out := runGDAL(t, "", "ogr2ogr", append(args, "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "-t_srs", "EPSG:4326", "-dim", "XY", "-select", field, "/vsistdout/", path)...)
	rows, err := csv.NewReader(strings.NewReader(out)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(err, out)
	}
	for _, row := range rows[1:] {
		geometry, err := wkt.Unmarshal(row[0])
		if err != nil {
			t.Fatal(err)
		}
		shapes = append(shapes, timedShape{geometry, row[1]})
	}
	return shapes
}

func numberOrUnreached(text string) float64 {
	if value, err := strconv.ParseFloat(text, 64); err == nil && value >= 0 {
		return value
	}
	return unreached
}

func TestPublicFireOfParadise(t *testing.T) {
	onPublicMap(t, "roads/paradise/paradise_2018-11-07.graphml", "", "node: 86500095", "node: 86430944")
	path := testenv.Shared(t, "data/fire/camp-2018/nist-points/fire_reports.shp")
	f := loadPublicFire(t, path, "time: {format: hhmm}, point_radius: 3m, burn_duration: 1min", "start=2018-11-08T06:25:00-08:00").warns().
		assumes("time.field: start_time", "contents: 1,590 points at 9 times")
	for _, report := range shapesByGDAL(t, path, "start_time") {
		hhmm := int(numberOrUnreached(report.time))
		want, found := float32(hhmm/100*60+hhmm%100-(6*60+25))*60, false
		for _, span := range f.spansAt(report.Geometry.(orb.Point)) {
			found = found || span.From == want
		}
		if !found {
			t.Errorf("%v does not ignite at %04d", report.Geometry, hhmm)
		}
	}
}

func TestPublicFireOfRoxborough(t *testing.T) {
	onPublicMap(t, "osm/roxborough.osm.pbf", "", "lat: 39.47, lon: -105.075", "lat: 39.507178, lon: -105.02231")
	path := testenv.Shared(t, "data/fire/roxborough-flammap/TOA.asc")
	f := loadPublicFire(t, path, "crs: EPSG:32613, time: {unit: min}").warns().assumes("contents: arrival times in 19,844")
	var centres strings.Builder
	for column := 0; column < 414; column += 5 {
		for row := 0; row < 405; row += 5 {
			fmt.Fprintln(&centres, float64(column)+0.5, float64(row)+0.5)
		}
	}
	inUTM := runGDAL(t, centres.String(), "gdaltransform", "-output_xy", path)
	places := strings.Fields(runGDAL(t, inUTM, "gdaltransform", "-output_xy", "-s_srs", "EPSG:32613", "-t_srs", "EPSG:4326"))
	burnt := 0
	for i, value := range strings.Fields(runGDAL(t, inUTM, "gdallocationinfo", "-valonly", "-geoloc", path)) {
		lon, _ := strconv.ParseFloat(places[2*i], 64)
		lat, _ := strconv.ParseFloat(places[2*i+1], 64)
		got, want := f.minutesTo(orb.Point{lon, lat}), numberOrUnreached(value)
		if got != want && !(math.Abs(got-want) <= 1) {
			t.Errorf("lat %v, lon %v is reached after %.1f min, want %.1f", lat, lon, got, want)
		}
		if want != unreached {
			burnt++
		}
	}
	if burnt < 700 {
		t.Errorf("only %d burnt cells were compared", burnt)
	}
}

func inMountAlexander(t *testing.T, file string) string {
	t.Helper()
	onPublicMap(t, "roads/mount-alexander/mount_alexander_shire_network_2018.xml.gz", "crs: EPSG:28355", "lat: -36.995, lon: 144.068", "lat: -37.064, lon: 144.217")
	return testenv.Shared(t, "data/fire/mount-alexander-phoenix/"+file)
}

// wantIsochrones checks that each place of a lattice burns in the hour before the first isochrone around it.
func wantIsochrones(f loadedFire, isochrones []timedShape) {
	f.t.Helper()
	hourAround := func(p orb.Point) float64 {
		first := unreached
		for _, line := range isochrones {
			if planar.RingContains(orb.Ring(line.Geometry.(orb.LineString)), p) {
				first = min(first, numberOrUnreached(line.time[len("2012/02/16 "):][:2])-12)
			}
		}
		return first
	}
	const steps, margin = 25, 0.00005 // degrees, some 5 m
	box, burnt := isochrones[0].Bound().Pad(0.002), 0
	for i := range steps * steps {
		p := orb.Point{box.Left() + (box.Right()-box.Left())*float64(i%steps)/steps, box.Bottom() + (box.Top()-box.Bottom())*float64(i/steps)/steps}
		hour, got := hourAround(p), f.minutesTo(p)
		if slices.ContainsFunc(p.Bound().Pad(margin).ToRing(), func(corner orb.Point) bool { return hourAround(corner) != hour }) {
			continue
		}
		if got < 60*hour-61 || got > 60*hour+1 {
			f.t.Errorf("%v is reached after %.1f min, want within the hour before %v h", p, got, hour)
		}
		if hour != unreached {
			burnt++
		}
	}
	if burnt < 100 {
		f.t.Errorf("only %d burnt places were compared", burnt)
	}
}

// The three files are one run of Phoenix, and the shapefile is in a system of its own.
func TestPublicFireOfMaldon(t *testing.T) { checkMaldon(t, "FDI75_Iso.shp") }

func TestSlowPublicFireOfMaldonInOtherFormats(t *testing.T) {
	testenv.Slow(t)
	checkMaldon(t, "FDI75_Iso.kml", "maldon_scenario_fire.json")
}

func checkMaldon(t *testing.T, files ...string) {
	isochrones := shapesByGDAL(t, testenv.Shared(t, "data/fire/mount-alexander-phoenix/FDI75_Iso.shp"), "CURRENT_AT")
	for _, file := range files {
		t.Run(file, func(t *testing.T) {
			wantIsochrones(loadPublicFire(t, inMountAlexander(t, file), "").warns().assumes("time.field: MINUTES", "read_as: perimeters"), isochrones)
		})
	}
}

func TestSlowPublicFireWithASpotFire(t *testing.T) {
	testenv.Slow(t)
	path := inMountAlexander(t, "FDI100_Iso_epsg28355.json")
	if got := fireError(fmt.Sprintf("file: %q", path)); !strings.Contains(got, "crs: EPSG:32755, which would put it on the map") {
		t.Error(got)
	}
	f := loadPublicFire(t, path, "crs: EPSG:28355").warns("agree but for 1 feature, where CURRENT_AT is used", "with fire on both sides")
	wantIsochrones(f, shapesByGDAL(t, path, "CURRENT_AT", "-s_srs", "EPSG:28355"))
}

func TestPublicFireAsAGrid(t *testing.T) {
	path := inMountAlexander(t, "ffdi75d_grid.json.gz")
	f := loadPublicFire(t, path, "").warns().assumes("time.field: HOUR_BURNT", "contents: 229 cells")
	for _, cell := range shapesByGDAL(t, "/vsigzip/"+path, "HOUR_BURNT") {
		centre := cell.Bound().Center()
		if got, want := f.minutesTo(centre), 60*numberOrUnreached(cell.time); got != want && !(math.Abs(got-want) < 0.01) {
			t.Errorf("%v is reached after %.2f min, want %.2f", centre, got, want)
		}
	}
}
