package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb/planar"
)

// refit is a junction at which some link's number of lanes can change.
type refit struct {
	*Builder
	usual, added []laneConnector
	conflicts    map[[2]TrackID][]Conflict // among the usual connectors, by both their tracks
}

// connectSpareLanes adds the connectors that some arrangement needs, and their conflicts. It returns the moves that they make.
func (b *Builder) connectSpareLanes() (moves []move) {
	b.indexJunctions()
	changes, refits := map[LinkID]bool{}, make([]*refit, len(b.Junctions))
	for _, road := range b.Reversibles() {
		changes[road.Donor], changes[road.Receiver] = true, true
		for _, j := range [2]JunctionID{b.Links[road.Donor].From, b.Links[road.Donor].To} {
			refits[j] = &refit{Builder: b, conflicts: map[[2]TrackID][]Conflict{}}
		}
	}
	for i := range b.Tracks {
		if t, id := &b.Tracks[i], TrackID(i); !t.IsLane() && refits[t.Junction] != nil && b.Tracks[t.From].IsLane() {
			pair := lanePair{int32(b.Tracks[t.From].Index), int32(b.Tracks[t.Exit].Index)}
			refits[t.Junction].usual = append(refits[t.Junction].usual, laneConnector{pair, id, id})
		}
	}
	for _, p := range b.pairs {
		if j := refits[b.Tracks[p.track].Junction]; j != nil && !b.IsPlanning() {
			j.noteConflict(p)
		}
	}
	for id, j := range refits {
		if j == nil {
			continue
		}
		for _, from := range b.Incoming(JunctionID(id)) {
			for _, to := range b.Outgoing(JunctionID(id)) {
				if !changes[from] && !changes[to] {
					continue
				}
				if m, possible := j.findMove(from, to); possible {
					j.connect(&m)
					moves = append(moves, m)
				}
			}
		}
		j.addConflicts()
	}
	return moves
}

// findMove reports false for a turn that cars may not make. The map knows no bans for a dormant link, so that joins all the roads that it meets.
func (j *refit) findMove(from, to LinkID) (m move, possible bool) {
	m = j.newMove(from, to)
	if j.IsDormant(from) || j.IsDormant(to) {
		a, b := &j.Links[from], &j.Links[to]
		return m, a.Reverse != to && b.Reverse != from && !j.Junctions[a.To].Centroid
	}
	for _, c := range j.usual {
		if t := &j.Tracks[c.first]; j.approachOf(c) == from && t.Link == to && t.Allow&Car != 0 {
			m.usual, m.connectors = append(m.usual, c.lanePair), append(m.connectors, c)
		}
	}
	slices.SortFunc(m.usual, comparePairs)
	return m, m.usual != nil
}

func (j *refit) approachOf(c laneConnector) LinkID { return j.Tracks[j.Tracks[c.first].From].Link }

// connect gives a move the connectors for every number of lanes that its links can have.
func (j *refit) connect(m *move) {
	var needed [MaxLanes]uint32
	for from := m.ends[0].fewest; from <= m.ends[0].most; from++ {
		for to := m.ends[1].fewest; to <= m.ends[1].most; to++ {
			for _, p := range m.pairs(from, to) {
				needed[p.from] |= 1 << p.to
			}
		}
	}
	models := slices.Clone(m.connectors)
	for from := range m.ends[0].most {
		for to := range m.ends[1].most {
			c := laneConnector{lanePair: lanePair{from, to}, model: None}
			if needed[from]&(1<<to) == 0 || slices.Contains(m.usual, c.lanePair) {
				continue
			}
			start, end := j.Links[m.from].Lane(int(from)), j.Links[m.to].Lane(int(to))
			if len(models) > 0 {
				apart := func(o laneConnector) int32 { return max(o.from-from, from-o.from)*MaxLanes + max(o.to-to, to-o.to) }
				c.model = slices.MinFunc(models, func(a, b laneConnector) int { return cmp.Compare(apart(a), apart(b)) }).first
				c.first = j.copyConnector(c.model, start, end)
			} else {
				c.first = j.newConnector(m, start, end)
			}
			m.connectors, j.added = append(m.connectors, c), append(j.added, c)
		}
	}
}

// copyConnector joins two lanes as a model joins two others, in as many parts.
func (b *Builder) copyConnector(model, from, to TrackID) TrackID {
	first, allow := TrackID(len(b.Tracks)), b.Tracks[from].Allow&b.Tracks[to].Allow
	for part := b.Tracks[model]; !part.IsLane(); {
		next, id := b.Tracks[part.To], TrackID(len(b.Tracks))
		if part.From, part.To, part.Exit, part.Allow, part.Foes = from, id+1, to, part.Allow&allow, 0; next.IsLane() {
			part.To = to
		}
		b.Tracks, from, part = append(b.Tracks, part), id, next
	}
	return first
}

// newConnector makes a turn from or onto a dormant link.
func (j *refit) newConnector(m *move, from, to TrackID) TrackID {
	// What the layout of a street map gives a corner and a turn back, in metres and metres a second.
	const shortestCorner, cornerSpeed, hairpinSpeed, sideRoadSight = 8, 8.5, 5, 10
	a, b := &j.Links[m.from], &j.Links[m.to]
	length, speed := float32(planar.Distance(a.Shape[len(a.Shape)-1], b.Shape[0])), min(a.Speed, b.Speed)
	switch bend := math.Abs(m.angle); {
	case m.fans:
		length, speed = 0, max(a.Speed, b.Speed)
	case bend > hairpin:
		length, speed = max(length, shortestCorner), min(speed, hairpinSpeed)
	case bend > corner && len(j.Incoming(a.To)) > 2:
		length, speed = max(length, shortestCorner), min(speed, cornerSpeed)
	}
	id := j.Connect(from, to, length, speed)
	t := &j.Tracks[id]
	if t.Exit, t.Shared = to, length/2; m.fans {
		return id
	}
	t.Rule, t.Sight, t.KeepClear = GiveWay, sideRoadSight, true
	if like := j.controlFor(m); like != None {
		first, last := &j.Tracks[like], &j.Tracks[j.lastPart(like)]
		t.Signal, t.Group = first.Signal, first.Group
		if last.Rule != Proceed || m.angle < corner && j.Plain().ringOf(j.ownLink(m.to)) == None {
			t.Rule, t.Sight, t.KeepClear = last.Rule, last.Sight, last.KeepClear
		}
	}
	return id
}

// ownLink is the link whose tarmac a link is on.
func (n *Network) ownLink(id LinkID) LinkID {
	if n.IsDormant(id) {
		return n.Links[id].Reverse
	}
	return id
}

// controlFor is the usual connector whose light and sign a new move obeys, or None: the most alike from
// the same approach or, for a dormant approach, from one that is in line with it.
func (j *refit) controlFor(m *move) TrackID {
	best, least := TrackID(None), math.Inf(1)
	for _, c := range j.usual {
		approach, exit := j.approachOf(c), j.Tracks[c.first].Link
		unlike := math.Abs(j.angleBetween(approach, exit) - m.angle)
		switch {
		case j.Tracks[c.first].Allow&Car == 0:
			continue
		case j.IsDormant(m.from) && j.IsDormant(m.to) && exit == j.ownLink(m.from) && approach == j.ownLink(m.to):
			return c.first
		case j.IsDormant(m.from):
			skew := math.Abs(turnDegrees(poseAlong(j.Links[approach].Shape, 1), poseAlong(j.Links[m.from].Shape, 1)))
			if skew > corner && skew < hairpin {
				continue
			}
		case approach != m.from:
			continue
		}
		if unlike < least {
			best, least = c.first, unlike
		}
	}
	return best
}

func (n *Network) lastPart(id TrackID) TrackID {
	for !n.Tracks[n.Tracks[id].To].IsLane() {
		id = n.Tracks[id].To
	}
	return id
}
