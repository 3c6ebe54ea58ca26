package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios/departure"
	"github.com/evacsim/evacsim/internal/sim"
)

// blueprint is a Setup but for what the seed decides.
type blueprint struct {
	base   sim.Setup // a trip's Ready is the time of its order, and its Type may be None
	waves  []wave
	shares []float64 // by type; they sum to 1
	demand plans.Demand
}

// wave is the trips of one demand entry, or of one of its zones.
type wave struct {
	from, to int
	curve    departure.Curve
}

func (b *blueprint) assemble(seed uint64) *sim.Setup {
	setup := b.base
	setup.Seed, setup.Shares, setup.Trips = seed, b.shares, slices.Clone(b.base.Trips)
	stream := engine.NewStream(seed, "departure")
	for _, w := range b.waves {
		for id := w.from; id < w.to; id++ {
			if setup.Trips[id].Ready == engine.Never {
				continue
			}
			// Whole milliseconds are what the results print, so that sums made from the files agree with the summary.
			setup.Trips[id].Ready += engine.Seconds(w.curve(stream.For(id).Uniform(0))).RoundUp(engine.Millisecond)
		}
	}
	// Each has a deck of its own, so that background traffic changes nothing about the evacuees.
	evacuees := Evacuees(&setup)
	b.dealTypes(setup.Trips[:evacuees], engine.NewStream(seed, "type"))
	b.dealTypes(setup.Trips[evacuees:], engine.NewStream(seed, "background type"))
	return &setup
}

// dealTypes shuffles the trips that have no type and deals each type its share. Independent
// draws would give a fleet with 1% of trucks a different number of them for every seed.
func (b *blueprint) dealTypes(trips []sim.Trip, stream engine.Stream) {
	if len(b.shares) == 1 {
		for id := range trips {
			if trip := &trips[id]; trip.Type == network.None {
				trip.Type, trip.Dealt = 0, true
			}
		}
		return
	}
	type card struct {
		draw uint64
		trip int
	}
	deck := make([]card, 0, len(trips))
	for id := range trips {
		if trips[id].Type == network.None {
			deck = append(deck, card{stream.For(id).Bits(0), id})
		}
	}
	slices.SortFunc(deck, func(a, b card) int { return cmp.Or(cmp.Compare(a.draw, b.draw), a.trip-b.trip) })
	total := float64(len(deck))
	var counter rounder
	for kind, share := range b.shares {
		count := min(counter.add(share*total), len(deck))
		for _, c := range deck[:count] {
			trips[c.trip].Type, trips[c.trip].Dealt = int32(kind), true
		}
		deck = deck[count:]
	}
}

// rounder makes whole numbers of a series, carrying each remainder on so that the total stays right.
type rounder struct {
	sum   float64
	total int
}

func (r *rounder) add(value float64) int {
	const slack = 1e-6 // so that a half rounds up, however it was summed
	r.sum += value
	before := r.total
	r.total = int(math.Round(r.sum + slack))
	return r.total - before
}
