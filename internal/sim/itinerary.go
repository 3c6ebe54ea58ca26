package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Itinerary is a trip whose way is laid down, as in another simulator's files. Its driver leaves it only to escape gridlock.
type Itinerary struct {
	Name string
	// It has either Links, or Waypoints between which the quickest way in the traffic of the moment is found on setting off.
	Links     []network.LinkID
	Waypoints [][]network.LinkID
	Stops     []Stop
	From, To  float32 // positions on the first and last links
	Start     vehicles.Start
}

// Stop is a planned halt, which lasts for Duration and at least until Until.
type Stop struct {
	network.Spot
	Lane            int8 // None for the one nearest the kerb that the vehicle may use
	Duration, Until engine.Time
	OffRoad         bool
}

// tour is what is left of an itinerary that has stops.
type tour struct {
	states []network.State // from the link of the next stop on
	stops  []Stop
	halted bool
}

// itineraries is the state of those that are under way.
type itineraries struct {
	tours map[vehicles.ID]tour
	// Each link's recent speed and travel time, kept only if some itinerary has waypoints.
	speeds, seconds []float32
	totals          []linkUse
}

type linkUse struct{ seconds, metres float64 }

func hopsOf(itineraries []Itinerary) int {
	// Many vehicles may share one route, so more than this is left to be found needed.
	const most = 1 << 20
	hops := 0
	for i := range itineraries {
		hops += len(itineraries[i].Links)
	}
	return min(hops, most)
}

func (s *Simulation) prepareItineraries() {
	its := &s.itineraries
	its.tours = map[vehicles.ID]tour{}
	if !slices.ContainsFunc(s.setup.Itineraries, func(it Itinerary) bool { return it.Waypoints != nil }) {
		return
	}
	its.totals = make([]linkUse, len(s.net.Links))
	for i := range s.net.Links {
		link := &s.net.Links[i]
		its.speeds, its.seconds = append(its.speeds, link.Speed), append(its.seconds, link.Length/link.Speed)
	}
}

// updateLinkTimes folds the last sample's speeds into a moving average of about three minutes.
func (s *Simulation) updateLinkTimes() {
	const weight = 2 * float32(SampleInterval) / float32(3*engine.Minute+SampleInterval)
	its := &s.itineraries
	for i := range its.totals {
		link, totals := &s.net.Links[i], s.traffic.Totals(network.LinkID(i))
		speed := link.Speed
		if seconds := totals.Seconds - its.totals[i].seconds; seconds > 0 {
			// The link counts at its limit for the part of the time that it must have been empty.
			busy := float32(min(seconds/SampleInterval.Seconds(), 1))
			speed += busy * (float32((totals.Metres-its.totals[i].metres)/seconds) - speed)
		}
		its.totals[i] = linkUse{totals.Seconds, totals.Metres}
		its.speeds[i] += weight * (speed - its.speeds[i])
		its.seconds[i] = link.Length / max(its.speeds[i], 0.1)
	}
}

func (s *Simulation) beginItinerary(id vehicles.ID) {
	it := &s.setup.Itineraries[id]
	route := s.firstLeg(id, it.Waypoints)
	if route == none {
		s.result.Vehicles[id].Outcome = Unreachable
		return
	}
	s.enterAs(id, route, it.From, it.Start)
}

// refreshItinerary finds the way again for a vehicle that had to wait long to enter the road.
func (s *Simulation) refreshItinerary(id vehicles.ID) {
	waypoints := s.setup.Itineraries[id].Waypoints
	if len(waypoints) < 2 || s.queue.Now()-s.setup.Trips[id].Ready < engine.Minute {
		return
	}
	at, _ := s.traffic.Where(id, s.queue.Now())
	waypoints = slices.Concat([][]network.LinkID{{s.net.Tracks[at.Track].Link}}, waypoints[1:])
	s.traffic.Reroute(id, s.firstLeg(id, waypoints), s.queue.Now())
}

// firstLeg starts a tour, and returns None if there is no way through the waypoints.
func (s *Simulation) firstLeg(id vehicles.ID, waypoints [][]network.LinkID) vehicles.HopID {
	it, its := &s.setup.Itineraries[id], &s.itineraries
	states := s.path[:0]
	for _, link := range it.Links {
		states = append(states, network.State(link))
	}
	if waypoints != nil {
		states = s.route(waypoints, s.classOf(id), its.seconds)
	}
	if len(states) == 0 {
		return none
	}
	s.path = states
	t := tour{states: states, stops: it.Stops}
	route := s.nextLeg(id, &t)
	if len(t.stops) > 0 {
		its.tours[id] = tour{states: slices.Clone(t.states), stops: t.stops}
	}
	return route
}

// route finds the quickest way through some waypoints, or nil. It is valid until s.path is next used.
func (s *Simulation) route(waypoints [][]network.LinkID, class network.ClassSet, linkSeconds []float32) []network.State {
	if s.router == nil {
		s.router = s.net.NewRouter()
	}
	return s.router.Through(s.path[:0], waypoints, class, linkSeconds)
}

// nextLeg returns the route to a tour's next stop, or to its end.
func (s *Simulation) nextLeg(id vehicles.ID, t *tour) vehicles.HopID {
	for len(t.stops) > 0 {
		stop := t.stops[0]
		if at := slices.Index(t.states, network.State(stop.Link)); at >= 0 {
			leg := t.states[:at+1]
			t.states = t.states[at:]
			return s.routes.AddHalt(leg, stop.Pos, stop.Lane, s.classOf(id))
		}
		t.stops = t.stops[1:] // one that the way between the waypoints does not pass
	}
	last := s.net.LinkOf(t.states[len(t.states)-1])
	end := network.Spot{Link: last, Pos: min(s.setup.Itineraries[id].To, s.net.Links[last].Length)}
	return s.routes.Add(t.states, network.Target{Spot: end, Goal: int32(s.setup.Trips[id].Shelter)}, s.classOf(id))
}

func (s *Simulation) beginStop(id vehicles.ID, since engine.Time) {
	t := s.itineraries.tours[id]
	if t.halted {
		return
	}
	stop := t.stops[0]
	t.halted = true
	s.itineraries.tours[id] = t
	if stop.OffRoad {
		s.pullOver(id)
	}
	leaves := max(since+stop.Duration, stop.Until)
	s.result.Vehicles[id].Stopped += leaves - since
	s.schedule(max(leaves, s.queue.Now()), stopEnds, int32(id))
}

func (s *Simulation) endStop(id vehicles.ID) {
	t := s.itineraries.tours[id]
	stop := t.stops[0]
	t.stops, t.halted = t.stops[1:], false
	route := s.nextLeg(id, &t)
	if s.itineraries.tours[id] = t; len(t.stops) == 0 {
		delete(s.itineraries.tours, id)
	}
	if stop.OffRoad {
		s.drivers[id].offRoadSince = s.queue.Now()
		s.enter(id, route, stop.Pos)
	} else {
		s.traffic.Resume(id, route, s.queue.Now())
	}
}

// escapeTree is the tree to the end of an itinerary's route, for a driver who must leave it.
func (s *Simulation) escapeTree(id vehicles.ID, route vehicles.HopID) *network.Tree {
	last := &s.routes.Hops[route]
	for last.Next != none {
		last = &s.routes.Hops[last.Next]
	}
	target := network.Target{Spot: network.Spot{Link: last.Link, Pos: last.End}, Goal: last.Goal}
	return s.net.TreeTo([]network.Target{target}, network.TreeOptions{Class: s.classOf(id)})
}

func (s *Simulation) classOf(id vehicles.ID) network.ClassSet {
	return s.setup.Types[s.setup.Trips[id].Type].Class
}
