package plans

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
)

// Zone is origins that a plan gathers under a name of its own, for its groups to use.
type Zone struct {
	Name    string
	Origins []sim.OriginID // in order
}

type zoneEntry struct {
	Name    string   `json:"name"`
	Origins []string `json:"origins"`
}

func (r *reader) readZone(v *value, path string) {
	s := r.section(v, path, "name", "origins")
	s.require("name", `"Zone 1"`)
	s.require("origins", `["17", "18"]`)
	z := zoneEntry{s.text("name"), s.ids("origins")}
	if s.has("origins") && s.given["origins"].token == listToken && z.Origins == nil {
		s.reject("origins", "is empty; list some, or remove the zone")
	} else if z.Name != "" && r.zoneNames[spelling(z.Name)] {
		s.reject("name", "another zone is named %.60q; rename one", z.Name)
	}
	r.zones, r.zoneNames[spelling(z.Name)] = append(r.zones, z), true
}

// resolveZones finds every zone's origins before it adds any name, so that a zone may be named after one of them.
func (r *resolver) resolveZones(entries []zoneEntry) (zones []Zone) {
	for i, entry := range entries {
		zone := Zone{Name: entry.Name}
		for k, name := range entry.Origins {
			origins, err := r.findOrigins(name)
			if zone.Origins = append(zone.Origins, origins...); err != nil {
				r.findings = append(r.findings, Finding{Impossible, "name", fmt.Sprintf("zones.%d.origins", i), fmt.Sprintf("%.60q: %v", entry.Origins[k], err)})
			}
		}
		slices.Sort(zone.Origins)
		zone.Origins = slices.Compact(zone.Origins)
		zones = append(zones, zone)
	}
	for _, zone := range zones {
		r.origins[spelling(zone.Name)], r.known = zone.Origins, append(r.known, spelling(zone.Name))
	}
	return zones
}

func zoneEntryOf(zone Zone, setup *sim.Setup) zoneEntry {
	entry := zoneEntry{Name: zone.Name}
	for _, id := range zone.Origins {
		entry.Origins = append(entry.Origins, setup.Origins[id].Name)
	}
	return entry
}
