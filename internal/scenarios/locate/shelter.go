package locate

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// Systems groups the links into sets within which a car can drive from any link to any other.
type Systems struct {
	net    *network.Network
	of     []int32          // by link
	member []network.LinkID // by system
}

// NewSystems finds a network's road systems.
func NewSystems(net *network.Network) *Systems {
	of, count := net.Components()
	member := make([]network.LinkID, count)
	for link, system := range of {
		member[system] = network.LinkID(link)
	}
	return &Systems{net, of, member}
}

// rank sums a weight by system, and lists those that have any, the heaviest first.
func (s *Systems) rank(byLink []float64) (order []int32, weights []float64) {
	weights = make([]float64, len(s.member))
	for link, weight := range byLink {
		weights[s.of[link]] += weight
	}
	for system, weight := range weights {
		if weight > 0 {
			order = append(order, int32(system))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(weights[b], weights[a]) })
	return order, weights
}

// Main returns the links of the system that has the most road, some of them twice.
func (s *Systems) Main() []network.LinkID {
	lengths := make([]float64, len(s.of))
	for i := range lengths {
		lengths[i] = float64(s.net.Links[i].Length) + 1
	}
	order, _ := s.rank(lengths)
	var links []network.LinkID
	for link, system := range s.of {
		if system == order[0] {
			links = s.appendBothWays(links, network.LinkID(link))
		}
	}
	return links
}

// appendBothWays includes the reverse of a link, since a car that starts on a road may set off either way.
func (s *Systems) appendBothWays(links []network.LinkID, link network.LinkID) []network.LinkID {
	if reverse := s.net.Links[link].Reverse; reverse != network.None {
		links = append(links, reverse)
	}
	return append(links, link)
}

// Catchment knows how much of the demand can drive to each link.
type Catchment struct {
	net      *network.Network
	vehicles []float64 // by link
	most     float64
	fromMain []bool
}

// NewCatchment takes the vehicles that start nearest to each link.
func NewCatchment(net *network.Network, demand []float64) *Catchment {
	// Each costs a search of the map, and those after the first few are scraps at its edge.
	const mostSystems = 32
	systems := NewSystems(net)
	c := &Catchment{net: net, vehicles: make([]float64, len(net.Links)), fromMain: net.Reachable(systems.Main())}
	order, weights := systems.rank(demand)
	for _, system := range order[:min(len(order), mostSystems)] {
		for link, reached := range net.Reachable(systems.appendBothWays(nil, systems.member[system])) {
			if reached {
				c.vehicles[link] += weights[system]
			}
		}
	}
	c.most = slices.Max(c.vehicles)
	return c
}

// Shelter returns the nearest place that the bulk of the demand can drive to, and how far off it is. Where that is a
// long way, it is more likely that the shelter serves another part of the map, so one that others can reach will do.
func (c *Catchment) Shelter(at Position) (place network.Place, distance float64, found bool) {
	if at.IsPlanningNode(c.net) {
		return at.Place(), 0, len(c.net.Incoming(at.Junction)) > 0
	}
	if place, distance, found = c.nearest(at, LongSnap, c.byBulk); found {
		return place, distance, true
	}
	return c.nearest(at, LongestSnap, c.bySome)
}

func (c *Catchment) byBulk(link network.LinkID) bool { return c.vehicles[link] > c.most/2 }
func (c *Catchment) bySome(link network.LinkID) bool {
	return c.vehicles[link] > c.most/100 || c.fromMain[link]
}

func (c *Catchment) nearest(at Position, limit float64, reached func(network.LinkID) bool) (network.Place, float64, bool) {
	if at.Junction != network.None && slices.ContainsFunc(c.net.Incoming(at.Junction), reached) {
		return network.AtJunction(at.Junction), 0, true
	}
	spot, distance, found := c.net.Snap(at.Point, limit, func(s network.Spot) bool { return reached(s.Link) })
	return network.Beside(spot), distance, found
}
