package briefing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/units"
)

// nameStreets lists each zone's streets by name, and says which part is meant of one that is in other zones too.
func (b *Briefing) nameStreets() {
	name := func(id network.LinkID) string { return b.net.Links[id].Name }
	zonesOn := map[string]int{}
	for i := range b.Zones {
		for _, links := range classify(b.Zones[i].Links, name) {
			zonesOn[name(links[0])]++
		}
	}
	for i := range b.Zones {
		z := &b.Zones[i]
		var others []string
		for _, links := range classify(z.Links, name) {
			switch street := name(links[0]); {
			case street == "" && len(links) == 1:
				others = append(others, "an unnamed road at "+b.Landmark(b.net.Links[links[0]].From, ""))
			case street == "":
				others = append(others, units.Count(len(links), "unnamed road"))
			case zonesOn[street] > 1:
				z.Streets = append(z.Streets, street+" ("+b.extent(links)+")")
			default:
				z.Streets = append(z.Streets, street)
			}
		}
		for _, id := range z.Origins {
			if j := b.Setup.Origins[id].Place.Junction; j != none {
				z.Streets = append(z.Streets, b.JunctionName(j))
			}
		}
		slices.Sort(z.Streets)
		z.Streets = append(slices.Compact(z.Streets), others...)
	}
}

// extent names the ends of some links of a street, if they form one piece between two other streets.
func (b *Briefing) extent(links []network.LinkID) string {
	street, meeting := b.net.Links[links[0]].Name, map[network.JunctionID]int{}
	for _, id := range links {
		meeting[b.net.Links[id].From]++
		meeting[b.net.Links[id].To]++
	}
	var ends []string
	for _, j := range slices.Sorted(maps.Keys(meeting)) {
		if meeting[j] == 1 {
			ends = append(ends, b.crossStreet(j, street))
		}
	}
	if len(ends) != 2 || ends[0] == ends[1] || slices.Contains(ends, "") {
		return "part"
	}
	return ends[0] + " to " + ends[1]
}

// landmark names a gathered zone after its longest street, or the longest that no other zone is named after.
func (b *Briefing) landmark(z *Zone, taken map[string]bool) string {
	best, metres := "", map[string]float32{}
	for _, id := range z.Links {
		if link := &b.net.Links[id]; link.Name != "" {
			metres[link.Name] += link.Length
		}
	}
	for _, street := range slices.Sorted(maps.Keys(metres)) {
		if best == "" || taken[best] && !taken[street] || taken[best] == taken[street] && metres[street] > metres[best] {
			best = street
		}
	}
	taken[best] = true
	return "Zone " + z.Tag + ", around " + cmp.Or(best, b.Setup.Origins[z.Origins[0]].Name)
}
