package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// houseDemand puts every home on a road from which its trip is possible, and lists the origins and trips.
func (r *reader) houseDemand(groups []*group) {
	r.originNamed = map[string]int{}
	ways, listed := map[sim.ShelterID]locate.Ways{}, 0
	for _, g := range groups {
		for _, s := range g.sites {
			listed += s.vehicles
		}
	}
	// Growing step by step would take most of the time to load a large demand.
	r.base.Trips = slices.Grow(r.base.Trips, listed)
	for _, g := range groups {
		earlierWaves := len(r.waves)
		if g.Has("od") {
			r.houseFlows(g, false)
			g.waves = r.waves[earlierWaves:]
			continue
		}
		if _, known := ways[g.shelter]; !known {
			var goals []network.Place
			for id, shelter := range r.base.Shelters {
				if g.shelter == network.None || g.shelter == sim.ShelterID(id) {
					goals = append(goals, shelter.Place)
				}
			}
			ways[g.shelter] = locate.WaysTo(r.net, goals...)
		}
		first := len(r.base.Trips)
		var snaps snapTally
		if g.Has("spread") {
			r.houseAlongStreets(g, ways[g.shelter])
		}
		for _, s := range g.sites {
			r.houseSite(g, s, ways[g.shelter], &snaps)
		}
		if g.zones == nil || g.sites != nil {
			r.waves = append(r.waves, wave{from: first, to: len(r.base.Trips), curve: g.curve})
		}
		r.houseZones(g, ways[g.shelter], &snaps)
		r.warnOfSnaps(g, snaps)
		g.waves = r.waves[earlierWaves:]
	}
	r.demand = r.nameDemand(groups)
	r.warnOfTooLittleRoom()
}

// origin returns the origin of a name and place, which entries may share. A name that is taken by another place gets a number.
func (r *reader) origin(name string, place network.Place, households float64) sim.OriginID {
	return r.originLike(sim.Origin{Name: name, Place: place, Households: households})
}

func (r *reader) originLike(o sim.Origin) sim.OriginID {
	for name, n := o.Name, 2; ; o.Name, n = fmt.Sprintf("%s (%d)", name, n), n+1 {
		id, taken := r.originNamed[o.Name]
		if !taken {
			r.originNamed[o.Name], r.base.Origins = len(r.base.Origins), append(r.base.Origins, o)
			return sim.OriginID(len(r.base.Origins) - 1)
		}
		if shared := &r.base.Origins[id]; shared.Place == o.Place && shared.Home == o.Home {
			shared.Households += o.Households
			return sim.OriginID(id)
		}
	}
}

func (r *reader) addTrip(g *group, from site, origin sim.OriginID, home network.Place) {
	trip := sim.Trip{Ready: g.order, Home: home, Origin: origin, Shelter: g.shelter, Type: g.kind}
	if from.hasOrder {
		trip.Ready = from.order
	}
	r.base.Trips = append(r.base.Trips, trip)
}

func (g *group) goal() string {
	if g.To != "" {
		return fmt.Sprintf("%q", g.To)
	}
	return "a shelter"
}

// snapTally is the sites of an entry that are far from a road that leads out, and those that have none.
type snapTally struct {
	moved, cutOff tally
	farthest      float64
}

func (r *reader) houseSite(g *group, s site, ways locate.Ways, snaps *snapTally) {
	home := locate.Nowhere
	if s.onMap {
		place, distance, found := ways.Home(s.at)
		if home = place; !found {
			snaps.cutOff.add(s)
		} else if distance > locate.LongSnap {
			snaps.moved.add(s)
			snaps.farthest = max(snaps.farthest, distance)
		}
	}
	origin := r.originLike(sim.Origin{Name: s.name, Place: home, Households: s.households, Home: s.home, HasHome: s.hasHome})
	for range s.vehicles {
		r.addTrip(g, s, origin, home)
	}
}

func (r *reader) warnOfSnaps(g *group, snaps snapTally) {
	moved, cutOff, farthest := snaps.moved, snaps.cutOff, snaps.farthest
	if moved.rows > 0 && g.Has("file") {
		g.Warn("", "homes from %s to %s from the nearest road that leads to %s start on that road: %s",
			units.FormatLength(locate.LongSnap), units.FormatLength(farthest), g.goal(), moved)
	} else if moved.rows > 0 {
		g.Warn("", "is %s from the nearest road that leads to %s, and starts on that road", units.FormatLength(farthest), g.goal())
	}
	if cutOff.rows > 0 && g.Node != "" && r.net.IsPlanning() {
		g.Warn("", "no links lead from node %s to %s, so these will end as unreachable: %s", g.Node, g.goal(), cutOff)
	} else if cutOff.rows > 0 {
		g.Warn("", "no road within %s leads to %s, so these will end as unreachable: %s", units.FormatLength(locate.LongestSnap), g.goal(), cutOff)
	}
}

// tally sums the sites that one warning is about.
type tally struct {
	rows, vehicles int
	lines          []string // the first few
	ofFeatures     bool
}

func (t *tally) add(s site) {
	t.rows, t.vehicles, t.ofFeatures = t.rows+1, t.vehicles+s.vehicles, s.isFeature
	if s.line > 0 && len(t.lines) < 3 {
		t.lines = append(t.lines, fmt.Sprint(s.line))
	}
}

func (t tally) String() string {
	vehicles, where := units.Count(t.vehicles, "vehicle"), " on line"
	if t.ofFeatures {
		where = " in feature"
	}
	switch {
	case t.lines == nil:
		return vehicles
	case t.rows == 1:
		return vehicles + where + " " + t.lines[0]
	case t.rows == len(t.lines):
		return vehicles + where + "s " + suggest.List(t.lines, "and")
	}
	return fmt.Sprintf("%s%ss %s and %s more", vehicles, where, strings.Join(t.lines, ", "), units.FormatCount(t.rows-len(t.lines)))
}

func (r *reader) houseAlongStreets(g *group, ways locate.Ways) {
	served := ways.Served(g.streets)
	if len(served.Stretches) == 0 {
		g.Fail("", "none of its streets leads to %s; check that the shelters are on roads that leave these streets", g.goal())
		return
	}
	if served.Kind != locate.Residential {
		g.Warn("spread", "there are no residential streets here, so the homes are on %s", served.Kind)
	}
	if all, lost := g.streets.Metres(), g.streets.Metres()-served.Metres(); lost >= 1 {
		g.Warn("spread", "%s of the %s of %s (%.1f%%) cannot reach %s; the homes are spread over the rest",
			units.FormatLength(lost), units.FormatLength(all), served.Kind, 100*lost/all, g.goal())
	}
	r.spreadHomes(g, site{name: g.Name, vehicles: g.vehicles, households: g.households}, served)
}

// spreadHomes spaces the vehicles of a site evenly along some streets, each of which is an origin.
func (r *reader) spreadHomes(g *group, from site, streets locate.Streets) {
	for homes := streets.Spread(from.vehicles); len(homes) > 0; {
		count := 1
		for count < len(homes) && homes[count].Link == homes[0].Link {
			count++
		}
		link := &r.net.Links[homes[0].Link]
		name := fmt.Sprintf("%s [%s/%s]", cmp.Or(link.Name, "unnamed road"), r.net.Junctions[link.From].Name, r.net.Junctions[link.To].Name)
		if from.name != "" {
			name = from.name + ": " + name
		}
		origin := r.origin(name, network.Beside(homes[count/2]), from.households*float64(count)/float64(from.vehicles))
		for _, home := range homes[:count] {
			r.addTrip(g, from, origin, network.Beside(home))
		}
		homes = homes[count:]
	}
}
