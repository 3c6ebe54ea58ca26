package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// quickest finds routes on empty roads.
type quickest struct {
	setup  *sim.Setup
	closed []bool
	trees  map[sim.ShelterID]*network.Tree
}

// quickestUnder has the roads as a plan's reversals leave them.
func (s *session) quickestUnder(plan plans.Plan) *quickest {
	model := plans.Foreseeable(s.setup)
	model.Fire = nil
	if roads, err := s.declared(plan.Reversals); err == nil {
		model.Network = roads.net
		model = plan.Reversed(model)
	}
	q := &quickest{model, make([]bool, len(model.Network.Links)), map[sim.ShelterID]*network.Tree{}}
	for _, closure := range model.Closures {
		for _, link := range closure.Links {
			q.closed[link] = true
		}
	}
	return q
}

// targetsOf takes None for all shelters that have any room.
func (q *quickest) targetsOf(goal sim.ShelterID) []network.Target {
	return slices.DeleteFunc(sim.TargetsOf(q.setup.Network, q.setup.Shelters, goal), func(t network.Target) bool {
		return goal == none && q.setup.Shelters[t.Goal].Capacity == 0
	})
}

func (q *quickest) treeTo(goal sim.ShelterID) *network.Tree {
	if q.trees[goal] == nil {
		q.trees[goal] = q.setup.Network.TreeTo(q.targetsOf(goal), network.TreeOptions{Closed: q.closed})
	}
	return q.trees[goal]
}

// from returns nil where there is no route.
func (q *quickest) from(place network.Place, goal sim.ShelterID) *way {
	route := q.treeTo(goal).FromPlace(place)
	if !route.Exists() {
		return nil
	}
	links, target := q.treeTo(goal).Links(route)
	return &way{links: links, shelter: sim.ShelterID(target.Goal)}
}

func (q *quickest) secondsFrom(place network.Place, goal sim.ShelterID) float32 {
	if route := q.treeTo(goal).FromPlace(place); route.Exists() {
		return route.Driving()
	}
	return unreachable
}
