package method

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
)

// Party is the vehicles of one origin and type that want the same shelter.
type Party struct {
	Origin sim.OriginID
	Type   int32
	Wants  sim.ShelterID // or None
	// Expected is their number on average over the seeds, which a planner should optimize for.
	Expected float64
	// Count is their number for the Setup's seed, which its plan should list. It may be 0.
	Count int
	// First and Last are when the origin's earliest and latest drivers who want that shelter are ready, of any type.
	First, Last engine.Time
	IsDealt     bool // Count changes with the seed
}

// Census counts the evacuees who have a road and are ready before the run ends, in order of origin, shelter and type.
func Census(setup *sim.Setup) (parties []Party) {
	type key struct {
		origin sim.OriginID
		wants  sim.ShelterID
	}
	type tally struct {
		key
		fixed, count []int // by type
		dealt        int
		first, last  engine.Time
	}
	var tallies []*tally
	index, t := map[key]*tally{}, (*tally)(nil)
	for i := range setup.Trips {
		trip := &setup.Trips[i]
		if !IsPlannable(setup, trip) {
			continue
		}
		if k := (key{trip.Origin, trip.Shelter}); t == nil || t.key != k {
			if t = index[k]; t == nil {
				t = &tally{key: k, fixed: make([]int, len(setup.Types)), count: make([]int, len(setup.Types)), first: engine.Never}
				index[k], tallies = t, append(tallies, t)
			}
		}
		t.count[trip.Type]++
		if t.first, t.last = min(t.first, trip.Ready), max(t.last, trip.Ready); trip.Dealt {
			t.dealt++
		} else {
			t.fixed[trip.Type]++
		}
	}
	slices.SortFunc(tallies, func(a, b *tally) int { return cmp.Or(cmp.Compare(a.origin, b.origin), cmp.Compare(a.wants, b.wants)) })
	for _, t := range tallies {
		for kind := range setup.Types {
			p := Party{t.origin, int32(kind), t.wants, float64(t.fixed[kind]), t.count[kind], t.first, t.last, false}
			if kind < len(setup.Shares) {
				p.Expected += float64(t.dealt) * setup.Shares[kind]
				p.IsDealt = t.dealt > 0 && setup.Shares[kind] > 0 && setup.Shares[kind] < 1
			}
			if p.Expected > 0 {
				parties = append(parties, p)
			}
		}
	}
	return parties
}

// IsPlannable is true of an evacuee who has a road, and is ready before the run ends.
func IsPlannable(setup *sim.Setup, trip *sim.Trip) bool {
	return !trip.Background && trip.Home.OnMap() && trip.Ready < setup.Until
}
