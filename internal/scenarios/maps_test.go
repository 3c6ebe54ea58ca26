package scenarios_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
)

func TestMapsReadsOnceAndSharesNoChange(t *testing.T) {
	folder := t.TempDir()
	write := func(name, content string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	town, err := os.ReadFile(filepath.Join("testdata", "town.osm"))
	if err != nil {
		t.Fatal(err)
	}
	write("town.osm", string(town))
	write("hill.asc", "ncols 2\nnrows 2\nxllcorner -105.05\nyllcorner 39.95\ncellsize 0.05\n0 100\n0 100\n")
	scenario := write("s.yaml", "network: {file: town.osm}\ndemand: [{node: 7, vehicles: 5}]\nshelters: [{node: 1}]\n")
	maps := new(scenarios.Maps)
	steepest := func(setting string) (grade float32, err error) {
		s, err := scenarios.Load(scenario, scenarios.Options{Maps: maps, Overrides: []scenarios.Override{scenarios.ParseOverride(setting)}})
		for i := 0; err == nil && i < len(s.Network.Links); i++ {
			grade = max(grade, s.Network.Links[i].Grade)
		}
		return grade, err
	}
	if grade, err := steepest("network.elevation={file: hill.asc, crs: 'EPSG:4326'}"); err != nil || grade < 0.02 {
		t.Fatalf("on the hill: grade %v, error %v", grade, err)
	}
	write("town.osm", "no longer a map")
	if grade, err := steepest("demand.0.vehicles=9"); err != nil || grade != 0 {
		t.Errorf("on the level: grade %v, error %v", grade, err)
	}
	if _, err := steepest("network.edits=[{road: Main Street, lanes: 2}]"); err == nil {
		t.Error("the unedited roads stood in for edited ones")
	}
}

// This fails once a network has a field that Copy forgets.
func TestAKeptMapIsAsIfJustRead(t *testing.T) {
	var nets []*network.Network
	for _, maps := range []*scenarios.Maps{nil, new(scenarios.Maps)} {
		s, err := scenarios.Load(scenarios.Demo, scenarios.Options{Maps: maps, Overrides: []scenarios.Override{scenarios.ParseOverride("fire=null")}})
		if err != nil {
			t.Fatal(err)
		}
		s.Network.FindNode, nets = nil, append(nets, s.Network) // no two functions are equal
	}
	if !reflect.DeepEqual(nets[0], nets[1]) {
		t.Error("the networks differ")
	}
}

func TestTakesWholeNumber(t *testing.T) {
	for key, want := range map[string]bool{
		"demand.0.vehicles": true, "shelters.1.capacity": true, "network.edits.0.lanes": true, "fire.spread.spotting.seed": true, "stations.0.ports": true,
		"comms.penetration": false, "departure.mean": false, "departure.shape": false, "demand.0.vehicles_per_household": false, "demand.0.lat": false, "no.such": false,
	} {
		if got := scenarios.TakesWholeNumber(strings.Split(key, ".")); got != want {
			t.Errorf("%s: got %v", key, got)
		}
	}
}
