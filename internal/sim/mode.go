package sim

import (
	"cmp"
	"context"
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/hybrid"
	"github.com/evacsim/evacsim/internal/vehicles/meso"
	"github.com/evacsim/evacsim/internal/vehicles/micro"
)

// Mode is the grain at which traffic is simulated.
type Mode uint8

// The modes.
const (
	Micro Mode = iota
	Meso
	Hybrid
)

// ModeNames holds the name of each Mode.
var ModeNames = []string{"micro", "meso", "hybrid"}

func newTraffic(setup *Setup, config vehicles.Config) vehicles.Traffic {
	switch setup.Mode {
	case Meso:
		return meso.New(config)
	case Hybrid:
		return hybrid.New(config, microJunctions(setup))
	}
	return micro.New(config)
}

func microJunctions(setup *Setup) []bool {
	// Around each bottleneck, drivers sort themselves into lanes and the queue's head forms.
	const radius = 300
	junctions := setup.Network.Junctions
	marked := make([]bool, len(junctions))
	if len(setup.MicroAreas) > 0 {
		for j := range marked {
			marked[j] = planar.MultiPolygonContains(setup.MicroAreas, junctions[j].Point)
		}
		return marked
	}
	for _, link := range bottlenecks(setup) {
		head := junctions[setup.Network.Links[link].To].Point
		for j := range marked {
			marked[j] = marked[j] || planar.DistanceSquared(head, junctions[j].Point) < radius*radius
		}
	}
	return marked
}

// bottlenecks lists the fewest links that cause most of the delay in a mesoscopic run.
func bottlenecks(setup *Setup) []network.LinkID {
	const shareOfDelay, most = 0.8, 30
	coarse := *setup
	// The time limit is a fixed one, so that extending a run does not change its beginning.
	coarse.Mode, coarse.Until = Meso, 48*engine.Hour
	coarse.Operators, coarse.Comms = nil, nil // an outside program must see only the run itself
	links := New(&coarse, Options{}).Run(context.Background()).Links
	order, left := make([]network.LinkID, len(links)), 0.0
	for i := range links {
		order[i], left = network.LinkID(i), left+shareOfDelay*links[i].CausedDelay
	}
	slices.SortStableFunc(order, func(a, b network.LinkID) int { return cmp.Compare(links[b].CausedDelay, links[a].CausedDelay) })
	count := 0
	for ; count < min(most, len(order)) && left > 0; count++ {
		left -= links[order[count]].CausedDelay
	}
	return order[:count]
}
