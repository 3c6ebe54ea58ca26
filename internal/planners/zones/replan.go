package zones

import (
	"context"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// replanner plans again whenever other roads or shelters are lost than before. A zone that has started keeps its orders
// unless its own are among them. Drivers on the road are warned of what lies ahead, as by the nearest planner.
type replanner struct {
	Planner
	model *sim.Setup
	zones []zoning.Zone // with the outlets of plain
	plain *roads.Graph
	state replanState
}

type replanState struct {
	waves  [][]wave // by zone
	closed []network.LinkID
	full   []bool // by shelter
}

// wave is the orders of some of a zone's drivers.
type wave struct {
	plans.Group
	members []vehicles.ID // in order of their turns
}

// Operator returns what replans a run that follows a plan, or nil if the settings ask for none.
func (p Planner) Operator(setup *sim.Setup, plan plans.Plan) sim.Operator {
	if p.Replan == 0 {
		return nil
	}
	r := &replanner{Planner: p, model: plans.Foreseeable(setup)}
	r.Period, r.Convergent = plan.Rules.Period, !plan.Rules.Divergent
	r.plain, r.zones, _ = r.gather(setup)
	r.state = replanState{make([][]wave, len(r.zones)), roads.ClosedAtStart(setup), make([]bool, len(r.plain.Shelters))}
	type party struct {
		origin sim.OriginID
		wants  sim.ShelterID
	}
	zoneOf := map[party]int{}
	for i, z := range r.zones {
		for _, origin := range z.Origins {
			zoneOf[party{origin, z.Wants}] = i
		}
	}
	for i, members := range plan.Assign(setup).Members {
		if len(members) > 0 {
			zone := zoneOf[party{setup.Trips[members[0]].Origin, setup.Trips[members[0]].Shelter}]
			r.state.waves[zone] = append(r.state.waves[zone], wave{plan.Groups[i], members})
		}
	}
	return r
}

func (r *replanner) Fork() sim.Operator {
	fork := *r
	fork.state = snapshot.Clone(&r.state)
	return &fork
}

func (r *replanner) Archive(a *snapshot.Archive) { a.Keep(Name, &r.state) }
func (r *replanner) Interval() engine.Time       { return r.Replan }

// GoString is what a snapshot's fingerprint takes of it.
func (r *replanner) GoString() string { return fmt.Sprintf("%#v", r.Planner) }

func (r *replanner) Control(view sim.View) ([]sim.Order, error) {
	if view.Now() == 0 {
		return nil, nil
	}
	orders, err := nearest.Replanner{}.Control(view)
	closed, full := view.Blocked(), make([]bool, len(r.state.full))
	for id := range full {
		_, full[id] = view.ShelterState(sim.ShelterID(id))
	}
	if err != nil || slices.Equal(closed, r.state.closed) && slices.Equal(full, r.state.full) {
		return orders, err
	}
	r.state.closed, r.state.full = closed, full
	now := r.situation(view)
	if len(now.gathered) == 0 {
		return orders, nil
	}
	pr := r.newProblem(now.setup, now.plain, now.gathered, now.places, view.Now())
	var pinned []*column
	paths := make([][]int32, len(pr.zones))
	for i, z := range pr.zones {
		if paths[i] = pr.pathAlong(z, &now.parts[i].waves[0].Group); now.parts[i].isKept && paths[i] != nil {
			pinned = append(pinned, pr.newColumn(z, paths[i], pr.remainderOf(now.parts[i].dues)))
		}
	}
	s := newSearcher(pr, pinned)
	s.free = slices.DeleteFunc(s.free, func(i int) bool { return now.parts[i].isKept })
	s.begin(paths)
	columns := s.improve(context.Background(), effort{r.Iterations, usualWork}.share(20), func(int, float64) {})
	for _, i := range s.free {
		// A zone for which there is no way keeps the orders that it has.
		if columns[i] != nil {
			orders = append(orders, r.reorder(&now.parts[i], pr.groupsOf(columns[i]))...)
		}
	}
	return orders, nil
}

// reorder gives new orders to those of a zone who are still at home.
func (r *replanner) reorder(p *part, groups []plans.Group) (orders []sim.Order) {
	if slices.EqualFunc(p.waves, groups, func(w wave, g plans.Group) bool { return w.GoesLike(g) && w.Rate == g.Rate && w.Vehicles == g.Vehicles }) {
		return nil
	}
	waiting := p.members
	r.state.waves[p.zone] = nil
	for _, g := range groups {
		members := waiting[:g.Vehicles]
		waiting, r.state.waves[p.zone] = waiting[g.Vehicles:], append(r.state.waves[p.zone], wave{g, members})
		for rank, id := range members {
			orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: id, Shelter: g.Shelter, Links: g.Links}, sim.Order{Kind: sim.Schedule, Vehicle: id, Time: g.Due(rank)})
		}
	}
	return orders
}
