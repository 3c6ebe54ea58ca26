package meso

import (
	"cmp"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// linkState is what the lanes of a link have in common. Its zero value is a link that nobody has used.
type linkState struct {
	roomDue, drivewayDue engine.Time // its valid events, plus 1; 0 for none
	nextEntry            engine.Time // under a stated capacity
	lastPullOut          engine.Time
	firstWaiter          network.TrackID // of the lanes that wait for room in it, plus 1
	firstHome, lastHome  vehicles.ID     // those who wait beside it, plus 1
	borrowers            int32
	homesWait            bool // for room
	stated               bool // it has a stated capacity
	closed               bool
	totals               vehicles.LinkTotals
}

func (s *linkState) isWanted() bool { return s.firstWaiter != 0 || s.homesWait }

// contender is a lane that waits for room, or with none, the link's driveways.
type contender struct {
	turn engine.Time
	lane network.TrackID
}

func (m *Model) waitForRoom(laneID network.TrackID, l *lane, target network.TrackID) {
	wanted := m.lane(target)
	owner := wanted.owner
	l.hold, l.blockedOn, l.cause = forRoom, target, wanted.cause
	l.spilled = m.now()
	l.turn = max(l.ready, l.greenAt)
	connector := &m.net.Tracks[m.travelers[l.head].onward]
	if connector.Rule != network.Proceed && connector.Signal == none {
		l.turn += m.habits.Courtesy
	}
	l.waitsAt, l.nextWaiter, m.links[owner].firstWaiter = owner, m.links[owner].firstWaiter, laneID+1
	m.expectRoomIn(owner, target)
	if connector.Ring != none && m.hasRoom(wanted, m.usual.spacing) {
		m.wake(laneID, l, m.now()+engine.Second) // it is the ring that is full, which sends no word
	}
	if !l.patienceTimed && m.net.Tracks[laneID].IsLane() && m.habits.Patience < engine.Never/8 {
		// Each look for another way comes after as long again, which keeps a jam of many hours cheap.
		stood := m.stoodFor(l)
		l.patienceTimed = true
		m.timers.Schedule(m.now()+max(m.habits.Patience-stood, min(stood, 4*m.habits.Patience), engine.Second), laneDue, int32(laneID))
	}
}

// closesKnot reports whether waiting for a lane would complete a short ring of waits. Drivers who can see such a ring close up and shuffle round it.
func (m *Model) closesKnot(from, target network.TrackID) bool {
	const longestKnot = 120
	for length := m.net.Tracks[from].Length; target != from; target = m.lanes[target].blockedOn {
		if length += max(m.net.Tracks[target].Length, 1); length > longestKnot || m.lanes[target].hold != forRoom {
			return false
		}
	}
	return true
}

func (m *Model) stoodFor(l *lane) engine.Time { return m.now() - max(l.ready, l.lastExit) }

// tryPatience reports a lane's first vehicle if it has long had no room. One timer serves all the vehicles that pass meanwhile.
func (m *Model) tryPatience(laneID network.TrackID) {
	l := &m.lanes[laneID]
	if l.patienceTimed = false; l.hold != forRoom {
		return
	}
	if m.serve(laneID, l); l.hold == forRoom && m.stoodFor(l) >= m.habits.Patience {
		m.notify(l.head, vehicles.Impatient)
	}
}

// expectRoomIn schedules the sharing of a link's room for when a hole next reaches one of its lanes, or a place inside its junction.
func (m *Model) expectRoomIn(owner network.LinkID, target network.TrackID) {
	first, count := target, 1
	if link := &m.net.Links[owner]; m.net.Tracks[target].IsLane() {
		first, count = link.Lane0, link.Width()
	}
	for i := range count {
		if l := &m.lanes[first+network.TrackID(i)]; l.firstHole != 0 && m.holes[l.firstHole].at > m.now() {
			m.expectRoom(owner, m.holes[l.firstHole].at)
		}
	}
}

func (m *Model) expectRoom(id network.LinkID, at engine.Time) {
	at = max(at, m.now())
	if link := &m.links[id]; link.roomDue == 0 || at+1 < link.roomDue {
		link.roomDue = at + 1
		m.queue.Schedule(at, roomDue, int32(id))
	}
}

// shareRoom offers a link's room to those who wait for it, the longest wait first. That is what makes a jam merge in turn.
func (m *Model) shareRoom(id network.LinkID) {
	state := &m.links[id]
	if state.roomDue != m.now()+1 {
		return
	}
	state.roomDue, m.line = 0, m.line[:0]
	if state.homesWait {
		m.enlist(contender{max(state.lastPullOut, m.travelers[state.firstHome-1].entered) + m.habits.Courtesy, none})
	}
	for id := state.firstWaiter - 1; id != none; id = m.lanes[id].nextWaiter - 1 {
		m.enlist(contender{m.lanes[id].turn, id})
	}
	for _, c := range m.line {
		if c.lane == none {
			m.serveDriveway(id)
		} else if l := &m.lanes[c.lane]; l.hold == forRoom {
			m.serve(c.lane, l)
		}
	}
}

func (m *Model) enlist(c contender) {
	m.line = append(m.line, c)
	for i := len(m.line) - 1; i > 0 && cmp.Or(cmp.Compare(c.turn, m.line[i-1].turn), cmp.Compare(c.lane, m.line[i-1].lane)) < 0; i-- {
		m.line[i], m.line[i-1] = m.line[i-1], m.line[i]
	}
}
