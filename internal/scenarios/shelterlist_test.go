package scenarios

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

const femaExport = `shelter_id,shelter_na,facility_u,evacuation,post_impac,latitude,longitude,shelter_st,status
1,School,BOTH,301.0,150.0,40,-105.01,CLOSED,M
2,School,EVAC,50.0,0.0,40,-104.99,OPEN,M
3,SCHOOL,EVAC,50.0,0.0,40,-104.99,CLOSED,M
4,Church,EVAC,0.0,0.0,40,-105,CLOSED,T
5,Motel,POST,80.0,40.0,40,-105,CLOSED,
6,Far,BOTH,80.0,40.0,42,-71,CLOSED,M
7,Lost,BOTH,80.0,40.0,,,CLOSED,U
`

func wantShelters(t *testing.T, setup *sim.Setup, want string) {
	t.Helper()
	var got []string
	for _, s := range setup.Shelters {
		got = append(got, strings.Replace(fmt.Sprintf("%s %d/%v", s.Name, s.Capacity, s.Interval.Seconds()), fmt.Sprint(sim.Unlimited), "any", 1))
	}
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestFEMAExport(t *testing.T) {
	whole := strings.NewReplacer("shelter_na", "SHELTER_NAME", "facility_u", "FACILITY_USAGE_CODE", "evacuation", "EVACUATION_CAPACITY", "post_impac", "POST_IMPACT_CAPACITY")
	inTown(t, "cut.csv", femaExport, "whole.csv", whole.Replace(femaExport))
	for _, file := range []string{"cut.csv", "whole.csv"} {
		s, setup := load(t, "shelters=[{file: "+file+"}]")
		wantShelters(t, setup, "School 120/0, School (2) 20/0")
		wantWarning(t, s, "gives 2 of its 7 shelters; left out are 1 with the name and place of an earlier row, 1 with no capacity on record "+
			"(a number for capacity keeps them), 1 for use only after a disaster, 1 off the map and 1 with no place in the file")
		wantWarning(t, s, "counts people, and a vehicle is taken to bring 2.5")
		wantWarning(t, s, "those marked CLOSED are used too")
	}
	_, setup := load(t, "shelters=[{file: cut.csv, capacity: 7, people_per_vehicle: 2, admit: 60/h}, {name: School, node: 1}]")
	wantShelters(t, setup, "School (2) 150/60, School (3) 25/60, Church 7/60, School any/0")
	_, setup = load(t, "shelters=[{file: cut.csv, capacity: post_impac}]")
	wantShelters(t, setup, "School 60/0")
}

func TestPublicFEMAExport(t *testing.T) {
	path := testenv.Shared(t, "data/shelters/fema_nss_connecticut.csv")
	inTown(t, "town.osm", `<osm><node id="1" lat="41.956" lon="-72.79"/><node id="7" lat="41.957" lon="-72.788"/>
		<way id="1"><nd ref="1"/><nd ref="7"/><tag k="highway" v="residential"/></way></osm>`)
	s, setup := load(t, fmt.Sprintf("shelters=[{file: %q}]", path))
	if got := setup.Shelters[0]; got.Name != "GRANBY MIDDLE SCHOOL" || got.Capacity != 300/2.5 {
		t.Errorf("got %+v", got)
	}
	wantWarning(t, s, "of its 264 shelters")
}

func TestPlainListsOfShelters(t *testing.T) {
	inTown(t, "halls.csv", "Name,Y,X,Capacity,Admit,Status\nShut,40,-105,9,,Closed\nHall,40,-105.01,80,20/min,open\n,40,-104.99,unlimited,,\nShed,40,-105,0,,\n",
		"halls.json", `{"type": "Feature", "properties": {"NAME": "Hall", "Beds": "100"}, "geometry": {"type": "Point", "coordinates": [-105.01, 40]}}`)
	s, setup := load(t, "shelters=[{file: halls.csv}]", "demand.0.to=halls#3")
	if wantShelters(t, setup, "Hall 80/3, halls#3 any/0"); setup.Trips[0].Shelter != 1 {
		t.Errorf("bound for %v", setup.Trips[0].Shelter)
	}
	wantWarning(t, s, "left out are 1 marked as closed or full and 1 with no room")
	wantWarning(t, s, `the column "Capacity" is read as vehicles`)
	_, setup = load(t, "shelters=[{file: halls.json}]")
	wantShelters(t, setup, "Hall 40/0")
	for content, want := range map[string]string{
		"lat,lon,capacity\n40,-105,\n":               `h.csv:2: column "capacity": the cell is empty`,
		"lat,lon\n40,-105\n-105,40\n":                "h.csv:3: latitude and longitude are swapped",
		"easting,northing\n500000,4428000\n":         "h.csv:2: lat 4428000, lon 500000 is not on Earth",
		"lat,lon\n41,-105\n":                         "h.csv:2: every shelter of the file is off the map",
		"lat,lon,status\n40,-105,closed\n":           "none of the shelters of h.csv can be used: there are 1 marked as closed",
		"lat,lon,Open?\n40,-105,N\n40,-105.01,0\n":   "there are 2 marked as closed",
		"lat,lon,status\n40,-105,maybe\n":            `h.csv:2: column "status": unknown value "maybe"`,
		"lat,lon,admit\n40,-105,600\n":               `h.csv:2: column "admit"`,
		"name,lat,lon\nA,40,-105\nTotal,40,-105\n":   "h.csv:3: this row is a total",
		"lat,lon,capacity,beds\n40,-105,100,40\n":    "could mean the same but differ",
		"name,address\nHall,1 Main St\nGym,2 Oak St": `h.csv:1: there is no column "lat"`,
	} {
		if _, err := loadTable(t, "shelters=[{file: FILE}]", "h.csv", content); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v, want %s", content, err, want)
		}
	}
}

func TestParkingIsACapacityUnlessItSaysYesOrNo(t *testing.T) {
	for parking, want := range map[string]string{"30": "Hall 30/0", "Yes": "Hall 80/0"} {
		t.Run(parking, func(t *testing.T) {
			inTown(t, "halls.csv", "Name,Y,X,Capacity,Parking\nHall,40,-105.01,80,"+parking+"\n")
			_, setup := load(t, "shelters=[{file: halls.csv}]")
			wantShelters(t, setup, want)
		})
	}
}

func TestAShelterThatNoRoadReachesMovesTheOthersUp(t *testing.T) {
	inTown(t, "h.csv", "name,node\nsource,1\nmiddle,2\nend,3\n", "line_net.tntp", "<NUMBER OF LINKS> 2\n1 2 1800 1 1 0.15 4 ;\n2 3 1800 1 1 0.15 4 ;\n",
		"s.yaml", "network: {file: line_net.tntp}\ndemand: [{node: 1, vehicles: 1, to: end}]\nshelters: [{file: h.csv}]\n")
	s, setup := load(t)
	if wantWarning(t, s, "1 with no road from the homes nearby"); setup.Shelters[setup.Trips[0].Shelter].Name != "end" {
		t.Errorf("bound for %d of %v", setup.Trips[0].Shelter, setup.Shelters)
	}
	if _, err := Load("s.yaml", Options{Overrides: []Override{ParseOverride("demand.0.to=source")}}); !strings.Contains(fmt.Sprint(err), "no link leads to node 1") {
		t.Errorf("got %v", err)
	}
}
