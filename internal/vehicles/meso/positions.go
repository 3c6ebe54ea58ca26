package meso

import (
	"math/bits"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// eachOnLane places a lane's vehicles by Newell's rule: each is as far as it would be with nobody ahead, but no further
// than a jam's spacing behind its leader, and a spacing further for each hole that has yet to pass it on its way upstream.
func (m *Model) eachOnLane(laneID network.TrackID, now engine.Time, visit func(vehicles.Position) bool) {
	l, track := &m.lanes[laneID], &m.net.Tracks[laneID]
	holes := m.passing[:0]
	for id := l.firstHole; id != 0; id = m.holes[id].next {
		if m.holes[id].at > now {
			holes = append(holes, m.holes[id])
		}
	}
	m.passing = holes
	front, waveSpeed := track.Length, l.storage/max(l.wave, 0.01)
	following := float32(0) // the speed of a leader that has not reached the queue
	for id := l.head; id != none; id = m.travelers[id].behind {
		t := &m.travelers[id]
		// The hole that left last is the nearest to the lane's end.
		rolling := following
		for len(holes) > 0 {
			last := holes[len(holes)-1]
			if track.Length-l.storage+seconds(last.at-now)*waveSpeed < front-m.usual.spacing {
				break
			}
			front, holes, rolling = front-last.metres, holes[:len(holes)-1], min(rolling+last.metres/m.usual.timeGap, track.Speed)
		}
		speed := m.meanSpeed(t)
		at := vehicles.Position{Vehicle: id, Route: t.hop, Track: laneID, Pos: m.unhindered(t, speed, now), Speed: speed}
		if t.free <= now && at.Pos <= front && m.stopsOnItsLane(t) {
			at.Speed, following, holes = 0, 0, nil
		} else if t.free <= now || at.Pos > front {
			at.Pos, at.Speed = max(min(at.Pos, front), 0), min(rolling, speed)
		} else {
			following, holes = speed, nil
		}
		// One that joined the queue from a driveway has its turn at the tail, but stands where it pulled out.
		if front, at.Pos = at.Pos-m.profiles[t.kind].spacing, max(at.Pos, t.from); !visit(at) {
			return
		}
	}
}

// unhindered is where a vehicle would be, at its mean speed, with nobody ahead.
func (m *Model) unhindered(t *traveler, speed float32, now engine.Time) float32 {
	return min(t.from+speed*max(seconds(now-t.entered), 0), m.endOn(t, t.lane))
}

// Where implements vehicles.Traffic.
func (m *Model) Where(id vehicles.ID, now engine.Time) (at vehicles.Position, onRoad bool) {
	t := &m.travelers[id]
	switch {
	case t.place < onLane:
		return at, false
	case t.place == atEnd || t.ahead == none && t.free <= now:
		return vehicles.Position{Vehicle: id, Route: t.hop, Track: t.lane, Pos: m.endOn(t, t.lane)}, true
	}
	m.eachOnLane(t.lane, now, func(p vehicles.Position) bool {
		at = p
		return p.Vehicle != id
	})
	return at, true
}

// AppendPositions implements vehicles.Traffic. Its cost follows the traffic, though a long run has most of its fleet off the road.
func (m *Model) AppendPositions(positions []vehicles.Position, now engine.Time) []vehicles.Position {
	if m.mayDrive == nil {
		m.mayDrive = make([]uint64, (len(m.travelers)+63)/64)
		for id := range m.travelers {
			m.mayDrive[id/64] |= 1 << (id % 64)
		}
	}
	for word, rest := range m.mayDrive {
		for ; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			if t := &m.travelers[word*64+bit]; t.place != onLane {
				m.mayDrive[word] &^= 1 << bit
			} else if t.ahead == none {
				positions = m.AppendOn(positions, t.lane, now)
			}
		}
	}
	return positions
}

// AppendOn implements vehicles.Traffic.
func (m *Model) AppendOn(positions []vehicles.Position, track network.TrackID, now engine.Time) []vehicles.Position {
	if m.lanes[track].count > 0 {
		m.eachOnLane(track, now, func(p vehicles.Position) bool {
			positions = append(positions, p)
			return true
		})
	}
	return positions
}
