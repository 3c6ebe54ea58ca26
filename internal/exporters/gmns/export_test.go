package gmns

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

func setupOf(t *testing.T, input string) *sim.Setup {
	t.Helper()
	s, err := scenarios.Load(input, scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s.Setup(1)
}

func roundTrip(t *testing.T, before *sim.Setup) (after *sim.Setup, folder string) {
	t.Helper()
	folder = t.TempDir()
	files, _ := Export("test", before, folder)
	if err := atomicfile.Write(files...); err != nil {
		t.Fatal(err)
	}
	return setupOf(t, folder), folder
}

// compareTimes returns the mean share by which the quickest times between junctions differ.
func compareTimes(t *testing.T, a, b *network.Network) float64 {
	t.Helper()
	place := func(n *network.Network, name string) network.Place {
		_, junction, _ := n.Node(name)
		return network.AtJunction(junction)
	}
	var names []string
	for j := 0; j < len(a.Junctions); j += 1 + len(a.Junctions)/40 {
		if name := a.Junctions[j].Name; place(a, name).Junction != network.None && place(b, name).Junction != network.None {
			names = append(names, name)
		}
	}
	var difference, total float64
	for _, to := range names {
		treeA := a.TreeTo(a.AppendTargets(nil, place(a, to), 0), network.TreeOptions{})
		treeB := b.TreeTo(b.AppendTargets(nil, place(b, to), 0), network.TreeOptions{})
		for _, from := range names {
			if p, q := treeA.FromPlace(place(a, from)), treeB.FromPlace(place(b, from)); p.Exists() != q.Exists() {
				t.Fatalf("from %s to %s takes %v s before and %v s after", from, to, p.Seconds, q.Seconds)
			} else if p.Exists() && p.Seconds < 36_000 {
				difference, total = difference+math.Abs(float64(p.Seconds-q.Seconds)), total+float64(p.Seconds)
			}
		}
	}
	return difference / total
}

func checkEquivalent(t *testing.T, input string, tolerance float64) {
	before := setupOf(t, input)
	after, _ := roundTrip(t, before)
	a, b := before.Network, after.Network
	if a.IsPlanning() != b.IsPlanning() || a.LeftHand != b.LeftHand || a.Attribution != b.Attribution || (a.Projection == nil) != (b.Projection == nil) ||
		len(a.Signals) != len(b.Signals) || len(a.Roundabouts) != len(b.Roundabouts) {
		t.Errorf("signals %d and %d, roundabouts %d and %d, or the kind of network, differ", len(a.Signals), len(b.Signals), len(a.Roundabouts), len(b.Roundabouts))
	}
	if off := compareTimes(t, a, b); !(off <= tolerance) || math.Abs(b.LaneKilometres()/a.LaneKilometres()-1) > tolerance {
		t.Errorf("times differ by %.4f, and lanes are %.2f km and %.2f km", off, a.LaneKilometres(), b.LaneKilometres())
	}
	for i, p := range a.Stated {
		q := b.Stated[i]
		if math.Abs(p.Length-q.Length)+math.Abs(p.Seconds-q.Seconds)+math.Abs(p.Capacity-q.Capacity)+math.Abs(p.B-q.B)+math.Abs(p.Power-q.Power) > 1e-3 {
			t.Fatalf("link %d is %+v before and %+v after", i, p, q)
		}
	}
	if a.IsPlanning() && (len(before.Trips) != len(after.Trips) || !slices.Equal(a.Turns, b.Turns)) {
		t.Errorf("trips %d and %d, turns %d and %d", len(before.Trips), len(after.Trips), len(a.Turns), len(b.Turns))
	}
}

func TestATownReadsBack(t *testing.T) { checkEquivalent(t, scenarios.Demo, 0.01) }

func TestSlowPublicNetworksReadBack(t *testing.T) {
	testenv.Slow(t)
	for path, tolerance := range map[string]float64{
		"tntp/Anaheim/Anaheim_net.tntp": 1e-5, "tntp/Berlin-Friedrichshain/friedrichshain-center_net.tntp": 1e-5, "gmns/Lima": 1e-5,
		"gmns/Freeway_Interchange": 0.01, "osm/roxborough.osm.pbf": 0.01, "osm/krems.osm.gz": 0.02,
	} {
		t.Run(path, func(t *testing.T) { checkEquivalent(t, testenv.Shared(t, "data/"+path), tolerance) })
	}
}

func TestTextStaysText(t *testing.T) {
	const name = `=cmd|"a,b"; Straße`
	before := setupOf(t, scenarios.Demo)
	for i := range before.Network.Links {
		before.Network.Links[i].Name = name
	}
	after, folder := roundTrip(t, before)
	links, err := os.ReadFile(filepath.Join(folder, "link.csv"))
	if got := after.Network.Links[0].Name; err != nil || got != name || !strings.Contains(string(links), `,"'=cmd|""a,b""; Straße",`) {
		t.Errorf("the name reads back as %q, %v", got, err)
	}
}

func TestIDsAreMadeUnique(t *testing.T) {
	got := unique([]string{"a", "a", "a#2", "", "b"}, func(id string) string { return id })
	if want := []string{"a", "a#3", "a#2", "#1", "b"}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
