package guidance

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// A new route must save at least this many seconds, and this share of the old one's. Estimates are no better than that.
var (
	leastGain  = float32(tune("gain", 45))
	leastShare = float32(tune("share", 0.15))
	// laneHeadway is the seconds between vehicles in a lane that has junctions along it.
	laneHeadway = float32(tune("headway", 4))
)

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
	best := planned
	if own := a.search(fork, pos, planned.shelter); !slices.Equal(own.links, planned.links) {
		if own.seconds += a.crowding(planned, own); own.seconds < min(planned.seconds*(1-leastShare), planned.seconds-leastGain) {
			best = own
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
	if a.links, o.seconds = o.links, a.timeOf(o.links, pos, from.End); a.mind.picture.full[o.shelter] {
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
		seconds += turnSeconds(net, links[i-1], link)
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

func (a advice) search(from *vehicles.Hop, pos float32, shelter sim.ShelterID) option {
	tree := a.atlas.tree(a.view, a.chart, &a.mind.picture, shelter)
	route := tree.From(from.State, pos)
	if !route.Exists() {
		return option{seconds: never}
	}
	states, target := tree.Path(nil, route)
	o := option{links: make([]network.LinkID, len(states)), shelter: sim.ShelterID(target.Goal)}
	for i, state := range states {
		o.links[i] = a.view.Network().LinkOf(state)
	}
	o.seconds = a.timeOf(o.links, pos, target.Pos)
	return o
}

// otherShelter is the thesis's reallocation (3.8).
func (a advice) otherShelter(from *vehicles.Hop, pos float32, planned, best option) option {
	limit, shelters := min(best.seconds*float32(a.Alpha), best.seconds-leastGain), len(a.view.Shelters())
	try := func(shelter sim.ShelterID) {
		// Most are ruled out by their time on empty roads, with no search.
		if open := a.atlas.openTree(a.view, shelter); open.From(from.State, pos).Seconds >= limit {
			return
		}
		if o := a.search(from, pos, shelter); o.seconds < limit && o.shelter != planned.shelter && a.mind.hasRoom(a.view, o.shelter) {
			if o.seconds += a.crowding(planned, o); o.seconds < limit {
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

// crowding is the seconds by which recent orders, which no beacon shows yet, have lengthened one way and shortened another.
// They count at each way's tightest place, since vehicles that one bottleneck has spaced out pass the next freely.
func (a advice) crowding(old, option option) float32 {
	tightest := func(way, other []network.LinkID, gate float32, sign float32) (seconds float32) {
		for i, link := range way {
			if sent := sign * a.mind.links[link].sent; sent > 0 && !slices.Contains(other, link) {
				headway := a.headwayOf(link)
				if i == len(way)-1 {
					headway = max(headway, gate)
				}
				seconds = max(seconds, sent*headway)
			}
		}
		return seconds
	}
	if option.seconds >= old.seconds {
		return 0
	}
	gate := func(shelter sim.ShelterID) float32 { return float32(a.view.Shelters()[shelter].Interval.Seconds()) }
	return tightest(option.links, old.links, gate(option.shelter), 1) + tightest(old.links, option.links, gate(old.shelter), -1)
}

func (a advice) headwayOf(id network.LinkID) float32 {
	link := &a.view.Network().Links[id]
	if link.Capacity > 0 {
		return 1 / link.Capacity
	}
	return laneHeadway / float32(link.Lanes)
}

func (a advice) book(old, chosen option) {
	for sign, links := range [2][]network.LinkID{old.links, chosen.links} {
		for _, link := range links {
			news := a.mind.links[link]
			news.sent += float32(2*sign - 1)
			a.mind.links[link] = news
		}
	}
	vehicle := a.mind.vehicles[a.report.Vehicle]
	a.mind.rebind(&vehicle, chosen.shelter)
	a.mind.vehicles[a.report.Vehicle] = vehicle
}
