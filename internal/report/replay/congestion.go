package replay

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Paces are the shares of the speed limit below which traffic is slow, crawling and stopped.
// A level of congestion is the number of them that traffic is below.
var Paces = [...]float32{0.65, 0.35, 0.1}

const (
	crawling = 2 // a level

	window    = 30 // the ticks that a frame covers, centred on its time
	lookEvery = 3  // ticks

	// lightTraffic is a spacing in metres. Without it, one car at a stop sign would be a jam.
	lightTraffic = 50
)

// Stretches is the number of equal parts in which a link's congestion is kept, so that a short queue does not colour a long road.
func Stretches(link *network.Link) int {
	const longest = 100
	return max(1, int(math.Ceil(float64(link.Length)/longest)))
}

// Congestion is a series of frames, each with the level of every stretch in use. When they
// outgrow their budget every other one is dropped, and they are taken half as often from then on.
type Congestion struct {
	net    *network.Network
	tick   engine.Time
	budget int
	period int     // ticks between two frames
	first  []int32 // by link: its first stretch; and one more for the end

	frames []frame
	bytes  int

	filling  int // the tick of the frame being gathered
	looks    int // that it has had
	tallies  []tally
	occupied []int32 // the stretches with a tally
}

type frame struct {
	tick   int
	levels packed.Stream // for each stretch, four times its distance from the one before, plus its level
}

type tally struct {
	link      network.LinkID
	sightings int32
	pace      float32 // summed
}

func newCongestion(net *network.Network, tick engine.Time, budget int) *Congestion {
	c := &Congestion{net: net, tick: tick, budget: budget, period: window, first: make([]int32, len(net.Links)+1)}
	for i := range net.Links {
		c.first[i+1] = c.first[i] + int32(Stretches(&net.Links[i]))
	}
	c.tallies = make([]tally, c.first[len(net.Links)])
	return c
}

// fork shares the levels of finished frames, which never change.
func (c *Congestion) fork() *Congestion {
	fork := *c
	fork.frames, fork.tallies, fork.occupied = slices.Clone(c.frames), slices.Clone(c.tallies), slices.Clone(c.occupied)
	return &fork
}

func (c *Congestion) watch(tick int, positions []vehicles.Position) {
	into := (tick + window/2) % c.period
	if into >= window || tick%lookEvery != 0 {
		return
	}
	if centre := tick + window/2 - into; centre != c.filling {
		c.finishFrame()
		c.filling = centre
	}
	c.looks++
	for i := range positions {
		at := &positions[i]
		track := &c.net.Tracks[at.Track]
		if !track.IsLane() {
			continue
		}
		first, count := c.first[track.Link], c.first[track.Link+1]-c.first[track.Link]
		stretch := first + max(0, min(int32(at.Pos/track.Length*float32(count)), count-1))
		t := &c.tallies[stretch]
		if t.sightings == 0 {
			t.link, c.occupied = track.Link, append(c.occupied, stretch)
		}
		t.sightings++
		t.pace += at.Speed / track.Speed
	}
}

func (c *Congestion) level(t tally) (level int) {
	metres := c.net.Links[t.link].Length / float32(c.first[t.link+1]-c.first[t.link])
	if float32(t.sightings)/float32(c.looks) < max(metres/lightTraffic, 1) {
		return 0
	}
	for level < len(Paces) && t.pace < Paces[level]*float32(t.sightings) {
		level++
	}
	return level
}

func (c *Congestion) gathered() frame {
	f, before := frame{tick: c.filling}, int32(0)
	for _, stretch := range slices.Sorted(slices.Values(c.occupied)) {
		f.levels.Uint(int(stretch-before)<<2 | c.level(c.tallies[stretch]))
		before = stretch
	}
	return f
}

func (f frame) size() int {
	const header = 6
	return header + len(f.levels)
}

func (c *Congestion) finishFrame() {
	if f := c.gathered(); len(f.levels) > 0 && f.tick%c.period == 0 {
		c.frames, c.bytes = append(c.frames, f), c.bytes+f.size()
	}
	for _, stretch := range c.occupied {
		c.tallies[stretch] = tally{}
	}
	c.occupied, c.looks = c.occupied[:0], 0
	for c.bytes > c.budget && len(c.frames) > 1 {
		c.thin()
	}
}

// spaceOut returns a number of ticks, at least as many as asked for, such that looks at its multiples fill every frame.
func (c *Congestion) spaceOut(ticks int) (gap int) {
	for gap = window; gap < ticks; gap *= 2 {
		if gap == c.period {
			c.thin()
		}
	}
	return gap
}

func (c *Congestion) thin() {
	c.period *= 2
	c.frames = slices.DeleteFunc(c.frames, func(f frame) bool {
		dropped := f.tick%c.period != 0
		if dropped {
			c.bytes -= f.size()
		}
		return dropped
	})
}

// all includes the frame that was being gathered when the run ended.
func (c *Congestion) all() []frame {
	if c.filling%c.period != 0 {
		return c.frames
	}
	return append(slices.Clip(c.frames), c.gathered())
}

// Period is the time between two frames.
func (c *Congestion) Period() engine.Time { return engine.Time(c.period) * c.tick }

// Frames returns each frame's time in periods, and its levels as a block. Empty roads have no frame.
func (c *Congestion) Frames() packed.Stream {
	var s packed.Stream
	for _, f := range c.all() {
		s.Uint(f.tick / c.period)
		s.Block(f.levels)
	}
	return s
}

// MidQueue returns the middle one of the times at which some of a link was crawling or stopped.
func (c *Congestion) MidQueue(link network.LinkID) (at engine.Time, queued bool) {
	var ticks []int
	for _, f := range c.all() {
		for rest, stretch := f.levels, int32(0); len(rest) > 0 && stretch < c.first[link+1]; {
			value, size := binary.Uvarint(rest)
			rest, stretch = rest[size:], stretch+int32(value>>2)
			if stretch >= c.first[link] && stretch < c.first[link+1] && value&3 >= crawling {
				ticks = append(ticks, f.tick)
				break
			}
		}
	}
	if len(ticks) == 0 {
		return 0, false
	}
	return engine.Time(ticks[len(ticks)/2]) * c.tick, true
}
