package scenarios

import (
	"fmt"
	"math"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
)

func boxFeature(properties string, west, south, east, north float64) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": "Polygon", "coordinates": [[[%[2]v, %[3]v], [%[4]v, %[3]v], [%[4]v, %[5]v], [%[2]v, %[5]v], [%[2]v, %[3]v]]]}}`,
		properties, west, south, east, north)
}

func pointFeature(properties string, lon, lat float64) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": "Point", "coordinates": [%v, %v]}}`, properties, lon, lat)
}

func featureCollection(features ...string) string {
	return `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",") + `]}`
}

// Oak Lane and Elm Lane each cross one of these.
func oakZone(properties string) string {
	return boxFeature(properties, -105.0052, 40.001, -105.003, 40.004)
}
func elmZone(properties string) string {
	return boxFeature(properties, -105.003, 40.001, -104.998, 40.004)
}

// vehiclesByZone counts trips by the start of their origin's name.
func vehiclesByZone(setup *sim.Setup) map[string]int {
	counts := map[string]int{}
	for _, trip := range setup.Trips {
		zone, _, _ := strings.Cut(setup.Origins[trip.Origin].Name, ":")
		counts[zone]++
	}
	return counts
}

func TestEachZoneHasItsOwnHomesAndOrder(t *testing.T) {
	inTown(t, "z.geojson", featureCollection(
		oakZone(`"Name": "A", "HH": 11, "told": "08:10"`), elmZone(`"Name": "B", "HH": "21", "told": "1h"`), elmZone(`"Name": "B", "HH": 1`)))
	s, setup := load(t, "start=2025-08-01T08:00:00Z", "demand.0={file: z.geojson, vehicles_per_household: 1.5, order_field: TOLD, order: 2h}")
	if got := vehiclesByZone(setup); !reflect.DeepEqual(got, map[string]int{"A": 17, "B": 31, "B#3": 2}) || len(s.Warnings) > 0 {
		t.Errorf("vehicles %v, with %q", got, s.Warnings)
	}
	want := map[string]engine.Time{"A: Oak Lane [2/6]": 10 * engine.Minute, "B: Elm Lane [3/7]": engine.Hour, "B#3: Elm Lane [3/7]": 2 * engine.Hour}
	for _, trip := range setup.Trips {
		origin, lat := setup.Origins[trip.Origin], setup.Network.Projection.ToLonLat(setup.Network.PlacePoint(trip.Home)).Lat()
		if trip.Ready != want[origin.Name] || lat < 40.001 || lat > 40.004 || origin.HasHome {
			t.Fatalf("a trip from %+v, at latitude %v, is ready at %v", origin, lat, trip.Ready)
		}
	}
	if got := setup.Origins[0].Households; got != 11 {
		t.Errorf("zone A has %v households", got)
	}
}

func TestZonesKeepTheShareThatIsOnTheMap(t *testing.T) {
	// The northernmost street is at 40.014, and the map 200 m beyond it, so a third of the strip is on the map.
	const edge = 40.014 + 200.0/111_035
	inTown(t, "z.geojson", featureCollection(
		boxFeature(`"zone": "strip", "cars": 30`, -105.0001, 40.001, -104.9999, edge+2*(edge-40.001)),
		boxFeature(`"zone": "far", "cars": 500`, -106, 41, -105.9, 41.1), boxFeature(`"zone": "lake"`, -107, 41, -106.9, 41.1),
		`{"type": "Feature", "properties": {"zone": "around", "cars": 7}, "geometry": {"type": "Polygon", "coordinates": [
			[[-106, 39], [-104, 39], [-104, 41], [-106, 41]], [[-105.1, 39.9], [-104.9, 39.9], [-104.9, 40.1], [-105.1, 40.1]]]}}`))
	for partial, want := range map[string]int{"share": 10, "whole": 30} {
		s, setup := load(t, "demand.0={file: z.geojson, partial: "+partial+"}")
		if got := vehiclesByZone(setup); !reflect.DeepEqual(got, map[string]int{"strip": want}) {
			t.Errorf("%s gives %v", partial, got)
		}
		wantWarning(t, s, "zones that are off the map are left out: 3 of 4, with 507 vehicles")
		wantWarning(t, s, map[string]string{"share": "leaves out 20 of 30 vehicles", "whole": "all 30 vehicles start on the map, though by area 20 vehicles"}[partial])
	}
}

func TestZonesWithFewStreetsOrNone(t *testing.T) {
	inTown(t, "z.geojson", featureCollection(
		boxFeature(`"vehicles": 2`, -105.0046, 40.0029, -105.0044, 40.0031), boxFeature(`"vehicles": 300`, -105.001, 40.002, -104.999, 40.0025),
		`{"type": "Feature", "properties": {"vehicles": 9}, "geometry": null}`))
	s, setup := load(t, "demand.0={file: z.geojson}")
	parcel := setup.Origins[0]
	if at := setup.Network.Projection.ToLonLat(parcel.Home); parcel.Name != "z#1" || street(setup, parcel.Place) != "Oak Lane" ||
		!parcel.HasHome || geo.Distance(at, orb.Point{-105.0045, 40.003}) > 0.1 || len(setup.Trips) != 302 {
		t.Errorf("the parcel is %+v at %v, of %d trips", parcel, at, len(setup.Trips))
	}
	wantWarning(t, s, "its homes are taken to be at its middle: z#1")
	wantWarning(t, s, "households share each km of street in z#2 (300 on ")
	wantWarning(t, s, "neither polygons nor points are left out: 9 vehicles in feature 3")
}

func TestPointsAreLikeATable(t *testing.T) {
	inTown(t, "homes.csv", "lon,lat,hh\n-105.0045,40.003,1\n-105,40.008,2\n-105,40.2,4\n", "homes.geojson", featureCollection(
		pointFeature(`"hh": 1`, -105.0045, 40.003), pointFeature(`"hh": 2`, -105, 40.008), pointFeature(`"hh": 4`, -105, 40.2)))
	_, rows := load(t, "demand.0={file: homes.csv, vehicles_per_household: 1.5}")
	s, points := load(t, "demand.0={file: homes.geojson, vehicles_per_household: 1.5}")
	if !reflect.DeepEqual(rows.Origins, points.Origins) || !reflect.DeepEqual(rows.Trips, points.Trips) || len(points.Trips) != 11 {
		t.Errorf("the table gives %+v, and the points %+v", rows.Origins, points.Origins)
	}
	wantWarning(t, s, "will end as unreachable: 6 vehicles in feature 3")
	_, point := load(t, "demand.0={lat: 40.008, lon: -105, vehicles: 1}")
	for origin, lat := range map[sim.Origin]float64{points.Origins[1]: 40.008, points.Origins[2]: 40.2, point.Origins[0]: 40.008} {
		if at := points.Network.Projection.ToLonLat(origin.Home); !origin.HasHome || geo.Distance(at, orb.Point{-105, lat}) > 0.01 {
			t.Errorf("%s stands at %v", origin.Name, at)
		}
	}
}

func TestAMultipointSharesItsCount(t *testing.T) {
	inTown(t, "m.json", `{"properties": {"cars": 5}, "geometry": {"type": "MultiPoint", "coordinates": [[-105.005, 40.003], [-105, 40.003]]}}`)
	_, setup := load(t, "demand.0={file: m.json}")
	if got := vehiclesByZone(setup); !reflect.DeepEqual(got, map[string]int{"m#1.1": 3, "m#1.2": 2}) {
		t.Errorf("vehicles %v", got)
	}
}

func TestZonesInEveryFormat(t *testing.T) {
	ogr2ogr := testenv.Program(t, "ogr2ogr")
	inTown(t, "z.geojson", featureCollection(oakZone(`"zone": "A", "hh": 10`), elmZone(`"zone": "B", "hh": 20`)))
	for _, args := range []string{"z.shp z.geojson -t_srs EPSG:2232", "z.kmz z.geojson -f LIBKML", "utm.shp z.geojson -t_srs EPSG:32613", "bare.shp utm.shp -a_srs None"} {
		if out, err := exec.Command(ogr2ogr, strings.Fields(args)...).CombinedOutput(); err != nil {
			t.Fatal(err, string(out))
		}
	}
	for _, file := range []string{"z.shp", "z.kmz", "bare.shp, crs: EPSG:32613"} {
		s, setup := load(t, "demand=[{file: "+file+", vehicles_per_household: 1}, {name: all, spread: residential, vehicles: 8, within: "+file+"}]")
		if got := vehiclesByZone(setup); !reflect.DeepEqual(got, map[string]int{"A": 10, "B": 20, "all": 8}) || len(setup.Origins) != 4 || len(s.Warnings) > 0 {
			t.Errorf("%s gives %v from %+v, with %q", file, got, setup.Origins, s.Warnings)
		}
	}
}

func TestHybridAreaInAStatedSystem(t *testing.T) {
	inTown(t, "area.json", boxFeature("", 499_900, 4_427_650, 500_100, 4_427_850)) // around node 3
	_, setup := load(t, "mode=hybrid", "hybrid.areas=[{file: area.json, crs: 32613}]")
	if at := setup.Network.Projection.ToLonLat(setup.MicroAreas.Bound().Center()); geo.Distance(at, orb.Point{-105, 40}) > 10 {
		t.Errorf("the area is around %v", at)
	}
}

func TestBadZonesAreRefused(t *testing.T) {
	for _, c := range []struct{ content, keys, want string }{
		{oakZone(`"pop": 3`), "", "nothing says how many homes each polygon of z.json has; name a field with households or vehicles (it has pop)"},
		{oakZone(`"Tot_HH": 3`), "households: TotH", `z.json has no field "TotH"; did you mean "Tot_HH"?`},
		{oakZone(`"pop": 3`), "vehicles: 600", "this names a field and is not a number"},
		{oakZone(`"hh": 3, "homes": 4`), "", "the fields hh and homes of z.json could mean the same"},
		{oakZone(`"hh": null`), "", `z.json: feature 1: the field "hh" is empty`},
		{oakZone(`"hh": "1,200"`), "", "1,200 could have a decimal mark"},
		{oakZone(`"hh": -666666666`), "", "out of range"},
		{oakZone(`"hh": 1, "at": 30`), "order_field: at", `feature 1: the field "at": `},
		{oakZone(`"hh": 1, "at": ""`), "order_field: at", `the field "at" is empty; fill it in, or give the entry an order`},
		{boxFeature(`"hh": 1`, 40.001, -105.005, 40.004, -105), "", "latitude and longitude are swapped"},
		{boxFeature(`"hh": 1`, 105, 40.001, 105.005, 40.004), "", "the longitude lacks its minus sign"},
		{boxFeature(`"hh": 1`, 499_900, 4_427_650, 500_100, 4_427_850), "", "has projected coordinates"},
		{boxFeature(`"hh": 1`, 499_900, 4_427_650, 500_100, 4_427_850), "crs: 32610", "no polygon of z.json is on the map: they lie around lat 39.9999, lon -123.0000"},
		{boxFeature(`"hh": 1`, 6_674_000, 2_403_000, 6_675_000, 2_404_000), "crs: 32610", "is no place in the file's coordinate system"},
		{pointFeature("", 40.003, -105), "", "feature 1: the layer is mostly off the map (1 of 1 point); in this point, latitude and longitude are swapped"},
		{pointFeature("", -105, 40.003), "partial: whole", "does not apply to a file of points"},
		{`{"type": "LineString", "coordinates": [[-105, 40], [-105, 41]]}`, "", "has no polygons or points"},
	} {
		t.Run("", func(t *testing.T) {
			inTown(t, "z.json", c.content)
			_, err := Load("s.yaml", Options{Overrides: []Override{ParseOverride("demand.0={file: z.json, " + c.keys + "}")}})
			if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
				t.Errorf("got %v, want only %q", err, c.want)
			}
		})
	}
}

func TestNoHouseholdOfACountyIsLostUnannounced(t *testing.T) {
	roads, tracts := testenv.Shared(t, "data/roads/paradise/paradise_2018-11-07.graphml"), testenv.Shared(t, "data/population/butte/Butte_tracts_HH.shp")
	layer, err := geodata.Read(tracts)
	if err != nil {
		t.Fatal(err)
	}
	var county, off, beyond float64
	for _, f := range layer.Features {
		households, _ := units.Number(f.Properties["Tot_Est_HH"])
		county += households
	}
	inTown(t)
	s, setup := load(t, "network.file="+quote(roads), "shelters=[{node: 86430944}]",
		"demand.0={file: "+quote(tracts)+", households: Tot_Est_HH, vehicles_per_household: 1}")
	warnings := strings.ReplaceAll(strings.Join(s.Warnings, "\n"), ",", "")
	for before, number := range map[string]*float64{" with ": &off, "leaves out ": &beyond} {
		_, after, _ := strings.Cut(warnings, before)
		if _, err := fmt.Sscan(after, number); err != nil {
			t.Fatal(err, warnings)
		}
	}
	if kept := float64(len(setup.Trips)); math.Abs(kept+off+beyond-county) > 1 || kept < county/10 {
		t.Errorf("%v kept, %v off the map and %v beyond its edge are not the county's %v", kept, off, beyond, county)
	}
}
