package fueltrees

import (
	"context"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// replanner grows new trees whenever it finds the roads, stations or shelters changed, for those whom the change touches.
type replanner struct {
	Planner
	setup   *sim.Setup
	layout  *layout
	groupOf []*plans.Group // by vehicle; nil for one that the plan leaves out
	state   replanState
}

// replanState is replaced and never changed, so forks can share its slices.
type replanState struct {
	world     world
	next      [][]int32 // the trees in force
	isOrdered []bool    // by vehicle: it has had an order in place of the plan's
}

// world is what trees were grown for.
type world struct {
	blocked []network.LinkID
	ports   []int  // by station
	isFull  []bool // by shelter
}

func (w world) equals(other world) bool {
	return slices.Equal(w.blocked, other.blocked) && slices.Equal(w.ports, other.ports) && slices.Equal(w.isFull, other.isFull)
}

// Operator returns what replans a run that follows a plan, or nil if the settings ask for none.
func (p Planner) Operator(setup *sim.Setup, plan plans.Plan) sim.Operator {
	if p.Replan == 0 {
		return nil
	}
	reversed := *plan.Reversed(setup)
	r := &replanner{Planner: p, setup: &reversed, layout: p.layoutOf(&reversed), groupOf: make([]*plans.Group, len(setup.Trips))}
	plan.Assign(setup).Each(func(group, _ int, id vehicles.ID) { r.groupOf[id] = &plan.Groups[group] })
	r.state = replanState{next: r.layout.treesOf(plan, len(setup.Types)), isOrdered: make([]bool, len(setup.Trips))}
	return r
}

func (r *replanner) Fork() sim.Operator {
	fork := *r
	return &fork
}

func (r *replanner) Archive(a *snapshot.Archive) {
	r.state = snapshot.Clone(&r.state) // restoring may write into the slices
	a.Keep(Name, &r.state)
}

func (r *replanner) Interval() engine.Time { return r.Replan }

// GoString is what a snapshot's fingerprint takes of it.
func (r *replanner) GoString() string { return fmt.Sprintf("%#v", r.Planner) }

// treesOf has an arc for each node that a plan's routes pass.
func (l *layout) treesOf(plan plans.Plan, types int) (next [][]int32) {
	for range types {
		next = append(next, slices.Repeat([]int32{none}, len(l.out)))
	}
	for _, g := range plan.Groups {
		node, goal := int32(l.graph.Origins[g.Origins[0]]), int32(l.graph.Shelters[g.Shelter])
		for i, link := range g.Links {
			for _, id := range l.graph.On(link) {
				if l.arcs[id].from == node && (node != goal || i < len(g.Links)-1) {
					next[g.Type][node], node = int32(id), l.arcs[id].to
				}
			}
		}
		next[g.Type][goal] = l.gates[slices.IndexFunc(l.gates, func(id int32) bool { return l.arcs[id].shelter == g.Shelter })]
	}
	return next
}

func (r *replanner) look(view sim.View) world {
	w := world{blocked: view.Blocked()}
	for i := range int32(len(view.Stations())) {
		_, ports, known := view.StationState(i)
		if !known {
			ports = view.Stations()[i].PortsAt(0)
		}
		w.ports = append(w.ports, ports)
	}
	for id := range sim.ShelterID(len(view.Shelters())) {
		_, refuses := view.ShelterState(id)
		w.isFull = append(w.isFull, refuses)
	}
	return w
}

func (r *replanner) Control(view sim.View) ([]sim.Order, error) {
	now := r.look(view)
	if view.Now() == 0 || now.equals(r.state.world) {
		r.state.world = now
		return nil, nil
	}
	q := r.problemOf(view, now)
	crowd := r.gather(view, q)
	anyone := r.keepUpset(crowd, now)
	if r.state.world = now; !anyone {
		return nil, nil
	}
	s := q.newSearch(context.Background())
	s.resume(r.state.next)
	// The search starts near its goal, and a cool one spares drivers needless changes.
	e := s.usualEffort()
	s.run(context.Background(), effort{rounds: max(e.rounds/10, 1), moves: e.moves / 4, kept: 1, coolest: e.last, hottest: 10 * e.last, last: e.last}, func(string) {})
	r.state.next, r.state.isOrdered = s.best.next, slices.Clone(r.state.isOrdered)
	return r.orders(q, crowd, q.routes(s.best)), nil
}

func (r *replanner) problemOf(view sim.View, now world) *problem {
	q := r.newProblem(r.setup, r.layout)
	q.close(now.blocked)
	for link := range network.LinkID(len(q.graph.Net.Links)) {
		if view.Network().Links[link].Lanes == 0 {
			q.close([]network.LinkID{link})
		}
	}
	for _, id := range q.gates {
		shelter := q.arcs[id].shelter
		if taken, refuses := view.ShelterState(shelter); refuses {
			q.closed[id] = true
		} else if q.room[shelter] != sim.Unlimited {
			q.room[shelter] -= max(taken, 0)
		}
	}
	for i := range q.sites {
		if q.graph.Stations[i] != none {
			q.sites[i].ports = now.ports[i]
		}
	}
	if r.Forecast && r.setup.Fire != nil {
		q.shunFire(view.Now(), lightCaution)
	}
	q.openSites()
	for i := range q.sites {
		// Each hour at a port comes after its share of the queue that stands there now.
		if load, ports, known := view.StationState(int32(i)); known && ports > 0 {
			q.sites[i].cost.base += float64(load.Queued) / float64(ports)
		}
	}
	return q
}

// resume starts from earlier trees, less all that leads to a closure.
func (s *search) resume(earlier [][]int32) {
	var from solution
	for kind, next := range earlier {
		next = slices.Clone(next)
		for node, id := range next {
			if id != none && s.closed[id] {
				next[node] = none
			}
		}
		s.grow(&s.kinds[kind], s.dropCircles(next), s.relaxed.prices)
		from.next = append(from.next, next)
	}
	s.forest = s.plant(from)
	s.best = s.solution()
}
