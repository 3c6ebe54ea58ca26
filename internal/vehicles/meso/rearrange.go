package meso

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Rearrange implements vehicles.Traffic.
func (m *Model) Rearrange(net *network.Network) { m.net = net }

// Replan implements vehicles.Traffic. A vehicle here can always stop at its line, so none is pinned.
func (m *Model) Replan(_ []int32, now engine.Time) []vehicles.ID {
	m.queue.AdvanceTo(now)
	for id := range m.travelers {
		t := &m.travelers[id]
		if t.place == onLane && t.onward != none && m.net.Tracks[t.lane].IsLane() && m.onwardFrom(t.hop, t.lane) != t.onward {
			m.Reroute(vehicles.ID(id), t.hop, now)
		}
	}
	for _, road := range m.net.Reversibles() {
		for _, id := range [2]network.LinkID{road.Donor, road.Receiver} {
			link := &m.links[id]
			if link.stated = m.net.Links[id].Capacity > 0; link.isWanted() {
				m.expectRoom(id, now)
			}
		}
	}
	return nil
}

// lostTurn is a shut connector of the turn that a route makes from a link. A vehicle is barred on reaching it.
func (m *Model) lostTurn(id vehicles.HopID) network.TrackID {
	hop := &m.routes.Hops[id]
	link := &m.net.Links[hop.Link]
	for i := range link.Width() {
		for _, next := range m.net.Successors(link.Lane(i)) {
			if connector := &m.net.Tracks[next]; connector.Allow == 0 && connector.Link == m.routes.Hops[hop.Next].Link {
				return next
			}
		}
	}
	return none
}

// Borrowers implements vehicles.Traffic.
func (m *Model) Borrowers(link network.LinkID) int32 { return m.links[link].borrowers }
