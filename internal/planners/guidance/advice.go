package guidance

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// A new route must save at least this many seconds, and this share of the old one's. Estimates are no better than that.
const leastGain, leastShare = 45, 0.25

// fewShelters is the most for which each gets a search of its own. With more, only the planned and the nearest are weighed.
const fewShelters = 8

var never = float32(math.Inf(1))

// advice is the answer to one beacon.
type advice struct {
	*Controller
	mind   *mind
	view   sim.View
	report *sim.Report
	chart  *chart
}

// option is a way on from where a vehicle can next turn.
type option struct {
	links   []network.LinkID
	shelter sim.ShelterID
	seconds float32
}

func (a advice) give() []sim.Order {
	prefix, fork, pos := a.committed()
	planned := a.planned(fork, pos)
	if len(planned.links) < 2 || !a.isAtRisk(planned) {
		return nil
	}
	best, limit := planned, min(planned.seconds*(1-leastShare), planned.seconds-leastGain)
	if a.couldBeat(fork, pos, planned.shelter, limit) {
		if own := a.search(fork, pos, planned.shelter); own.seconds < limit {
			if own.seconds += a.costToOthers(planned, own); own.seconds < limit {
				best = own
			}
		}
	}
	// A trip that names its shelter keeps it.
	if a.view.Trips()[a.report.Vehicle].Shelter == none {
		best = a.otherShelter(fork, pos, planned, best)
	}
	if slices.Equal(best.links, planned.links) {
		return nil
	}
	a.book(planned, best)
	a.order[0] = sim.Order{Kind: sim.Direct, Vehicle: a.report.Vehicle, Shelter: best.shelter, Links: append(prefix, best.links...)}
	return a.order[:]
}

// committed returns the links that a vehicle will have left before it can act on an order, the hop after them, and where it is on that.
func (a advice) committed() (prefix []network.LinkID, fork *vehicles.Hop, pos float32) {
	const seconds = 6 // for the order to come, and for braking
	hops, net := a.view.Hops(), a.view.Network()
	fork, pos = &hops[a.report.Route], a.report.Pos
	for ahead := a.report.Speed*seconds + pos; fork.Next != none && ahead >= net.Links[fork.Link].Length; fork, pos = &hops[fork.Next], 0 {
		prefix, ahead = append(prefix, fork.Link), ahead-net.Links[fork.Link].Length
	}
	return prefix, fork, pos
}

func (a advice) planned(from *vehicles.Hop, pos float32) option {
	hops := a.view.Hops()
	o := option{links: append(a.links[:0], from.Link), shelter: sim.ShelterID(from.Goal)}
	for h := from; h.Next != none; h = &hops[h.Next] {
		o.links = append(o.links, hops[h.Next].Link)
	}
	if a.links, o.seconds = o.links, a.timeOf(o.links, pos, from.End); a.mind.full[o.shelter] {
		o.seconds = never
	}
	return o
}

// timeOf runs between positions on the first and last links.
func (a advice) timeOf(links []network.LinkID, from, to float32) (seconds float32) {
	net, last := a.view.Network(), links[len(links)-1]
	for i, link := range links {
		if seconds += a.chart.seconds[link]; i == 0 {
			continue
		} else if a.chart.closed[link] {
			return never
		}
		seconds += net.TurnSeconds(links[i-1], link)
	}
	return seconds - a.chart.seconds[links[0]]*from/net.Links[links[0]].Length - a.chart.seconds[last]*(1-to/net.Links[last].Length)
}

// isAtRisk is the thesis's test (3.7), on the densest link ahead. With only the next link, a driver would be in the jam before it counted.
func (a advice) isAtRisk(planned option) bool {
	net, worst := a.view.Network(), float32(0)
	for _, id := range planned.links {
		worst = max(worst, density(net.Links[id].Length/a.chart.seconds[id], net.Links[id].Speed))
	}
	if planned.seconds == never {
		worst = 1
	}
	distance := a.Reach
	if len(a.mind.fires) > 0 {
		at, _ := a.view.PointOf(a.report)
		distance = min(a.mind.distanceToFire(at), a.Reach)
	}
	const epsilon = 1
	return float64(worst)*a.Reach/(distance+epsilon) >= a.Lambda
}

// couldBeat rules out by the times on empty roads what would otherwise take a search.
func (a advice) couldBeat(from *vehicles.Hop, pos float32, shelter sim.ShelterID, seconds float32) bool {
	return a.atlas.openTree(a.view, shelter).From(from.State, pos).Driving() < seconds
}

func (a advice) search(from *vehicles.Hop, pos float32, shelter sim.ShelterID) option {
	tree := a.atlas.tree(a.view, a.chart, a.mind.full, shelter)
	route := tree.From(from.State, pos)
	if !route.Exists() {
		return option{seconds: never}
	}
	links, target := tree.Links(route)
	return option{links, sim.ShelterID(target.Goal), a.timeOf(links, pos, target.Pos)}
}

// otherShelter is the thesis's reallocation (3.8).
func (a advice) otherShelter(from *vehicles.Hop, pos float32, planned, best option) option {
	limit, shelters := min(best.seconds*float32(a.Alpha), best.seconds-leastGain), len(a.view.Shelters())
	try := func(shelter sim.ShelterID) {
		if !a.couldBeat(from, pos, shelter, limit) {
			return
		}
		if o := a.search(from, pos, shelter); o.seconds < limit && o.shelter != planned.shelter && a.mind.hasRoom(a.view, o.shelter) {
			if o.seconds += a.costToOthers(planned, o); o.seconds < limit {
				best, limit = o, o.seconds
			}
		}
	}
	if shelters > fewShelters {
		try(none)
		return best
	}
	for shelter := range sim.ShelterID(shelters) {
		if shelter != planned.shelter {
			try(shelter)
		}
	}
	return best
}
