package network

import (
	"cmp"
	"math"
	"slices"
)

// move is a turn from or onto a link whose number of lanes can change.
type move struct {
	from, to   LinkID
	ends       [2]moveEnd
	angle      float64    // in degrees; positive is across the traffic
	fans       bool       // its junction has no size, as on a planning network
	usual      []lanePair // in order; nil from or onto a dormant link
	connectors []laneConnector
}

type moveEnd struct {
	usual, fewest, most int32
	twinned             bool   // its borrowed lanes are kept for a reversed carriageway that runs beside the move
	barred              uint32 // a bit for each lane that cars may not use
}

type lanePair struct{ from, to int32 }

func comparePairs(a, b lanePair) int {
	return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
}

type laneConnector struct {
	lanePair
	first TrackID
	model TrackID // the usual connector that it is, or is a copy of; or None
}

// A move bends by more than corner degrees at a corner, and by more than hairpin where it turns back.
const corner, hairpin = 45, 135

func (n *Network) newMove(from, to LinkID) move {
	m := move{from: from, to: to, fans: n.IsPlanning(), angle: n.angleBetween(from, to)}
	for side, id := range [2]LinkID{from, to} {
		link, end := &n.Links[id], &m.ends[side]
		*end = moveEnd{usual: n.UsualLanes(id), fewest: max(n.UsualLanes(id), 1), most: link.Lanes}
		if road, declared := n.Reversible(id); declared {
			end.fewest = max(end.usual-road.Lanes, 1)
		}
		for i := range int(link.Lanes) {
			if n.Tracks[link.Lane(i)].Allow&Car == 0 {
				end.barred |= 1 << i
			}
		}
	}
	if junction := n.Links[from].To; math.Abs(m.angle) < corner {
		m.ends[0].twinned = slices.ContainsFunc(n.Outgoing(junction), func(id LinkID) bool { return n.IsDormant(id) && math.Abs(n.angleBetween(from, id)) < corner })
		m.ends[1].twinned = slices.ContainsFunc(n.Incoming(junction), func(id LinkID) bool { return n.IsDormant(id) && math.Abs(n.angleBetween(id, to)) < corner })
	}
	return m
}

func (n *Network) angleBetween(from, to LinkID) float64 {
	degrees := turnDegrees(poseAlong(n.Links[from].Shape, 1), poseAlong(n.Links[to].Shape, 0))
	if n.LeftHand {
		return -degrees
	}
	return degrees
}

func turnDegrees(from, to Pose) float64 {
	a, b := from.Heading, to.Heading
	return math.Atan2(a[0]*b[1]-a[1]*b[0], a[0]*b[0]+a[1]*b[1]) * 180 / math.Pi
}

// pairs lists the lanes that the move joins while its links have some numbers of lanes.
func (m *move) pairs(from, to int32) (pairs []lanePair) {
	switch {
	case from == 0 || to == 0:
		return nil
	case m.fans:
		return m.fannedPairs(from, to)
	case m.usual == nil:
		pairs = m.newPairs(from, to)
	default:
		pairs = m.adaptedPairs(from, to)
	}
	for i, p := range pairs {
		pairs[i] = lanePair{m.ends[0].carLane(p.from, from), m.ends[1].carLane(p.to, to)}
	}
	return pairs
}

// carLane is the nearest to a lane that cars may use, among some.
func (e *moveEnd) carLane(lane, among int32) int32 {
	for distance := range among {
		for _, i := range [2]int32{lane - distance, lane + distance} {
			if i >= 0 && i < among && e.barred&(1<<i) == 0 {
				return i
			}
		}
	}
	return lane
}

// adaptedPairs keeps the usual connectors whose lanes are open, and never loses the turn.
// Where borrowed lanes join in, the lanes are paired anew from the kerb, as those of a road of that width would be.
func (m *move) adaptedPairs(from, to int32) []lanePair {
	pairs := slices.DeleteFunc(slices.Clone(m.usual), func(p lanePair) bool { return p.from >= from || p.to >= to })
	if len(pairs) == 0 {
		pairs = append(pairs, lanePair{min(m.usual[0].from, from-1), min(m.usual[0].to, to-1)})
	}
	var starts, ends []int32
	for _, p := range pairs {
		starts, ends = append(starts, p.from), append(ends, p.to)
	}
	slices.Sort(ends)
	starts, ends = slices.Compact(starts), slices.Compact(ends)
	usual := len(starts) + len(ends)
	if starts, ends = m.addBorrowed(starts, ends, from, to); len(starts)+len(ends) == usual {
		return pairs
	}
	pairs = pairs[:0]
	for k := range max(len(starts), len(ends)) {
		pairs = append(pairs, lanePair{starts[min(k, len(starts)-1)], ends[min(k, len(ends)-1)]})
	}
	return pairs
}

// addBorrowed adds to the lanes that a move starts and ends in. Borrowed lanes serve the turns onto other borrowed
// lanes, and those of the usual inner lane that do not go to the kerb side.
func (m *move) addBorrowed(starts, ends []int32, from, to int32) (_, _ []int32) {
	approach, exit := &m.ends[0], &m.ends[1]
	widens := to > exit.usual
	if math.Abs(m.angle) < hairpin && (widens || slices.Max(starts) == approach.usual-1 && m.angle > -corner && !approach.twinned) {
		for lane := approach.usual; lane < from; lane++ {
			starts = append(starts, lane)
		}
	}
	next := slices.Max(ends) + 1
	spreads := next == exit.usual && !exit.twinned
	if widens && slices.Max(starts) >= approach.usual {
		next = max(next, min(exit.usual, to-int32(len(starts)-len(ends))))
	}
	for ; next < to && (spreads || len(ends) < len(starts) && (widens || from > approach.usual)); next++ {
		ends = append(ends, next)
	}
	return starts, ends
}

// newPairs joins a dormant link to another. Straight on it takes the inner lanes, since its twin carriageway has the outer ones.
func (m *move) newPairs(from, to int32) (pairs []lanePair) {
	if alongChain := m.ends[0].usual == 0 && m.ends[1].usual == 0; !alongChain && m.angle > corner {
		return []lanePair{{from - 1, to - 1}}
	} else if !alongChain && m.angle < -corner {
		return []lanePair{{0, 0}}
	}
	for k := range to {
		if k < from || m.ends[1].usual == 0 {
			pairs = append(pairs, lanePair{max(from-1-k, 0), to - 1 - k})
		}
	}
	return pairs
}

// fannedPairs spreads one link's lanes over the other's. A fan for every pair of widths would need connectors by the
// thousand, so there are fans only for the usual and the widest, and the lanes that those leave out go straight across.
func (m *move) fannedPairs(from, to int32) (pairs []lanePair) {
	width := func(lanes int32, e *moveEnd) int32 {
		if lanes > e.usual {
			return e.most
		}
		return e.usual
	}
	a, b := width(from, &m.ends[0]), width(to, &m.ends[1])
	var leads, fed uint32
	for k, count := int32(0), max(a, b); k < count; k++ {
		if p := (lanePair{k * a / count, k * b / count}); p.from < from && p.to < to {
			pairs, leads, fed = append(pairs, p), leads|1<<p.from, fed|1<<p.to
		}
	}
	for lane := range min(from, to) {
		if leads&fed&(1<<lane) == 0 {
			pairs = append(pairs, lanePair{lane, lane})
		}
	}
	return pairs
}
