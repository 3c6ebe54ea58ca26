package control

import (
	"fmt"
	"math"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Routes holds the quickest route from everywhere to the nearest of some shelters.
type Routes struct {
	net     *network.Network
	tree    *network.Tree
	seconds []float32 // by link; finite
}

// Quickest searches by each link's seconds, or with nil by its limit. An infinite time bars a link to entering traffic.
// With no shelters given, any will do.
func (m *Map) Quickest(seconds []float64, shelters []int) (*Routes, error) {
	net := m.net
	if seconds != nil && len(seconds) != len(net.Links) {
		return nil, fmt.Errorf("there are %d times for %d links; give one for each", len(seconds), len(net.Links))
	}
	options := network.TreeOptions{Seconds: make([]float32, len(net.Links))}
	closed, closes := make([]bool, len(net.Links)), false
	for id := range net.Links {
		options.Seconds[id] = net.Links[id].Length / net.Links[id].Speed
		switch {
		case seconds == nil:
		case math.IsInf(seconds[id], 1):
			closed[id], closes = true, true
		case seconds[id] >= 0:
			const longest = 1e9 // so that sums stay finite
			options.Seconds[id] = float32(min(seconds[id], longest))
		default:
			return nil, fmt.Errorf("the time of link %d is %v; give 0 or more, or infinity to bar it", id, seconds[id])
		}
	}
	if len(shelters) == 0 {
		for id := range m.Shelters {
			shelters = append(shelters, id)
		}
	}
	goals, err := narrowAll[sim.ShelterID]("shelter", shelters, len(m.Shelters))
	if err != nil {
		return nil, err
	}
	var targets []network.Target
	for _, goal := range goals {
		targets = net.AppendTargets(targets, m.setup.Shelters[goal].Place, int32(goal))
	}
	if closes {
		options.Open, options.Closed = net.TreeTo(targets, network.TreeOptions{}), closed
	}
	return &Routes{net, net.TreeTo(targets, options), options.Seconds}, nil
}

// From returns the links from a position on, its own first. They are nil where no route exists.
func (r *Routes) From(link int, position float64) (links []int, shelter int, seconds float64) {
	if link < 0 || link >= len(r.net.Links) || math.IsNaN(position) {
		return nil, None, 0
	}
	route := r.tree.From(network.State(link), min(max(float32(position), 0), r.net.Links[link].Length))
	if !route.Exists() {
		return nil, None, 0
	}
	// The tree's own time will not do: it holds a penalty for private roads.
	states, target := r.tree.Path(nil, route)
	from := route.Pos
	for i, state := range states {
		id := r.net.LinkOf(state)
		length, to := r.net.Links[id].Length, target.Pos
		if i < len(states)-1 {
			to, seconds = length, seconds+float64(r.net.TurnSeconds(id, r.net.LinkOf(states[i+1])))
		}
		links, seconds, from = append(links, int(id)), seconds+float64(r.seconds[id]*(to-from)/length), 0
	}
	return links, int(target.Goal), seconds
}
