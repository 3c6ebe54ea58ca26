package scenarios

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

const litAtNode3 = "ignitions: [{node: 3}], "

func TestSpreadWithNoWindIsACircle(t *testing.T) {
	inTown(t)
	loadFire(t, "ignitions: [{node: 3, time: 10min}, {lat: 40, lon: -104.9, time: '23:30'}], spread: {rate: 20m/min}", fireStart).warns().
		reaches(arrivals{{0, 0}: 10, {-600, 800}: 60, {8539, 400}: 50}).assumes("spread.wind: none", "spread.spotting: none")
}

func TestSpreadFollowsTheWind(t *testing.T) {
	inTown(t)
	// Anderson's ellipse, with the midflame wind in m/s.
	backing := func(wind float64) float64 {
		ratio := 0.936*math.Exp(0.2566*wind) + 0.461*math.Exp(-0.1548*wind) - 0.397
		e := math.Sqrt(1 - 1/(ratio*ratio))
		return (1 - e) / (1 + e)
	}
	loadFire(t, litAtNode3+"spread: {rate: 50m/min, wind: {from: W, speed: 18km/h}}").warns().
		reaches(arrivals{{2000, 0}: 40, {-200, 0}: 4 / backing(2)})
	loadFire(t, litAtNode3+"spread: {rate: 50m/min, wind: {from: 180deg, speed: 1m/s}, wind_adjustment: 1}").
		reaches(arrivals{{0, 2000}: 40, {0, -500}: 10 / backing(1)})
	loadFire(t, litAtNode3+"spread: {rate: 50m/min, wind: [{from: W, speed: 18km/h}, {time: 20min, from: W, speed: 18km/h, rate: 100m/min}]}").
		reaches(arrivals{{500, 0}: 10, {3000, 0}: 40})
}

func TestSpreadCrossesABarrierOnlyBySpotting(t *testing.T) {
	inTown(t, "moat.json", sketched("", orb.Polygon{sketchRing(0, 0, 1100), sketchRing(0, 0, 1000)}), "break.json", sketched("", orb.LineString(sketchRing(0, 0, 1000))))
	const windy = litAtNode3 + "spread: {rate: 50m/min, wind: {from: W, speed: 18km/h}, "
	for _, file := range []string{"moat.json", "break.json"} {
		loadFire(t, windy+"unburnable: ["+file+"]}").warns().reaches(arrivals{{900, 0}: 18, {1500, 0}: unreached})
	}
	spotting := loadFire(t, windy+"unburnable: [moat.json], spotting: {per_km2: 5, distance: 400m}}").reaches(arrivals{{1050, 0}: unreached})
	if spotting.minutesTo(sketchToDegrees(orb.Point{1500, 0})) == unreached {
		t.Error("no ember crosses the moat")
	}
}

func TestSpreadBesideAFile(t *testing.T) {
	inTown(t, "f.json", threeDiscs("minutes", "0", "60", "120"))
	loadFire(t, "file: f.json, ignitions: [{node: 5}], spread: {rate: 5m/min}").reaches(arrivals{{-500, 0}: 30, {1708, 100}: 20})
}

func TestBadFireKeys(t *testing.T) {
	inTown(t, "lake.json", sketched("", sketchDisc(0, 100)), "f.json", threeDiscs("minutes", "0", "60", "120"), "f.csv", "latitude,longitude\n40,-105\n",
		"f.asc", sketchRaster(func(x, _ float64) float64 { return x + 1000 }))
	for keys, want := range map[string]string{
		"kind: fire":                                                                 "needs a file, or ignitions with spread",
		"ignitions: [{node: 3}]":                                                     "need spread beside them",
		"file: f.json, spread: {rate: 1m/min}":                                       "applies only to ignitions",
		"file: f.json, time: {field: minute}":                                        `did you mean "minutes"?`,
		"file: f.json, time: {unit: min, format: hhmm}":                              "but not both",
		"file: f.csv":                                                                "the file has no usable time field",
		"file: f.asc, crs: EPSG:32613":                                               "in a unit that it does not give",
		"ignitions: [{lat: -105, lon: 40}], spread: {rate: 1m/min}":                  "latitude and longitude are swapped",
		"ignitions: [{lat: 45, lon: -105}], spread: {rate: 1m/min}":                  "is far from the network",
		litAtNode3 + "spread: {rate: 1m/min}, point_radius: 5m":                      "does not apply to a fire with no file",
		litAtNode3 + "spread: {rate: 1m/min, wind: {speed: 5km/h}}":                  `"from" is missing`,
		litAtNode3 + "spread: {rate: 1m/min, unburnable: [lake.json]}":               "is on unburnable ground",
		litAtNode3 + "spread: {rate: 1m/min, spotting: {per_km2: 1, distance: 1km}}": "does not apply to a fire with no wind",
		litAtNode3 + "spread: {rate: 1m/min, wind: [{time: 2h, speed: 0km/h}, {time: 1h, speed: 0km/h}]}": "list the winds in order of time",
	} {
		if got := fireError(keys); !strings.Contains(got, want) || strings.Contains(got, "\n") {
			t.Errorf("%s gives %q, want only %q", keys, got, want)
		}
	}
}
