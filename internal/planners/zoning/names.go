package zoning

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

type namer struct {
	setup *sim.Setup
	g     *roads.Graph
	taken map[string]bool
	own   []string // the scenario's zones, by origin
	count int
}

func newNamer(setup *sim.Setup, g *roads.Graph) *namer {
	n := &namer{setup: setup, g: g, taken: map[string]bool{}, own: sim.ZoneNames(setup.Network, setup.Origins)}
	for _, origin := range setup.Origins {
		n.taken[origin.Name] = true
	}
	return n
}

// of keeps the name of a lone origin or of the scenario's zone. Any other has a number, and its main street.
func (n *namer) of(c cluster) string {
	if len(c.homes) == 1 {
		return n.setup.Origins[c.homes[0].id].Name
	}
	name := c.name
	for name == "" || n.taken[name] || name != c.name && slices.Contains(n.own, name) {
		n.count++
		name = fmt.Sprint("Zone ", n.count)
		if street := n.mainStreet(c); street != "" {
			name += ": " + street
		}
	}
	n.taken[name] = true
	return name
}

// mainStreet is the named one on which a zone's vehicles drive farthest before they have left it.
func (n *namer) mainStreet(c cluster) (main string) {
	d, metres := c.homes[0].drains, map[string]float64{}
	exit := d.exitOf(c.homes)
	for _, h := range c.homes {
		for id := h.arc; id != none && (id == h.arc || d.seconds[id] >= d.seconds[exit]); id = d.next[id] {
			if street := n.g.Net.Links[n.g.Arcs[id].Link].Name; street != "" {
				if metres[street] += n.g.Arcs[id].Metres * float64(h.vehicles); metres[street] > metres[main] {
					main = street
				}
			}
		}
	}
	return main
}
