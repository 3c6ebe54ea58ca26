package radio

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms/pool"
	"github.com/evacsim/evacsim/internal/engine"
)

// contender is a station that is not idle.
type contender struct {
	station   Station
	frame     int32 // that it is sending or wants acknowledged, or None
	at        orb.Point
	busyUntil engine.Time
	// timer is the time of its one valid event. A frame that delays the backoff leaves the event where it is, and
	// the event then sets another, so a long backoff outlasts many frames at no cost to the event queue.
	timer  engine.Time
	queues [Categories]accessQueue
}

// accessQueue is the packets and the backoff of one category.
type accessQueue struct {
	countsFrom          engine.Time // the end of AIFS
	first, last, length int32
	slots, window       int32
	failures            int32 // of the first packet
	counting            bool
	undrawn             bool // it found the medium idle, and needs no backoff unless that changes within AIFS
}

func (q *accessQueue) due() engine.Time { return q.countsFrom + engine.Time(q.slots)*slotTime }

// wake returns the contender of a station. A new one learns what is on the air; what came before does not matter,
// since it listens for AIFS in any case.
func (m *Medium) wake(s Station, at orb.Point) int32 {
	if id := m.contenderOf[s] - 1; id != pool.None {
		if c := &m.contenders.Items[id]; c.at != at {
			c.at = at
			m.contending.Remove(id)
			m.contending.Add(id, at)
		}
		return id
	}
	id, c := m.contenders.Take()
	*c = contender{}
	c.station, c.frame, c.at, c.timer = s, pool.None, at, engine.Never
	m.contenderOf[s] = id + 1
	m.contending.Add(id, at)
	m.nearby = m.onAir.AppendWithin(m.nearby[:0], at, m.reach)
	for _, index := range m.nearby {
		if f := &m.frames.Items[index]; m.senses(c, f) {
			c.busyUntil = max(c.busyUntil, f.reservedUntil)
		}
	}
	return id
}

func (m *Medium) retire(id int32) {
	c := &m.contenders.Items[id]
	m.contenderOf[c.station], c.timer = 0, engine.Never
	m.contending.Remove(id)
	m.contenders.Release(id)
}

func (m *Medium) senses(c *contender, f *frame) bool {
	return f.from == c.station || m.power(&f.emission, c.station, c.at) >= 1
}

// requestAccess serves a packet that finds its queue empty. It inherits what is left of the last one's post-backoff.
func (m *Medium) requestAccess(c *contender, category Category) {
	q, now := &c.queues[category], m.queue.Now()
	if !q.counting {
		access := m.settings.Access[category]
		q.counting, q.undrawn, q.slots, q.window, q.countsFrom = true, true, 0, access.MinWindow, now+access.AIFS()
	}
	if q.slots == 0 && c.busyUntil > now {
		m.backOff(c, category)
	}
}

func (m *Medium) backOff(c *contender, category Category) {
	q, now := &c.queues[category], m.queue.Now()
	bits := m.backoffs.For(int(c.station)).Bits(uint64(now)*Categories + uint64(category))
	q.counting, q.undrawn, q.slots = true, false, int32((bits>>32)*uint64(q.window+1)>>32)
	q.countsFrom = max(now, c.busyUntil) + m.settings.Access[category].AIFS()
}

// freeze stops a contender's backoffs for a frame that starts now.
func (m *Medium) freeze(c *contender, f *frame) {
	noticed := f.start
	if f.from != c.station {
		noticed += senseTime
	}
	c.busyUntil = max(c.busyUntil, f.reservedUntil)
	for category := range Category(Categories) {
		switch q := &c.queues[category]; {
		case !q.counting || q.due() < noticed:
		case q.undrawn:
			m.backOff(c, category)
		default:
			// EDCA counts at the start of a slot, so the slot in which the frame began counts too.
			q.slots -= int32((max(noticed-q.countsFrom, 0) + slotTime - 1) / slotTime)
			q.countsFrom = max(q.countsFrom, c.busyUntil+m.settings.Access[category].AIFS())
		}
	}
}

// setTimer makes sure of an event no later than the first backoff's end, or retires a contender that has none.
func (m *Medium) setTimer(id int32) {
	c := &m.contenders.Items[id]
	if c.frame != pool.None {
		return
	}
	due := engine.Never
	for category := range c.queues {
		if q := &c.queues[category]; q.counting {
			due = min(due, q.due())
		}
	}
	if due == engine.Never {
		m.retire(id)
	} else if due < c.timer {
		c.timer = due
		m.queue.Schedule(due, backoffEnds, id)
	}
}

func (m *Medium) endBackoff(id int32) {
	c, now := &m.contenders.Items[id], m.queue.Now()
	if c.timer != now {
		return
	}
	c.timer = engine.Never
	winner := Category(Categories)
	for category := range Category(Categories) {
		q := &c.queues[category]
		if !q.counting || q.due() > now {
			continue
		}
		switch m.dropStale(c, category); {
		case q.length == 0:
			q.counting = false
		case winner == Categories:
			q.counting, winner = false, category
		default: // it loses to a more urgent queue of its own station, as if the two had collided
			m.fail(c, category)
			m.backOff(c, category)
		}
	}
	if winner < Categories {
		m.startFrame(id, winner)
	}
	m.setTimer(id)
}
