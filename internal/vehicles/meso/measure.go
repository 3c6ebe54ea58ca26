package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// census keeps the counts up to date, so that a survey costs nothing for each vehicle. A vehicle drives
// at its free speed until it is due at its line, and then stands: that gives the right distance and time.
type census struct {
	onRoad   int32
	moving   cohort
	stopping []cohort // those who come due in each second from the first
	first    int64
}

type cohort struct {
	vehicles           int32
	millimetresASecond int64
}

func (c *census) add(t *traveler, speed float32) {
	c.onRoad++
	c.count(t, speed, 1)
}

func (c *census) count(t *traveler, speed float32, sign int32) {
	second := int64(t.free/engine.Second) - c.first
	if second < 0 {
		return
	}
	for int64(len(c.stopping)) <= second {
		c.stopping = append(c.stopping, cohort{})
	}
	for _, group := range [2]*cohort{&c.moving, &c.stopping[second]} {
		group.vehicles += sign
		group.millimetresASecond += int64(sign) * int64(speed*1000)
	}
}

// Survey implements vehicles.Traffic.
func (m *Model) Survey(_, now engine.Time) vehicles.Census {
	c := &m.census
	passed := int64(now/engine.Second) - c.first
	known := min(int(passed), len(c.stopping))
	for _, group := range c.stopping[:known] {
		c.moving.vehicles -= group.vehicles
		c.moving.millimetresASecond -= group.millimetresASecond
	}
	c.stopping, c.first = c.stopping[:copy(c.stopping, c.stopping[known:])], c.first+passed
	return vehicles.Census{OnRoad: c.onRoad, Standing: c.onRoad - c.moving.vehicles, MillimetresASecond: c.moving.millimetresASecond}
}

// meanSpeed is a vehicle's speed along its lane with nobody ahead.
func (m *Model) meanSpeed(t *traveler) float32 {
	return min((m.endOn(t, t.lane)-t.from)/max(seconds(t.free-t.entered), 0.01), m.profiles[t.kind].maxSpeed)
}

// rollingWait is the longest that a queue's head can be held with the queue still creeping, in seconds.
const rollingWait = 4

// record books a vehicle's time on its lane as it leaves at some position.
func (m *Model) record(id vehicles.ID, t *traveler, l *lane, at engine.Time, pos float32) {
	track, delay := &m.net.Tracks[t.lane], seconds(at-t.free)
	m.census.onRoad--
	m.census.count(t, m.meanSpeed(t), -1)
	driven := pos - t.from
	t.distance += driven
	link := &m.links[l.owner].totals
	if track.IsLane() {
		link.Vehicles++
		link.Seconds += max(at-t.entered, 0).Seconds()
		link.Metres += float64(driven)
		link.LastUsed = at
	} else {
		m.junctions[track.Junction].waitingInside--
	}
	if id == l.head && at > l.ready {
		m.endStandstill(l, at)
	}
	if at-l.spilled > spillMemory {
		l.cause = l.owner
	}
	if delay > 1 {
		t.waited += min(delay, l.stood-t.stoodBefore)
		m.links[l.cause].totals.CausedDelay += float64(delay)
	}
	if l.lastQueued != none || delay > rollingWait {
		m.countQueue(id, l, link, at)
	}
}

// spillMemory is how long a lane that had to wait for room still counts as part of the queue ahead.
const spillMemory = 30 * engine.Second

// endStandstill books the time for which a lane's first vehicle held the queue.
func (m *Model) endStandstill(l *lane, at engine.Time) {
	l.stood += max(seconds(at-l.ready)-rollingWait, 0)
	if at-l.ready < m.longStop {
		return
	}
	// Each vehicle meets the queue sooner than it would have met the line, and starts later than the one before.
	perPlace, lead := duration(m.usual.timeGap+m.usual.spacing/m.net.Tracks[m.travelers[l.head].lane].Speed), engine.Time(0)
	for id := l.head; id != none; id, lead = m.travelers[id].behind, lead+perPlace {
		if since := max(l.ready, m.travelers[id].free-lead); at-since >= m.longStop {
			m.notices = append(m.notices, vehicles.Notice{Vehicle: id, Kind: vehicles.MovedOn, Since: since, Until: min(at, m.now())})
		}
	}
}

// countQueue extends a lane's queue to those who have now reached its tail, as one vehicle leaves.
func (m *Model) countQueue(leaving vehicles.ID, l *lane, link *vehicles.LinkTotals, at engine.Time) {
	if leaving != l.head {
		l.lastQueued, l.queued = none, 0
		return
	}
	next := l.head
	if l.lastQueued != none {
		next = m.travelers[l.lastQueued].behind
	}
	// A queue that creeps is longer than one that stands, so its tail is reached sooner.
	spacing := m.usual.spacing / max(1-m.usual.timeGap/seconds(at-l.lastExit), 0.5)
	perVehicle := duration(spacing / m.net.Tracks[m.travelers[leaving].lane].Speed)
	for ; next != none && m.travelers[next].free-engine.Time(l.queued)*perVehicle <= m.now(); next = m.travelers[next].behind {
		l.lastQueued, l.queued = next, l.queued+1
	}
	link.MaxQueue = max(link.MaxQueue, l.queued*max(m.net.Links[l.owner].Lanes, 1))
	if l.queued--; l.queued <= 0 {
		l.lastQueued, l.queued = none, 0
	}
}

// Totals implements vehicles.Traffic.
func (m *Model) Totals(link network.LinkID) vehicles.LinkTotals { return m.links[link].totals }

// Stint implements vehicles.Traffic.
func (m *Model) Stint(id vehicles.ID, now engine.Time) vehicles.Stint {
	t := &m.travelers[id]
	stint := vehicles.Stint{Distance: float64(t.distance), Waiting: duration(t.waited)}
	if t.place == atEnd {
		return stint
	}
	at, _ := m.Where(id, now)
	stint.Unpaid = float64(at.Pos - t.from)
	stint.Distance += stint.Unpaid
	waited, standing := m.waitOnLane(t, at.Pos, now)
	stint.Waiting, stint.Standing = stint.Waiting+waited, standing
	return stint
}

// waitOnLane is how long a vehicle has stood on its present lane: in all, and since it last moved.
func (m *Model) waitOnLane(t *traveler, pos float32, now engine.Time) (waited, standing engine.Time) {
	l := &m.lanes[t.lane]
	if m.isObstructed(l) && pos >= t.from {
		lost := now - t.entered - duration((pos-t.from)/max(m.meanSpeed(t), 0.1))
		if lost < engine.Second {
			return 0, 0
		}
		return lost, lost
	}
	if t.free >= now || m.routes.Hops[t.hop].Goal == vehicles.Halt {
		return 0, 0
	}
	if l.hold != notHeld {
		standing = now - max(l.ready, t.free)
	}
	return min(now-t.free, standing+duration(l.stood-t.stoodBefore)), standing
}
