package scenarios

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/testenv"
)

const afdcHeader = "Fuel Type Code,Station Name,Status Code,EV Level1 EVSE Num,EV Level2 EVSE Num,EV DC Fast Count,Latitude,Longitude,ID,EV Connector Types,Access Code,Restricted Access\n"

const afdcRows = `ELEC,Mall,E,,4,2,40,-105.01,1,J1772 J1772COMBO,public,FALSE
ELEC,Mall,E,,,8,40,-104.99,2,TESLA,public,
ELEC,Mall,E,,,8,40,-104.99,2,TESLA,public,
ELEC,Depot,E,,3,,40,-105,3,J1772,private,
ELEC,Dealer,E,,1,,40,-105,4,J1772,public,TRUE
ELEC,Soon,P,,2,,40,-105,5,J1772,public,
ELEC,Broken,T,,2,,40,-105,6,J1772,public,
ELEC,Socket,E,2,,,40,-105,7,NEMA515,public,
HY,Pump,E,,,,40,-105,8,,public,
ELEC,Far,E,,2,,42,-71,9,J1772,public,
ELEC,Next town,E,,2,,40,-105.035,10,J1772,public,
`

func TestAFDCExport(t *testing.T) {
	api := strings.NewReplacer(" ", "_", "ev dc fast count", "ev_dc_fast_num").Replace(strings.ToLower(afdcHeader))
	inTown(t, "download.csv", afdcHeader+afdcRows, "api.csv", api+afdcRows)
	for _, file := range []string{"download.csv", "api.csv"} {
		s, setup := load(t, electricFleet, "stations=[{file: "+file+"}]")
		wantStations(t, setup, "Mall (fast): 2 x 50 electric", "Mall (level 2): 4 x 7 electric", "Mall (2): 8 x 50 electric")
		wantWarning(t, s, "gives 2 of its 11 stations; left out are 2 private or restricted (access: all keeps them), 2 planned or out of service, "+
			"2 off the map, 1 with the ID of an earlier row, 1 with only Level 1 or household sockets and 1 with hydrogen (which no vehicle type uses)")
		wantWarning(t, s, "2 with fast ports of 50kW (set fast_power)")
		wantWarning(t, s, "the 1 station with only Tesla's connectors")
	}
	_, setup := load(t, electricFleet, "fleet.0.share=1", "fleet.1={name: h, share: 0, fuel: hydrogen, range: 500km}",
		"stations=[{file: api.csv, access: all, fast_power: 150kW, level2_power: 11kW, ports: 1}]")
	wantStations(t, setup, "Mall (fast): 2 x 150 electric", "Mall (level 2): 4 x 11 electric", "Mall (2): 8 x 150 electric",
		"Depot: 3 x 11 electric", "Dealer: 1 x 11 electric", "Pump: 1 x 2000 hydrogen")
}

func TestPublicAFDCExport(t *testing.T) {
	path := testenv.Shared(t, "data/ev/afdc_massachusetts.csv")
	inTown(t, "town.osm", `<osm><node id="1" lat="42.358" lon="-71.056"/><node id="7" lat="42.359" lon="-71.054"/>
		<way id="1"><nd ref="1"/><nd ref="7"/><tag k="highway" v="residential"/></way></osm>`)
	s, setup := load(t, electricFleet, fmt.Sprintf("stations=[{file: %q}]", path))
	if got := listed(setup); !strings.Contains(got, "State Street Garage: 2 x 7 electric") {
		t.Errorf("got %s", got)
	}
	wantWarning(t, s, "of its 352 stations")
}

func TestPlainTablesOfStations(t *testing.T) {
	inTown(t,
		"units.csv", "Name;Lat;Lon;Fuel;Stalls;Power (kW);Opens;Status\nA;40;-105,01;;4;7,4;;\nB;40;-105;EV, petrol;;;1h;open\nC;40;-105;;2;0,35 MW;;\nE;40;-105;;1;1\u00a0200;;\nD;40;-105;;2;50;;planned\n",
		"nodes.csv", "junction,bays,flow,session_min\n3.0,5,30 L/min,6\n",
		"points.geojson", `{"type": "FeatureCollection", "features": [
			{"type": "Feature", "properties": {"ports": 3, "PowerKW": 22}, "geometry": {"type": "Point", "coordinates": [-105.01, 40]}},
			{"type": "Feature", "properties": {"ports": 3}, "geometry": null}]}`)
	s, setup := load(t, mixedFleet, "stations=[{file: units.csv, ports: 6}]")
	wantStations(t, setup, "A: 4 x 7.4 electric", "B (electric): 6 x 50 electric", "B (gasoline): 6 x 18667 gasoline", "C: 2 x 350 electric", "E: 1 x 1200 electric")
	if wantWarning(t, s, "1 with ports of 50kW (set power)"); setup.Energy.Stations[1].Opens != engine.Hour {
		t.Errorf("B opens at %v", setup.Energy.Stations[1].Opens)
	}
	_, setup = load(t, mixedFleet, "stations=[{file: nodes.csv, node: junction, ports: bays, power: flow, fuel: gasoline, handling: 1min}]")
	if wantStations(t, setup, "3: 5 x 16000 gasoline"); setup.Energy.Stations[0].Session != 6*engine.Minute || setup.Energy.Stations[0].Handling != 0 {
		t.Errorf("got %+v", setup.Energy.Stations[0])
	}
	s, setup = load(t, electricFleet, "stations=[{file: points.geojson, power: 150kW}]")
	wantStations(t, setup, "points#1: 3 x 22 electric")
	wantWarning(t, s, "1 with no place in the file")
	wantWarning(t, s, "stations.0.power: has no effect")
}

func TestStationsFromTags(t *testing.T) {
	const charger, pump = "amenity=charging_station ", "amenity=fuel "
	var elements string
	for i, tags := range []string{
		charger + "name=twin capacity=2 socket:type2_combo=2 socket:type2_combo:output=150kW socket:chademo=1 socket:chademo:output=50kW socket:type2=2",
		charger + "name=both capacity=5 socket:nacs=yes socket:type2=2 socket:type2:output=22;7,4",
		charger + "brand=big capacity=many charging_station:output=350kW",
		charger + "bicycle=yes", charger + "motorcar=no", charger + "socket:schuko=2", charger + "access=private", charger + "disused=yes",
		"disused:amenity=fuel", "amenity=cafe",
		pump + "name=truckstop fuel:diesel=yes capacity=12", pump + "name=gas fuel:lpg=yes", pump + "fuel:diesel=yes fuel:others=no",
	} {
		elements += fmt.Sprintf(`<node id="%d" lat="40.0001" lon="-105.01">`, 900+i)
		for tag := range strings.FieldsSeq(tags) {
			key, value, _ := strings.Cut(tag, "=")
			elements += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value)
		}
		elements += "</node>"
	}
	elements += `<way id="950"><nd ref="2"/><nd ref="3"/><nd ref="7"/><nd ref="2"/><tag k="amenity" v="fuel"/></way>`
	inTown(t, "town.osm", townWith(t, "</osm>", elements+"</osm>"),
		"centres.osm", `<osm><way id="5"><center lat="40" lon="-105.01"/><nd ref="77"/><tag k="amenity" v="fuel"/></way></osm>`,
		"centres.json", `{"elements": [{"type": "way", "id": 5, "center": {"lat": 40, "lon": -105.01}, "tags": {"amenity": "fuel"}}]}`,
		"export.json", `{"type": "Feature", "properties": {"amenity": "fuel", "name": "way 5"}, "geometry": {"type": "Point", "coordinates": [-105.01, 40]}}`)
	s, setup := load(t, mixedFleet, "stations=[{from: map}]")
	wantStations(t, setup, "twin: 2 x 150 electric", "both (fast): 3 x 50 electric", "both (level 2): 2 x 7.4 electric", "big: 2 x 350 electric",
		"truckstop: 12 x 18667 gasoline", "way 950: 8 x 18667 gasoline")
	wantWarning(t, s, "gives 5 of its 12 stations; left out are 2 not for cars")
	for _, file := range []string{"centres.osm", "centres.json", "export.json"} {
		_, setup = load(t, mixedFleet, "stations=[{file: "+file+"}]")
		wantStations(t, setup, "way 5: 8 x 18667 gasoline")
	}
}
