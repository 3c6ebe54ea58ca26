package cli

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

// inTown writes a scenario on the test town, and returns its path.
func inTown(t *testing.T, keys string) string {
	t.Helper()
	town, err := filepath.Abs(filepath.Join("..", "scenarios", "testdata", "town.osm"))
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err != nil || os.WriteFile(path, fmt.Appendf(nil, "network: {file: %q}\nshelters: [{node: 1}]\n%s", town, keys), 0o666) != nil {
		t.Fatal("cannot write the scenario")
	}
	return path
}

func column(t *testing.T, path, name string) (values []float64) {
	t.Helper()
	data, _ := os.ReadFile(path)
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s has %d rows: %v", path, len(rows), err)
	}
	for _, row := range rows[1:] {
		value, _ := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
		values = append(values, value)
	}
	return values
}

func TestCircleAndEllipseReachHomesOnTime(t *testing.T) {
	const rate, downwind = 0.75, 70 * math.Pi / 180 // m/s, and clockwise from north
	for _, windKmh := range []float64{0, 15, 30} {
		midflame := 0.4 * windKmh / 3.6
		lengthOverBreadth := 0.936*math.Exp(0.2566*midflame) + 0.461*math.Exp(-0.1548*midflame) - 0.397
		eccentricity := math.Sqrt(max(1-1/(lengthOverBreadth*lengthOverBreadth), 0))
		keys := fmt.Sprintf("fire: {ignitions: [{lat: 40, lon: -105}], spread: {rate: 45m/min, wind: {from: 250deg, speed: %vkm/h}}}\ndemand:\n", windKmh)
		var want []float64
		for i := range 24 {
			bearing, metres := float64(i)*math.Pi/12, 150+float64(i%4)*300
			keys += fmt.Sprintf("  - {lat: %.7f, lon: %.7f, vehicles: 1, order: 40h}\n", 40+metres*math.Cos(bearing)/111_035, -105+metres*math.Sin(bearing)/85_394)
			want = append(want, metres*(1-eccentricity*math.Cos(bearing-downwind))/(rate*(1-eccentricity)))
		}
		for _, mode := range sim.ModeNames {
			folder := t.TempDir()
			output(t, "run", inTown(t, keys), "-o", folder, "--no-report", "--mode", mode)
			for i, got := range column(t, filepath.Join(folder, "vehicles.csv"), "overrun_s") {
				if math.Abs(got/want[i]-1) > 0.02 {
					t.Errorf("%s, wind of %v km/h: home %d is reached at %.1f s, want %.1f", mode, windKmh, i, got, want[i])
				}
			}
		}
	}
}

func TestWeatherLengthensAQueueByItsFactor(t *testing.T) {
	scenario := inTown(t, "demand: [{node: 5, vehicles: 300}, {node: 7, vehicles: 300}, {node: 9, vehicles: 300}]\n")
	for _, mode := range sim.ModeNames {
		clear, _ := run(t, scenario, "--no-report", "--mode", mode)
		snow, _ := run(t, scenario, "--no-report", "--mode", mode, "--set", "weather.kind=heavy-snow")
		if flow := *clear.ETE100 / *snow.ETE100; math.Abs(flow-0.76) > 0.06 {
			t.Errorf("%s: the flow in snow is %.3f of that in clear weather", mode, flow)
		}
	}
}

func TestSlowFireCases(t *testing.T) {
	testenv.Slow(t)
	for name, total := range map[string]int{"roxborough-fire": 2000, "paradise": 16172} {
		s, _ := run(t, testenv.Shared(t, "cases/"+name+".yaml"), "--no-report", "--mode", "meso")
		v := s.Vehicles
		if v.Total != total || v.Unfinished+v.Gridlocked > 0 || v.Overrun == 0 || v.Arrived < total*3/4 || s.Exposure.Vehicles <= v.Overrun {
			t.Errorf("%s: %+v, with %+v", name, v, s.Exposure)
		}
	}
}
