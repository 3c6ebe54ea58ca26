package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

// Knowledge names a set of things that a driver has learnt. Drivers who know the same share their trees. 0 is nothing.
type Knowledge int32

// fact is a shelter's index, for one that is full, or after those a closure's index, or after those a sighting's.
// Before them all comes takesReversed.
type fact int32

// lore is all that drivers have learnt.
type lore struct {
	knowledge [][]fact // by Knowledge, sorted
	learnt    map[lesson]Knowledge
	closures  []Closure // the Setup's, and then those that were ordered
	lifted    []bool    // by closure: it has ended, and drivers no longer avoid its roads

	fire fireLore
}

type lesson struct {
	before Knowledge
	fact   fact
}

func (g *guide) closureFact(closure int) fact { return fact(len(g.setup.Shelters) + closure) }

func (g *guide) sightingFact(index int32) fact {
	const mostClosures = 1 << 28
	return g.closureFact(mostClosures + int(index))
}

// roadFacts is what a driver knows of closures and of the fire.
func (g *guide) roadFacts(knows Knowledge) []fact {
	first, _ := slices.BinarySearch(g.knowledge[knows], g.closureFact(0))
	return g.knowledge[knows][first:]
}

// appendBlocked appends the links on which a driver knows of a closure or a fire that has not ended.
func (g *guide) appendBlocked(links []network.LinkID, knows Knowledge, now engine.Time) []network.LinkID {
	for _, f := range g.roadFacts(knows) {
		if closure := f - g.closureFact(0); f < g.sightingFact(0) && !g.lifted[closure] {
			links = append(links, g.closures[closure].Links...)
		}
	}
	for _, b := range g.fire.current(g.sightingOf(knows), now) {
		links = append(links, b.Link)
	}
	return links
}

// sightingOf is all that a driver knows of the fire, or nil.
func (g *guide) sightingOf(knows Knowledge) sighting {
	if facts := g.knowledge[knows]; len(facts) > 0 && facts[len(facts)-1] >= g.sightingFact(0) {
		return g.fire.sightings[facts[len(facts)-1]-g.sightingFact(0)]
	}
	return nil
}

func (g *guide) hasSeenFire(knows Knowledge) bool { return g.sightingOf(knows) != nil }

func (g *guide) learn(before Knowledge, f fact) Knowledge {
	after, known := g.learnt[lesson{before, f}]
	if !known {
		facts := slices.Clone(g.knowledge[before])
		if f >= g.sightingFact(0) && g.hasSeenFire(before) {
			facts = facts[:len(facts)-1] // the new sighting holds the old
		}
		facts = append(facts, f)
		slices.Sort(facts)
		after = g.intern(slices.Compact(facts))
		g.learnt[lesson{before, f}] = after
	}
	return after
}

func (g *guide) intern(facts []fact) Knowledge {
	id := slices.IndexFunc(g.knowledge, func(known []fact) bool { return slices.Equal(known, facts) })
	if id < 0 {
		id, g.knowledge = len(g.knowledge), append(g.knowledge, facts)
	}
	return Knowledge(id)
}
