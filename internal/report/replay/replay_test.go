package replay

import (
	"bytes"
	"encoding/binary"
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// The report's browser tests check that trips are replayed where they were driven.

var ample = Budget{Vehicles: 1e6, TripBytes: 1e9, CongestionBytes: 1e9}

func stopSign(fromSide int) *towntest.Town {
	town := towntest.Tee(towntest.Highway("", 1, 1), towntest.Street(""), layout.Stop).Town()
	town.Send(300, town.At("W"), "E", 30*engine.Minute)
	town.Send(fromSide, town.At("S"), "E", 30*engine.Minute)
	return town
}

// record also fails if the recorder is ever over its budget.
func record(t *testing.T, town *towntest.Town, budget Budget) *Recorder {
	r := NewRecorder(&town.Setup, budget)
	sim.New(&town.Setup, sim.Options{WatchEvery: r.Interval(), Watch: func(now engine.Time, positions []vehicles.Position) {
		r.Watch(now, positions)
		trips := 0
		for i := range r.trails {
			trips += r.trails[i].size()
		}
		if trips > budget.TripBytes || len(r.Congestion.Frames()) > budget.CongestionBytes+100 {
			t.Fatalf("at %v s: %d bytes of trips and %d of congestion", now.Seconds(), trips, len(r.Congestion.Frames()))
		}
	}}).Run(t.Context())
	return r
}

func TestATightBudgetKeepsWholeTripsFromEveryOrigin(t *testing.T) {
	town := stopSign(300)
	all, some := record(t, town, ample), record(t, town, Budget{Vehicles: 400, TripBytes: 6000, CongestionBytes: 1e9})
	var byOrigin [2]int
	for id, trip := range town.Trips {
		whole, _ := all.Trip(vehicles.ID(id))
		if sampled, kept := some.Trip(vehicles.ID(id)); kept {
			byOrigin[trip.Origin]++
			if len(whole) == 0 || !bytes.Equal(sampled, whole) {
				t.Errorf("vehicle %d has %d bytes in the sample, and %d in full", id, len(sampled), len(whole))
			}
		}
	}
	if all.Kept() != 600 || some.Kept() >= 400 || byOrigin[0] < some.Kept()*4/10 || byOrigin[1] < some.Kept()*4/10 {
		t.Errorf("kept %d and %d, by origin %v", all.Kept(), some.Kept(), byOrigin)
	}
	if !bytes.Equal(all.Congestion.Frames(), some.Congestion.Frames()) {
		t.Error("the congestion depends on the sample")
	}
}

func TestCongestionIsThinnedEvenly(t *testing.T) {
	town := stopSign(300)
	all, thin := record(t, town, ample).Congestion, record(t, town, Budget{CongestionBytes: 600}).Congestion
	if thin.Period() < 4*all.Period() {
		t.Fatalf("the period is %v s", thin.Period().Seconds())
	}
	kept := thin.all()
	for _, f := range all.all() {
		if f.tick%thin.period != 0 {
			continue
		}
		if len(kept) == 0 || kept[0].tick != f.tick || !bytes.Equal(kept[0].levels, f.levels) {
			t.Fatalf("the frame at %d s is missing or differs", f.tick)
		}
		kept = kept[1:]
	}
}

func TestOnlyAQueueIsCongestion(t *testing.T) {
	for fromSide, wantQueue := range map[int]bool{10: false, 300: true} {
		town := stopSign(fromSide)
		c := record(t, town, ample).Congestion
		for node, want := range map[string]bool{"S": wantQueue, "W": false} {
			if _, queued := c.MidQueue(town.Network.Outgoing(town.At(node).Junction)[0]); queued != want {
				t.Errorf("with %d at the stop sign, the road from %s is queued: %v", fromSide, node, queued)
			}
		}
	}
}

func TestAShortQueueColoursOnlyItsStretch(t *testing.T) {
	town := stopSign(0)
	net := town.Network
	road := net.Outgoing(town.At("S").Junction)[0]
	var queue []vehicles.Position
	for i := range 5 {
		queue = append(queue, vehicles.Position{Track: net.Links[road].Lane0, Pos: net.Links[road].Length - 8*float32(i)})
	}
	c := newCongestion(net, engine.Second, ample.CongestionBytes)
	for tick := 45; tick < 75; tick++ {
		c.watch(tick, queue)
	}
	want := binary.AppendUvarint(nil, uint64(c.first[road+1]-1)<<2|3)
	if frames := c.all(); len(frames) != 1 || frames[0].tick != 60 || !bytes.Equal(frames[0].levels, want) {
		t.Errorf("got %v, want the road's last stretch stopped at 60 s: %v", frames, want)
	}
}

func TestACrowdIsLookedAtLessOftenAndStillShown(t *testing.T) {
	town := stopSign(900)
	town.Mode = sim.Meso
	all, sparse, looks := record(t, town, ample), NewRecorder(&town.Setup, ample), 0
	sparse.crowd = 15
	result := sim.New(&town.Setup, sim.Options{WatchEvery: sparse.Interval(), Skips: sparse.Skips, Watch: func(now engine.Time, positions []vehicles.Position) {
		sparse.Watch(now, positions)
		looks++
	}}).Run(t.Context())
	if float64(looks) > result.End.Seconds()/4 {
		t.Errorf("%d looks in %.0f s", looks, result.End.Seconds())
	}
	side := town.Network.Outgoing(town.At("S").Junction)[0]
	for _, r := range []*Recorder{all, sparse} {
		if at, queued := r.Congestion.MidQueue(side); !queued || math.Abs(at.Seconds()/result.End.Seconds()-0.5) > 0.15 {
			t.Errorf("the side road's queue is at its middle at %.0f s of %.0f", at.Seconds(), result.End.Seconds())
		}
	}
	for id := range vehicles.ID(len(town.Trips)) {
		if trail := &sparse.trails[sparse.slots[id]]; len(trail.stints) > 0 {
			t.Fatalf("the trip of vehicle %d is broken", id)
		}
	}
}
