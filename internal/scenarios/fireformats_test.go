package scenarios

import (
	"archive/zip"
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/paulmach/orb"
)

const fireStart = "start=2025-08-01T23:00:00-06:00"

func TestFireTimesInEveryForm(t *testing.T) {
	for name, c := range map[string]struct{ field, first, second, third, keys string }{
		"unit in the name":   {"arrival_s", "600", "4200", "7800", ""},
		"unit in the cells":  {"time", `"10min"`, `"1h10min"`, `"130 min"`, ""},
		"stated unit":        {"step", "0", "2", "4", "field: step, unit: 30min, origin: '23:10'"},
		"ISO":                {"seen", `"2025-08-01T23:10:00-06:00"`, `"2025-08-02T06:10:00Z"`, `"2025-08-02 01:10"`, ""},
		"stated zone":        {"seen", `"2025-08-02 05:10"`, `"2025-08-02 06:10"`, `"2025-08-02 07:10"`, "zone: UTC"},
		"another year":       {"seen", `"2012-02-16 12:00"`, `"2012-02-16 13:00"`, `"2012-02-16 14:00"`, "origin: 10min"},
		"epoch milliseconds": {"poly_PolygonDateTime", "1754111400000", "1754115000000", "1754118600000", ""},
		"hhmm past midnight": {"time", "2310", "10", `"0110"`, "format: hhmm"},
		"clock":              {"time", `"11:10 PM"`, `"00:10"`, `"1:10"`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			inTown(t, "f.json", threeDiscs(c.field, c.first, c.second, c.third))
			loadFire(t, "file: f.json, time: {"+c.keys+"}", fireStart).reaches(discArrivals(10)).warns()
		})
	}
}

func TestFireInKML(t *testing.T) {
	kml := `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>`
	for _, hour := range []int{2, 0, 1} {
		kml += fmt.Sprintf("<Placemark><TimeStamp><when>2025-08-02T0%d:00:00Z</when></TimeStamp><Polygon><outerBoundaryIs><LinearRing><coordinates>", 5+hour)
		for _, p := range sketchRing(0, 0, float64(200+600*hour)) {
			kml += fmt.Sprintf("%v,%v,0 ", sketchToDegrees(p).Lon(), sketchToDegrees(p).Lat())
		}
		kml += "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>"
	}
	kml += "</Document></kml>"
	var kmz strings.Builder
	archive := zip.NewWriter(&kmz)
	if member, err := archive.Create("doc.kml"); err != nil {
		t.Fatal(err)
	} else if _, err := member.Write([]byte(kml)); err != nil || archive.Close() != nil {
		t.Fatal("cannot pack the KMZ")
	}
	inTown(t, "f.kml", kml, "f.kmz", kmz.String())
	for _, file := range []string{"f.kml", "f.kmz"} {
		loadFire(t, "file: "+file, fireStart).reaches(discArrivals(0)).warns().assumes("time.field: when")
	}
}

func TestSlowFireInProjectedFiles(t *testing.T) {
	testenv.Slow(t)
	for name, code := range map[string]string{"UTM": "EPSG:26913", "Albers": "EPSG:5070", "Lambert": "ESRI:102004", "State Plane in feet": "EPSG:2231"} {
		t.Run(name, func(t *testing.T) {
			inTown(t, "f.json", threeDiscs("minutes", "0", "60", "120"))
			for _, args := range []string{"prj.shp f.json -t_srs " + code, "member.geojson prj.shp -a_srs " + code, "bare.shp prj.shp -a_srs None"} {
				runGDAL(t, "", "ogr2ogr", strings.Fields(args)...)
			}
			for _, keys := range []string{"file: prj.shp", "file: member.geojson", "file: bare.shp, crs: " + code} {
				loadFire(t, keys).reaches(discArrivals(0)).warns()
			}
		})
	}
}

func TestFireFilesThatCannotBeUsedSayWhy(t *testing.T) {
	point := func(x, y float64) string { return pointFeature(`"minutes": 0`, x, y) }
	for _, c := range []struct{ content, keys, want string }{
		{threeDiscs("acres", "31", "500", "1500"), "",
			"--set: fire.time: the file has no usable time field among acres; if one holds times, name it, as in time: {field: NAME, unit: min}"},
		{threeDiscs("time", "0", "60", "120"), "",
			"--set: fire.time: the file has no usable time field: time holds numbers such as 60, and nothing says what they count; " +
				"write time: {field: time, unit: min} with their unit, or time: {field: time, format: hhmm} for times of day"},
		{threeDiscs("time", "1400", "1430", "1500"), "",
			"--set: fire.time: the file has no usable time field: time holds numbers such as 1430, and nothing says what they count; " +
				"they look like times of day, so write time: {field: time, format: hhmm}, or else give their unit in place of the format"},
		{point(500_000, 4_427_757), "",
			"f.json: has projected coordinates, such as (500000, 4427757), and names no coordinate system; " +
				"give its code as crs, as in crs: EPSG:32613, which would put it on the map"},
		{point(3_140_000, 1_243_000), "",
			"f.json: has projected coordinates, such as (3140000, 1243000), and names no coordinate system; " +
				"find its EPSG code at the file's source, and give it as in crs: EPSG:32613"},
		{point(-121.6, 39.75), "",
			"--set: fire.file: f.json is far from the network: it lies at lat 39.7500, lon -121.6000, 1,417 km from the middle of the map " +
				"at lat 40.0020, lon -104.9900; check that the file and the map are of the same place"},
		{point(500_000, 4_427_757), "crs: EPSG:32612",
			"--set: fire.file: f.json is far from the network: it lies at lat 40.0000, lon -111.0000, 512 km from the middle of the map " +
				"at lat 40.0020, lon -104.9900; check that the file and the map are of the same place, and that crs has the right zone and unit"},
		{point(105, 40), "",
			"--set: fire.file: f.json is far from the network because its longitudes have the wrong sign; make them negative to the west of Greenwich"},
		{point(40, -105), "",
			"f.json: latitude and longitude are swapped, as in (40, -105); give each point as longitude, then latitude"},
	} {
		t.Run("", func(t *testing.T) {
			inTown(t, "f.json", c.content)
			if got := fireError("file: f.json, " + c.keys); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestLikelySlipsAreWarnedOf(t *testing.T) {
	inTown(t, "clock.json", threeDiscs("time", "1400", "1430", "1500"), "minutes.json", threeDiscs("time", "0", "120", "240"))
	loadFire(t, "file: clock.json, time: {unit: min}").warns("looks like times of day")
	loadFire(t, "file: minutes.json, time: {unit: h}").warns("which is very slow")
	loadFire(t, "ignitions: [{node: 7}], spread: {rate: 1m/s, wind: {time: 1h, from: W, speed: 30km/h}}").warns("the first wind also blows before 1h")
}

func TestFireThatMissesTheRunIsWarnedOf(t *testing.T) {
	inTown(t, "f.json", threeDiscs("minutes", "0", "60", "120"),
		"dated.json", threeDiscs("date", `"2025-07-20 12:00"`, `"2025-07-20 13:00"`, `"2025-07-20 14:00"`),
		"aside.json", featureCollection(sketched(`"minutes": 0`, orb.Point{0, 9000}), sketched(`"minutes": 5`, orb.Point{0, 9100}), sketched(`"minutes": 5`, orb.Point{0, 90_000})))
	loadFire(t, "file: f.json, time: {unit: min, origin: 5h}", "until=4h").warns("5h is not before until", "the fire first reaches a road 5 h after the start, which is not before until")
	loadFire(t, "file: dated.json", "start=2025-07-10T12:00:00-06:00").warns("is 240 h after the start", "which is not before until")
	loadFire(t, "file: dated.json", fireStart).warns("its last time is 12 days before the start, so nothing spreads during the run", "first reaches a road 12 days before")
	loadFire(t, "file: f.json, time: {origin: -1h}").warns("first reaches a road 1 h before the start, so the run may begin with roads closed")
	loadFire(t, "file: aside.json, point_radius: 30m").warns("leaves out 1 of 3 features for lying over 50", "never reaches a road")
	if got := fireError("file: dated.json", "start=2024-07-20T12:00:00-06:00"); !strings.Contains(got, "far from the scenario's start") {
		t.Error(got)
	}
}
