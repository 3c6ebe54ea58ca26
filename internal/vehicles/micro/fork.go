package micro

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Fork implements vehicles.Traffic.
func (m *Model) Fork(routes *vehicles.Routes, tanks *energy.Tanks) vehicles.Traffic {
	m.pool()
	fork := *m
	fork.routes, fork.tanks, fork.state = routes, tanks, snapshot.Clone(&m.state)
	fork.startRegions(len(m.regions), 0)
	fork.deal()
	m.deal()
	return &fork
}

// Archive implements vehicles.Traffic.
func (m *Model) Archive(a *snapshot.Archive) {
	m.pool()
	if a.Keep("micro", &m.state); a.Err() == nil {
		m.deal()
	}
}

// pool gathers the regions' claims in the order of the junctions.
func (m *Model) pool() {
	for id := range m.junctions {
		if j := &m.junctions[id]; j.listed {
			claims := m.regions[m.owner[id]].claims[j.first:][:j.count]
			j.first, m.pooled = int32(len(m.pooled)), append(m.pooled, claims...)
		}
	}
	for i := range m.pooled {
		m.pooled[i].nextAsker = 0
	}
}

// deal gives each region its claims, and rebuilds its lists of what is active.
func (m *Model) deal() {
	for _, r := range m.regions {
		r.claims, r.busy, r.occupied, r.waitedOn = r.claims[:0], r.busy[:0], r.occupied[:0], r.waitedOn[:0]
	}
	for id := range m.junctions {
		if j, r := &m.junctions[id], m.regions[m.owner[id]]; j.listed {
			claims := m.pooled[j.first:][:j.count]
			j.first, r.claims, r.busy = int32(len(r.claims)), append(r.claims, claims...), append(r.busy, network.JunctionID(id))
		}
	}
	m.pooled = nil
	for id := range m.tracks {
		if m.tracks[id].listed {
			r := m.regionOf(&m.net.Tracks[id])
			r.occupied = append(r.occupied, network.TrackID(id))
		}
	}
	for id := range m.links {
		if m.links[id].driveway != none {
			r := m.regions[m.owner[m.net.Links[id].To]]
			r.waitedOn = append(r.waitedOn, network.LinkID(id))
		}
	}
}
