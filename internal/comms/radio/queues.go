package radio

import (
	"github.com/evacsim/evacsim/internal/comms/pool"
	"github.com/evacsim/evacsim/internal/engine"
)

// queued is a packet at its sender.
type queued struct {
	Packet
	since engine.Time
	next  int32
	fate  Fate // if it were given up now
	told  bool // its notice has gone, though a sender that missed the acknowledgement tries on
}

// Send queues a packet, and reports false if the queue is full. Its sender must be on, and nothing may be due before now.
func (m *Medium) Send(p Packet, now engine.Time) bool {
	m.queue.AdvanceTo(now)
	id := m.wake(p.From, p.FromAt)
	c := &m.contenders.Items[id]
	q := &c.queues[p.Category]
	if q.length >= m.settings.QueueLimit {
		return false
	}
	index, entry := m.packets.Take()
	entry.Packet, entry.since, entry.fate, entry.told = p, now, Dropped, false
	if q.length++; q.length > 1 {
		m.packets.Items[q.last].next, q.last = index, index
		return true
	}
	q.first, q.last = index, index
	m.requestAccess(c, p.Category)
	m.setTimer(id)
	return true
}

// Switch turns a station on or off. One that goes off loses its packets, whose notices last until the next Step or Switch.
func (m *Medium) Switch(s Station, on bool) []Notice {
	m.notices, m.off[s] = m.notices[:0], !on
	id := m.contenderOf[s] - 1
	if on || id == pool.None {
		return nil
	}
	c := &m.contenders.Items[id]
	for category := range c.queues {
		for q := &c.queues[category]; q.length > 0; {
			m.packets.Items[q.first].fate = SwitchedOff
			m.dequeue(c, Category(category))
		}
	}
	if c.frame != pool.None {
		m.frames.Items[c.frame].sender = pool.None
	}
	m.retire(id)
	return m.notices
}

func (m *Medium) tell(p *queued) {
	if !p.told {
		p.told = true
		m.notices = append(m.notices, Notice{p.Packet, p.fate})
	}
}

// dequeue is done with the first packet of a queue.
func (m *Medium) dequeue(c *contender, category Category) {
	q := &c.queues[category]
	p := &m.packets.Items[q.first]
	m.tell(p)
	m.packets.Release(q.first)
	q.first, q.length, q.failures, q.window = p.next, q.length-1, 0, m.settings.Access[category].MinWindow
}

// dropStale keeps the window as wide as it is, since only a success or the last try narrows it.
func (m *Medium) dropStale(c *contender, category Category) {
	q := &c.queues[category]
	window := q.window
	for q.length > 0 && m.queue.Now()-m.packets.Items[q.first].since > m.settings.QueueLife {
		m.dequeue(c, category)
	}
	q.window = window
}

// fail counts a try against the first packet of a queue.
func (m *Medium) fail(c *contender, category Category) {
	q := &c.queues[category]
	q.window = min(2*q.window+1, m.settings.Access[category].MaxWindow)
	if q.failures++; q.failures >= m.settings.Tries {
		m.dequeue(c, category)
	}
}
