package micro

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// chooseSpeeds has each driver pick a speed for the road ahead, and ask the junctions in reach for leave to enter.
func (r *region) chooseSpeeds() {
	m := r.Model
	for i := range r.requests {
		r.requests[i] = r.requests[i][:0]
	}
	for _, trackID := range r.occupied {
		r.chooseOnTrack(trackID, &m.tracks[trackID])
	}
}

func (r *region) chooseOnTrack(trackID network.TrackID, state *trackState) {
	m := r.Model
	cars := m.cars
	id, leader := state.front, (*car)(nil)
	if m.clock.step < state.wakeAt {
		if state.asleep == state.back {
			return
		}
		leader = &cars[state.asleep]
		id = leader.behind
	}
	track := &m.net.Tracks[trackID]
	for ; id != none; id = leader.behind {
		c := &cars[id]
		p := &m.profiles[c.profile]
		desired := min(p.maxSpeed, track.Speed*c.speedFactor)
		free := min(c.speed+p.gain, max(desired, c.speed-p.loss))
		if p.model != nil {
			free = p.model.speed(p, c.speed, desired, infinity, 0)
		}
		speed := free
		if c.mood = 0; leader != nil {
			if speed = m.follow(c, p, speed, desired, leader.rear()-c.pos, leader); speed < free {
				c.mood = hindered
			}
			if speed < p.creep && leader.speed == 0 && (!c.is(onLastHop) || m.routes.Hops[c.hop].Goal != vehicles.Halt) {
				c.mood |= packed
			}
		}
		if c.is(onLastHop) {
			speed = m.haltIfShut(c, p, speed, c.hop, -c.pos)
		}
		if c.is(stalled) {
			speed = 0
		} else if track.Length-c.pos < m.horizon(p, speed) {
			speed = r.lookAhead(id, c, p, speed, desired)
		}
		c.next = speed
		if leader == nil && state.asleep != none {
			c = &cars[state.asleep]
		}
		leader = c
	}
}

// horizon is how far ahead anything can matter to a car at a speed. A vehicle's rear may hang back over a track's start.
func (m *Model) horizon(p *profile, speed float32) float32 {
	distance := speed*p.reaction + p.brakingDistance(speed)
	if p.model != nil {
		distance = 2*distance + speed*p.comfortGap
	}
	return distance + p.minGap + m.longest
}

// lookAhead caps a speed by what lies past the end of the car's track.
func (r *region) lookAhead(id carID, c *car, p *profile, speed, desired float32) float32 {
	m := r.Model
	track := &m.net.Tracks[c.track]
	if c.is(mustChoose) {
		m.chooseFork(c, p, track)
	}
	trackID, hop, entering := c.track, c.hop, false
	for distance := track.Length - c.pos; distance < m.horizon(p, speed); distance += track.Length {
		next := track.To
		if track.IsLane() {
			if ghost, rear := m.obstacle(&m.tracks[trackID].ghost); ghost != nil && ghost != c {
				speed = m.follow(c, p, speed, desired, distance+rear, ghost)
			}
			if next = c.onward; entering {
				hop = m.routes.Hops[hop].Next
				next, _ = m.nextTrack(c, track, hop)
			}
			if (next == none || m.borders != nil) && m.isLast(hop) {
				return m.haltIfShut(c, p, speed, hop, distance-track.Length)
			}
			barred := m.closedLinks > 0 && m.links[m.routes.Hops[m.routes.Hops[hop].Next].Link].closed && p.canStop(c.speed, distance)
			if !entering && (barred || next == none && m.hasLostTurn(c)) {
				r.notices = append(r.notices, vehicles.Notice{Vehicle: c.vehicle, Kind: vehicles.Barred})
			}
			if barred || next == none {
				return min(speed, p.stopSpeed(distance))
			}
		}
		trackID, track, entering = next, &m.net.Tracks[next], true
		if limit := track.Speed * c.speedFactor; limit < speed {
			speed = max(p.slowTo(speed, limit, distance), min(speed, c.speed-p.loss))
		}
		if back := m.tracks[trackID].back; back != none && back != id {
			leader := &m.cars[back]
			speed = m.follow(c, p, speed, desired, distance+leader.rear(), leader)
		}
		if track.Gated {
			var passes bool
			if speed, passes = r.approach(id, c, p, speed, distance, trackID, hop); !passes {
				break
			}
		}
	}
	return speed
}

// chooseFork picks the emptier of two lanes that a car's own leads to, if there is still time.
func (m *Model) chooseFork(c *car, p *profile, lane *network.Track) {
	c.intent &^= mustChoose
	plan := m.routes.Plan(c.hop, lane.Index)
	if !p.canStop(c.speed, lane.Length-c.pos-lineMargin) {
		return
	}
	traffic := func(connector network.TrackID) int32 {
		return m.tracks[connector].count + m.tracks[m.net.Tracks[connector].Exit].count
	}
	if c.intent, c.onward = c.intent&^takesSecond, plan.Connector; traffic(plan.Alternative) < traffic(plan.Connector) {
		c.intent, c.onward = c.intent|takesSecond, plan.Alternative
	}
}

const (
	// askingLead makes a car that waits just short of a line keep its place in the junction's order.
	askingLead = 2
	// atLine is how near to a stop sign a halt counts.
	atLine = 1.5
	// shortOfLight is how far before the line drivers stop for a red light.
	shortOfLight = 0.9
)

// approach applies the lights and signs before a connector, and lowers a speed if they stop the car.
// A car that passes them either is too far off to care, or has asked the junction, which will answer with a limit.
func (r *region) approach(id carID, c *car, p *profile, speed, distance float32, connector network.TrackID, hop vehicles.HopID) (_ float32, passes bool) {
	track := &r.net.Tracks[connector]
	light := network.GreenYield
	if track.Signal != none {
		light = r.callSignal(track, c.speed > 0)
	} else if before := &r.net.Tracks[track.From]; before.Signal != none && r.light(before) == network.Green {
		light = network.Green // a turn on a green arrow does not wait inside the junction
	}
	if distance > speed*p.dt+p.brakingDistance(speed)+askingLead {
		return speed, true
	}
	committed := !p.canStop(c.speed, distance)
	yields := light == network.GreenYield && track.Rule != network.Proceed
	switch {
	case committed:
	case light < network.GreenYield:
		short := max(p.stopSpeed(distance-shortOfLight), c.speed-p.loss)
		if short < p.creep && c.speed == 0 && connector == c.onward && c.ahead == none {
			r.sleepAtLight(id, c, track)
		}
		return min(speed, min(short, p.stopSpeed(distance))), false
	case yields && track.Rule == network.GiveWay:
		if distance > track.Sight {
			return min(speed, p.stopSpeed(distance)), false
		}
	case yields:
		// The halt may fall between two steps. A whole step at rest would slow a queue by a quarter.
		if log := &r.logbooks[id]; log.haltedFor != connector {
			if distance >= atLine || c.speed > p.loss {
				return min(speed, p.stopSpeed(distance)), false
			}
			log.haltedFor, speed = connector, min(speed, p.gain)
		}
	}
	to := r.owner[track.Junction]
	r.requests[to] = append(r.requests[to], claim{
		car: id, connector: connector, hop: hop, line: c.odometer + float64(distance), toGo: distance,
		since: r.clock.step, committed: committed, yields: yields,
	})
	return speed, true
}

// sleepAtLight spares the first car at a fixed signal from looking again before the phase ends.
func (r *region) sleepAtLight(id carID, c *car, connector *network.Track) {
	state := &r.tracks[c.track]
	if r.net.Signals[connector.Signal].Control != network.Fixed || c.is(misplaced) || r.closedLinks > 0 || r.stood(c) > r.clock.patience {
		return
	}
	if state.wakeAt = int32(r.views[connector.Signal].until.RoundUp(r.clock.length) / r.clock.length); state.asleep == none {
		state.asleep = id
	}
}
