package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/scenarios/shelterfile"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// shelterSites are what an entry stands for: itself, or the rows of its file.
type shelterSites struct {
	sites []shelterSite
	list  *shelterList
}

// shelterSite is a shelter that is not yet on a road.
type shelterSite struct {
	name     string
	at       locate.Position
	capacity int
	admit    float64 // 0 for no limit
}

// listShelters comes before the demand, which may name them.
func (r *reader) listShelters() {
	taken := map[string]bool{}
	for i := range r.file.Shelters {
		entry := &r.file.Shelters[i]
		if entry.Has("file") {
			continue
		}
		refuse(entry.Section, "a shelter without a file", "crs", "people_per_vehicle")
		s := shelterSite{name: cmp.Or(entry.Name, entry.Node, fmt.Sprintf("shelter %d", i+1)), capacity: entry.capacity(), admit: entry.Admit}
		if s.at, _ = r.position(entry.Section, entry.placeKeys); taken[s.name] {
			entry.Fail("name", "another shelter is named %q; rename one", s.name)
		}
		entry.sites, taken[s.name] = []shelterSite{s}, true
	}
	for i := range r.file.Shelters {
		if entry := &r.file.Shelters[i]; entry.File != "" {
			r.readShelterFile(entry, taken)
		}
	}
}

func (e *shelterEntry) capacity() int {
	if !e.Has("capacity") {
		return sim.Unlimited
	}
	vehicles := number(e.Section, "capacity", e.Capacity, "0", fmt.Sprint(shelterfile.MostCapacity))
	if vehicles != math.Trunc(vehicles) {
		e.Fail("capacity", "%s is not a whole number; round it", e.Capacity)
	}
	return int(vehicles)
}

func (r *reader) shelterNames() (names []string) {
	for i := range r.file.Shelters {
		for _, s := range r.file.Shelters[i].sites {
			names = append(names, s.name)
		}
	}
	return names
}

// readShelters reports whether every shelter has found its road.
func (r *reader) readShelters(groups []*group) bool {
	if r.net == nil {
		return false
	}
	r.catchment = locate.NewCatchment(r.net, vehiclesByLink(groups, len(r.net.Links)))
	sound := true
	for i := range r.file.Shelters {
		entry := &r.file.Shelters[i]
		if entry.Sound() {
			entry.sites = slices.DeleteFunc(entry.sites, func(s shelterSite) bool { return !r.addShelter(entry, s, groups) && entry.Sound() })
		}
		if entry.list != nil {
			r.reportShelterList(entry.list)
		}
		sound = sound && entry.Sound()
	}
	if !sound {
		return false
	}
	names := r.shelterNames()
	for _, g := range groups {
		if g.To != "" { // those that were left out have moved the others up
			g.shelter = sim.ShelterID(slices.Index(names, g.To))
		}
	}
	r.addExits(groups)
	return len(r.base.Shelters) > 0
}

// addShelter leaves out a row of a file that no road leads to, unless the demand is bound for it.
func (r *reader) addShelter(entry *shelterEntry, s shelterSite, groups []*group) bool {
	isNamed := func(g *group) bool {
		return g.To == s.name || slices.ContainsFunc(g.flows, func(f flow) bool { return f.to == s.name })
	}
	place, distance, found := r.catchment.Shelter(s.at)
	switch {
	case !found && entry.list != nil && !slices.ContainsFunc(groups, isNamed):
		entry.list.leftOut.add("with no road from the homes nearby")
	case !found && s.at.IsPlanningNode(r.net):
		entry.Fail("", "no link leads to node %s; choose another", r.net.Junctions[s.at.Junction].Name)
	case !found:
		entry.Fail("", "no road within %s of %q can be reached from the homes; move it onto a road that leads out of town",
			units.FormatLength(locate.LongestSnap), s.name)
	case distance > locate.LongSnap && entry.list != nil:
		entry.list.moved = append(entry.list.moved, fmt.Sprintf("%s (%s)", s.name, units.FormatLength(distance)))
	case distance > locate.LongSnap:
		entry.Warn("", "%q is %s from the nearest road that leads to it, and is placed on that road", s.name, units.FormatLength(distance))
	}
	if !found {
		return false
	}
	shelter := sim.Shelter{Name: s.name, Place: place, Capacity: s.capacity, Site: s.at.Point, HasSite: true}
	if s.admit > 0 {
		shelter.Interval = engine.Seconds(1 / s.admit)
	}
	if entry.list == nil {
		entry.Assume("capacity", "no limit")
		entry.Assume("admit", "no limit")
	}
	r.base.Shelters = append(r.base.Shelters, shelter)
	return true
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
