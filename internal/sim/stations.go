package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

type siteState struct {
	stations.State
	due         engine.Time // its one valid event, plus 1; 0 for none
	ports       int         // that worked when it was last updated
	shut        bool
	scanPlanned bool
}

// stationSeen is what a driver remembers of a station. Of the others they know only where they are.
type stationSeen struct {
	station int32
	stations.Outlook
}

// mostGivenUp is the number of queues after which a driver stays in the next, however long.
const mostGivenUp = 3

// Stations are the goals after the shelters.
func (s *Simulation) goalOf(station int32) ShelterID {
	return ShelterID(len(s.setup.Shelters)) + ShelterID(station)
}

func (s *Simulation) stationOf(goal int32) int32 { return max(goal-int32(len(s.setup.Shelters)), none) }

func (s *Simulation) site(index int32) stations.Site {
	return stations.Site{Station: &s.stations[index], State: &s.energy.sites[index].State, Tanks: s.tanks}
}

func (s *Simulation) outlookOf(id vehicles.ID, station int32) stations.Outlook {
	for _, seen := range s.energy.seen[id] {
		if seen.station == station {
			return seen.Outlook
		}
	}
	return stations.Outlook{}
}

// sizeUp has a driver remember how a station looks, and reports whether they would rather go elsewhere.
func (s *Simulation) sizeUp(id vehicles.ID, station int32, outlook stations.Outlook) (tooLong bool) {
	now := s.queue.Now()
	seen := slices.DeleteFunc(s.energy.seen[id], func(seen stationSeen) bool { return seen.station == station })
	tooLong = outlook.Wait(now) > s.setup.Energy.Patience.Seconds() && (s.energy.drivers[id].gaveUp < mostGivenUp || outlook.WorksFrom > now)
	if tooLong && outlook.WorksFrom > now && s.nextStop(id) == station {
		s.dropStops(id)
	}
	if s.energy.seen[id] = seen; tooLong {
		s.energy.seen[id] = append(seen, stationSeen{station, outlook})
	} else if len(seen) == 0 {
		delete(s.energy.seen, id)
	}
	return tooLong
}

// isAtEnd reports whether a route from beside the road ends where it starts.
func isAtEnd(route network.Route) bool { return route.Then == none && route.Seconds < 0.5 }

// reachStation takes a vehicle that has left the road for a station.
func (s *Simulation) reachStation(id vehicles.ID, station int32) {
	d := &s.energy.drivers[id]
	since := min(d.queuedSince, s.queue.Now())
	if d.queuedSince != engine.Never {
		d.queuedSince = engine.Never
		s.site(station).CountOnRoad(-1)
	}
	s.drivers[id].place = s.stations[station].Place
	s.updateStation(station)
	s.decideAtStation(id, station, since)
	s.updateStation(station)
}

// decideAtStation has a driver who stands at a station join its queue, or drive on.
func (s *Simulation) decideAtStation(id vehicles.ID, station int32, since engine.Time) {
	now, site, d := s.queue.Now(), s.site(station), &s.energy.drivers[id]
	mustUse, from := station, s.outsetAt(site.Place)
	tooLong := s.sizeUp(id, station, site.OutlookBehind(since, 0, now))
	if tooLong {
		mustUse = none
	}
	var stop firstStop
	if s.nextStop(id) == station {
		stop, tooLong = s.makeStop(id, station), false
	} else {
		stop = s.planStops(id, from, s.chooseShelter(id, from), mustUse)
	}
	if d.onSite = stop.station == station; d.onSite {
		d.station = station
		site.Join(stations.Visit{Vehicle: int32(id), Since: since, Target: stop.target})
		return
	}
	if s.result.Energy[id].Wait += now - since; tooLong {
		s.giveUp(id, station)
	}
	s.leaveStation(id, turnRoundTime)
}

func (s *Simulation) giveUp(id vehicles.ID, station int32) {
	s.energy.sites[station].GaveUp++
	s.energy.drivers[id].gaveUp = min(s.energy.drivers[id].gaveUp+1, mostGivenUp)
}

func (s *Simulation) leaveStation(id vehicles.ID, after engine.Time) {
	s.endVisit(id, s.queue.Now())
	s.schedule(s.queue.Now()+after, rejoins, int32(id))
}

func (s *Simulation) endVisit(id vehicles.ID, now engine.Time) {
	d := &s.energy.drivers[id]
	s.result.Vehicles[id].Waiting += now - s.drivers[id].offRoadSince
	d.station, d.onSite, s.drivers[id].offRoadSince = none, false, now
}

// bookVisit records a vehicle's time at a station. That at a port is no waiting, and none of it is gridlock.
func (s *Simulation) bookVisit(left stations.Departure) {
	record := &s.result.Energy[left.Vehicle]
	record.Wait, record.AtPort, record.Charged = record.Wait+left.Wait, record.AtPort+left.AtPort, record.Charged+left.Gained
	if s.drivers[left.Vehicle].offRoadSince += left.AtPort; left.HadPort {
		record.Sessions++
	}
}

func (s *Simulation) serveStation(station int32) {
	if state := &s.energy.sites[station]; state.due == s.queue.Now()+1 {
		state.due = 0
		s.updateStation(station)
	}
}

// updateStation must follow every change at a station.
func (s *Simulation) updateStation(station int32) {
	now, site, state := s.queue.Now(), s.site(station), &s.energy.sites[station]
	left, due := site.Update(nil, now)
	ports := site.PortsAt(now)
	if ports < state.ports {
		state.ports = ports
		s.faceOutage(station, left)
		s.updateStation(station)
		return
	}
	state.ports = ports
	for _, d := range left {
		s.bookVisit(d)
		s.leaveStation(vehicles.ID(d.Vehicle), 0)
	}
	if due != engine.Never && due+1 != state.due {
		state.due = due + 1
		s.schedule(due, stationDue, station)
	}
	if full := site.IsFull(now); full != state.shut {
		state.shut = full
		s.traffic.SetShut(int32(s.goalOf(station)), full, now)
	}
	if state.shut && !state.scanPlanned {
		state.scanPlanned = true
		s.schedule(now+scanEvery, scansQueue, station)
	}
}

// faceOutage has everyone at a station that has lost ports decide anew, in their order. Those who were cut off keep their turn.
func (s *Simulation) faceOutage(station int32, left []stations.Departure) {
	now, site := s.queue.Now(), s.site(station)
	waiting := slices.Clone(site.Waiting())
	for _, v := range waiting {
		site.Withdraw(v.Vehicle, now)
	}
	for _, d := range slices.Backward(left) {
		if s.bookVisit(d); d.Interrupted {
			s.decideAtStation(vehicles.ID(d.Vehicle), station, now)
		} else {
			s.leaveStation(vehicles.ID(d.Vehicle), 0)
		}
	}
	site.PutFirst()
	for _, v := range waiting {
		s.decideAtStation(vehicles.ID(v.Vehicle), station, v.Since)
	}
	s.tellRoadQueue(station)
}

// forgetStation takes a vehicle that will go no further out of any queue or port.
func (s *Simulation) forgetStation(id vehicles.ID) {
	if _, runsOut := s.gaugeOf(id); !runsOut {
		return
	}
	if d := &s.energy.drivers[id]; d.onSite {
		station := d.station
		s.bookVisit(s.site(station).Withdraw(int32(id), s.queue.Now()))
		s.endVisit(id, s.queue.Now())
		s.updateStation(station)
	}
	s.headFor(id, none)
}
