package control

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
)

// findZones reads each origin's zone or demand entry from its name, whose forms docs/scenario.md fixes.
func (m *Map) findZones() {
	var others []*Origin
	hasZones := map[string]bool{} // by entry
	for id := range m.Origins {
		o := &m.Origins[id]
		if zone, isStreet := beforeStreet(m.net, &m.setup.Origins[id]); isStreet {
			o.Zone, hasZones[entryOf(zone)] = zone, true
		} else {
			others = append(others, o)
		}
	}
	for _, o := range others {
		// Among zones, an origin that is no street is a zone that has none.
		if o.Zone = entryOf(o.Name); hasZones[o.Zone] {
			o.Zone = o.Name
		}
	}
}

// beforeStreet cuts off the street as the map names it, since both it and the zone may hold a colon.
func beforeStreet(net *network.Network, o *sim.Origin) (zone string, isStreet bool) {
	if o.Place.Link == None {
		return "", false
	}
	link := &net.Links[o.Place.Link]
	street := fmt.Sprintf("%s [%s/%s]", cmp.Or(link.Name, "unnamed road"), net.Junctions[link.From].Name, net.Junctions[link.To].Name)
	zone, _, isStreet = strings.Cut(o.Name, street)
	return strings.TrimSuffix(zone, ": "), isStreet
}

func entryOf(name string) string {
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

// originsIn lists those of a zone, or of every zone of a demand entry.
func (m *Map) originsIn(zone string) (ids []sim.OriginID, err error) {
	for _, o := range m.Origins {
		if zone != "" && (o.Zone == zone || entryOf(o.Zone) == zone) {
			ids = append(ids, sim.OriginID(o.ID))
		}
	}
	if ids != nil {
		return ids, nil
	}
	var zones []string
	for _, o := range m.Origins {
		if o.Zone != "" {
			zones = append(zones, o.Zone)
		}
	}
	if zones == nil {
		return nil, fmt.Errorf("there is no zone %.60q; give the demand entry a name, or hold its origins", zone)
	}
	return nil, fmt.Errorf("there is no zone %.60q; %s", zone, suggest.Remedy(zone, slices.Compact(zones)))
}
