package control

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
)

func (m *Map) findZones() {
	for id, zone := range sim.ZoneNames(m.net, m.setup.Origins) {
		m.Origins[id].Zone = zone
	}
}

// originsIn lists those of a zone, or of every zone of a demand entry.
func (m *Map) originsIn(zone string) (ids []sim.OriginID, err error) {
	for _, o := range m.Origins {
		if zone != "" && (o.Zone == zone || sim.EntryOf(o.Zone) == zone) {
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
