package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// BookUnfinished implements vehicles.Traffic. A vehicle is otherwise booked only as it leaves a lane, so a road that is still jammed would look free.
func (m *Model) BookUnfinished(now engine.Time) {
	for id := range m.travelers {
		switch t := &m.travelers[id]; {
		case t.place == inDriveway:
			m.links[m.causeNow(m.lane(t.lane), now)].totals.CausedDelay += (now - t.entered).Seconds()
		case t.place == onLane && t.ahead == none:
			m.bookLane(t.lane, now)
		}
	}
}

func (m *Model) bookLane(id network.TrackID, now engine.Time) {
	l := &m.lanes[id]
	link, cause, queued := &m.links[l.owner].totals, &m.links[m.causeNow(l, now)].totals, int32(0)
	m.eachOnLane(id, now, func(at vehicles.Position) bool {
		t := &m.travelers[at.Vehicle]
		if delay := seconds(now - t.free); delay > 1 {
			cause.CausedDelay += float64(delay)
			if delay > rollingWait {
				queued++
			}
		}
		if m.net.Tracks[id].IsLane() && t.entered <= now {
			link.Vehicles++
			link.Seconds += (now - t.entered).Seconds()
			link.Metres += float64(at.Pos - t.from)
			link.LastUsed = max(link.LastUsed, now)
		}
		return true
	})
	link.MaxQueue = max(link.MaxQueue, queued*max(m.net.Links[l.owner].Lanes, 1))
}

// causeNow is the head of the queue that a lane is part of.
func (m *Model) causeNow(l *lane, now engine.Time) network.LinkID {
	if l.hold != forRoom && now-l.spilled > spillMemory {
		return l.owner
	}
	return l.cause
}
