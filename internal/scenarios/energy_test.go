package scenarios

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

const (
	electricFleet = "fleet=[{name: ev, battery: 60kWh, charge: 0.5}]"
	mixedFleet    = "fleet=[{name: ev, share: 0.5, battery: 60kWh, charge: 0.5}, {name: car, share: 0.5, fuel: Petrol, tank: 50L, charge: 0.5}]"
)

func powertrainOf(t *testing.T, keys string) energy.Powertrain {
	t.Helper()
	_, setup := load(t, "fleet=[{name: a, "+keys+"}]")
	return setup.Energy.Powertrains[0]
}

// townWith returns the map with some text replaced.
func townWith(t *testing.T, old, replacement string) string {
	t.Helper()
	town, err := os.ReadFile(filepath.Join("testdata", "town.osm"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Replace(string(town), old, replacement, 1)
}

// listed describes each station, with its power in kilowatts.
func listed(setup *sim.Setup) string {
	var lines []string
	for _, s := range setup.Energy.Stations {
		lines = append(lines, fmt.Sprintf("%s: %d x %.5g %s", s.Name, s.Ports, s.Power/1000, s.Fuel))
	}
	return strings.Join(lines, "\n")
}

func wantStations(t *testing.T, setup *sim.Setup, want ...string) {
	t.Helper()
	if got := listed(setup); got != strings.Join(want, "\n") {
		t.Errorf("got\n%s\nwant\n%s", got, strings.Join(want, "\n"))
	}
}

func TestPowertrains(t *testing.T) {
	inTown(t)
	ranged := powertrainOf(t, "fuel: EV, range: 400km, consumption: 20kWh/100km, reserve: 40km, charge_to: 80%")
	truck := powertrainOf(t, "body: truck, fuel: H2, tank: 30kg, mass: 30t, cabin: 0kW, efficiency: 50%, max_power: 3kg/min, charge_to: trip")
	ev := powertrainOf(t, "battery: 60kWh")
	for i, c := range [][2]float64{
		{ranged.Capacity, 80 * energy.KilowattHour}, {ranged.Physics.Mass, 0}, {ranged.MaxPower, 0}, {ranged.TaperFrom, 1},
		{ranged.Reserve, 0.1}, {ranged.ChargeTo, 0.8},
		{truck.Capacity, 3600e6}, {truck.MaxPower, 6e6}, {truck.ChargeTo, 0},
		{truck.Consumption, (30_000*9.81*0.006 + 0.6*5.5*25*25) / 0.5},
		{ev.Capacity, 60 * energy.KilowattHour}, {ev.MaxPower, 150_000}, {ev.TaperFrom, 0.8}, {ev.Charge.At(0.01), 1},
	} {
		if math.Abs(c[0]-c[1]) > 1e-6*c[1] {
			t.Errorf("figure %d is %v, want %v", i, c[0], c[1])
		}
	}
	if ranged.Fuel != "electric" || truck.Fuel != "hydrogen" || ev.Fuel != "electric" {
		t.Errorf("the fuels are %s, %s and %s", ranged.Fuel, truck.Fuel, ev.Fuel)
	}
}

func TestStartingCharge(t *testing.T) {
	inTown(t)
	for written, want := range map[string][3]float64{ // at the 10th, 50th and 90th percentile
		"30%":                                   {0.3, 0.3, 0.3},
		"[0.2, 70%]":                            {0.25, 0.45, 0.65},
		"{mean: 0.5, deviation: 0.1}":           {0.3718, 0.5, 0.6282},
		"{mean: 1, deviation: 0.1}":             {0.8355, 0.9326, 0.9874},
		"{mean: 0.5, deviation: 0.1, min: 0.5}": {0.5126, 0.5674, 0.6645},
		"{mean: 0.4, deviation: 0}":             {0.4, 0.4, 0.4},
		"{table: [[0.1, 0.2], [0.9, 100%]]}":    {0.1, 0.4, 0.8},
	} {
		charge := powertrainOf(t, "battery: 60kWh, charge: "+written).Charge
		for i, share := range []float64{0.1, 0.5, 0.9} {
			if got := charge.At(share); math.Abs(got-want[i]) > 0.0005 {
				t.Errorf("%s is %.4f at %v, want %v", written, got, share, want[i])
			}
		}
	}
}

func TestAFuelAloneNeverRunsOut(t *testing.T) {
	inTown(t)
	s, setup := load(t, "fleet=[{name: car, fuel: gasoline}]")
	if e := setup.Energy; e.Powertrains != nil || e.Patience != sim.UsualQueuePatience || e.PushAside != sim.UsualPushAside || len(s.Warnings) > 0 {
		t.Errorf("got %+v with %q", e, s.Warnings)
	}
	s, setup = load(t, "fleet=[{name: I, fuel: Fuel-I}]", "stations=[{node: 3, fuel: [fuel-i, diesel]}, {node: 3}]")
	wantStations(t, setup, "3 (fuel-i): 4 x 18000 fuel-i", "3 (diesel): 4 x 20883 diesel", "3 (2): 4 x 18000 fuel-i")
	wantWarning(t, s, `"I" has no range, battery or tank`)
	wantWarning(t, s, "no vehicle type uses diesel")
}

func TestStationKeysReachTheSetup(t *testing.T) {
	inTown(t)
	s, setup := load(t, electricFleet, "charging={patience: 1h, push_aside: 0s}", `stations=[
		{name: mall, node: 3, ports: 6, power: 150kW, site_power: 0.4MW, forecourt: 0, outages: {time: 5min, for: 10min, ports: 2}},
		{lat: 40, lon: -104.99, rate: 36km/h, session: 15min, opens: 1h, closes: 3h}]`)
	got := slices.Clone(setup.Energy.Stations)
	if name := setup.Network.Junctions[got[0].Place.Junction].Name; name != "3" || street(setup, got[1].Place) != "Main Street" {
		t.Errorf("the stations are at %s and on %s", name, street(setup, got[1].Place))
	}
	want := []stations.Station{
		{
			Name: "mall", Fuel: "electric", Ports: 6, Power: 150_000, SitePower: 400_000, Handling: stations.UsualHandling,
			Outages: []stations.Outage{{From: 5 * engine.Minute, Until: 15 * engine.Minute, Ports: 2}},
		},
		{
			Name: "station 2", Fuel: "electric", Ports: 2, Forecourt: 4, Rate: 10, Session: 15 * engine.Minute, Opens: engine.Hour,
			Outages: []stations.Outage{{From: 3 * engine.Hour, Until: engine.Never}},
		},
	}
	for i := range want {
		want[i].Place, want[i].Point = got[i].Place, got[i].Point
	}
	if !reflect.DeepEqual(got, want) || setup.Energy.Patience != engine.Hour || setup.Energy.PushAside != 0 || len(s.Warnings) > 0 {
		t.Errorf("got %+v with %q, want %+v", setup.Energy, s.Warnings, want)
	}
	if want := (Assumption{"stations.1.ports", "2", Default}); !slices.Contains(s.Assumptions, want) {
		t.Errorf("%v is not among %v", want, s.Assumptions)
	}
}

func TestStationsGoToPublicRoadsOnTheWayOut(t *testing.T) {
	inTown(t, "town.osm", townWith(t, `<tag k="name" v="Depot Road"/>`, `<tag k="name" v="Depot Road"/><tag k="access" v="private"/>`))
	for place, want := range map[string]string{
		"lat: 40.012, lon: -105.001":  "Hill Road",   // from the island
		"lat: 39.9988, lon: -105.003": "Main Street", // from the private road
		"lat: 39.9899, lon: -104.98":  "Main Street", // from the freeway, which leads to no shelter
	} {
		if _, setup := load(t, electricFleet, "stations=[{"+place+"}]"); street(setup, setup.Energy.Stations[0].Place) != want {
			t.Errorf("%s is put on %s, want %s", place, street(setup, setup.Energy.Stations[0].Place), want)
		}
	}
	s, _ := load(t, mixedFleet, "stations=[{name: a, lat: 40.012, lon: -105.001}]")
	wantWarning(t, s, `"a" is 777 m from the nearest public road`)
	wantWarning(t, s, `no station has gasoline, so "car" cannot refuel`)
}

func TestNamesMatchHoweverTheyAreEncoded(t *testing.T) {
	inTown(t)
	_, setup := load(t, electricFleet, "stations=[{name: Cafe\u0301, node: 3, fuel: \uff25\uff36}]", "events=[{time: 0s, outage: {station: Caf\u00e9}}]")
	if wantStations(t, setup, "Caf\u00e9: 2 x 50 electric"); setup.Energy.Stations[0].PortsAt(0) != 0 {
		t.Error("the outage misses its station")
	}
}

func TestOutagesStrikeTheStationsThatTheyName(t *testing.T) {
	inTown(t, "west.geojson", `{"type": "Polygon", "coordinates": [[[-105.1, 39.9], [-105.002, 39.9], [-105.002, 40.1], [-105.1, 40.1]]]}`)
	for outage, want := range map[string][3]int{
		"{}":                                     {0, 0, 0},
		"{station: both}":                        {0, 0, 2},
		"{station: both (gasoline), ports: 3}":   {2, 5, 2},
		"{fuel: ELEC, ports: 1}":                 {1, 8, 1},
		"{within: west.geojson, fuel: electric}": {0, 8, 2},
	} {
		_, setup := load(t, mixedFleet, "stations=[{name: both, node: 2, fuel: [electric, gasoline]}, {node: 4}]",
			"events=[{time: 20min, for: 1h, outage: "+outage+"}]")
		for i, s := range setup.Energy.Stations {
			if got := s.PortsAt(engine.Hour); got != want[i] || s.PortsAt(0) != s.Ports || s.PortsAt(80*engine.Minute) != s.Ports || setup.Closures != nil {
				t.Errorf("%s leaves %s with %d ports, want %d: %+v", outage, s.Name, got, want[i], s.Outages)
			}
		}
	}
}
