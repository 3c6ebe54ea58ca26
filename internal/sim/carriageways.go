package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

// A reversed carriageway runs beside its twin, and quickest routes would put everyone on whichever is a few metres
// shorter. Traffic is divided where the two part, so some drivers count it a little quicker than it is, and the rest slower.
const carriagewayBias = 0.1

// takesReversed marks the drivers who count it quicker.
const takesReversed fact = -1

// rearrange has routes found on another arrangement of the network.
func (g *guide) rearrange(net *network.Network) {
	g.net, g.biased = net, [2][]float32{}
	clear(g.trees)
	clear(g.routesOn)
}

// secondsFor is the time of each link in the mind of a driver who knows some facts, or nil for the true one.
func (g *guide) secondsFor(facts []fact) []float32 {
	if !slices.ContainsFunc(g.net.Links[len(g.net.Plain().Links):], func(l network.Link) bool { return l.Lanes > 0 }) {
		return nil
	}
	side, factor := 0, float32(1+carriagewayBias)
	if slices.Contains(facts, takesReversed) {
		side, factor = 1, 1-carriagewayBias
	}
	for id := len(g.biased[side]); id < len(g.net.Links); id++ {
		seconds := g.net.Links[id].Length / g.net.Links[id].Speed
		if g.net.IsDormant(network.LinkID(id)) {
			seconds *= factor
		}
		g.biased[side] = append(g.biased[side], seconds)
	}
	return g.biased[side]
}

// shareCarriageways divides the drivers as the lanes are, taking a twin to be as wide as the carriageway that was reversed.
// It reports whether the share has changed.
func (s *Simulation) shareCarriageways() bool {
	var reversed, all float64
	for _, road := range s.net.Reversibles() {
		if link := &s.net.Links[road.Receiver]; s.net.IsDormant(road.Receiver) && link.Lanes > 0 {
			reversed += float64(link.Length) * float64(link.Lanes)
			all += float64(link.Length) * float64(link.Lanes+road.Lanes)
		}
	}
	if all == 0 || reversed/all == s.reversals.takers {
		return false
	}
	s.reversals.takers = reversed / all
	g, draws := &s.guide, engine.NewStream(s.setup.Seed, "carriageway")
	for id := range s.drivers {
		d := &s.drivers[id]
		if facts := g.knowledge[d.knows]; draws.Uniform(uint64(id)) < s.reversals.takers {
			d.knows = g.learn(d.knows, takesReversed)
		} else if slices.Contains(facts, takesReversed) {
			d.knows = g.intern(facts[1:])
		}
	}
	return true
}
