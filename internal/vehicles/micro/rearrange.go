package micro

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Rearrange implements vehicles.Traffic.
func (m *Model) Rearrange(net *network.Network) { m.net, m.zippers = net, findZippers(net) }

// Replan implements vehicles.Traffic.
func (m *Model) Replan(before []int32, now engine.Time) (pinned []vehicles.ID) {
	for i := range m.cars {
		c := &m.cars[i]
		if c.ahead == offTrack {
			continue
		}
		if route := m.routes.Pin(c.hop, m.committedHops(c, before), before); route != c.hop {
			c.hop, pinned = route, append(pinned, c.vehicle)
		} else if before[route] != m.routes.Hops[route].Plan0 {
			m.Reroute(c.vehicle, route, now)
		}
	}
	return pinned
}

// committedHops counts a car's hops up to the first link before whose end it can stop, on the way that it had planned.
func (m *Model) committedHops(c *car, before []int32) (hops int) {
	p, track, hop := &m.profiles[c.profile], &m.net.Tracks[c.track], c.hop
	for distance := track.Length - c.pos; ; distance += track.Length {
		next := track.To
		if track.IsLane() {
			plan := &m.routes.Plans[before[hop]+int32(track.Index)]
			if next = plan.Connector; c.is(takesSecond) {
				next = plan.Alternative
			}
			if next == none || p.canStop(c.speed, distance-lineMargin/2) {
				return hops
			}
		} else if track.To == track.Exit {
			hop, hops = m.routes.Hops[hop].Next, hops+1
		}
		track = &m.net.Tracks[next]
	}
}

// hasLostTurn reports whether a reversal has taken away the turn that a car's route makes from its link.
func (m *Model) hasLostTurn(c *car) bool {
	return m.net.Reversibles() != nil && m.routes.Plan(c.hop, m.net.Tracks[c.track].Index).Shift == 0
}

// noteBorrower counts a car once for each link on which it drives in a borrowed lane.
func (m *Model) noteBorrower(id carID, link network.LinkID) {
	if log := &m.logbooks[id]; log.borrowedOn != link+1 {
		log.borrowedOn = link + 1
		m.links[link].borrowers++
	}
}

// Borrowers implements vehicles.Traffic.
func (m *Model) Borrowers(link network.LinkID) int32 { return m.links[link].borrowers }
