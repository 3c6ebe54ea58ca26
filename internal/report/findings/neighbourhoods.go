package findings

import (
	"cmp"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// Neighbourhood is the homes that one blocked junction would cut off from every shelter.
type Neighbourhood struct {
	WayOut   string // the junction's name
	Junction network.JunctionID
	Homes    float64
	Vehicles int
	Streets  []string         // those with homes, the most populous first
	Links    []network.LinkID // behind the junction
	// Nested marks one that lies within a neighbourhood of over half of all homes. A town with one exit would otherwise hide them all.
	Nested bool
}

// distinctShare is the most that a Nested neighbourhood of over half of all homes may have of the one around it.
const distinctShare = 0.8

// dwelling is a vehicle's share of its origin's households, or all of an origin that has no vehicles.
type dwelling struct {
	place    network.Place
	cut      network.JunctionID
	homes    float64
	vehicles int
}

// Neighbourhoods returns those with a single way out, the largest first. Apart from the Nested, none lies within another.
func Neighbourhoods(setup *sim.Setup) []Neighbourhood {
	tree := newCutTree(setup.Network.Plain(), scenarios.Refuges(setup))
	dwellings := listDwellings(setup, tree)
	behind, total := make([]float64, len(tree.cut)), 0.0
	for _, d := range dwellings {
		if total += d.homes; d.cut != none {
			behind[d.cut] += d.homes
		}
	}
	for _, j := range slices.Backward(tree.order[1:]) {
		behind[tree.cut[j]] += behind[j]
	}

	const slack = 1e-6 // sums of shares of homes are not exact
	half := total/2 + slack
	outermost := func(j network.JunctionID) bool { return tree.cut[j] == tree.safety }
	found := gather(tree, dwellings, func(j network.JunctionID) bool { return outermost(j) && behind[j] > 0 })
	nested := gather(tree, dwellings, func(j network.JunctionID) bool {
		return !outermost(j) && behind[tree.cut[j]] > half && behind[j] <= half && behind[j] > 0
	})
	// Those with over half the homes lie one within another, and most differ by a house or two.
	var last float64
	for _, j := range tree.order[1:] {
		switch {
		case behind[j] <= half:
		case outermost(j):
			last = behind[j]
		case behind[j] <= distinctShare*last+slack:
			last, nested = behind[j], append(nested, gather(tree, dwellings, func(k network.JunctionID) bool { return k == j })...)
		}
	}
	for i := range nested {
		nested[i].Nested = true
	}
	found = append(found, nested...)
	slices.SortStableFunc(found, func(a, b Neighbourhood) int { return cmp.Compare(b.Homes, a.Homes) })
	return found
}

func listDwellings(setup *sim.Setup, tree *cutTree) []dwelling {
	fleet := make([]int, len(setup.Origins))
	for _, trip := range setup.Trips {
		fleet[trip.Origin]++
	}
	dwellings := make([]dwelling, 0, len(setup.Trips))
	for _, trip := range setup.Trips[:scenarios.Evacuees(setup)] {
		dwellings = append(dwellings, dwelling{trip.Home, tree.cutOf(trip.Home), setup.Origins[trip.Origin].Households / float64(fleet[trip.Origin]), 1})
	}
	for i, origin := range setup.Origins {
		if fleet[i] == 0 {
			dwellings = append(dwellings, dwelling{origin.Place, tree.cutOf(origin.Place), origin.Households, 0})
		}
	}
	return dwellings
}

// gather returns what lies behind each chosen junction. None of those may lie behind another.
func gather(tree *cutTree, dwellings []dwelling, chosen func(network.JunctionID) bool) []Neighbourhood {
	var found []Neighbourhood
	member := map[network.JunctionID]int{} // the chosen junctions, and those behind them
	for _, j := range tree.order[1:] {
		if i, within := member[tree.cut[j]]; within {
			member[j] = i
		} else if chosen(j) {
			member[j], found = len(found), append(found, Neighbourhood{Junction: j})
		}
	}
	net, rings := tree.net, findRoundabouts(tree.net)
	streets := make([]map[string]float64, len(found))
	for i := range streets {
		streets[i] = map[string]float64{}
	}
	for _, d := range dwellings {
		if i, within := member[d.cut]; within {
			found[i].Homes += d.homes
			found[i].Vehicles += d.vehicles
			if d.place.Junction == none && net.Links[d.place.Link].Name != "" {
				streets[i][net.Links[d.place.Link].Name] += d.homes
			}
		}
	}
	for id := range net.Links {
		middle := network.Spot{Link: network.LinkID(id), Pos: net.Links[id].Length / 2}
		if i, within := member[tree.cutOf(network.Beside(middle))]; within {
			found[i].Links = append(found[i].Links, middle.Link)
		}
	}
	for i := range found {
		found[i].WayOut = junctionName(net, rings, mainApproach(net, &found[i]))
		found[i].Streets = slices.SortedFunc(maps.Keys(streets[i]), func(a, b string) int {
			return cmp.Or(cmp.Compare(streets[i][b], streets[i][a]), cmp.Compare(a, b))
		})
	}
	return found
}

// mainApproach is the largest road that reaches the way out from within.
func mainApproach(net *network.Network, n *Neighbourhood) network.LinkID {
	outside := func(id network.LinkID) int {
		if _, within := slices.BinarySearch(n.Links, id); within {
			return 0
		}
		return 1
	}
	return slices.MinFunc(net.Incoming(n.Junction), func(a, b network.LinkID) int {
		return cmp.Or(cmp.Compare(outside(a), outside(b)), cmp.Compare(net.Links[a].Class, net.Links[b].Class))
	})
}
