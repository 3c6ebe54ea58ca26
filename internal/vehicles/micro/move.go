package micro

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// passage tells a lane's owner that a car drove its whole length within one step.
type passage struct {
	lane  network.TrackID
	ghost ghost
}

// move drives every car at the speed that it was left with.
func (r *region) move() {
	for i := range r.landings {
		r.landings[i], r.passages[i] = r.landings[i][:0], r.passages[i][:0]
	}
	r.restless = r.restless[:0]
	kept := r.occupied[:0]
	for _, trackID := range r.occupied {
		state := &r.tracks[trackID]
		if state.count > 0 {
			r.moveTrack(trackID, state)
		}
		if state.listed = state.count > 0; state.listed {
			kept = append(kept, trackID)
		}
	}
	r.occupied = kept
}

// Drivers weigh a change of lane for speed this often; in a standing queue, less often.
const (
	weighEverySeconds = 2
	stirEverySeconds  = 16
)

func (r *region) moveTrack(trackID network.TrackID, state *trackState) {
	m := r.Model
	cars, step := m.cars, m.clock.step
	state.carSteps += int64(state.count)
	// A queue is stirred now and then, so that those in it can look at the other lanes.
	stirs := m.isTurnOf(int32(trackID), stirEverySeconds)
	id, skipTo, queueEnd := state.front, state.asleep, carID(none)
	if step < state.wakeAt {
		if id, skipTo, queueEnd = cars[state.asleep].behind, none, state.asleep; id == none && !stirs {
			return
		}
	}
	track := &m.net.Tracks[trackID]
	var driven float32
	for id != none {
		c := &cars[id]
		first, behind := c.ahead == none, c.behind
		speed := m.finalSpeed(c)
		if m.tanks != nil && speed+c.speed > 0 {
			speed = r.burn(c, track, speed)
		}
		if speed > 0 {
			if c.speed == 0 {
				r.moveOn(id, c)
			}
			distance := speed * m.clock.dt
			c.speed, c.pos, c.odometer, driven = speed, c.pos+distance, c.odometer+float64(distance), driven+distance
		} else {
			if c.speed > 0 {
				c.speed, c.stoodSince = 0, step-1
			}
			if first {
				queueEnd = id
				r.checkPatience(id, c, track)
			} else if c.mood&packed != 0 && c.ahead == queueEnd {
				queueEnd = id
			}
		}
		if c.pos > track.Length || c.is(onLastHop) && r.endsRoute(c) {
			r.leaveTrack(id, c)
		} else if c.is(misplaced) || c.seeksSpeed() && m.isTurnOf(int32(c.vehicle), weighEverySeconds) {
			r.restless = append(r.restless, id)
		}
		if skipTo != none && skipTo != id {
			if behind = cars[skipTo].behind; queueEnd != none {
				queueEnd = skipTo
			}
		}
		id, skipTo = behind, none
	}
	if state.asleep = queueEnd; queueEnd == none || stirs && track.IsLane() && (m.net.Links[track.Link].Lanes != 1 || track.Index > 0) {
		state.asleep, state.wakeAt = none, 0
	}
	if driven > 0 {
		state.metres, r.moved = state.metres+float64(driven), true
	}
}

// isTurnOf spreads a periodic task over the steps. The period in seconds must be a power of two.
func (m *Model) isTurnOf(subject, seconds int32) bool {
	if m.clock.second == 1 {
		return (m.clock.step+subject)&(seconds-1) == 0
	}
	return (m.clock.step+subject)%(seconds*m.clock.second) == 0
}

func (m *Model) finalSpeed(c *car) float32 {
	p := &m.profiles[c.profile]
	speed := min(c.next, math.Float32frombits(c.limit))
	c.limit = noLimit
	if speed < p.creep {
		return 0
	}
	if p.dawdle > 0 {
		chance := float32(m.dawdles.Bits(uint64(c.vehicle)<<32|uint64(m.clock.step))>>40) * (1.0 / (1 << 24))
		speed = max(speed-p.dawdle*chance*min(speed, p.accel), min(speed, c.speed-p.loss))
	}
	return max(speed, p.creep)
}

// moveOn ends a standstill.
func (r *region) moveOn(id carID, c *car) {
	stood := r.clock.step - 1 - c.stoodSince
	r.logbooks[id].waited += stood
	if stood >= r.clock.longStop {
		r.notices = append(r.notices, vehicles.Notice{Vehicle: c.vehicle, Kind: vehicles.MovedOn, Since: engine.Time(c.stoodSince) * r.clock.length, Until: r.clock.now - r.clock.length})
	}
}

// rethinkEverySeconds is how often an impatient driver looks for another way.
const rethinkEverySeconds = 16

func (r *region) checkPatience(id carID, c *car, track *network.Track) {
	if !r.isTurnOf(int32(c.vehicle), rethinkEverySeconds) {
		return
	}
	stood := r.clock.step - c.stoodSince
	if stood > r.clock.patience && track.IsLane() {
		r.notices = append(r.notices, vehicles.Notice{Vehicle: c.vehicle, Kind: vehicles.Impatient})
	}
	if stood > knotSeconds*r.clock.second && track.Length < longestKnot/2 {
		r.stuck = append(r.stuck, id)
	}
}

// leaveTrack carries a car that has run off its track's end to the track that it is now on, or to its route's end.
func (r *region) leaveTrack(id carID, c *car) {
	m := r.Model
	m.unlink(c)
	for start := c.track; ; {
		track := &m.net.Tracks[c.track]
		owner := m.owner[track.Junction]
		if end, isLast := m.endingOn(c.hop); isLast && track.IsLane() && c.pos >= end.pos && end.kind != vehicles.Halted {
			if c.track != start {
				r.passages[owner] = append(r.passages[owner], passage{c.track, ghost{car: none}})
			}
			if end.kind == vehicles.Crossed {
				end.pos = min(c.pos, track.Length)
			}
			c.odometer -= float64(c.pos - end.pos)
			m.refund(c, c.pos-end.pos)
			c.pos, c.ahead = end.pos, offTrack
			r.notices = append(r.notices, vehicles.Notice{Vehicle: c.vehicle, Kind: end.kind})
			return
		}
		next, hop := m.nextTrack(c, track, c.hop)
		if c.pos <= track.Length || next == none {
			c.pos = min(c.pos, track.Length)
			r.landings[owner] = append(r.landings[owner], id)
			return
		}
		c.pos -= track.Length
		if track.IsLane() {
			left := ghost{c.odometer - float64(c.pos), id, m.net.Tracks[next].Shared}
			if c.track == start {
				m.tracks[start].ghost = left
			} else {
				r.passages[owner] = append(r.passages[owner], passage{c.track, left})
			}
		}
		c.track, c.hop = next, hop
	}
}

// offTrack, in car.ahead, marks a car that has reached its route's end and is in no track's list.
const offTrack = -2

// land puts the cars that changed track into their new lists.
func (r *region) land() {
	for _, from := range r.regions {
		for _, p := range from.passages[r.index] {
			state := &r.tracks[p.lane]
			state.entered++
			state.lastUsed = r.clock.step
			if lane := &r.net.Tracks[p.lane]; r.net.IsBorrowed(lane) {
				r.links[lane.Link].borrowers++
			}
			if p.ghost.car != none && (state.ghost.car == none || r.isLaterGhost(p.ghost, state.ghost)) {
				state.ghost = p.ghost
			}
		}
		for _, id := range from.landings[r.index] {
			c := &r.cars[id]
			state := &r.tracks[c.track]
			ahead := state.back
			for ahead != none && (r.cars[ahead].pos < c.pos || r.cars[ahead].pos == c.pos && ahead > id) {
				ahead = r.cars[ahead].ahead
			}
			r.link(id, ahead)
			state.entered++
			if c.is(misplaced) {
				r.restless = append(r.restless, id)
			}
		}
	}
}

func (m *Model) isLaterGhost(a, b ghost) bool {
	pastA, pastB := m.cars[a.car].odometer-a.leftAt, m.cars[b.car].odometer-b.leftAt
	return pastA < pastB || pastA == pastB && a.car < b.car
}
