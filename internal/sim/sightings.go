package sim

import (
	"math"
	"math/bits"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// fireLore is what drivers know of the fire. Those whom it stops in one place pool what they have seen. Besides
// being what people do, that keeps the number of trees small: with each on their own, nearly every driver needs one.
type fireLore struct {
	blockages []blockage
	onLink    map[network.LinkID][]int32 // indexes into blockages
	sightings []sighting
	pooled    map[tile]int32 // an index into sightings
}

// blockage is a burning stretch, which drivers who know of it avoid until it goes out.
type blockage struct {
	network.Barrier
	until engine.Time
}

// sighting is a set of blockages, with a bit for each. It never changes once stored.
type sighting []uint64

type tile struct{ column, row int32 }

// In metres.
const (
	viewDistance = 1000
	tileSize     = 500
)

func (s sighting) with(index int32) sighting {
	s = append(s, make(sighting, max(int(index/64)+1-len(s), 0))...)
	s[index/64] |= 1 << (index % 64)
	return s
}

func (s sighting) has(index int32) bool {
	return int(index/64) < len(s) && s[index/64]&(1<<(index%64)) != 0
}

// current lists the blockages of a sighting that have not gone out.
func (l *fireLore) current(s sighting, now engine.Time) func(yield func(int32, *blockage) bool) {
	return func(yield func(int32, *blockage) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				index := int32(64*i + bits.TrailingZeros64(word))
				if b := &l.blockages[index]; b.until > now && !yield(index, b) {
					return
				}
			}
		}
	}
}

// note adds a blockage to a sighting. It takes one that is on record already, if that will do.
func (l *fireLore) note(s sighting, b blockage, willDo func(index int32) bool) sighting {
	at := slices.IndexFunc(l.onLink[b.Link], willDo)
	if at < 0 {
		at, l.onLink[b.Link], l.blockages = len(l.onLink[b.Link]), append(l.onLink[b.Link], int32(len(l.blockages))), append(l.blockages, b)
	}
	return s.with(l.onLink[b.Link][at])
}

// blockageOf rounds a stretch outward, so that what drivers know outlasts a few metres or seconds of the fire's advance.
func blockageOf(link network.LinkID, stretch hazards.Stretch, now engine.Time) blockage {
	const metres = 50
	b := blockage{network.Barrier{Link: link, To: stretch.To}, timeOf(stretch.Until)}
	if stretch.From > sight {
		b.From = float32(int(stretch.From/metres)) * metres
	}
	if b.until != engine.Never {
		b.until = max(b.until, now+1).RoundUp(engine.Minute)
	}
	return b
}

// seeFire tells a driver at a spot of a burning stretch of that link, of the others in view, and of what those stopped there before knew.
func (s *Simulation) seeFire(id vehicles.ID, spot network.Spot, stretch hazards.Stretch) {
	l, now, eye := &s.guide.fire, s.queue.Now(), s.net.PlacePoint(network.Beside(spot))
	here := tile{int32(math.Floor(eye[0] / tileSize)), int32(math.Floor(eye[1] / tileSize))}
	seen := blockageOf(spot.Link, stretch, now)
	explains := func(index int32) bool {
		b := &l.blockages[index]
		return b.until > now && b.From <= seen.From && (b.To >= spot.Pos) == (seen.To >= spot.Pos)
	}
	var before sighting
	if index, known := l.pooled[here]; known {
		before = l.sightings[index]
	}
	after := slices.Clone(before)
	for index := range l.current(s.guide.sightingOf(s.drivers[id].knows), now) {
		after = after.with(index)
	}
	if !slices.ContainsFunc(l.onLink[spot.Link], func(index int32) bool { return after.has(index) && explains(index) }) {
		after = s.lookAround(l.note(after, seen, explains), spot)
	}
	if !slices.Equal(after, before) {
		l.pooled[here], l.sightings = int32(len(l.sightings)), append(l.sightings, after)
	}
	s.learn(id, s.guide.sightingFact(l.pooled[here]))
}

// lookAround adds the burning roads in view of a spot.
func (s *Simulation) lookAround(known sighting, spot network.Spot) sighting {
	l, now, eye := &s.guide.fire, s.queue.Now(), s.net.PlacePoint(network.Beside(spot))
	for link := range network.LinkID(len(s.net.Links)) {
		if !s.fire.links[link].alight || !s.setup.Fire.links[link].bound.Pad(viewDistance).Contains(eye) {
			continue
		}
		for _, stretch := range s.stretchesOn(link) {
			known = l.note(known, blockageOf(link, stretch, now), func(index int32) bool {
				b := &l.blockages[index]
				return b.until > now && b.From <= stretch.To && stretch.From <= b.To
			})
		}
	}
	return known
}

// stretchesOn lists where a link burns now. They are valid until the next call.
func (s *Simulation) stretchesOn(link network.LinkID) []hazards.Stretch {
	s.scratch.stretches = s.setup.Fire.burning.AppendStretches(s.scratch.stretches[:0], link, secondsOf(s.queue.Now()))
	return s.scratch.stretches
}

// seeFireFromJunction is for a driver who faces a link that the fire has closed.
func (s *Simulation) seeFireFromJunction(id vehicles.ID, link network.LinkID) {
	stretch, seen := stretchAhead(s.stretchesOn(link), 0, sight)
	if !seen {
		stretch = hazards.Stretch{} // it went out within this millisecond
	}
	s.seeFire(id, network.Spot{Link: link}, stretch)
}

// seesFireOnRoute reports whether a driver beside the road has learnt that a route starts toward the fire.
func (s *Simulation) seesFireOnRoute(id vehicles.ID, route way) bool {
	spot := network.Spot{Link: s.net.LinkOf(route.From), Pos: route.Pos}
	if s.setup.Fire == nil || !s.fire.links[spot.Link].alight {
		return false
	}
	stretch, seen := stretchAhead(s.stretchesOn(spot.Link), spot.Pos, sight)
	if seen && route.Then == none {
		last := s.hopOf(id, route)
		seen = s.routes.Hops[last].End >= stretch.From
	}
	if seen {
		s.seeFire(id, spot, stretch)
	}
	return seen
}
