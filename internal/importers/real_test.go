package importers_test

import (
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/importers/layout/layouttest"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/testenv"
)

// connectedShare is the share of the length of streets within which a car can get from anywhere to anywhere.
func connectedShare(n *network.Network) float64 {
	component, count := n.Components()
	metres, total := make([]float64, count), 0.0
	for i, link := range n.Links {
		if link.Class >= network.Tertiary {
			metres[component[i]] += float64(link.Length)
			total += float64(link.Length)
		}
	}
	return slices.Max(metres) / total
}

func checkRealMap(t *testing.T, path string, leftHand bool, leastConnected float64) {
	n, err := importers.Load(path, importers.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := layouttest.Check(n); err != nil {
		t.Error(err)
	}
	if n.LeftHand != leftHand {
		t.Errorf("left-hand traffic is %v", n.LeftHand)
	}
	if share := connectedShare(n); share < leastConnected {
		t.Errorf("only %.3f of the streets are connected", share)
	}
	t.Logf("%d junctions, %d links, %d signals, %d roundabouts, %.3f connected",
		len(n.Junctions), len(n.Links), len(n.Signals), len(n.Roundabouts), connectedShare(n))
}

func TestRealTowns(t *testing.T) {
	// Extracts cut roads at their edges, so some streets are apart in the map itself.
	for name, connected := range map[string]float64{
		"campo-grande.osm.gz": 0.98, "harrisburg.osm.pbf": 0.97, "krems.osm.gz": 0.89, "luxembourg-lust.osm": 0.99,
		"newport-wales.osm.pbf": 0.98, "roxborough.osm.pbf": 0.71, "woodacre.overpass.json": 0.99,
	} {
		t.Run(name, func(t *testing.T) {
			checkRealMap(t, testenv.Shared(t, "data/osm/"+name), name == "newport-wales.osm.pbf", connected)
		})
	}
}

func TestSlowWholeRegions(t *testing.T) {
	testenv.Slow(t)
	for _, name := range []string{"andorra-latest.osm.bz2", "delaware-latest.osm.pbf"} {
		t.Run(name, func(t *testing.T) { checkRealMap(t, testenv.ModuleMap(t, name), false, 0.95) })
	}
}

// osmium is an independent reader of PBF: the XML that it writes must give the same network.
func TestPBFGivesWhatItsXMLGives(t *testing.T) {
	osmium := testenv.Program(t, "osmium")
	for _, name := range []string{"harrisburg.osm.pbf", "newport-wales.osm.pbf", "roxborough.osm.pbf"} {
		pbf, xml := testenv.Shared(t, "data/osm/"+name), filepath.Join(t.TempDir(), "map.osm")
		if out, err := exec.Command(osmium, "cat", pbf, "-o", xml).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		a, errA := importers.Load(pbf, importers.Options{})
		b, errB := importers.Load(xml, importers.Options{})
		if errA != nil || errB != nil {
			t.Fatal(errA, errB)
		}
		if !reflect.DeepEqual(a.Links, b.Links) || !slices.Equal(a.Tracks, b.Tracks) || !reflect.DeepEqual(a.Notes, b.Notes) {
			t.Errorf("%s differs from its XML", name)
		}
	}
}

// GDAL finds 20 points and 4 areas in this file.
func TestStationsOfARealTown(t *testing.T) {
	found, err := importers.LoadStations(testenv.Shared(t, "data/osm/newport-wales.osm.pbf"))
	placed := map[string]int{}
	for _, s := range found {
		if kind, _, _ := strings.Cut(s.ID, " "); s.Placed {
			placed[kind]++
		}
	}
	if err != nil || len(found) != 24 || placed["node"] != 20 || placed["way"] != 4 {
		t.Errorf("%d stations, of which %v have a place: %v", len(found), placed, err)
	}
}
