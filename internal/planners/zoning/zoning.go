// Package zoning gathers a town's origins into zones that an emergency manager can order out one at a time.
package zoning

import (
	"cmp"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

const none = network.None

// Zone is the vehicles of some origins that want the same shelter. Where they want several, there is a Zone for each, of one name.
type Zone struct {
	plans.Zone
	Wants sim.ShelterID // or None
	Ready []engine.Time // of each vehicle, in order
	// Outlet is the node through which it drains. For one origin beside a road, it is the next on its quickest way out.
	Outlet roads.NodeID
	// Mean and Farthest are the seconds from its homes to the outlet, with no traffic.
	Mean, Farthest float64
}

// Group returns a group of all the zone's vehicles, with no timetable yet. The links are empty if it starts at its shelter.
func (z *Zone) Group(links []network.LinkID, shelter sim.ShelterID) plans.Group {
	return plans.Group{Origin: z.Name, Origins: z.Origins, Type: none, Vehicles: len(z.Ready), Shelter: shelter, Links: links}
}

// Definitions lists what a plan must define of some zones: those of several origins, each once.
func Definitions(zones []Zone) (defined []plans.Zone) {
	for i, z := range zones {
		if len(z.Origins) > 1 && (i == 0 || zones[i-1].Name != z.Name) {
			defined = append(defined, z.Zone)
		}
	}
	return defined
}

// home is an origin with its vehicles' times of readiness, by the shelter that they want.
type home struct {
	id       sim.OriginID
	ready    map[sim.ShelterID][]engine.Time
	wants    []sim.ShelterID // in order
	vehicles int
	drains   *drainage   // to the first of its wants
	arc      roads.ArcID // its first on the way out, or None at its shelter
}

// cluster is the homes of one zone.
type cluster struct {
	homes []*home
	name  string // the scenario's, if it is one of its zones
}

// Gather makes about some number of zones, or one of each origin if there are no more than that. It makes more where shelters,
// orders or the scenario's own zones keep homes apart. It leaves out, and counts, the vehicles with no road to their shelter.
func Gather(setup *sim.Setup, g *roads.Graph, about int) (zones []Zone, stranded int) {
	homes, stranded := findHomes(setup, g)
	var clusters []cluster
	if len(homes) > about {
		clusters = divide(setup, homes, about)
	} else {
		for _, h := range homes {
			clusters = append(clusters, cluster{homes: []*home{h}})
		}
	}
	names := newNamer(setup, g)
	for _, c := range clusters {
		slices.SortFunc(c.homes, func(a, b *home) int { return cmp.Compare(a.id, b.id) })
		zone := c.locate(g)
		zone.Name = names.of(c)
		for _, zone.Wants = range c.homes[0].wants {
			zone.Ready = nil
			for _, h := range c.homes {
				zone.Ready = append(zone.Ready, h.ready[zone.Wants]...)
			}
			slices.Sort(zone.Ready)
			zones = append(zones, zone)
		}
	}
	return zones, stranded
}

func findHomes(setup *sim.Setup, g *roads.Graph) (homes []*home, stranded int) {
	ready := make([]map[sim.ShelterID][]engine.Time, len(setup.Origins))
	for i := range setup.Trips {
		if trip := &setup.Trips[i]; method.IsPlannable(setup, trip) {
			if ready[trip.Origin] == nil {
				ready[trip.Origin] = map[sim.ShelterID][]engine.Time{}
			}
			ready[trip.Origin][trip.Shelter] = append(ready[trip.Origin][trip.Shelter], trip.Ready)
		}
	}
	drainages := map[sim.ShelterID]*drainage{}
	for id := range sim.OriginID(len(ready)) {
		h := &home{id: id, ready: ready[id]}
		for _, wants := range slices.Sorted(maps.Keys(h.ready)) {
			if drainages[wants] == nil {
				drainages[wants] = newDrainage(setup, g, wants)
			}
			arc, isConnected := drainages[wants].firstArc(setup, id)
			if !isConnected {
				stranded += len(h.ready[wants])
				continue
			} else if h.wants == nil {
				h.drains, h.arc = drainages[wants], arc
			}
			h.wants, h.vehicles = append(h.wants, wants), h.vehicles+len(h.ready[wants])
		}
		if h.wants != nil {
			homes = append(homes, h)
		}
	}
	return homes, stranded
}

func (c cluster) locate(g *roads.Graph) (z Zone) {
	for _, h := range c.homes {
		z.Origins = append(z.Origins, h.id)
	}
	first := c.homes[0]
	if len(c.homes) == 1 {
		if z.Outlet = g.Origins[first.id]; z.Outlet == none {
			z.Outlet = g.Arcs[first.arc].To
		}
		return z
	}
	exit, vehicles := first.drains.exitOf(c.homes), 0
	z.Outlet = g.Arcs[exit].From
	for _, h := range c.homes {
		seconds := max(h.drains.seconds[h.arc]-h.drains.seconds[exit], 0)
		z.Mean, z.Farthest, vehicles = z.Mean+seconds*float64(h.vehicles), max(z.Farthest, seconds), vehicles+h.vehicles
	}
	z.Mean /= float64(vehicles)
	return z
}
