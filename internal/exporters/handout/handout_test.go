package handout

import (
	"encoding/csv"
	"html"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

// write returns the content of each handout, by its suffix.
func write(t *testing.T, planned *scenarios.Planned, loads ...plans.Load) map[string]string {
	t.Helper()
	if _, err := planned.Runnable(); err != nil {
		t.Fatal(err)
	}
	written, err := For("plan.json", t.TempDir(), nil).Write(planned, planned.Setup(1), plans.Remarks{Loads: loads, Warnings: []string{"mind <the> gap"}})
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, path := range written.Paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[strings.TrimPrefix(filepath.Base(path), "plan.")] = string(content)
	}
	return files
}

var tag = regexp.MustCompile(`(?s)<svg.*?</svg>|<[^>]*>`)

func expectText(t *testing.T, page string, parts ...string) {
	t.Helper()
	_, body, _ := strings.Cut(page, "<body>")
	shown := strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(body, " "))), " ")
	for _, part := range parts {
		if !strings.Contains(shown, part) {
			t.Errorf("the page lacks %q:\n%s", part, shown)
		}
	}
}

func expectRows(t *testing.T, file string, want ...string) {
	t.Helper()
	if got := strings.Split(strings.TrimSpace(file), "\n")[1:]; !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAPlanningNetworkWithStopsAndClassesOfCharge(t *testing.T) {
	files := write(t, plantest.Load(t, plantest.Corridor+`start: 2020-01-01T23:00:00-08:00
demand: [{node: 1, vehicles: 200, order: "23:10"}, {node: 6, vehicles: 7}]
shelters: [{name: hall, node: 4, capacity: 150}]
fleet: [{name: ev, fuel: electric, range: 20km, charge: [0.2, 0.9]}]
stations: [{name: mall, node: 5, fuel: electric, ports: 4, power: 50kW}]`, plantest.Groups(`"reversed": [{"from": 4, "to": 3}],`,
		`"origin": 1, "type": "ev", "vehicles": 121, "min_charge": 0.4, "shelter": "hall", "nodes": [1, 2, 3, 4], "start_s": 1800, "rate_per_h": 120`,
		`"origin": 1, "type": "ev", "vehicles": 79, "min_charge": 0.25, "shelter": "hall", "nodes": [1, 2, 5, 3, 4], "start_s": 600, "stops": [{"node": 5}]`)),
		plans.Load{Link: 2, Station: none, Flow: 150, Capacity: 600}, plans.Load{Link: none, Flow: 20, Capacity: 16})
	expectText(t, files["sheets.html"],
		"It has no orders for 7 vehicles", "It breaks its rules", "R1 by nodes 3, 4 node 3 node 4 1.0 km", "Its planner warns: mind <the> gap", "Zone 1 Leave 23:10 to 00:30 on 2 Jan Go to hall Vehicles 200",
		"type “ev”, at least 40% full 121 23:30 to 00:30 on 2 Jan 120 an hour: one every 30 s A to hall",
		"type “ev”, from 25% to under 40% full 79 At 23:10, not before no limit B to hall",
		"no route for some vehicles that are under 25% full", "gives the order to leave at 23:10",
		"A To hall 3.0 km (1.9 mi)", "2.0 km (1.2 mi) From node 1, drive by way of 2 to node 3 1.0 km (0.6 mi) From node 3, drive to node 4 contraflow Arrive at the shelter “hall”, at node 4",
		"3.0 km (1.9 mi) From node 1, drive by way of 2 to node 5 Charge at “mall”, at node 5 2.0 km (1.2 mi) From node 5, drive to node 3",
		"This comes from a computer model", "Times are on 1 January 2020, UTC-08:00")
	expectRows(t, files["schedule.csv"],
		"1,1,A,0,1,ev,0.4,0,121,1800,5400,2020-01-01T23:30:00-08:00,2020-01-02T00:30:00-08:00,120,hall,,node 1 > 2 > 3 > 4",
		"1,1,B,1,1,ev,0.25,0,79,600,600,2020-01-01T23:10:00-08:00,2020-01-01T23:10:00-08:00,,hall,mall,node 1 > 2 > 5 > 3 > 4")
	expectRows(t, files["loads.csv"], "station,mall,,,,20,16,1.25", "link,,3,2,3,150,600,0.25")
	if !strings.Contains(files["reversals.csv"], "\nR1,,node 3,node 4,,1000,") || files["geojson"] != "" {
		t.Errorf("a map with no place on Earth gives %s and %s", files["reversals.csv"], files["geojson"])
	}
}

const hostile = `=1+1,"</text></svg><script>alert(1)</script>`

func TestNamesStayTextInEveryFile(t *testing.T) {
	village, err := os.ReadFile("../../scenarios/plantest/village.osm")
	if err != nil {
		t.Fatal(err)
	}
	streets := strings.NewReplacer("High Street", html.EscapeString(hostile), "North Lane", "@"+html.EscapeString(hostile)).Replace(string(village))
	named := strings.NewReplacer("NAME", `"`+strings.ReplaceAll(hostile, `"`, `\"`)+`"`)
	files := write(t, plantest.Load(t, named.Replace(plantest.Village+`name: NAME
demand: [{node: 30, vehicles: 20}, {lat: 40.002, lon: -105.014, name: up, vehicles: 10}]
shelters: [{name: NAME, node: 1}]
fleet: [{name: NAME, fuel: NAME, range: 100km}]
stations: [{name: NAME, node: 3, fuel: NAME}]`), named.Replace(plantest.Groups(
		`"planner": NAME, "zones": [{"name": NAME, "origins": ["30", "up"]}], "reversed": [{"from": 4, "to": 7}],`,
		`"origin": NAME, "type": NAME, "vehicles": 30, "shelter": NAME, "nodes": [30, 8, 4, 3, 1], "rate_per_h": 60, "stops": [{"station": NAME}]`)),
		"village.osm", streets), plans.Load{Link: 0, Station: none}, plans.Load{Link: none})
	if len(files) != len(kinds) || strings.Contains(files["sheets.html"], "<script") {
		t.Errorf("there are %d files, or a name became markup", len(files))
	}
	expectText(t, files["sheets.html"], "Turn right onto "+hostile+" contraflow", "Fill up with "+hostile, "T+0 s to T+29 min")
	for name, content := range files {
		if !strings.HasSuffix(name, ".csv") {
			continue
		}
		rows, err := csv.NewReader(strings.NewReader(content)).ReadAll()
		cells := slices.Concat(rows...)
		if err != nil || !strings.Contains(strings.Join(cells, ""), hostile) || slices.ContainsFunc(cells, regexp.MustCompile(`^([=+@]|-\D)`).MatchString) {
			t.Errorf("%s: %v:\n%s", name, err, content)
		}
	}

	collection, err := geojson.UnmarshalFeatureCollection([]byte(files["geojson"]))
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]*geojson.Feature{}
	for _, feature := range collection.Features {
		found[feature.Properties.MustString("kind")] = feature
	}
	if len(found) != 8 || found["zone"].Properties["name"] != hostile || found["zone"].Properties["last_due_s"] != 29*60.0 {
		t.Fatalf("the GeoJSON is %s", files["geojson"])
	}
	for kind, want := range map[string][2]orb.Point{"route": {{-105.004, 40.003}, {-105.02, 40}}, "reversal": {{-105.004, 40}, {-105.012, 40}}} {
		line := found[kind].Geometry.(orb.LineString)
		for i, end := range []orb.Point{line[0], line[len(line)-1]} {
			if math.Hypot(end.Lon()-want[i].Lon(), end.Lat()-want[i].Lat()) > 1e-4 {
				t.Errorf("the %s has an end at %v, and not %v", kind, end, want[i])
			}
		}
	}
}

// The fire starts 300 m south of High Street and 1,230 m from the homes, and spreads at 10 m a minute.
func TestASheetSaysWhenTheFireComes(t *testing.T) {
	files := write(t, plantest.Load(t, plantest.Village+`start: 2020-01-01T10:00:00Z
demand: [{node: 10, vehicles: 2}]
shelters: [{name: west, node: 1}]
fire: {ignitions: [{lat: 39.9973, lon: -105.014}], spread: {rate: 10m/min}}`, plantest.Groups("", `"origin": 10, "vehicles": 2, "shelter": "west", "nodes": [10, 8, 4, 3, 1]`)))
	expectText(t, files["sheets.html"], "the fire first reaches a home here at 12:03, and route A at 10:30 (High Street).")
}

func TestPlansWithNothingToDrive(t *testing.T) {
	const scenario = plantest.Village + "demand: [{node: 1, vehicles: 2}]\nshelters: [{name: here, node: 1}]"
	for _, vehicles := range []string{"0", "2"} {
		files := write(t, plantest.Load(t, scenario, plantest.Groups("", `"origin": 1, "vehicles": `+vehicles+`, "shelter": "here", "nodes": [1]`)))
		expectText(t, files["sheets.html"], "Leave As soon as ready Go to here Vehicles "+vehicles, "Leave the area by the exit “here”")
		if strings.Contains(files["sheets.html"], "NaN") {
			t.Error("a map has no scale")
		}
	}
}
