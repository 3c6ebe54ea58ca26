package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Enter implements vehicles.Traffic. All who wait beside one link form one queue.
func (m *Model) Enter(entry vehicles.Entry, now engine.Time) {
	m.queue.AdvanceTo(now)
	id, linkID := entry.Vehicle, m.routes.Hops[entry.Route].Link
	t, link := &m.travelers[id], &m.links[linkID]
	*t = traveler{
		entered: now, behind: none, hop: entry.Route, from: entry.Pos, speed: entry.Start.Speed,
		factor: entry.Start.SpeedFactor, kind: int16(entry.Type), place: inDriveway, start: entry.Start.Lane,
		lane: m.net.Links[linkID].Lane(int(entry.Start.Index)),
	}
	m.waiting, m.lastMotion = m.waiting+1, max(m.lastMotion, now)
	if link.firstHome == 0 {
		link.firstHome, link.lastHome = id+1, id+1
		m.callDriveway(linkID, link, now)
		return
	}
	if m.startsPastStopper(t, m.net.Links[linkID].Lane0) {
		t.behind, link.firstHome = link.firstHome-1, id+1
		m.callDriveway(linkID, link, now)
		return
	}
	m.travelers[link.lastHome-1].behind, link.lastHome = id, id+1
}

// withdraw ends a vehicle's wait beside the road.
func (m *Model) withdraw(id vehicles.ID) {
	linkID := m.routes.Hops[m.travelers[id].hop].Link
	link, behind := &m.links[linkID], m.travelers[id].behind
	if m.waiting--; link.firstHome-1 == id {
		if link.firstHome, link.homesWait, link.drivewayDue = behind+1, false, 0; behind != none {
			m.callDriveway(linkID, link, m.now())
		}
		return
	}
	ahead := link.firstHome - 1
	for m.travelers[ahead].behind != id {
		ahead = m.travelers[ahead].behind
	}
	if m.travelers[ahead].behind = behind; behind == none {
		link.lastHome = ahead + 1
	}
}

func (m *Model) callDriveway(id network.LinkID, link *linkState, at engine.Time) {
	link.drivewayDue = at + 1
	m.queue.Schedule(at, drivewayDue, int32(id))
}

func (m *Model) serveDriveway(linkID network.LinkID) {
	state, link, now := &m.links[linkID], &m.net.Links[linkID], m.now()
	state.homesWait = false
	id := state.firstHome - 1
	t := &m.travelers[id]
	p := &m.profiles[t.kind]
	entry := m.startLane(t, link)
	if l := m.lane(entry); l.nextPullOut > now && max(l.pulledOutAt-t.from, t.from-l.pulledOutAt) < p.spacing {
		m.callDriveway(linkID, state, l.nextPullOut)
		return
	}
	if state.nextEntry > now {
		m.callDriveway(linkID, state, state.nextEntry)
		return
	}
	target, fits := m.bestLane(t.hop, entry, p.spacing, link.Length-t.from)
	if m.startsPastStopper(t, entry) {
		target, fits = entry, true
	}
	if !fits {
		state.homesWait = true
		m.expectRoomIn(linkID, target)
		return
	}
	if state.stated {
		m.meter(linkID, now)
	}
	top := p.cruise(m.net.Tracks[target].Speed, t.factor)
	speed, headway := min(t.speed, top), p.pullOut
	if speed > 0 {
		headway = min(headway, p.headway(speed, speed))
	}
	state.firstHome, state.lastPullOut = t.behind+1, now
	m.lanes[entry].nextPullOut, m.lanes[entry].pulledOutAt = now+duration(headway), t.from
	m.waiting--
	m.links[m.lanes[target].cause].totals.CausedDelay += (now - t.entered).Seconds()
	if t.start == vehicles.FromDriveway {
		t.from = max(t.from, p.length)
	}
	t.entered, t.from, t.onward = now, min(t.from, m.net.Tracks[target].Length), m.onwardFrom(t.hop, target)
	m.notify(id, vehicles.Entered)
	m.driveOn(id, t, target, now, speed, top)
	if state.firstHome != 0 {
		m.callDriveway(linkID, state, now)
	}
}

// startLane is the lane on which a vehicle joins its link: where its rule gives a choice, the first to be free.
func (m *Model) startLane(t *traveler, link *network.Link) network.TrackID {
	best := network.TrackID(none)
	for i := range int(link.Lanes) {
		plan := m.routes.Plan(t.hop, uint8(i))
		switch {
		case t.start == vehicles.GivenLane:
			return t.lane
		case !plan.Allowed || t.start == vehicles.BestLane && plan.Shift != 0:
		case t.start < vehicles.GivenLane:
			return link.Lane(i)
		case best == none || m.lanes[link.Lane(i)].nextPullOut < m.lanes[best].nextPullOut:
			best = link.Lane(i)
		}
	}
	return max(best, link.Lane0)
}
