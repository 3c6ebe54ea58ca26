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

// problem is what the search, the bound and the column generation all solve. Its times are periods, and its costs vehicle-hours.
type problem struct {
	*graph
	setup                  *sim.Setup
	zones                  []*zone
	before                 [][]int32 // by arc: those that it may follow
	room                   []int     // by shelter
	horizon                int
	convergent, preemptive bool
	fire                   *forecast // or nil
	periodsMade            int       // of departures, which take memory and time
}

type zone struct {
	zoning.Zone
	index    int
	vehicles float64
	starts   []int32
	toGo     []int     // by arc: the fewest ticks from its start to a shelter that the zone may use
	rates    []float64 // vehicles an hour, rising
	earliest int       // its first possible start
	// ready is how many are ready by the end of each period from the earliest. After that, all are.
	ready      []float64
	timetables []timetables // by rate
	atHome     homeRisk
}

// What a vehicle costs, in hours, if it arrives after the horizon or has no orders at all. Either outweighs any delay.
const lateCost, leftOutCost = 1000, 3000

func (p Planner) newProblem(setup *sim.Setup, plain *roads.Graph, gathered []zoning.Zone, outlets []network.Place, now engine.Time) *problem {
	pr := &problem{graph: newGraph(setup, plain, p.Period), setup: setup, convergent: p.Convergent, preemptive: p.Preemptive}
	if pr.horizon = int(setup.Until / p.Period); p.Horizon > 0 {
		pr.horizon = int(p.Horizon / p.Period)
	}
	for _, shelter := range setup.Shelters[:len(plain.Shelters)] {
		if shelter.Capacity == sim.Unlimited {
			shelter.Capacity = math.MaxInt32
		}
		pr.room = append(pr.room, shelter.Capacity)
	}
	if p.Forecast && setup.Fire != nil {
		pr.fire = newForecast(setup, pr.graph)
	}
	starts := map[network.Place][]int32{}
	for i, from := range gathered {
		z, place := &zone{Zone: from, index: i, vehicles: float64(len(from.Ready))}, outlets[i]
		if starts[place] == nil {
			starts[place] = pr.startsAt(place)
		}
		z.starts, z.rates = starts[place], p.ratesOf(pr.graph, &from, place)
		z.earliest = int(max(from.Ready[0], now).RoundUp(p.Period) / p.Period)
		z.ready, z.timetables = readyCurve(from.Ready, z.earliest, p.Period), make([]timetables, len(z.rates))
		if pr.zones = append(pr.zones, z); pr.fire != nil {
			z.atHome = pr.fire.threatTo(setup, z)
		}
	}
	pr.findWaysOut()
	return pr
}

// outletsOf lists where some zones' paths begin.
func outletsOf(setup *sim.Setup, plain *roads.Graph, gathered []zoning.Zone) (places []network.Place) {
	for _, z := range gathered {
		place := plain.Nodes[z.Outlet].Place
		if len(z.Origins) == 1 {
			place = setup.Origins[z.Origins[0]].Place
		} else if place.Junction == none {
			place = network.AtJunction(plain.Net.Links[place.Link].From) // a route for many homes begins at a junction
		}
		places = append(places, place)
	}
	return places
}

func (p *problem) findWaysOut() {
	p.before = p.predecessors()
	byWant := map[sim.ShelterID][]int{}
	for _, z := range p.zones {
		if byWant[z.Wants] == nil {
			byWant[z.Wants] = p.ticksTo(p.gatesFor(z.Wants))
		}
		z.toGo = byWant[z.Wants]
	}
}

func (p *problem) gatesFor(wants sim.ShelterID) (gates []int32) {
	for id := range sim.ShelterID(len(p.room)) {
		if p.room[id] > 0 && (wants == none || wants == id) {
			gates = append(gates, p.gate(id))
		}
	}
	return gates
}

func (p *problem) ticksTo(gates []int32) []int {
	return p.shortest(gates, func(id int32) []int32 { return p.before[id] }, func(_, to int32) int { return p.arcs[to].ticks })
}

func (p *problem) ticksFrom(starts []int32) []int {
	return p.shortest(starts, func(id int32) []int32 { return p.arcs[id].next }, func(at, _ int32) int { return p.arcs[at].ticks })
}

func (z *zone) leftOut() float64 { return z.vehicles * leftOutCost }

func (z *zone) accepts(shelter sim.ShelterID) bool { return z.Wants == none || z.Wants == shelter }

func (z *zone) readyBy(period int) float64 {
	if i := period - z.earliest; i < len(z.ready) {
		return z.ready[i]
	}
	return z.vehicles
}

// readyCurve joins some of the times of readiness by straight lines, so that a plan fits the departure curve and not one
// seed's chance bursts. The lines shorten toward the last driver, where the curve flattens.
func readyCurve(times []engine.Time, first int, period engine.Time) (curve []float64) {
	knots, step := []int{0}, int(2*math.Sqrt(float64(len(times))))
	for at, last := 0, len(times)-1; at < last; knots = append(knots, at) {
		// Drivers who become ready at one instant do so on every seed.
		if same, _ := slices.BinarySearch(times, times[at]+1); same-1 > at {
			at = same - 1
		} else {
			at += max(min(step, (last-at)*2/3), 1)
		}
	}
	for end := engine.Time(first+1) * period; end <= times[len(times)-1]; end += period {
		for times[knots[1]] < end {
			knots = knots[1:]
		}
		a, b := knots[0], knots[1]
		from, _ := slices.BinarySearch(times, times[b])
		curve = append(curve, float64(a+1)+float64(from-a-1)*float64(end-times[a])/float64(times[b]-times[a]))
	}
	return curve
}
