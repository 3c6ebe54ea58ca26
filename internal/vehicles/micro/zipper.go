package micro

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// zipperLength is the road, in metres, over which two lanes that merge in turn sort themselves into one file.
const zipperLength = 80

// findZippers gives, for each connector that merges in turn with another, that other, and else none.
func findZippers(net *network.Network) []network.TrackID {
	partners := slices.Repeat([]network.TrackID{none}, len(net.Tracks))
	isFree := func(t *network.Track) bool {
		return t.Allow != 0 && t.Rule == network.Proceed && t.Signal == none && net.Tracks[t.From].IsLane()
	}
	for id := range partners {
		if connector := &net.Tracks[id]; connector.Foes != 0 && isFree(connector) {
			for _, conflict := range net.Conflicts(network.TrackID(id)) {
				if conflict.Merge && isFree(&net.Tracks[conflict.Other]) {
					partners[id] = conflict.Other
				}
			}
		}
	}
	return partners
}

// closeZippers staggers the traffic before each merge that has a claim.
func (r *region) closeZippers(claims []claim) {
	done := network.TrackID(none)
	for i := range claims {
		if own, other := claims[i].connector, r.zippers[claims[i].connector]; other != none && min(own, other) != done {
			done = min(own, other)
			r.stagger([2]network.TrackID{done, max(own, other)})
		}
	}
}

// stagger has each driver fall in behind the one ahead in the other lane, by degrees. Two queues that
// drove up to the merge abreast would start from rest in turn, and pass a third fewer than real ones.
func (m *Model) stagger(connectors [2]network.TrackID) {
	var next [2]carID
	var lanes [2]*network.Track
	for side, connector := range connectors {
		from := m.net.Tracks[connector].From
		next[side], lanes[side] = m.tracks[from].front, &m.net.Tracks[from]
	}
	toLine := func(side int) float32 {
		if next[side] == none {
			return infinity
		}
		return lanes[side].Length - m.cars[next[side]].pos
	}
	var last [2]*car
	for {
		side := 0
		if toLine(1) < toLine(0) {
			side = 1
		}
		distance := toLine(side)
		if distance > zipperLength {
			return
		}
		c := &m.cars[next[side]]
		if next[side] = c.behind; c.onward != connectors[side] {
			continue
		}
		// Nobody waits for a car that stands, which may be waiting for them.
		if leader := last[1-side]; leader != nil && leader.speed > 0 {
			p := &m.profiles[c.profile]
			gap := distance - (lanes[1-side].Length - leader.pos) - leader.length
			leeway := (m.footprint(c) + leader.speed*p.comfortGap) * distance / zipperLength
			c.restrict(max(p.safeSpeed(c.next, gap+leeway, m.stops(p, leader)), c.speed-p.loss/2))
		}
		last[side] = c
	}
}
