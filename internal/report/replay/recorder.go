// Package replay records a run for the report's map, in bounded space: the trips of a sample
// of the vehicles, and the congestion that all of them make.
package replay

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Budget limits a recording. Sizes are bytes before compression.
type Budget struct {
	Vehicles, TripBytes, CongestionBytes int
}

// Recorder watches one run.
type Recorder struct {
	Congestion *Congestion

	tick   engine.Time
	budget Budget
	ways   wayFinder
	trails []trail // in the order in which they are kept
	slots  []int32 // by vehicle: its index in trails, or beyond their end
	bytes  int     // in all trails

	crowd            int // the vehicles on the road above which it looks less often
	spare            int // the positions that it may see before a tenth of that is a crowd
	looked, nextLook int // ticks
}

// NewRecorder prepares to record a run of a setup.
func NewRecorder(setup *sim.Setup, budget Budget) *Recorder {
	step := setup.Habits.Step
	r := &Recorder{
		tick: step * max(1, engine.Second/step), budget: budget, ways: wayFinder{net: setup.Network},
		trails: make([]trail, min(len(setup.Trips), budget.Vehicles)), slots: make([]int32, len(setup.Trips)),
	}
	// A microscopic run moves every vehicle in every step anyway.
	if r.crowd, r.spare = 20_000, 40_000_000; setup.Mode == sim.Micro {
		r.crowd = math.MaxInt
	}
	r.Congestion = newCongestion(setup.Network, r.tick, budget.CongestionBytes)

	// Multiples of the golden ratio spread any first part of this order evenly over the vehicles, and so over their origins.
	const goldenRatio = 0x9E3779B9
	order := make([]vehicles.ID, len(setup.Trips))
	for i := range order {
		order[i] = vehicles.ID(i)
	}
	slices.SortFunc(order, func(a, b vehicles.ID) int { return cmp.Compare(uint32(a)*goldenRatio, uint32(b)*goldenRatio) })
	for slot, id := range order {
		r.slots[id] = int32(slot)
	}
	return r
}

// Fork returns an independent copy.
func (r *Recorder) Fork() *Recorder {
	fork := *r
	fork.Congestion, fork.ways, fork.trails = r.Congestion.fork(), wayFinder{net: r.ways.net}, snapshot.Clone(&r.trails)
	return &fork
}

// Interval is how often Watch must be called: about a second, and a whole number of steps. Trips are timed in these ticks.
func (r *Recorder) Interval() engine.Time { return r.tick }

// Skips reports whether Watch would ignore a time.
func (r *Recorder) Skips(now engine.Time) bool { return int(now/r.tick) < r.nextLook }

// Watch records the vehicles on the road.
func (r *Recorder) Watch(now engine.Time, positions []vehicles.Position) {
	if r.Skips(now) {
		return
	}
	tick := int(now / r.tick)
	for i := range positions {
		at := &positions[i]
		slot := int(r.slots[at.Vehicle])
		if slot >= len(r.trails) {
			continue
		}
		t := &r.trails[slot]
		if !t.open || t.track != at.Track || t.last.tick != r.looked || at.Pos < t.pos {
			r.bytes -= t.size()
			t.follow(&r.ways, r.looked, tick, at)
			r.bytes += t.size()
		}
		r.bytes += t.advance(tick, at.Pos)
	}
	for r.bytes > r.budget.TripBytes {
		last := &r.trails[len(r.trails)-1]
		r.bytes -= last.size()
		*last, r.trails = trail{}, r.trails[:len(r.trails)-1]
	}
	r.Congestion.watch(tick, positions)
	r.looked, r.nextLook = tick, tick+1
	if r.spare -= len(positions); len(positions) > r.crowd || r.spare < 0 && len(positions) > r.crowd/10 {
		const positionsATick = 1000
		gap := r.Congestion.spaceOut(len(positions) / positionsATick)
		r.nextLook = (tick/gap + 1) * gap
	}
}

// Kept is the number of vehicles in the sample.
func (r *Recorder) Kept() int { return len(r.trails) }

// Bytes is about the size of all trips.
func (r *Recorder) Bytes() int { return r.bytes }

// Trip returns a vehicle's stints on the road, as trail.close describes them, and whether it is in the sample.
// It changes nothing, so several reports can be written from one recording at once.
func (r *Recorder) Trip(id vehicles.ID) (stints packed.Stream, kept bool) {
	slot := int(r.slots[id])
	if slot >= len(r.trails) {
		return nil, false
	}
	t := r.trails[slot]
	t.stints, t.keys = slices.Clip(t.stints), slices.Clip(t.keys)
	t.close()
	return t.stints, true
}

// Decimetres is the unit of distance along tracks. The page must add up the same whole numbers as the recorder, or vehicles would drift.
func Decimetres(metres float32) int { return int(math.Round(float64(metres) * 10)) }

// sameLink reports whether two tracks are lanes of one link.
func sameLink(net *network.Network, a, b network.TrackID) bool {
	return net.Tracks[a].IsLane() && net.Tracks[b].IsLane() && net.Tracks[a].Link == net.Tracks[b].Link
}
