package scenarios

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
)

// testdata/town.osm has a sketch of the map.
const basis = `
network: {file: town.osm}
demand: [{node: 7, vehicles: 10}]
departure: {curve: instant}
shelters: [{name: west, node: 1}]
`

// inTown moves to a new folder with the map, the basic scenario, and further files given as names and contents.
func inTown(t *testing.T, files ...string) {
	t.Helper()
	town, err := os.ReadFile(filepath.Join("testdata", "town.osm"))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for file := range slices.Chunk(append([]string{"town.osm", string(town), "s.yaml", basis}, files...), 2) {
		if err := os.WriteFile(file[0], []byte(file[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func load(t *testing.T, sets ...string) (*Scenario, *sim.Setup) {
	t.Helper()
	var options Options
	for _, set := range sets {
		options.Overrides = append(options.Overrides, ParseOverride(set))
	}
	s, err := Load("s.yaml", options)
	if err != nil {
		t.Fatal(err)
	}
	return s, s.Setup(s.Seed)
}

func street(setup *sim.Setup, p network.Place) string { return setup.Network.Links[p.Link].Name }

func wantWarning(t *testing.T, s *Scenario, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(s.Warnings, "\n"), part) {
		t.Errorf("warnings %q lack %q", s.Warnings, part)
	}
}

func TestHomesGoToRoadsThatLeadOut(t *testing.T) {
	inTown(t)
	for place, want := range map[string]string{
		"lat: 40.003, lon: -105.0049":  "Oak Lane",
		"lat: 40.012, lon: -105.001":   "Hill Road", // from the island
		"lat: 39.9903, lon: -104.9925": "Link Road", // from beside the freeway
		"lat: 39.9899, lon: -104.97":   "Freeway",   // inbound, though outbound is nearer
	} {
		_, setup := load(t, "demand.0={vehicles: 1, "+place+"}")
		home := setup.Trips[0].Home
		if street(setup, home) != want || !setup.Network.TreeTo(
			setup.Network.AppendTargets(nil, setup.Shelters[0].Place, 0), network.TreeOptions{}).FromPlace(home).Exists() {
			t.Errorf("%s is put on %s, want %s with a way out", place, street(setup, home), want)
		}
	}
}

func TestSheltersGoToRoadsThatCanBeReached(t *testing.T) {
	inTown(t)
	for _, place := range []string{"lat: 39.9904, lon: -104.9601", "node: 32"} {
		s, setup := load(t, "shelters.0={"+place+"}")
		if end := setup.Network.Links[setup.Shelters[0].Place.Link].To; setup.Network.Junctions[end].Name != "31" || len(s.Warnings) > 0 {
			t.Errorf("%s is not quietly put on the outbound freeway: %q", place, s.Warnings)
		}
	}
	s, setup := load(t, "shelters.0={name: a, lat: 40.012, lon: -105.001}")
	if got := street(setup, setup.Shelters[0].Place); got != "Hill Road" {
		t.Errorf("a shelter on the island is put on %s", got)
	}
	wantWarning(t, s, `"a" is 777 m from the nearest road that leads to it`)
}

func TestAnIslandCanHaveItsOwnShelter(t *testing.T) {
	inTown(t)
	home, shelter := "{lat: 40.014, lon: -105, vehicles: 1}", "{lat: 40.012, lon: -105.001}"
	for _, sets := range [][]string{{"demand.0=" + home, "shelters.0=" + shelter}, {"demand.1=" + home, "shelters.1=" + shelter}} {
		s, setup := load(t, sets...)
		from, to := setup.Trips[len(setup.Trips)-1].Home, setup.Shelters[len(setup.Shelters)-1].Place
		if street(setup, from) != "Island Loop" || street(setup, to) != "Island Loop" || len(s.Warnings) > 0 {
			t.Errorf("%v: from %s to %s, with %q", sets, street(setup, from), street(setup, to), s.Warnings)
		}
	}
}

func TestSpreadFollowsStreetLength(t *testing.T) {
	inTown(t)
	s, setup := load(t, "demand.0={spread: residential, households: 1000, vehicles_per_household: 1.5}")
	wantWarning(t, s, "cannot reach a shelter; the homes are spread over the rest")
	counts, homes := map[string]float64{}, map[network.Place]bool{}
	for _, trip := range setup.Trips {
		counts[street(setup, trip.Home)]++
		homes[trip.Home] = true
	}
	var households float64
	for _, origin := range setup.Origins {
		households += origin.Households
	}
	// Hill Road is 854 m long and Elm Lane 555 m.
	if ratio := counts["Hill Road"] / counts["Elm Lane"]; len(homes) != 1500 || counts["Island Loop"] > 0 ||
		math.Abs(ratio-854.0/555) > 0.05 || math.Abs(households-1000) > 1e-6 {
		t.Errorf("%d homes and %v households on %v", len(homes), households, counts)
	}
}

func TestZoneCutsStreetsAndHasHoles(t *testing.T) {
	inTown(t, "zone.geojson", `{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [
		[[-105.01, 40.002], [-104.99, 40.002], [-104.99, 40.004], [-105.01, 40.004], [-105.01, 40.002]],
		[[-105.001, 40.00201], [-104.999, 40.00201], [-104.999, 40.00399], [-105.001, 40.00399]]]}}`)
	_, setup := load(t, "demand.0={spread: residential, vehicles: 200, within: zone.geojson}")
	for _, trip := range setup.Trips {
		at := setup.Network.Projection.ToLonLat(setup.Network.PlacePoint(trip.Home))
		if name := street(setup, trip.Home); at.Lat() < 40.002 || at.Lat() > 40.004 || name == "Elm Lane" {
			t.Fatalf("a home is at %v on %s", at, name)
		}
	}
	if len(setup.Trips) != 200 || len(setup.Origins) != 2 {
		t.Errorf("%d trips from %v", len(setup.Trips), setup.Origins)
	}
}

func TestTableKeepsItsTotal(t *testing.T) {
	inTown(t, "homes.csv", "Y,X,HH\n"+strings.Repeat("40.003,-105.005,1\n", 97)+"40.004,-105,2\n0,0,1\n")
	for perHousehold, want := range map[string]int{"1": 100, "1.5": 150, "1.37": 137, "0.1": 10, "1.005": 101} {
		s, setup := load(t, "demand.0={file: homes.csv, vehicles_per_household: "+perHousehold+"}")
		if last := setup.Origins[98]; len(setup.Trips) != want || last.Place != locate.Nowhere || last.Name != "homes#99" {
			t.Errorf("%s a household gives %d vehicles, want %d; the last origin is %+v", perHousehold, len(setup.Trips), want, last)
		}
		wantWarning(t, s, "on line 100")
	}
}

func TestAColumnOfVehiclesIsReadOrNamed(t *testing.T) {
	inTown(t)
	for heading, want := range map[string]struct {
		vehicles int
		isNamed  bool
	}{"No. of cars": {5, false}, "Cars owned": {2, true}, "Vehicle ID": {2, false}, "Carers": {2, false}} {
		if err := os.WriteFile("homes.csv", []byte("lat,lon,households,"+heading+"\n40.003,-105.005,2,5\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		s, setup := load(t, "demand.0={file: homes.csv}")
		if isNamed := strings.Contains(strings.Join(s.Warnings, " "), `add vehicles: "`+heading); len(setup.Trips) != want.vehicles || isNamed != want.isNamed {
			t.Errorf("%s gives %d vehicles and %q", heading, len(setup.Trips), s.Warnings)
		}
	}
}

func TestSeedDecidesDriversAndSharesAreExact(t *testing.T) {
	inTown(t)
	s, setup := load(t, "demand.0.vehicles=1000", "demand.0.order=1h", "departure={curve: uniform, over: 1000s}",
		"demand.1={node: 7, vehicles: 5, type: bus, to: west}", "fleet=[{name: car, share: 0.93}, {name: van, share: 7%}, {name: bus}]")
	if !reflect.DeepEqual(setup.Trips, s.Setup(1).Trips) || reflect.DeepEqual(setup.Trips, s.Setup(2).Trips) {
		t.Error("the trips do not follow the seed")
	}
	var counts [3]int
	for id, trip := range setup.Trips {
		counts[trip.Type]++
		want := 3600 + 1000*engine.NewStream(1, "departure").For(id).Uniform(0)
		if id < 1000 && math.Abs(trip.Ready.Seconds()-want) > 0.001 || (trip.Shelter == 0) != (id >= 1000) {
			t.Fatalf("trip %d is %+v, want it ready at %v s", id, trip, want)
		}
	}
	if counts != [3]int{930, 70, 5} || len(setup.Origins) != 1 || setup.Origins[0].Name != "7" || setup.Types[2].Length != 12 {
		t.Errorf("types %v from %+v", counts, setup.Origins)
	}
}

func TestValuesReachTheSetup(t *testing.T) {
	inTown(t)
	s, setup := load(t, "start=2025-08-01T23:30:00-06:00", `until="03:30"`, "demand.0.order=00:15",
		"shelters.0={node: 1, capacity: 0, admit: 1200/h}", "traffic={following: idm, step: 0.5s, courtesy: 0s}",
		"fleet=[{name: rv, body: bus, length: 10m, max_speed: 36km/h, speed_factor: {mean: 0.5, deviation: 0.1}}]",
		"network.edits=[{road: co 7, lanes: 3, speed: 36km/h}]",
		"events=[{time: 10min, close: {road: Hill Road}, for: 1h}, {time: 0s, close: {lat: 40.003, lon: -105}}, {time: 0s, close: {from: 3, to: 2}}]")
	net, rv, closures := setup.Network, setup.Types[0], setup.Closures
	westward := net.Links[closures[2].Links[0]]
	for _, c := range []struct{ got, want any }{
		{setup.Until, 4 * engine.Hour}, {setup.Trips[0].Ready, 45 * engine.Minute},
		{setup.Shelters[0].Name, "1"}, {setup.Shelters[0].Capacity, 0}, {setup.Shelters[0].Interval, 3 * engine.Second},
		{setup.Habits.Step, engine.Second / 2}, {setup.Habits.Courtesy, engine.Time(0)},
		{rv.Name, "rv"}, {rv.Following, "idm"}, {rv.Length, float32(10)}, {rv.MaxSpeed, float32(10)}, {math.Round(rv.SpeedFactor.Min * 10), 2.0},
		{closures[0].Until, 70 * engine.Minute}, {closures[1].Until, engine.Never},
		{len(closures[1].Links), 2}, {net.Links[closures[1].Links[1]].Name, "Elm Lane"},
		{len(closures[2].Links), 1}, {net.Junctions[westward.To].Name, "2"}, {westward.Lanes, int32(3)}, {westward.Speed, float32(10)},
	} {
		if c.got != c.want {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	for _, want := range []Assumption{{"seed", "1", Default}, {"fleet.0.length", "10m", Given}, {"network.driving_side", "right", Default}} {
		if !slices.Contains(s.Assumptions, want) {
			t.Errorf("%v is not among %v", want, s.Assumptions)
		}
	}
}

func TestAliasesMergesAndVariables(t *testing.T) {
	inTown(t, "s.yaml", `
network: {file: "${MAPS}/town.osm"}
demand:
  - &first {node: 7, vehicles: 3, departure: {curve: instant}}
  - {<<: *first, node: 9}
  - *first
`+"shelters:\u00a0[{name: 007, node: 1}]")
	t.Setenv("MAPS", ".")
	_, setup := load(t, "demand[2].vehicles=10")
	if len(setup.Trips) != 16 || setup.Origins[1].Name != "9" || setup.Shelters[0].Name != "007" {
		t.Errorf("%d trips from %+v to %+v", len(setup.Trips), setup.Origins, setup.Shelters)
	}
}

func TestGuessedExits(t *testing.T) {
	inTown(t)
	town, _ := os.ReadFile("town.osm")
	minor := strings.NewReplacer(`"primary"`, `"residential"`, `"tertiary"`, `"residential"`, `"motorway"`, `"footway"`)
	for content, want := range map[string]string{
		string(town):                "Main Street east, Freeway south-east, Main Street west",
		minor.Replace(string(town)): "Ash Lane north-east, Main Street east, Link Road south-east, Main Street west",
	} {
		if err := os.WriteFile("town.osm", []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		s, err := Load("town.osm", Options{Vehicles: 30})
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, shelter := range s.Setup(1).Shelters {
			names = append(names, shelter.Name)
		}
		if got := strings.Join(names, ", "); got != want || !slices.Contains(s.Assumptions, Assumption{"departure.mean", "30min", Guess}) {
			t.Errorf("exits %s, want %s; assumptions %v", got, want, s.Assumptions)
		}
	}
}
