package briefing

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/units"
)

// A flow is heavy with this share of the plan's vehicles, and at least this many.
const heavyShare, heavyVehicles = 0.02, 100

type movement struct{ from, to network.LinkID }

// watchConflicts finds where heavy flows merge or cross. It counts the whole evacuation, so they may come at different times.
func (b *Briefing) watchConflicts(duties roster) {
	flows := map[movement]float64{}
	for _, s := range b.streams {
		for i := 1; i < len(s.links); i++ {
			flows[movement{s.links[i-1], s.links[i]}] += s.vehicles
		}
	}
	maps.DeleteFunc(flows, func(_ movement, vehicles float64) bool {
		return float64(whole(vehicles)) < max(heavyShare*float64(b.Vehicles), heavyVehicles)
	})
	heavy := slices.SortedFunc(maps.Keys(flows), func(x, y movement) int {
		return cmp.Or(cmp.Compare(flows[y], flows[x]), cmp.Compare(x.from, y.from), cmp.Compare(x.to, y.to))
	})
	count := func(m movement) string { return units.FormatCount(whole(flows[m])) }
	for _, here := range classify(heavy, func(m movement) network.JunctionID { return b.net.Links[m.from].To }) {
		j := b.net.Links[here[0].from].To
		for i, m := range here {
			if k := slices.IndexFunc(here[:i], func(other movement) bool { return other.to == m.to }); k >= 0 {
				duties.add(j, Merge, "%s vehicles from %s merge with %s from %s.", count(m), b.approach(m.from), count(here[k]), b.approach(here[k].from))
			}
			if k := slices.IndexFunc(here[:i], func(other movement) bool { return b.cross(m, other) }); k >= 0 {
				duties.add(j, Crossing, "%s vehicles from %s cross %s from %s.", count(m), b.approach(m.from), count(here[k]), b.approach(here[k].from))
			}
		}
	}
}

// approach says where a link's traffic comes from.
func (b *Briefing) approach(id network.LinkID) string {
	link := &b.net.Links[id]
	if b.net.IsPlanning() {
		return "node " + b.net.Junctions[link.From].Name
	}
	from := "the " + compass(arriving(link)+math.Pi) + prefixed(" on ", link.Name)
	if b.net.IsDormant(id) {
		from += " (reversed)" // its twin has the same name and heading
	}
	return from
}

// cross draws two movements as chords of a circle round their junction, each end on its own side of the road.
func (b *Briefing) cross(x, y movement) bool {
	if x.from == y.from || x.to == y.to {
		return false
	}
	aside := 0.1
	if b.net.LeftHand {
		aside = -aside
	}
	entry := func(m movement) float64 { return arriving(&b.net.Links[m.from]) + math.Pi + aside }
	exit := func(m movement) float64 { return leaving(&b.net.Links[m.to]) - aside }
	round := func(angle float64) float64 { return math.Mod(angle-entry(x)+8*math.Pi, 2*math.Pi) }
	return (round(entry(y)) < round(exit(x))) != (round(exit(y)) < round(exit(x)))
}
