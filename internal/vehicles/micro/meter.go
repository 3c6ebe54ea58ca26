package micro

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

// meterCredit is how much unused capacity a link keeps. Without it a queue that starts and stops could not use all there is.
const meterCredit = 5 * engine.Second

// meterAllows reports whether a link's stated capacity, if it has one, lets another car in now.
func (m *Model) meterAllows(link network.LinkID) bool {
	return m.links[link].nextEntry <= m.clock.now
}

func (m *Model) chargeMeter(id network.LinkID) {
	if capacity := m.net.Links[id].Capacity; capacity > 0 {
		link := &m.links[id]
		link.nextEntry = max(link.nextEntry, m.clock.now-meterCredit) + engine.Seconds(1/float64(capacity))
	}
}
