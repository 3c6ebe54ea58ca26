package control

import (
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestZonesFollowFromNames(t *testing.T) {
	const street = "Route 9: Oak [2/6]"
	origins := []struct{ name, zone string }{
		{street, ""},
		{"old town: " + street, "old town"},
		{"county: Tract 1: " + street, "county: Tract 1"},
		{"county: Tract 1: " + street + " (2)", "county: Tract 1"},
		{"county: Tract 18: " + street, "county: Tract 18"},
		{"county: Tract 19", "county: Tract 19"},
		{"tracts#1: " + street, "tracts#1"},
		{"tracts#12", "tracts#12"},
		{"homes#1", "homes"},
		{"homes#2.1", "homes"},
		{"commuters: 17", "commuters"},
		{"school", "school"},
	}
	m := &Map{setup: &sim.Setup{}, net: &network.Network{
		Junctions: []network.Junction{{Name: "2"}, {Name: "6"}}, Links: []network.Link{{From: 0, To: 1, Name: "Route 9: Oak"}},
	}}
	for id, o := range origins {
		m.setup.Origins = append(m.setup.Origins, sim.Origin{Name: o.name, Place: network.Beside(network.Spot{})})
		m.Origins = append(m.Origins, Origin{ID: id, Name: o.name})
	}
	m.findZones()
	for id, o := range origins {
		if got := m.Origins[id].Zone; got != o.zone {
			t.Errorf("%q is in the zone %q, want %q", o.name, got, o.zone)
		}
	}
	for zone, want := range map[string][]sim.OriginID{
		"county: Tract 1": {2, 3}, "county": {2, 3, 4, 5}, "tracts#1": {6}, "tracts": {6, 7}, "homes": {8, 9}, "Route 9": nil, "": nil,
	} {
		if got, err := m.originsIn(zone); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("the zone %q has the origins %v and the error %v, want %v", zone, got, err, want)
		}
	}
}
