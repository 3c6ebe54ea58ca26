package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// traveler is a vehicle on the road, or waiting to join it.
type traveler struct {
	entered, free engine.Time // when it left its last line, and when it would reach its next with nobody ahead
	ahead, behind vehicles.ID
	hop           vehicles.HopID
	lane          network.TrackID
	onward        network.TrackID // the connector that it will take, or none at its route's end
	from          float32         // where on its lane it started
	speed         float32         // at its next line, with nobody ahead
	limit         float32         // to which it must slow for that line
	extraGap      float32         // seconds by which it trails its leader after pushing into the lane
	factor        float32
	distance      float32 // before its present lane
	waited        float32
	stoodBefore   float32 // its lane's stood, when it joined
	kind          int16
	place         place
	start         vehicles.LaneChoice
}

type place uint8

const (
	offRoad place = iota
	inDriveway
	onLane
	atEnd // it has been reported as at its route's end
)

// hold is why a lane's first vehicle stands.
type hold uint8

const (
	notHeld hold = iota
	forLight
	forGap
	forRoom
	forGoal
	forOrders // at a halt or a closed road
)

// lane is a first-in, first-out queue.
type lane struct {
	due                   engine.Time // its one valid event, or Never
	ready                 engine.Time // when its first vehicle could have left
	lastExit              engine.Time
	head, tail            vehicles.ID
	count                 int32
	exitSpeed, readySpeed float32
	owner                 network.LinkID // shares out its room
	prepared              bool
	restarting            bool // its queue has stood for long, and now starts as one

	// What its first vehicle waits for.
	hold          hold
	patienceTimed bool
	blockedOn     network.TrackID // the lane that it needs room in
	waitsAt       network.LinkID  // that lane's owner
	nextWaiter    network.TrackID // for the same link, plus 1
	turn          engine.Time     // its place among those
	greenAt       engine.Time     // when it last got a green light

	// Room, in metres. A vehicle's share stays used until its hole has reached the lane's start.
	used, storage       float32
	flowing             float32 // the storage while its first vehicle moves: drivers then follow it into the junction before
	wave                float32 // seconds that a hole takes
	firstHole, lastHole int32

	// For those who stop along it.
	kerbDue             engine.Time // its valid event, plus 1; 0 for none
	obstructedUntil     engine.Time // plus 1
	watched, obstructed bool        // it has one; and one stands there

	// Who may join it when.
	nextPullOut, nextEntry engine.Time
	pulledOutAt            float32
	lastFeeder             network.TrackID

	// For the results.
	spilled    engine.Time    // when it last waited for room
	cause      network.LinkID // the head of the queue that it is part of
	stood      float32        // seconds for which its queue has stood, in all
	lastQueued vehicles.ID    // the last vehicle known to have reached its queue, or none
	queued     int32
}

// join adds a vehicle, whose times are set, to a lane. One that drives only part of the lane passes those who are further from its end.
func (m *Model) join(id vehicles.ID, t *traveler, laneID network.TrackID, l *lane, partWay bool) {
	t.lane, t.place, t.stoodBefore = laneID, onLane, l.stood
	if m.mayDrive != nil {
		m.mayDrive[id/64] |= 1 << (id % 64)
	}
	t.ahead = l.tail
	if stopper := m.stopperBehind(l, t.from); m.stopsOnItsLane(t) {
		partWay = false
		m.watchKerb(laneID, t.free)
	} else if stopper != none {
		t.ahead, l.lastQueued, l.queued = m.travelers[stopper].ahead, none, 0
	}
	for partWay && t.ahead != none && t.ahead != l.lastQueued && m.travelers[t.ahead].free > t.free {
		t.ahead = m.travelers[t.ahead].ahead
	}
	m.link(id, t, l)
	l.used += m.profiles[t.kind].spacing
	m.census.add(t, m.meanSpeed(t))
	m.lastMotion = max(m.lastMotion, t.free)
	m.updates++
	if t.ahead == none {
		m.callHead(laneID, l)
	}
}

// link puts a vehicle into a lane's list, behind the one that is its ahead.
func (m *Model) link(id vehicles.ID, t *traveler, l *lane) {
	if l.count++; t.ahead == none {
		t.behind, l.head = l.head, id
	} else {
		t.behind, m.travelers[t.ahead].behind = m.travelers[t.ahead].behind, id
	}
	if t.behind == none {
		l.tail = id
	} else {
		m.travelers[t.behind].ahead = id
	}
}

// callHead schedules a lane's new first vehicle.
func (m *Model) callHead(laneID network.TrackID, l *lane) {
	m.release(l)
	if l.head == none {
		l.due = engine.Never
		return
	}
	t := &m.travelers[l.head]
	p := &m.profiles[t.kind]
	speed := p.nextInQueue(l.exitSpeed, p.cruise(m.net.Tracks[laneID].Speed, t.factor))
	speed = max(min(speed, t.limit), 1)
	headway := p.headway(l.exitSpeed, speed)
	if track := &m.net.Tracks[laneID]; m.isInbound(track) || m.links[track.Link].stated {
		speed, headway = t.speed, 0 // its flow was limited on the way in
	} else if t.onward != none && m.net.Tracks[t.onward].Rule >= network.Stop && m.net.Tracks[t.onward].Signal == none {
		headway = p.stopHeadway
	} else if l.restarting {
		headway -= p.gainedBySteps(l.exitSpeed, speed)
	}
	l.ready, l.readySpeed = l.lastExit+duration(headway+t.extraGap), min(speed, t.speed)
	if t.free > l.ready {
		l.ready, l.readySpeed = t.free, min(speed+p.accel*seconds(t.free-l.ready), t.speed)
	}
	l.ready = max(l.ready, m.now())
	m.wake(laneID, l, l.ready)
}

func (m *Model) wake(id network.TrackID, l *lane, at engine.Time) {
	if l.due != at {
		l.due = at
		m.queue.Schedule(at, laneDue, int32(id))
	}
}

// release ends whatever holds a lane's first vehicle.
func (m *Model) release(l *lane) {
	if l.hold == forRoom {
		place := &m.links[l.waitsAt].firstWaiter
		for &m.lanes[*place-1] != l {
			place = &m.lanes[*place-1].nextWaiter
		}
		*place = l.nextWaiter
	}
	l.hold, l.blockedOn = notHeld, none
}

// restartAfter is how many seconds a queue must be held to come to rest from end to end.
const restartAfter = 15

// leave takes a vehicle out of its lane at a time, now or soon, and sends its room upstream.
func (m *Model) leave(id vehicles.ID, at engine.Time, speed float32) {
	t := &m.travelers[id]
	laneID, l := t.lane, &m.lanes[t.lane]
	if m.tanks != nil {
		m.payForLane(id, t, m.endOn(t, laneID), speed, at)
	}
	m.record(id, t, l, at, m.endOn(t, laneID))
	m.unlink(t, l)
	arrives := at + duration(l.wave)
	m.addHole(l, arrives, m.profiles[t.kind].spacing)
	if owner := l.owner; m.links[owner].isWanted() {
		m.expectRoom(owner, m.holes[l.firstHole].at)
	}
	m.lastMotion, t.place = max(m.lastMotion, arrives), offRoad
	if t.ahead != none {
		return
	}
	if at > l.ready {
		l.restarting = seconds(at-l.ready) > restartAfter || l.restarting && speed > l.exitSpeed
	}
	l.lastExit, l.exitSpeed = at, speed
	m.callHead(laneID, l)
}

func (m *Model) unlink(t *traveler, l *lane) {
	if l.watched {
		m.watchKerb(t.lane, m.now())
	}
	if l.count--; t.behind == none {
		l.tail = t.ahead
	} else {
		m.travelers[t.behind].ahead = t.ahead
	}
	if t.ahead == none {
		l.head = t.behind
	} else {
		m.travelers[t.ahead].behind = t.behind
	}
}
