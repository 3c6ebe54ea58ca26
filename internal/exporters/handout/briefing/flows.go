package briefing

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Flow is the vehicles that a plan sends along one link to one shelter.
type Flow struct {
	Link     network.LinkID
	Shelter  sim.ShelterID
	Vehicles int
}

// stream is the vehicles of one origin that drive the same links, from home on.
type stream struct {
	zone, group int // the first of the groups that it sums
	origin      sim.OriginID
	shelter     sim.ShelterID
	links       []network.LinkID
	vehicles    float64
}

// findFlows follows each home onto its route. The origins of a group have shares of it in proportion to their vehicles.
func (b *Briefing) findFlows(members func(group int) int) {
	var living []int
	for zone := range b.Zones {
		astray := map[sim.OriginID]bool{}
		for _, same := range classify(b.Zones[zone].Groups, func(i int) [2]string { return [2]string{keyOf(b.Plan.Groups[i].Origins), b.routeKey(i)} }) {
			g, vehicles := &b.Plan.Groups[same[0]], 0.0
			for _, i := range same {
				vehicles += float64(members(i))
			}
			if len(g.Links) == 0 || vehicles == 0 {
				continue
			} else if len(g.Origins) == 1 {
				b.streams = append(b.streams, stream{zone, same[0], g.Origins[0], g.Shelter, g.Links, vehicles})
				continue
			} else if living == nil {
				living = b.census()
			}
			all := 0
			for _, id := range g.Origins {
				all += living[id]
			}
			for _, id := range g.Origins {
				if way, err := b.ways.From(g, b.Setup.Origins[id].Place); err != nil {
					astray[id] = true
				} else if living[id] > 0 {
					b.streams = append(b.streams, stream{zone, same[0], id, g.Shelter, way.Links, vehicles * float64(living[id]) / float64(all)})
				}
			}
		}
		b.Zones[zone].Astray = len(astray)
	}
	b.sumFlows()
}

func (b *Briefing) census() []int {
	living := make([]int, len(b.Setup.Origins))
	for i := range b.Setup.Trips {
		if trip := &b.Setup.Trips[i]; !trip.Background {
			living[trip.Origin]++
		}
	}
	return living
}

func (b *Briefing) sumFlows() {
	b.onLink = make([]float64, len(b.net.Links))
	sums := map[Flow]float64{}
	for _, s := range b.streams {
		for _, link := range s.links {
			sums[Flow{Link: link, Shelter: s.shelter}] += s.vehicles
			b.onLink[link] += s.vehicles
		}
	}
	for flow, vehicles := range sums {
		if flow.Vehicles = whole(vehicles); flow.Vehicles > 0 {
			b.Flows = append(b.Flows, flow)
		}
	}
	slices.SortFunc(b.Flows, func(x, y Flow) int { return cmp.Or(cmp.Compare(x.Link, y.Link), cmp.Compare(x.Shelter, y.Shelter)) })
}

func whole(vehicles float64) int { return int(math.Round(vehicles)) }

// Driven lists every link that a zone's vehicles drive on some of its routes.
func (b *Briefing) Driven(zone int, onRoute func(int) bool) (links []network.LinkID) {
	routeOf := b.Zones[zone].RouteOf()
	first, _ := slices.BinarySearchFunc(b.streams, zone, func(s stream, zone int) int { return s.zone - zone })
	for _, s := range b.streams[first:] {
		if s.zone != zone {
			break
		} else if onRoute(routeOf[s.group]) {
			links = append(links, s.links...)
		}
	}
	return sortedSet(links)
}
