package radio

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms/pool"
	"github.com/evacsim/evacsim/internal/engine"
)

// emission is a frame as others meet it.
type emission struct {
	from       Station
	at         orb.Point
	start, end engine.Time
}

type frame struct {
	emission
	// reservedUntil includes the acknowledgement. Those who decode the frame wait for that by its duration field,
	// and the others about as long by EIFS, so there is no need to tell them apart.
	reservedUntil engine.Time
	overlaps      []emission // copies, since they may end before this one does
	sender        int32      // the contender, or None for an acknowledgement and for a sender that was switched off
	ack           int32      // the frame that answers this one, or None
	to            Station
	toAt          orb.Point
	category      Category
}

var ackWait = sifs + airtimeOf(ackBytes)

// emit puts a frame on the air, and lets the frames and the contenders near it know.
func (m *Medium) emit(from Station, at orb.Point, airtime, wait engine.Time) (int32, *frame) {
	now := m.queue.Now()
	index, f := m.frames.Take()
	f.emission, f.reservedUntil = emission{from, at, now, now + airtime}, now+airtime+wait
	f.overlaps, f.sender, f.ack = f.overlaps[:0], pool.None, pool.None
	m.nearby = m.onAir.AppendWithin(m.nearby[:0], at, m.horizon)
	for _, near := range m.nearby {
		if other := &m.frames.Items[near]; other.end > now {
			other.overlaps, f.overlaps = append(other.overlaps, f.emission), append(f.overlaps, other.emission)
		}
	}
	m.onAir.Add(index, at)
	m.nearby = m.contending.AppendWithin(m.nearby[:0], at, m.reach)
	for _, near := range m.nearby {
		if c := &m.contenders.Items[near]; m.senses(c, f) {
			m.freeze(c, f)
		}
	}
	m.sent++
	return index, f
}

func (m *Medium) clear(index int32) {
	m.onAir.Remove(index)
	m.frames.Release(index)
}

func (m *Medium) startFrame(id int32, category Category) {
	c := &m.contenders.Items[id]
	p := &m.packets.Items[c.queues[category].first]
	wait := ackWait
	if p.To == Everyone {
		wait = 0
	}
	index, f := m.emit(c.station, c.at, airtimeOf(int(p.Bytes)), wait)
	c.frame, f.sender, f.category, f.to, f.toAt = index, id, category, p.To, p.ToAt
	m.queue.Schedule(f.end, frameEnds, index)
}

func (m *Medium) endFrame(index int32) {
	f := &m.frames.Items[index]
	if f.sender == pool.None {
		m.clear(index)
		return
	}
	p := &m.packets.Items[m.contenders.Items[f.sender].queues[f.category].first]
	if f.to == Everyone {
		p.fate, m.aired = Aired, index
		m.conclude(index, true)
		return
	}
	// A packet that was ever strong enough is lost to collisions, whatever fading did to its other tries.
	if fate := m.reception(f, f.to, f.toAt); fate != Faint || p.fate != Garbled {
		p.fate = fate
	}
	if p.fate == Received {
		m.tell(p)
		m.queue.Schedule(f.end+sifs, ackStarts, index)
	}
	m.queue.Schedule(f.reservedUntil, ackEnds, index)
}

func (m *Medium) startAck(index int32) {
	if f := &m.frames.Items[index]; !m.off[f.to] {
		ack, _ := m.emit(f.to, f.toAt, airtimeOf(ackBytes), 0)
		m.frames.Items[index].ack = ack
	}
}

func (m *Medium) endAck(index int32) {
	f, acknowledged := &m.frames.Items[index], false
	if f.ack != pool.None {
		acknowledged = m.reception(&m.frames.Items[f.ack], f.from, f.at) == Received
		m.clear(f.ack)
	}
	m.conclude(index, acknowledged)
}

// conclude ends a try. A backoff follows even if the queue is now empty.
func (m *Medium) conclude(index int32, done bool) {
	f := &m.frames.Items[index]
	m.clear(index)
	if f.sender == pool.None {
		return
	}
	c := &m.contenders.Items[f.sender]
	if c.frame = pool.None; done {
		m.dequeue(c, f.category)
	} else {
		m.fail(c, f.category)
	}
	m.backOff(c, f.category)
	m.setTimer(f.sender)
}
