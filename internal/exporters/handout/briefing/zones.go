package briefing

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// findZones puts every group in one zone: one of the plan's, that of its origin, or one of gathered streets.
func (b *Briefing) findZones() {
	const mostOwn, fewStreets = 400, 30
	groups := b.Plan.Groups
	named, zonesOf := make([][]int, len(b.Plan.Zones)), map[sim.OriginID][]int{}
	for i, zone := range b.Plan.Zones {
		for _, origin := range zone.Origins {
			zonesOf[origin] = append(zonesOf[origin], i)
		}
	}
	var others []int
	for i := range groups {
		if len(groups[i].Origins) == 0 {
			continue
		} else if zone := b.namedZone(&groups[i], zonesOf[groups[i].Origins[0]]); zone != none {
			named[zone] = append(named[zone], i)
		} else {
			others = append(others, i)
		}
	}
	for i, members := range named {
		if members != nil {
			b.addZone(Zone{Name: b.Plan.Zones[i].Name, Groups: members})
		}
	}
	var own, streets [][]int
	for _, members := range classify(others, func(i int) string { return keyOf(groups[i].Origins) }) {
		switch first := &groups[members[0]]; {
		case len(first.Origins) > 1:
			b.addZone(Zone{Name: first.Origin, Groups: members})
		case b.standsAlone(members):
			own = append(own, members)
		default:
			streets = append(streets, members)
		}
	}
	if len(own) > mostOwn {
		own, streets = nil, append(own, streets...)
	} else if len(streets) <= fewStreets {
		own, streets = append(own, streets...), nil
	}
	slices.SortFunc(own, func(x, y []int) int { return x[0] - y[0] })
	for _, members := range own {
		b.addZone(Zone{Name: groups[members[0]].Origin, Groups: members})
	}
	for _, members := range b.gather(streets) {
		b.addZone(Zone{Gathered: true, Groups: members})
	}
}

// namedZone chooses, of some of the plan's zones, the one that a group names or else the first that has its only origin.
func (b *Briefing) namedZone(g *plans.Group, among []int) int {
	found := none
	for _, i := range among {
		if zone := &b.Plan.Zones[i]; zone.Name == g.Origin {
			return i
		} else if found == none && (len(g.Origins) == 1 || slices.Equal(g.Origins, zone.Origins)) {
			found = i
		}
	}
	return found
}

// standsAlone is true of an origin that stands for more than a street, or whose pace would be lost among others.
func (b *Briefing) standsAlone(groups []int) bool {
	const district = 200 // vehicles
	place := b.Setup.Origins[b.Plan.Groups[groups[0]].Origins[0]].Place
	return place.Junction != none || b.vehiclesOf(groups) >= district || slices.ContainsFunc(groups, func(i int) bool { return b.Plan.Groups[i].Rate > 0 })
}

func (b *Briefing) addZone(z Zone) {
	for _, same := range classify(z.Groups, func(i int) string { return keyOf(b.Plan.Groups[i].Origins) }) {
		z.Origins = append(z.Origins, b.Plan.Groups[same[0]].Origins...)
	}
	z.Origins, z.Vehicles, z.Told = sortedSet(z.Origins), b.vehiclesOf(z.Groups), NoSpan
	var homes orb.MultiPoint
	for _, id := range z.Origins {
		origin := &b.Setup.Origins[id]
		if z.Told = z.Told.With(origin.Order); origin.Place.Junction == none && origin.Place.OnMap() {
			z.Links = append(z.Links, b.Road(origin.Place.Link))
		}
		if home, known := b.Setup.OriginPoint(id); known {
			homes = append(homes, home)
		}
	}
	if z.Links = sortedSet(z.Links); homes != nil {
		centre, _ := planar.CentroidArea(homes)
		_, nearest := planar.DistanceFromWithIndex(homes, centre)
		z.Point = homes[nearest]
	}
	b.Zones, b.Vehicles = append(b.Zones, z), b.Vehicles+z.Vehicles
}

var numbered = regexp.MustCompile(`^(\d{1,5})$|^(?i:zone) (\w{1,4})\b`)

// tagIn is the number in a name such as "17" or "Zone 17", or empty.
func tagIn(name string) string {
	if match := numbered.FindStringSubmatch(name); match != nil {
		return cmp.Or(match[1], match[2])
	}
	return ""
}

// nameZones keeps a zone's own number, so that zone 17 is not found on a map as 3. The others follow the highest.
func (b *Briefing) nameZones() {
	b.nameStreets()
	taken, highest := map[string]bool{"": true}, 0
	for i := range b.Zones {
		if tag := tagIn(b.Zones[i].Name); !taken[tag] {
			b.Zones[i].Tag, taken[tag] = tag, true
			if number, err := strconv.Atoi(tag); err == nil {
				highest = max(highest, number)
			}
		}
	}
	landmarks := map[string]bool{}
	for i := range b.Zones {
		z := &b.Zones[i]
		if z.Tag == "" {
			highest++
			z.Tag = strconv.Itoa(highest)
		}
		if z.Gathered {
			z.Name = b.landmark(z, landmarks)
		}
	}
}
