// Package radio is one IEEE 802.11p channel, frame by frame. docs/radio.md describes the model.
//
// A station exists only while it has a packet or a backoff to count down, and a frame is judged only at the
// receivers that are asked about. So nothing here depends on how many stations are idle or far away.
package radio

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms/grid"
	"github.com/evacsim/evacsim/internal/comms/pool"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// Station numbers a radio, from 0.
type Station int32

// Addresses that are no station's.
const (
	Everyone Station = -1 // a broadcast: sent once, and not acknowledged
	Nobody   Station = -2 // a station that has gone, unknown to the sender, which tries in vain
)

// Packet is what a station is given to send. Both ends stand still while it is queued.
type Packet struct {
	From, To     Station
	FromAt, ToAt orb.Point
	Bytes        int32 // on the air
	Tag          int32 // the caller's
	Category     Category
}

// Fate is what became of a packet, or of a frame at one receiver.
type Fate uint8

// The fates.
const (
	Received    Fate = iota
	Aired            // a broadcast has ended; Reception tells who heard it
	Faint            // it was below the receiver's sensitivity
	Garbled          // another frame drowned it, or kept the receiver busy
	Dropped          // its queue was full, or it grew too old there
	SwitchedOff      // its sender or receiver was
)

// Notice tells the fate of a packet. Each packet that Send accepts gets exactly one.
type Notice struct {
	Packet
	Fate Fate
}

// The kinds of event. Ends come first, so that frames which only touch do not overlap.
const (
	frameEnds engine.Kind = iota
	ackEnds
	ackStarts
	backoffEnds
)

// Medium is the channel and the stations that use it.
type Medium struct {
	state
	settings Settings
	propagation
	backoffs engine.Stream

	notices []Notice
	nearby  []int32
	powers  []float64
	aired   int32 // the frame of the last Aired notice
}

type state struct {
	queue       engine.Queue
	contenderOf []int32 // by station: one more than its index, so that 0 is an idle station
	off         []bool  // by station
	contenders  pool.Pool[contender]
	packets     pool.Pool[queued]
	frames      pool.Pool[frame]
	contending  grid.Grid // of contenders
	onAir       grid.Grid // of frames
	sent        int64     // frames
}

// New returns a quiet channel. The settings must have passed Check.
func New(settings Settings, stations int, seed uint64) *Medium {
	p := newPropagation(&settings, seed)
	return &Medium{
		settings: settings, propagation: p, backoffs: engine.NewStream(seed, "radio backoff"),
		state: state{
			contenderOf: make([]int32, stations), off: make([]bool, stations),
			contending: grid.New(p.reach), onAir: grid.New(p.horizon),
		},
	}
}

// Reach is the distance beyond which no frame is received: the range, or more with fading.
func (m *Medium) Reach() float64 { return m.reach }

// Frames counts all that were put on the air, retries and acknowledgements included.
func (m *Medium) Frames() int64 { return m.sent }

// IsOn reports whether a station is switched on, as all are at first.
func (m *Medium) IsOn(s Station) bool { return !m.off[s] }

// Due is the time of the next Step, or Never.
func (m *Medium) Due() engine.Time { return m.queue.NextTime() }

// Step does the next thing that is due. Its notices last until the next Step or Switch.
func (m *Medium) Step() []Notice {
	m.notices = m.notices[:0]
	switch event := m.queue.Next(); event.Kind {
	case backoffEnds:
		m.endBackoff(event.Index)
	case frameEnds:
		m.endFrame(event.Index)
	case ackStarts:
		m.startAck(event.Index)
	case ackEnds:
		m.endAck(event.Index)
	}
	return m.notices
}

// Fork returns an independent copy.
func (m *Medium) Fork() *Medium {
	return &Medium{state: snapshot.Clone(&m.state), settings: m.settings, propagation: m.propagation, backoffs: m.backoffs}
}

// Archive saves or restores all that changes.
func (m *Medium) Archive(a *snapshot.Archive) { a.Keep("radio", &m.state) }
