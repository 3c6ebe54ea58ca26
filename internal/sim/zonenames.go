package sim

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
)

// ZoneNames reads each origin's zone or demand entry from its name, whose forms docs/scenario.md fixes.
func ZoneNames(net *network.Network, origins []Origin) []string {
	var others []int
	zones, hasZones := make([]string, len(origins)), map[string]bool{} // by entry
	for id := range origins {
		if zone, isStreet := beforeStreet(net, &origins[id]); isStreet {
			zones[id], hasZones[EntryOf(zone)] = zone, true
		} else {
			others = append(others, id)
		}
	}
	for _, id := range others {
		// Among zones, an origin that is no street is a zone that has none.
		if zones[id] = EntryOf(origins[id].Name); hasZones[zones[id]] {
			zones[id] = origins[id].Name
		}
	}
	return zones
}

// beforeStreet cuts off the street as the map names it, since both it and the zone may hold a colon.
func beforeStreet(net *network.Network, o *Origin) (zone string, isStreet bool) {
	if o.Place.Link == none {
		return "", false
	}
	link := &net.Links[o.Place.Link]
	street := fmt.Sprintf("%s [%s/%s]", cmp.Or(link.Name, "unnamed road"), net.Junctions[link.From].Name, net.Junctions[link.To].Name)
	zone, _, isStreet = strings.Cut(o.Name, street)
	return strings.TrimSuffix(zone, ": "), isStreet
}

// EntryOf is the name of the demand entry that an origin or a zone of some name belongs to.
func EntryOf(name string) string {
	name, _, _ = strings.Cut(name, ": ")
	if at := strings.LastIndexByte(name, '#'); at > 0 && isRow(name[at:]) {
		return name[:at]
	}
	return name
}

// isRow is true of the #12 that numbers a row or a feature, and of the #12.1 that numbers a part of one.
func isRow(suffix string) bool {
	return len(suffix) > 1 && suffix[0] == '#' && strings.Trim(suffix[1:], "0123456789.") == ""
}
