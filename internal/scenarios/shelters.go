package scenarios

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

func (r *reader) shelterNames() []string {
	names := make([]string, len(r.file.Shelters))
	for i, entry := range r.file.Shelters {
		names[i] = cmp.Or(entry.Name, entry.Node, fmt.Sprintf("shelter %d", i+1))
	}
	return names
}

// readShelters reports whether every shelter has found its road.
func (r *reader) readShelters(groups []*group) bool {
	if r.net != nil {
		r.catchment = locate.NewCatchment(r.net, vehiclesByLink(groups, len(r.net.Links)))
	}
	names := r.shelterNames()
	for i := range r.file.Shelters {
		entry := &r.file.Shelters[i]
		at, found := r.position(entry.Section, entry.placeKeys)
		if slices.Index(names, names[i]) < i {
			entry.Fail("name", "another shelter is named %q; rename one", names[i])
		}
		if !found {
			continue
		}
		place, distance, found := r.catchment.Shelter(at)
		if !found && at.IsPlanningNode(r.net) {
			entry.Fail("", "no link leads to node %s; choose another", entry.Node)
			continue
		} else if !found {
			entry.Fail("", "no road within %s of %q can be reached from the homes; move it onto a road that leads out of town",
				units.FormatLength(locate.LongestSnap), names[i])
			continue
		}
		if distance > locate.LongSnap {
			entry.Warn("", "%q is %s from the nearest road that leads to it, and is placed on that road", names[i], units.FormatLength(distance))
		}
		shelter := sim.Shelter{Name: names[i], Place: place, Capacity: sim.Unlimited, Site: at.Point, HasSite: true}
		if entry.Assume("capacity", "no limit"); entry.Has("capacity") {
			shelter.Capacity = entry.Capacity
		}
		if entry.Assume("admit", "no limit"); entry.Has("admit") {
			shelter.Interval = engine.Seconds(1 / entry.Admit)
		}
		r.base.Shelters = append(r.base.Shelters, shelter)
	}
	if len(r.base.Shelters) < len(names) {
		return false
	}
	r.addExits(groups)
	return len(r.base.Shelters) > 0
}

func (r *reader) warnOfTooLittleRoom() {
	room := 0
	for _, shelter := range r.base.Shelters {
		if shelter.Capacity == sim.Unlimited {
			return
		}
		room += shelter.Capacity
	}
	if total := len(r.base.Trips); room < total {
		r.file.Warn("shelters", "there is room for %s of %s; the rest will end as unreachable", units.FormatCount(room), units.Count(total, "vehicle"))
	}
}
