package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// fireState is empty in a run with no fire.
type fireState struct {
	vehicles   []whereabouts
	links      []burningLink
	patrolled  []network.LinkID // those that burn, and may have vehicles on them
	berths     map[berth]bool   // those that are taken
	changes    int32            // how many of the Fire's have happened
	threatened int32            // evacuees who stand off the road where the fire will come
	patrolling bool
}

type burningLink struct {
	closedAt                         engine.Time
	alight, closed, atEnd, patrolled bool
}

// kindle schedules the fire's first events.
func (s *Simulation) kindle() {
	f := s.setup.Fire
	if f == nil {
		return
	}
	s.fire.vehicles, s.fire.links = make([]whereabouts, len(s.drivers)), make([]burningLink, len(s.net.Links))
	s.fire.berths = map[berth]bool{}
	for id := range s.drivers {
		s.fire.vehicles[id] = whereabouts{atHome: true, burnsAt: engine.Never}
		s.stand(vehicles.ID(id))
	}
	for id := range s.setup.Shelters {
		s.foreseeShelterFire(ShelterID(id))
	}
	if len(f.changes) > 0 {
		s.schedule(f.changes[0].at, fireChanges, 0)
	}
	if len(f.vicinity) > 0 && timeOf(f.vicinity[0].when.From) != engine.Never {
		s.schedule(timeOf(f.vicinity[0].when.From).RoundUp(f.sweepPeriod()), sweeps, 0)
	}
}

// fireAdvances reports whether the fire has yet to reach some part of a road, and so perhaps those who are stuck there.
func (s *Simulation) fireAdvances() bool {
	return s.setup.Fire != nil && s.queue.Now() <= s.setup.Fire.lastArrival+SampleInterval
}

// spreadFire brings up to date the links whose fire changes now. A link is closed only while fire is in sight
// of its start; further along it, drivers go on until they see the fire for themselves.
func (s *Simulation) spreadFire() {
	f, now := s.setup.Fire, s.queue.Now()
	for ; int(s.fire.changes) < len(f.changes); s.fire.changes++ {
		change := f.changes[s.fire.changes]
		if change.at > now {
			s.schedule(change.at, fireChanges, 0)
			return
		}
		link, spans := &s.fire.links[change.link], &f.links[change.link]
		closes := anyContains(spans.closed, now) && !link.closed
		if closes {
			link.closed, link.closedAt = true, now
			s.countClosure(change.link, 1)
		} else if link.closed && !anyContains(spans.closed, now) {
			link.closed = false
			s.countClosure(change.link, -1)
		}
		link.alight, link.atEnd = anyContains(spans.alight, now), anyContains(spans.atEnd, now)
		if s.addToPatrol(change.link); closes {
			s.turnBackFrom(change.link)
		}
	}
}

func (s *Simulation) addToPatrol(id network.LinkID) {
	link := &s.fire.links[id]
	if !link.alight || link.patrolled {
		return
	}
	if link.patrolled, s.fire.patrolled = true, append(s.fire.patrolled, id); !s.fire.patrolling {
		s.fire.patrolling = true
		s.schedule(s.queue.Now().RoundUp(engine.Second), patrols, 0)
	}
}

// patrol looks, once a second, for the vehicles that are in the fire or about to drive into it.
func (s *Simulation) patrol() {
	// Those who could not stop when a link closed are on it by then.
	const lastEntry = 15 * engine.Second
	now := s.queue.Now()
	busy := s.traffic.Busy()
	s.fire.patrolled = slices.DeleteFunc(s.fire.patrolled, func(id network.LinkID) bool {
		link := &s.fire.links[id]
		link.patrolled = link.alight && (busy && s.patrolLink(id) || !link.closed || now < link.closedAt+lastEntry || s.isBeingEntered(id))
		return !link.patrolled
	})
	if s.fire.patrolling = len(s.fire.patrolled) > 0; s.fire.patrolling {
		s.schedule(now+engine.Second, patrols, 0)
	}
}

func (s *Simulation) isBeingEntered(id network.LinkID) bool {
	link, positions := &s.net.Links[id], s.scratch.positions[:0]
	for i := range link.Width() {
		for _, connector := range s.net.Predecessors(link.Lane(i)) {
			for ; !s.net.Tracks[connector].IsLane(); connector = s.net.Tracks[connector].From {
				positions = s.traffic.AppendOn(positions, connector, s.queue.Now())
			}
		}
	}
	return len(positions) > 0
}

func (s *Simulation) patrolLink(id network.LinkID) (occupied bool) {
	now, burning := s.queue.Now(), &s.setup.Fire.burning
	positions := s.appendOnLink(s.scratch.positions[:0], id, now)
	if s.fire.links[id].atEnd {
		positions = s.appendLeaving(positions, id)
	}
	if s.scratch.positions = positions; len(positions) == 0 {
		return false
	}
	s.scratch.patrolled = burning.AppendStretches(s.scratch.patrolled[:0], id, secondsOf(now))
	stretches := s.scratch.patrolled
	// From the back, since in a mesoscopic queue a vehicle's position follows from those ahead.
	for _, at := range slices.Backward(positions) {
		if spot := s.spotOf(at); burning.Covers(spot, secondsOf(now)) {
			s.pullOver(at.Vehicle)
			s.beOverrun(at.Vehicle)
		} else if len(stretches) > 0 && !s.hasRunOut(at.Vehicle) {
			s.lookAhead(at, spot, stretches)
		}
	}
	return true
}

// lookAhead has a driver who sees fire on the way stop short of it, to turn round.
func (s *Simulation) lookAhead(at vehicles.Position, spot network.Spot, stretches []hazards.Stretch) {
	const reaction, clearance = 2, 10 // seconds, and metres
	id, hop := at.Vehicle, &s.routes.Hops[at.Route]
	braking := at.Speed / s.setup.Types[s.setup.Trips[id].Type].Decel
	stopping := at.Speed * braking / 2
	stretch, seen := stretchAhead(stretches, spot.Pos, max(sight, at.Speed*reaction+stopping+clearance))
	if !seen || hop.Next == none && hop.End < stretch.From {
		return
	}
	s.seeFire(id, spot, stretch)
	s.result.Vehicles[id].Reroutes++
	s.pullOver(id)
	d := &s.drivers[id]
	d.place.Pos = max(min(spot.Pos+stopping, stretch.From-clearance), spot.Pos)
	s.moveOffRoad(id, d.place.Pos-spot.Pos, engine.Seconds(float64(braking)), turnRoundTime)
}

// stretchAhead is the first stretch that is not behind a position, if it starts within some metres of it.
func stretchAhead(stretches []hazards.Stretch, pos, metres float32) (hazards.Stretch, bool) {
	for _, stretch := range stretches {
		if stretch.To >= pos {
			return stretch, stretch.From-pos <= metres
		}
	}
	return hazards.Stretch{}, false
}
