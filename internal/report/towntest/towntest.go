// Package towntest builds small hand-made towns for tests.
package towntest

import (
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/paulmach/orb"
)

// Sketch is a map under construction. It has no place on Earth.
type Sketch struct{ layout.Map }

// Street is a two-way residential road.
func Street(name string) layout.Road {
	return layout.Road{Name: name, Lanes: 1, BackLanes: 1, Speed: 13, Class: network.Residential}
}

// Highway is a main road with some lanes each way.
func Highway(name string, lanes, backLanes int) layout.Road {
	return layout.Road{Name: name, Lanes: lanes, BackLanes: backLanes, Speed: 20, Class: network.Primary}
}

// Node adds a node. The pointer is valid until the next is added.
func (s *Sketch) Node(name string, x, y float64) *layout.Node {
	s.Nodes = append(s.Nodes, layout.Node{ID: name, Point: orb.Point{x, y}})
	return &s.Nodes[len(s.Nodes)-1]
}

// Road joins some nodes in a row.
func (s *Sketch) Road(kind layout.Road, nodes ...string) {
	index := func(name string) int {
		return slices.IndexFunc(s.Nodes, func(n layout.Node) bool { return n.ID == name })
	}
	for i := 1; i < len(nodes); i++ {
		kind.From, kind.To = index(nodes[i-1]), index(nodes[i])
		s.Roads = append(s.Roads, kind)
	}
}

// Tee is a main road from W to E, and a side road from S that meets it at X.
func Tee(main, side layout.Road, control layout.Control) *Sketch {
	var s Sketch
	s.Node("X", 0, 0).Control = control
	s.Node("W", -600, 0)
	s.Node("E", 600, 0)
	s.Node("S", 0, -600)
	s.Road(main, "W", "X", "E")
	s.Road(side, "S", "X")
	return &s
}

// Town is a Setup under construction. Places are named by node.
type Town struct{ sim.Setup }

// Town lays the sketch out, with a junction at every node.
func (s *Sketch) Town() *Town {
	car, _ := vehicles.Body("car", "krauss")
	return &Town{sim.Setup{
		Network: layout.Build(s.Map, layout.Options{KeepChains: true, NoClusters: true}),
		Seed:    1, Until: 6 * engine.Hour, Habits: vehicles.DefaultHabits(), Types: []vehicles.Type{car},
	}}
}

// At returns the junction at a node.
func (t *Town) At(node string) network.Place {
	_, junction, _ := t.Network.Node(node)
	return network.AtJunction(junction)
}

// Way returns the links that join some nodes in a row.
func (t *Town) Way(nodes ...string) (links []network.LinkID) {
	for i := 1; i < len(nodes); i++ {
		out := t.Network.Outgoing(t.At(nodes[i-1]).Junction)
		links = append(links, out[slices.IndexFunc(out, func(id network.LinkID) bool { return t.Network.Links[id].To == t.At(nodes[i]).Junction })])
	}
	return links
}

// Reversible lets orders reverse some links.
func (t *Town) Reversible(test testing.TB, links []network.LinkID) {
	test.Helper()
	var err error
	if t.Network, err = t.Network.WithReversible(links); err != nil {
		test.Fatal(err)
	}
}

// Exit returns the shelter at a node, and adds one with no limits if there is none.
func (t *Town) Exit(node string) sim.ShelterID {
	i := slices.IndexFunc(t.Shelters, func(s sim.Shelter) bool { return s.Place == t.At(node) })
	if i < 0 {
		i, t.Shelters = len(t.Shelters), append(t.Shelters, sim.Shelter{Name: node, Place: t.At(node), Capacity: sim.Unlimited})
	}
	return sim.ShelterID(i)
}

// Send adds an origin with a vehicle for each home. They are ready evenly over a time.
func (t *Town) Send(homes int, from network.Place, to string, over engine.Time) {
	origin, shelter := sim.OriginID(len(t.Origins)), t.Exit(to)
	t.Origins = append(t.Origins, sim.Origin{Name: "homes", Place: from, Households: float64(homes)})
	for i := range homes {
		t.Trips = append(t.Trips, sim.Trip{Ready: over * engine.Time(i) / engine.Time(homes), Home: from, Origin: origin, Shelter: shelter})
	}
}
