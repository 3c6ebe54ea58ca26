package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// scanEvery is how often the road before a full station is searched for its queue, and so the most by which a wait there is measured short.
const scanEvery = 5 * engine.Second

// A queue is slow vehicles with no more than this between their fronts, in metres and metres a second.
const (
	queueGap   = 40
	queueSpeed = 3
)

// headFor notes the station that a driver is bound for, or None. One who was in another's queue leaves it.
func (s *Simulation) headFor(id vehicles.ID, station int32) {
	d := &s.energy.drivers[id]
	left := d.station
	if d.station = station; left == station || d.queuedSince == engine.Never {
		return
	}
	s.result.Energy[id].Wait += s.queue.Now() - d.queuedSince
	d.queuedSince = engine.Never
	s.site(left).CountOnRoad(-1)
	s.giveUp(id, left)
	if _, onRoad := s.traffic.Where(id, s.queue.Now()); onRoad {
		gauge, _ := s.gaugeOf(id)
		gauge.SwitchCabin(true, s.queue.Now())
	}
	s.updateStation(left)
}

// scanQueue finds those who have joined a full station's queue on the road. Being stuck in a jam on the way does not count.
func (s *Simulation) scanQueue(station int32) {
	state := &s.energy.sites[station]
	if state.scanPlanned = false; !state.shut {
		return
	}
	s.scratch.scanned = s.scratch.scanned[:0]
	for _, target := range s.net.AppendTargets(nil, s.stations[station].Place, 0) {
		link := &s.net.Links[target.Link]
		for i := 0; i < link.Width() && target.Pos > 0; i++ {
			s.scanTrack(station, link.Lane(i), target.Pos)
		}
	}
	s.updateStation(station)
}

// scanTrack follows a queue upstream from a position on a track, which may lie past its end.
func (s *Simulation) scanTrack(station int32, id network.TrackID, front float32) {
	if slices.Contains(s.scratch.scanned, id) {
		return
	}
	s.scratch.scanned = append(s.scratch.scanned, id)
	track := &s.net.Tracks[id]
	s.scratch.positions = s.traffic.AppendOn(s.scratch.positions[:0], id, s.queue.Now())
	for _, at := range s.scratch.positions {
		if at.Pos > front+queueGap/4 {
			continue
		} else if front-at.Pos > queueGap || at.Speed > queueSpeed {
			return
		}
		front = at.Pos
		s.joinRoadQueue(at.Vehicle, station)
	}
	// Drivers keep junctions clear, so the gap across one does not end a queue.
	if !track.IsLane() {
		front = min(front, queueGap/2)
	}
	if front > queueGap {
		return
	}
	if track.IsLane() && len(s.scratch.positions) > 0 {
		s.scratch.blocked = s.traffic.AppendBlocked(s.scratch.blocked[:0], id)
		for _, beside := range s.scratch.blocked {
			if _, onRoad := s.traffic.Where(beside, s.queue.Now()); s.isBoundFor(beside, station) && !onRoad {
				s.joinRoadQueue(beside, station)
			}
		}
	}
	for _, before := range s.net.Predecessors(id) {
		s.scanTrack(station, before, s.net.Tracks[before].Length+front)
	}
}

// isBoundFor is true of those who are on their way to a station and not yet in its queue.
func (s *Simulation) isBoundFor(id vehicles.ID, station int32) bool {
	return s.isEvacuee(id) && s.energy.drivers[id].station == station && s.energy.drivers[id].queuedSince == engine.Never
}

// joinRoadQueue also has the driver switch the cabin off, as anyone does who waits for a charger on a low battery.
func (s *Simulation) joinRoadQueue(id vehicles.ID, station int32) {
	if !s.isBoundFor(id, station) {
		return
	}
	now, site := s.queue.Now(), s.site(station)
	if s.sizeUp(id, station, site.OutlookBehind(now, site.OnRoad(), now)) {
		s.thinkAgainSoon(id)
	}
	s.energy.drivers[id].queuedSince = now
	site.CountOnRoad(1)
	gauge, _ := s.gaugeOf(id)
	gauge.SwitchCabin(false, now)
}

// tellRoadQueue passes word of an outage down a station's queue on the road.
func (s *Simulation) tellRoadQueue(station int32) {
	now, site := s.queue.Now(), s.site(station)
	var queued []vehicles.ID
	for id := 0; id < len(s.energy.drivers) && len(queued) < site.OnRoad(); id++ {
		if d := &s.energy.drivers[id]; d.station == station && d.queuedSince != engine.Never {
			queued = append(queued, vehicles.ID(id))
		}
	}
	slices.SortStableFunc(queued, func(a, b vehicles.ID) int {
		return int(s.energy.drivers[a].queuedSince - s.energy.drivers[b].queuedSince)
	})
	for ahead, id := range queued {
		if s.sizeUp(id, station, site.OutlookBehind(now, ahead, now)) {
			s.thinkAgainSoon(id)
		}
	}
}

// behindQueue makes a search count the wait for a station's queue on any way that cannot pass it.
func (s *Simulation) behindQueue(id vehicles.ID, route vehicles.HopID, search func(*network.Tree) network.Route) func(*network.Tree) network.Route {
	if _, runsOut := s.gaugeOf(id); !runsOut || s.energy.drivers[id].queuedSince == engine.Never {
		return search
	}
	last, station := &s.routes.Hops[route], s.energy.drivers[id].station
	for last.Next != none {
		last = &s.routes.Hops[last.Next]
	}
	link, goal, wait := last.Link, last.Goal, float32(min(s.outlookOf(id, station).Wait(s.queue.Now()), 1e6))
	return func(tree *network.Tree) network.Route {
		found := search(tree)
		if found.Exists() && s.net.Links[link].Lanes == 1 && tree.Goal(found) != goal && tree.Passes(found, link) {
			found.Seconds += wait
		}
		return found
	}
}
