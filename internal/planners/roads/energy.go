package roads

import (
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Joules is what a type takes on each arc with no traffic, and through the dearest turn at its end. A descent counts as nothing,
// so no path takes more than its sum. It is nil for a type that never runs out.
func (g *Graph) Joules(setup *sim.Setup, kind int32) []float64 {
	if setup.Energy.Powertrains == nil || !setup.Energy.Powertrains[kind].RunsOut() {
		return nil
	}
	powertrain, body := &setup.Energy.Powertrains[kind], &setup.Types[kind]
	model, joules := energy.Model{Rates: powertrain.Rates(), Powertrain: *powertrain}, make([]float64, len(g.Arcs))
	for id := range g.Arcs {
		arc := &g.Arcs[id]
		joules[id] = max(sim.Expect(g.Net, body, &model, arc.Link, arc.End-arc.Start, none), 0)
		if g.Nodes[arc.To].Place.Junction == none {
			continue
		}
		for _, next := range arc.Next {
			joules[id] = max(joules[id], sim.Expect(g.Net, body, &model, arc.Link, arc.End-arc.Start, g.Arcs[next].Link))
		}
	}
	return joules
}

// Spread is, by origin, the metres by which the farthest of its homes lies from its place along their road.
func Spread(setup *sim.Setup) []float64 {
	spread := make([]float64, len(setup.Origins))
	for i := range setup.Trips {
		trip := &setup.Trips[i]
		if place := &setup.Origins[trip.Origin].Place; trip.Home.Link == place.Link && place.Junction == none {
			spread[trip.Origin] = max(spread[trip.Origin], float64(trip.Home.Pos-place.Pos), float64(place.Pos-trip.Home.Pos))
		}
	}
	return spread
}
