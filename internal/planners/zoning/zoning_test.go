package zoning_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

func gather(t *testing.T, input string, about int) (*sim.Setup, *roads.Graph, []zoning.Zone, int) {
	t.Helper()
	s, err := scenarios.Load(input, scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	setup := s.Setup(1)
	g := roads.New(setup, roads.Options{})
	zones, stranded := zoning.Gather(setup, g, about)
	return setup, g, zones, stranded
}

func TestATownFallsIntoZonesOfLikeSize(t *testing.T) {
	const about = 20
	setup, g, zones, stranded := gather(t, "demo", about)
	var origins []sim.OriginID
	vehicles := stranded
	for _, z := range zones {
		origins, vehicles = append(origins, z.Origins...), vehicles+len(z.Ready)
		if len(z.Ready) > 3*len(setup.Trips)/about || len(g.Nodes[z.Outlet].Out) == 0 || len(z.Origins) > 1 && !strings.HasPrefix(z.Name, "Zone ") {
			t.Errorf("%q has %d vehicles and %d ways out", z.Name, len(z.Ready), len(g.Nodes[z.Outlet].Out))
		}
	}
	slices.Sort(origins)
	if vehicles != len(setup.Trips) || len(slices.Compact(slices.Clone(origins))) != len(origins) {
		t.Errorf("the zones have %d of %d vehicles, or an origin twice", vehicles, len(setup.Trips))
	}
	if len(zones) < about*3/4 || len(zones) > about {
		t.Errorf("there are %d zones", len(zones))
	}
}

func TestZonesKeepSheltersOrdersAndNamesApart(t *testing.T) {
	const shelters = "shelters: [{name: a, node: 4}]\ndemand:\n"
	for _, c := range []struct {
		demand   string
		about    int
		want     string
		stranded int
	}{
		{"- {name: p, node: 1, vehicles: 9}\n- {name: q, node: 2, vehicles: 9}\n- {name: r, node: 7, vehicles: 5}", 2, "p at 1, q at 2", 5},
		{"- {node: 1, vehicles: 9}\n- {node: 6, vehicles: 9, to: a}\n- {node: 2, vehicles: 9}", 2, "Zone 1 at 2, 6 at 6", 0},
		{"- {node: 1, vehicles: 9}\n- {node: 2, vehicles: 9}\n- {name: 'Zone 1: a', node: 5, vehicles: 9, order: 2h}\n- {name: 'Zone 1: b', node: 6, vehicles: 9, order: 2h}", 2, "Zone 2 at 2, Zone 1 at 3", 0},
		{"- {node: 1, vehicles: 9}\n- {node: 5, vehicles: 9, order: 2h}\n- {node: 2, vehicles: 9}", 2, "Zone 1 at 2, 5 at 5", 0},
	} {
		_, g, zones, stranded := gather(t, plantest.Write(t, plantest.Corridor+shelters+c.demand), c.about)
		var got []string
		for _, z := range zones {
			got = append(got, z.Name+" at "+g.Net.Junctions[z.Outlet].Name)
		}
		if strings.Join(got, ", ") != c.want || stranded != c.stranded {
			t.Errorf("%s\ngives %q and strands %d; want %q and %d", c.demand, got, stranded, c.want, c.stranded)
		}
	}
}
