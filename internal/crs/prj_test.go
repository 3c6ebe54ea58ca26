package crs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"
)

const (
	nad83 = `GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],` +
		`PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	californiaII = `PROJCS["California II",` + nad83 + `,PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",6561666.6667],` +
		`PARAMETER["False_Northing",1640416.6667],PARAMETER["Central_Meridian",-122.0],PARAMETER["Standard_Parallel_1",38.333333333333],` +
		`PARAMETER["Standard_Parallel_2",39.833333333333],PARAMETER["Latitude_Of_Origin",37.666666666667],UNIT["Foot_US",0.3048006096012192]]`
	keywordAlbers = "Projection    ALBERS\nDatum NAD83\nUnits METERS\nXshift 0.0\nYshift 0.0\nParameters\n 29 30 0.0 /* 1st standard parallel\n" +
		" 45 30 0.0\n -96 0 0.0\n 23 0 0.0\n0.0 /* false easting (meters)\n0.0\n"
)

func gdal(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	command := exec.Command(testenv.Program(t, program), args...)
	command.Stdin = strings.NewReader(input)
	out, err := command.Output()
	if err != nil {
		t.Fatal(program, args, err)
	}
	return string(out)
}

// wantLikeGDAL compares both directions at a place and 50 km or more around it, under each of a system's names.
func wantLikeGDAL(t *testing.T, target string, at orb.Point, metres float64, names ...string) {
	t.Helper()
	places := []orb.Point{at, {at[0] - 1, at[1] - 0.5}, {at[0] + 1, at[1] + 0.5}}
	input := ""
	for _, p := range places {
		input += fmt.Sprintln(p[0], p[1])
	}
	// Starting from the target's own datum would hide a missing shift.
	out := strings.NewReader(gdal(t, input, "gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", target, "-output_xy"))
	for _, place := range places {
		var want orb.Point
		if _, err := fmt.Fscan(out, &want[0], &want[1]); err != nil {
			t.Fatal(target, err)
		}
		for _, name := range names {
			s, err := Parse(name)
			if err != nil {
				t.Fatal(err, name)
			}
			back, ok := s.ToLonLat(want)
			if off := max(geo.DistanceHaversine(back, place), planar.Distance(s.FromLonLat(place), want)*s.metres); !ok || !(off < metres) {
				t.Errorf("%s is %.3f m out at %v as %s", target, off, place, name)
			}
		}
	}
}

func TestEveryNotationAgreesWithGDAL(t *testing.T) {
	for code, at := range map[string]orb.Point{
		"EPSG:2226": {-121.6, 39.76}, "EPSG:2222": {-110.8, 33.4}, "EPSG:32613": {-105.07, 39.47}, "EPSG:28355": {144.2, -37.06},
		"EPSG:3111": {144.2, -37.06}, "EPSG:3577": {144.2, -37.06}, "EPSG:5070": {-121.6, 39.76}, "EPSG:3857": {-121.6, 39.76},
		"EPSG:6794": {-121.3, 44.1}, // a cone with one parallel and a scale
		"EPSG:3035": {-8, 40}, "EPSG:2193": {172.6, -43.5}, "EPSG:4269": {-121.6, 39.76}, "ESRI:102003": {-121.6, 39.76},
		"ESRI:102642": {-121.6, 39.76}, "EPSG:27700": {-3, 52}, "EPSG:31287": {14, 47.5},
	} {
		t.Run(code, func(t *testing.T) {
			t.Parallel()
			metres := 0.01
			if code == "EPSG:27700" || code == "EPSG:31287" { // GDAL may have a grid for the shift
				metres = 4
			}
			names, all := []string{code}, gdal(t, "", "gdalsrsinfo", "-o", "wkt_all", code)
			for _, notation := range []string{"ESRI WKT", "OGC WKT1", "OGC WKT2:2019"} {
				_, text, _ := strings.Cut(all, notation+" :\n")
				if text, _, _ = strings.Cut(text, "\n\n"); text == "" {
					t.Fatalf("GDAL gives no %s", notation)
				}
				if code != "EPSG:3857" || notation != "OGC WKT1" { // which only its code tells from the true Mercator
					text = strings.NewReplacer(`"EPSG"`, `"none"`, `"ESRI"`, `"none"`).Replace(text)
				}
				names = append(names, text)
			}
			wantLikeGDAL(t, code, at, metres, names...)
		})
	}
}

func TestSlowKeywordsAgreeWithGDAL(t *testing.T) {
	testenv.Slow(t)
	paradise, maldon := orb.Point{-121.6, 39.76}, orb.Point{144.2, -37.06}
	for text, at := range map[string]orb.Point{
		keywordAlbers: paradise,
		strings.NewReplacer("ALBERS", "LAMBERT", "METERS", "FEET", "0.0 /* false", "5000.0 /* false").Replace(keywordAlbers): paradise,
		"Projection UTM\r\nZone 10\r\nDatum NAD83\r\nUnits METERS\r\nParameters\r\n":                                         paradise,
		"Projection UTM\nZone 55\nDatum WGS84\nUnits METERS\nYshift 10000000.0\nParameters\n":                                maldon,
		"Projection STATEPLANE\nFipszone 402\nDatum NAD83\nUnits FEET\nParameters\n":                                         paradise,
		"Projection TRANSVERSE\nDatum WGS84\nUnits METERS\nParameters\n0.9999\n-120 30 0\n38 0 0\n200000\n100\n":             paradise,
		"Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\nParameters\n":                                                         maldon,
	} {
		// GDAL reads this notation only beside a grid.
		path := filepath.Join(t.TempDir(), "grid")
		for kind, content := range map[string]string{".prj": text, ".asc": "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n"} {
			if err := os.WriteFile(path+kind, []byte(content), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		wantLikeGDAL(t, strings.TrimSpace(gdal(t, "", "gdalsrsinfo", "-o", "proj4", path+".asc")), at, 0.01, text)
	}
}

func TestSpellingsOfOneSystem(t *testing.T) {
	for _, names := range [][]string{
		{"2226", californiaII, californiaII + `,VERTCS["NAVD_1988",VDATUM["x"],UNIT["Meter",1.0]]`, "ESRI:102642", "EPSG:2226+6360",
			`COMPD_CS["both",` + californiaII + `,VERT_CS["height"]]`, "http://www.opengis.net/def/crs/EPSG/0/2226",
			"http://spatialreference.org/ref/epsg/2226/proj4/", "urn:ogc:def:crs:EPSG:6.6:2226"},
		{"5070", keywordAlbers, "102039"},
		{"3857", "102100", "EPSG:900913"},
		{"+proj=lcc +lat_1=40 +lon_0=-122", "+proj=lcc +lat_0=40 +lat_1=40 +lat_2=40 +lon_0=-122"},
		{"4326", nad83, "urn:ogc:def:crs:OGC::CRS84", "http://www.opengis.net/def/crs/OGC/1.3/CRS84"},
	} {
		var want orb.Point
		for i, name := range names {
			s, err := Parse(name)
			if got := s.FromLonLat(orb.Point{-121.6, 39.76}); i == 0 && err == nil {
				want = got
			} else if err != nil || planar.Distance(got, want) > 0.01 {
				t.Errorf("%s gives %v, %v; want %v", name, got, err, want)
			}
		}
	}
}

func TestRefusalsGiveTheirReason(t *testing.T) {
	edit := func(old, new string) string { return strings.Replace(californiaII, old, new, 1) }
	for name, want := range map[string]string{
		edit("D_North_American_1983", "D_North_American_1927"): `"California II" is not a coordinate system that evacsim knows, since its datum, D_North_American_1927, needs a shift`,
		edit("D_North_American_1983", "D_GGRS_1987"):           "needs a shift",
		edit("101]]", "101],TOWGS84[-199.87,74.79,246.62]]"):   "needs a shift",
		edit("6378137.0", "6378418.9"):                         "ellipsoid",
		edit(`"Greenwich",0.0`, `"Paris",2.337`):               "Greenwich",
		edit("0.0174532925199433", "0.015707963"):              "not in degrees",
		edit("Lambert_Conformal_Conic", "Polyconic"):           "its projection, Polyconic,",
		edit("False_Northing", "XY_Plane_Rotation"):            "its parameter XY_Plane_Rotation",
		edit(`UNIT["Foot_US"`, `AXIS["x",WEST],UNIT["ft"`):     "axes",
		edit(`,UNIT["Foot_US",0.3048006096012192]`, ""):        "missing",
		edit(`PARAMETER["Central_Meridian",-122.0],`, ""):      "missing",
		edit("38.333333333333", "-39.833333333333"):            "no sense",
		californiaII[:len(californiaII)-1]:                     "cut short",
		"Projection UTM\nZone 10\nUnits METERS":                "NAD27",
		"Projection UTM\nZone 10\nDatum NAD83":                 "missing",
		strings.Replace(keywordAlbers, "t 0.0", "t 50", 1):     "Xshift",
		strings.TrimSuffix(keywordAlbers, "0.0\n"):             "missing",
	} {
		if _, err := Parse(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
