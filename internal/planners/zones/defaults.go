package zones

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/sim"
)

// usualZones keeps a planning network's own origins, which are zones already. A town gets one for about every 300 vehicles,
// and open country one for every 100 km of lane.
func usualZones(setup *sim.Setup) int {
	if setup.Network.IsPlanning() {
		return 400
	}
	return min(max(len(setup.Trips)/300, int(setup.Network.LaneKilometres()/100), 12), 100)
}

// usualPeriod cuts the evacuation into a few hundred periods. Where links take whole periods, it is as much shorter as it
// must be to add no more than a fifth to their times, and can be without making thousands.
func usualPeriod(setup *sim.Setup, plain *roads.Graph, gathered []zoning.Zone) engine.Time {
	choices := []engine.Time{5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600}
	lasts := roughDuration(setup, plain, gathered)
	i := slices.Index(choices, 60)
	for i < len(choices)-1 && lasts/float64(choices[i]) > 300 {
		i++
	}
	for plain.Net.IsPlanning() && i > 0 && lasts/float64(choices[i-1]) < min(1500, 100_000/float64(len(gathered))) && inflation(plain.Net, float64(choices[i])) > 1.2 {
		i--
	}
	return choices[i] * engine.Second
}

// roughDuration is the seconds until the last driver is ready, or that the roads into the shelters need at half their capacity.
func roughDuration(setup *sim.Setup, plain *roads.Graph, gathered []zoning.Zone) (seconds float64) {
	var vehicles, perHour float64
	for _, z := range gathered {
		vehicles, seconds = vehicles+float64(len(z.Ready)), max(seconds, z.Ready[len(z.Ready)-1].Seconds())
	}
	for id, node := range plain.Shelters {
		if node == none {
			continue
		}
		sum := 0.0
		for _, arc := range plain.Nodes[node].In {
			sum += plain.Arcs[arc].Capacity / 2
		}
		if interval := setup.Shelters[id].Interval; interval > 0 {
			sum = min(sum, 3600/interval.Seconds())
		}
		perHour += sum
	}
	return max(seconds, 3600*vehicles/max(perHour, 1))
}

func inflation(net *network.Network, period float64) float64 {
	var stated, rounded float64
	for _, link := range net.Stated {
		stated, rounded = stated+link.Seconds, rounded+period*math.Ceil(link.Seconds/period*(1-timeSlack))
	}
	return rounded / max(stated, 1)
}

// usualRates are round numbers of vehicles an hour.
var usualRates = []float64{
	1, 2, 5, 10, 20, 30, 45, 60, 90, 120, 150, 180, 240, 300, 360, 450, 600, 750, 900, 1200, 1500, 1800, 2400, 3000, 3600,
	4500, 6000, 7500, 9000, 12000, 15000, 18000, 24000, 30000,
}

// ratesOf leaves out the rates that a zone's own streets cannot bring to its outlet, and of the usual ones those that
// would empty it within a period or take days.
func (p Planner) ratesOf(g *graph, z *zoning.Zone, outlet network.Place) []float64 {
	most, rates := math.Inf(1), slices.Compact(slices.Sorted(slices.Values(p.Rates)))
	if len(z.Origins) > 1 && outlet.Junction != none && len(g.plain.Nodes[outlet.Junction].In) > 0 {
		most = 0
		for _, id := range g.plain.Nodes[outlet.Junction].In {
			most = max(most, g.plain.Arcs[id].Capacity*(1+capacitySlack))
		}
	}
	if rates == nil {
		const longest = 48 // hours
		vehicles := float64(len(z.Ready))
		slowest, _ := slices.BinarySearch(usualRates, vehicles/longest)
		rates, most = usualRates[min(slowest, len(usualRates)-1):], min(most, 1.5*vehicles*3600/g.period)
	}
	count, _ := slices.BinarySearch(rates, math.Nextafter(most, math.Inf(1)))
	return rates[:max(count, 1)]
}

// inParts deals each large zone's drivers into a few, which may then take different paths.
func inParts(gathered []zoning.Zone) (parts []zoning.Zone) {
	const mostParts, mostInAll, leastVehicles = 4, 240, 20
	for _, z := range gathered {
		count := max(min(mostParts, mostInAll/len(gathered), len(z.Ready)/leastVehicles), 1)
		for i := range count {
			part := z
			part.Ready = nil
			for k := i; k < len(z.Ready); k += count {
				part.Ready = append(part.Ready, z.Ready[k])
			}
			parts = append(parts, part)
		}
	}
	return parts
}
