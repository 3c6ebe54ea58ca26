package guidance

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// costToOthers is the part of a new way's apparent gain that the evacuation as a whole would not see.
func (a advice) costToOthers(old, option option) float32 {
	return a.crowding(old, option) + a.jumped(old, option)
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
	gate := func(shelter sim.ShelterID) float32 { return float32(a.view.Shelters()[shelter].Interval.Seconds()) }
	return tightest(option.links, old.links, gate(option.shelter), 1) + tightest(old.links, option.links, gate(old.shelter), -1)
}

// jumped is the delay that a way would save only by pushing in further up the same queue. Those behind lose as much, so it is no gain.
func (a advice) jumped(old, option option) (seconds float32) {
	net, shared := a.view.Network(), false
	const longestGap = 300 // metres of flowing road within one queue
	var flowing float32
	for _, id := range slices.Backward(old.links) {
		link := &net.Links[id]
		free := link.Length / link.Speed
		switch queued := a.chart.seconds[id] > 2*free; {
		case slices.Contains(option.links, id):
			shared, flowing = true, 0
		case queued && shared:
			seconds, flowing = seconds+a.chart.seconds[id]-free, 0
		case !queued:
			flowing += link.Length
			shared = shared && flowing < longestGap
		}
	}
	return seconds
}

func (a advice) headwayOf(id network.LinkID) float32 {
	const laneHeadway = 4 // seconds, in a lane with junctions along it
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
