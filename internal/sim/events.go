package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// The kinds of event, in their order within one instant.
const (
	roadOpens engine.Kind = iota
	roadCloses
	reversalEnds
	reversalBegins
	fireChanges
	shelterBurns
	fireReaches
	unitReturns
	unitFails
	beacons
	tellsNews
	sendsOrder
	lanesTurn
	heedsOrder
	stationOpens
	checksGauge
	scansQueue
	stationDue
	pushedAside
	gateFrees
	getsReady
	leavesHome
	rejoins
	retries
	stopEnds
	// The traffic model moves here.
	patrols
	sweeps
	polls
	sample
)

// scheduleNextReady keeps one departure in the queue at a time, so that a large fleet does not slow every event.
func (s *Simulation) scheduleNextReady() {
	if int(s.readied) < len(s.byReady) && s.setup.Trips[s.byReady[s.readied]].Ready != engine.Never {
		id := s.byReady[s.readied]
		s.schedule(s.setup.Trips[id].Ready, getsReady, int32(id))
	}
}

func (s *Simulation) schedule(at engine.Time, kind engine.Kind, index int32) {
	if s.queue.Schedule(at, kind, index); keepsRunAlive(kind) {
		s.pending++
	}
}

// keepsRunAlive is false of the events that matter only while some vehicle is still in play.
func keepsRunAlive(kind engine.Kind) bool {
	return kind < fireChanges || kind > scansQueue && kind < patrols
}

func (s *Simulation) handle(event engine.Event) {
	if keepsRunAlive(event.Kind) {
		s.pending--
	}
	switch event.Kind {
	case roadOpens:
		s.openRoad(event.Index)
	case roadCloses:
		s.closeRoad(event.Index)
	case reversalBegins:
		s.beginReversal(event.Index)
	case reversalEnds:
		s.endReversal(event.Index)
	case lanesTurn:
		s.turnLanes()
	case gateFrees:
		s.freeGate(ShelterID(event.Index))
	case fireChanges:
		s.spreadFire()
	case shelterBurns:
		s.closeShelter(ShelterID(event.Index))
	case fireReaches:
		s.reachStandingVehicle(vehicles.ID(event.Index))
	case unitReturns:
		s.countOutage(event.Index, -1)
	case unitFails:
		s.countOutage(event.Index, 1)
	case beacons, tellsNews:
		s.beacon(vehicles.ID(event.Index), event.Kind == beacons)
	case sendsOrder:
		s.sendOrder(vehicles.ID(event.Index))
	case heedsOrder:
		s.actOnOrder(vehicles.ID(event.Index))
	case leavesHome:
		s.leaveHome(vehicles.ID(event.Index))
	case polls:
		s.poll(event.Index, inTurn)
	case stationOpens:
		s.announceStation(event.Index)
	case checksGauge:
		s.checkGauge(vehicles.ID(event.Index))
	case scansQueue:
		s.scanQueue(event.Index)
	case stationDue:
		s.serveStation(event.Index)
	case pushedAside:
		s.pushAside(vehicles.ID(event.Index))
	case patrols:
		s.patrol()
	case sweeps:
		s.sweep()
	case getsReady:
		s.getReady(vehicles.ID(event.Index))
	case retries:
		s.retry(vehicles.ID(event.Index))
	case stopEnds:
		s.endStop(vehicles.ID(event.Index))
	case rejoins:
		s.setOff(vehicles.ID(event.Index))
	case sample:
		s.takeSample(event.At)
		s.updateLinkTimes()
		s.frozen = s.pending == 0 && event.At-s.traffic.LastMotion() > s.frozenAfter && !s.fireAdvances()
		s.queue.Schedule(event.At+SampleInterval, sample, 0)
	}
}

func (s *Simulation) getReady(id vehicles.ID) {
	if s.readied++; s.isEvacuee(id) && !s.isOverrun(id) {
		s.ready++
	}
	if s.scheduleNextReady(); s.setup.Itineraries != nil {
		s.beginItinerary(id)
	} else {
		s.switchOnRadio(id)
		s.leaveHome(id)
	}
}
