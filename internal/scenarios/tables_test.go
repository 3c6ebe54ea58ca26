package scenarios

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/table/tabletest"
)

// tableKinds have FILE in their settings, which are parted by " & ".
var tableKinds = []struct{ stem, sets, plain string }{
	{"homes", "demand=[{file: FILE, vehicles_per_household: 2}]", "street,latitude,longitude,household_count\nCañon,40.003,-105.005,2.5\nOak,40.0031,-105,1200\n"},
	{"trips", "demand=[{od: FILE}]", "origin_node,destination,vehicles\n7,1,2.5\n3,1,1200\n"},
	{"curve", "departure={file: FILE}", "time_minutes,cumulative share\n0,0\n7.5,0.625\n60,1\n"},
	{"halls", "shelters=[{file: FILE}]", "shelter_name,lat,lon,admit_per_hour,vehicle_capacity\nCañon,40,-105.01,1200,80\n\"Oak, East\",40.0001,-104.99,7.5,1500\n"},
	{"plugs", electricFleet + " & stations=[{file: FILE}]", "station_name,lat,lon,power_kw,number_of_ports\nCañon,40,-105.01,7.4,2\nTotal,40.0001,-104.99,150,4\n"},
	{"afdc", electricFleet + " & stations=[{file: FILE}]", afdcHeader + afdcRows},
	{"spots", "fire={file: FILE}", "place,latitude,longitude,minutes\nCañon,40.003,-105.005,7.5\nOak,40.0031,-105,30\n"},
	{"net/node", gmnsSets, gmnsNodes},
	{"net/link", gmnsSets, gmnsLinks},
}

const (
	gmnsSets  = "network={file: net, units: {length: km, speed: km/h}}"
	gmnsNodes = "node_id,x_coord,y_coord\n1,-105.0125,40\n7,-105,40.0025\n"
	gmnsLinks = "link_id,name,from_node_id,to_node_id,length,free_speed,facility_type\n007,Cañon,7,1,1.15,42.5,arterial\n8,Oak,1,7,1.2,50,local\n"
)

// loadTable returns all that a run is made of.
func loadTable(t *testing.T, sets, file, content string) (*sim.Setup, error) {
	if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	defer os.Remove(file)
	var options Options
	for set := range strings.SplitSeq(strings.ReplaceAll(sets, "FILE", file), " & ") {
		options.Overrides = append(options.Overrides, ParseOverride(set))
	}
	s, err := Load("s.yaml", options)
	if err != nil {
		return nil, err
	}
	return s.Setup(1), nil
}

func TestEveryTableInEveryForm(t *testing.T) {
	for _, kind := range tableKinds {
		t.Run(kind.stem, func(t *testing.T) {
			inTown(t)
			isGMNS := filepath.Dir(kind.stem) == "net"
			if isGMNS {
				other := map[string][2]string{"net/node": {"net/link.csv", gmnsLinks}, "net/link": {"net/node.csv", gmnsNodes}}[kind.stem]
				if os.Mkdir("net", 0o777) != nil || os.WriteFile(other[0], []byte(other[1]), 0o666) != nil {
					t.Fatal("cannot write the network")
				}
			}
			want, err := loadTable(t, kind.sets, kind.stem+".csv", kind.plain)
			if err != nil {
				t.Fatal(err)
			}
			for _, form := range tabletest.Forms(kind.plain) {
				if form.Extension == ".txt" && kind.stem == "spots" || isGMNS && form.Extension != ".xlsx" {
					form.Extension = ".csv"
				}
				got, err := loadTable(t, kind.sets, kind.stem+form.Extension, form.Content)
				if err != nil {
					t.Errorf("%s: %v", form.Name, err)
				} else if !reflect.DeepEqual(contents(got), contents(want)) {
					t.Errorf("%s gives\n%+v, and the plain file\n%+v", form.Name, contents(got), contents(want))
				}
			}
		})
	}
}

func contents(s *sim.Setup) []any {
	return []any{s.Network.Links, s.Network.Junctions, s.Origins, s.Trips, s.Shelters, s.Energy, s.Fire}
}

func TestOneWorkbookForAllTables(t *testing.T) {
	inTown(t, "all.xlsx", tabletest.Workbook(true, [][]string{{"lat", "lon", "cars"}, {"40.003", "-105", "12"}}, [][]string{{"name", "node"}, {"west", "1"}}))
	_, setup := load(t, "demand=[{file: all.xlsx#S1, to: west}]", "shelters=[{file: all.xlsx#S2}]")
	if len(setup.Trips) != 12 || setup.Origins[0].Name != "all#1" || setup.Shelters[0].Name != "west" {
		t.Errorf("%d trips from %v to %v", len(setup.Trips), setup.Origins, setup.Shelters)
	}
}

func TestParcelsWithTheirRatings(t *testing.T) {
	inTown(t, "p.csv", "apn,lat,lon,condition,damage,POP20\n050-120-003,40.003,-105,Average,None,3\n050-120-004,40.003,-105.005,Good,Total,4\n")
	s, setup := load(t, "demand=[{file: p.csv, vehicles_per_household: 1}]")
	if len(setup.Trips) != 2 || !strings.Contains(fmt.Sprint(s.Warnings), `each row is taken as one household; if the column "POP20"`) {
		t.Errorf("%d trips, and the warnings %q", len(setup.Trips), s.Warnings)
	}
}

func TestGeoJSONInEveryForm(t *testing.T) {
	feature := func(properties, coordinates string) string {
		return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": "Point", "coordinates": [%s]}}`, properties, coordinates)
	}
	first, second := feature(`"homes": 2.5`, "-105.005, 40.003"), feature(`"homes": 1200`, "-105, 40.003")
	collection := func(first, second string) string {
		return `{"type": "FeatureCollection", "features": [` + first + "," + second + "]}"
	}
	inTown(t)
	const sets = "demand=[{file: FILE}]"
	want, err := loadTable(t, sets, "h.geojson", collection(first, second))
	if err != nil || len(want.Trips) != 1203 {
		t.Fatal(err, want)
	}
	for name, content := range map[string]string{
		"byte-order mark":  "\ufeff" + collection(first, second),
		"UTF-16":           strings.Join(strings.Split(collection(first, second), ""), "\x00") + "\x00",
		"crs":              `{"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},` + collection(first, second)[1:],
		"lines":            first + "\r\n" + second + "\r\n",
		"sequence":         "\x1e" + first + "\n\x1e" + second + "\n",
		"list":             "[" + first + "," + second + "]",
		"mixed case":       collection(first, strings.Replace(second, "homes", "HOMES", 1)),
		"numbers as text":  collection(feature(`"homes": "2.5"`, `"-105.005", "40.003"`), feature(`"homes": "1,200"`, "-105, 40.003")),
		"European numbers": collection(feature(`"homes": "2,5"`, "-105.005, 40.003"), feature(`"homes": "1.200"`, "-105, 40.003")),
	} {
		if got, err := loadTable(t, sets, "h.geojson", content); err != nil || !reflect.DeepEqual(contents(got), contents(want)) {
			t.Errorf("%s differs: %v", name, err)
		}
	}
	for content, want := range map[string]string{
		first + "\n" + second[:30]:                    "h.geojson:2: not valid JSON",
		feature(`"homes": 1`, `"-105,005", "40,003"`): "feature 1: its coordinates are not",
		collection(feature(`"homes": "1.200"`, "-105, 40.003"), feature(`"homes": "80"`, "-105, 40.003")): "1.200 could have a decimal mark",
	} {
		if _, err := loadTable(t, sets, "h.geojson", content); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v, want %s", content, err, want)
		}
	}
}

// FuzzTables takes each kind of table all the way to a setup.
func FuzzTables(f *testing.F) {
	for i, kind := range tableKinds[:len(tableKinds)-2] {
		f.Add(uint8(i), strings.ReplaceAll(kind.plain, "1200", "12"))
	}
	f.Add(uint8(3), femaExport)
	f.Fuzz(func(t *testing.T, index uint8, content string) {
		if manyVehicles.MatchString(content) && index%uint8(len(tableKinds)-2) < 2 {
			t.Skip("millions of vehicles would only slow the search")
		}
		inTown(t)
		kind := tableKinds[int(index)%(len(tableKinds)-2)]
		if _, err := loadTable(t, kind.sets, "t.csv", content); err != nil && !problem.IsInput(err) {
			t.Fatal(err)
		}
	})
}

var manyVehicles = regexp.MustCompile(`\d{5}|\d[eE]`)
