package findings

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/paulmach/orb"
)

// Bottleneck is a place at which queues had their head.
type Bottleneck struct {
	Name       string
	Control    Control // on the worst approach
	Point      orb.Point
	Approaches []network.LinkID // the worst first
	Delay      float64          // vehicle-seconds
	Share      float64          // of the delay that all places caused
	Vehicles   int              // that drove on the approaches, not counting those within a roundabout
	Besides    []string         // what else blocked the worst approach
}

// Cause says what held traffic back.
func (b Bottleneck) Cause() string {
	return strings.Join(append([]string{b.Control.String()}, b.Besides...), "; ")
}

// site is what the approaches of one bottleneck have in common.
type site struct {
	kind  Control // ShelterGate, StationQueue, Driveways, Roundabout, or OpenRoad for any other junction
	index int32   // of the shelter, station, link, roundabout or junction
}

// Bottlenecks returns at most some number of them, the worst first. It leaves out those too slight to act on.
func Bottlenecks(r *sim.Result, most int) []Bottleneck {
	const leastDelay, leastShare, leastEach = 600, 0.005, 20
	sites := newSiteMap(r)
	var all []Bottleneck
	var total float64
	index := map[site]int{}
	for _, id := range linksByDelay(r) {
		at := sites.of(id)
		if _, known := index[at]; !known {
			index[at], all = len(all), append(all, Bottleneck{})
		}
		b := &all[index[at]]
		b.Approaches = append(b.Approaches, id)
		b.Delay += r.Links[id].CausedDelay
		total += r.Links[id].CausedDelay
		if link := &sites.net.Links[id]; at.kind != Roundabout || !sites.rings.same(link.From, link.To) {
			b.Vehicles += int(r.Links[id].Vehicles)
		}
	}
	slices.SortStableFunc(all, func(a, b Bottleneck) int { return cmp.Compare(b.Delay, a.Delay) })
	var worst []Bottleneck
	for _, b := range all {
		if len(worst) == most || b.Delay < max(leastDelay, leastShare*total) {
			break
		}
		// A few seconds each on a road that flowed is only the time that drivers took to gather speed.
		if b.Delay >= leastEach*float64(b.Vehicles) || !sites.flowed(b.Approaches[0]) {
			b.Share = b.Delay / total
			sites.describe(&b)
			worst = append(worst, b)
		}
	}
	return worst
}

func linksByDelay(r *sim.Result) []network.LinkID {
	var links []network.LinkID
	for id := range r.Links {
		if r.Links[id].CausedDelay > 0 {
			links = append(links, network.LinkID(id))
		}
	}
	slices.SortStableFunc(links, func(a, b network.LinkID) int { return cmp.Compare(r.Links[b].CausedDelay, r.Links[a].CausedDelay) })
	return links
}

type siteMap struct {
	*sim.Result
	blockages
	net   *network.Network
	gates map[network.LinkID]int32 // the shelters that kept vehicles waiting
	rings roundabouts
	homes map[network.LinkID]homeWait
}

// homeWait is the time that vehicles waited to join a link, and the home with the longest single wait.
type homeWait struct {
	seconds, longest float64
	home             network.Place
}

func newSiteMap(r *sim.Result) *siteMap {
	net := r.Setup.Network
	m := &siteMap{r, findBlockages(r), net, map[network.LinkID]int32{}, findRoundabouts(net), map[network.LinkID]homeWait{}}
	for i, busy := range busyGates(r) {
		if busy {
			for _, link := range linksInto(net, r.Setup.Shelters[i].Place) {
				m.gates[link] = int32(i)
			}
		}
	}
	var spots []network.Spot
	trips := r.Setup.Trips
	if plan, planned := plans.Of(r.Setup); planned {
		trips = plan.AsTrips(r.Setup) // waiting for the planned time is no fault of the road
	}
	for id, trip := range trips[:len(r.Vehicles)] {
		until := min(r.Vehicles[id].Depart, r.End, results.EmptyAt(r, id))
		if r.Vehicles[id].Outcome == sim.Overrun {
			until = min(until, r.Vehicles[id].OverrunAt)
		}
		wait := (until - trip.Ready).Seconds()
		if wait <= 0 || !trip.Home.OnMap() || r.Vehicles[id].Outcome == sim.Unreachable {
			continue
		}
		spots = net.AppendDepartures(spots[:0], trip.Home)
		for _, spot := range spots {
			if road, declared := net.Reversible(spot.Link); declared && net.IsDormant(road.Receiver) && trip.Home.Junction == none {
				spots = append(spots, network.Spot{Link: road.Receiver})
			}
		}
		for _, spot := range spots {
			w := m.homes[spot.Link]
			if w.seconds += wait; wait > w.longest {
				w.longest, w.home = wait, trip.Home
			}
			m.homes[spot.Link] = w
		}
	}
	return m
}

// busyGates marks the shelters that admitted most of their vehicles as soon after the one before as they could.
// The gate of any other is not to blame for a queue on its road.
func busyGates(r *sim.Result) []bool {
	arrivals := make([][]int64, len(r.Shelters))
	for _, v := range r.Vehicles {
		if v.Outcome == sim.Arrived && r.Setup.Shelters[v.Shelter].Interval > 0 {
			arrivals[v.Shelter] = append(arrivals[v.Shelter], int64(v.Arrive))
		}
	}
	busy := make([]bool, len(r.Shelters))
	for i, times := range arrivals {
		slices.Sort(times)
		backToBack := 0
		for k := 1; k < len(times); k++ {
			if times[k]-times[k-1] <= int64(r.Setup.Shelters[i].Interval) {
				backToBack++
			}
		}
		busy[i] = 2*backToBack > len(times)
	}
	return busy
}

// flowed reports whether a link's traffic made at least half the limit, over the whole run.
func (m *siteMap) flowed(id network.LinkID) bool {
	return 2*m.Links[id].Metres >= m.Links[id].Seconds*float64(m.net.Links[id].Speed)
}

// narrows reports whether most of a link's traffic went on along a link with fewer lanes.
// The map alone does not show it where the spare lane leads into a side road.
func (m *siteMap) narrows(id network.LinkID) bool {
	turns := m.net.TurnsFrom(id)
	if len(turns) == 0 {
		return false
	}
	busiest := slices.MaxFunc(turns, func(a, b network.Turn) int { return cmp.Compare(m.Links[a.To].Vehicles, m.Links[b.To].Vehicles) }).To
	midway := m.Links[id].LastUsed / 2
	return m.lanesAt(busiest, midway) < m.lanesAt(id, midway) && 5*m.Links[busiest].Vehicles >= 4*m.Links[id].Vehicles
}

// lanesAt counts a link's open lanes at a time.
func (m *siteMap) lanesAt(id network.LinkID, t engine.Time) int32 {
	lanes := m.net.UsualLanes(id)
	for _, r := range m.Reversals {
		if r.Link == id && r.Ordered <= t && t < r.Ended {
			lanes -= r.Lanes
		} else if results.Receiver(m.net, &r) == id && r.InForce <= t && t < r.Ended {
			lanes += r.Lanes
		}
	}
	return lanes
}

func (m *siteMap) of(id network.LinkID) site {
	link := &m.net.Links[id]
	if station, blamed := m.stationToBlame(id); blamed {
		return site{StationQueue, station}
	}
	if shelter, gated := m.gates[id]; gated {
		return site{ShelterGate, shelter}
	}
	// Where the road itself ran freely, those who waited at home were not waiting for the junction at its end.
	if m.flowed(id) && 2*m.homes[id].seconds > m.Links[id].CausedDelay {
		return site{Driveways, int32(id)}
	}
	if ring, onRing := m.rings[link.To]; onRing {
		return site{Roundabout, ring}
	}
	return site{OpenRoad, int32(link.To)}
}

func (m *siteMap) describe(b *Bottleneck) {
	worst := b.Approaches[0]
	link, at := &m.net.Links[worst], m.of(worst)
	switch at.kind {
	case ShelterGate:
		shelter := &m.Setup.Shelters[at.index]
		b.Name, b.Control, b.Point = results.StreetName(link)+" at the gate of "+shelter.Name, ShelterGate, m.net.PlacePoint(shelter.Place)
	case StationQueue:
		use := m.spills[worst]
		b.Name, b.Control, b.Point = results.StreetName(link)+" at "+use.Title, StationQueue, m.net.PlacePoint(use.Station.Place)
	case Driveways:
		b.Name, b.Control, b.Point = "Homes on "+results.StreetName(link), Driveways, m.net.PlacePoint(m.homes[worst].home)
	default:
		b.Name, b.Control, b.Point = junctionName(m.net, m.rings, worst), max(at.kind, ControlAt(m.net, worst)), m.net.Junctions[link.To].Point
		if m.narrows(worst) {
			b.Control = max(b.Control, LaneEnds)
		}
	}
	b.Besides = m.otherCauses(b)
}
