package design

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// replanner plans the flows again when it learns what the plan did not foresee. The lanes stay as they are.
type replanner struct {
	Planner
	setup  *sim.Setup
	zoneOf []int  // by vehicle; None for one that the plan leaves out
	isOpen []bool // by shelter
	state  replanState
}

type replanState struct {
	courses  []course
	courseOf []int32       // by vehicle
	leaves   []engine.Time // by vehicle
	// What it knew when it last planned.
	closed   []network.LinkID
	refusing []bool
}

type course struct {
	shelter sim.ShelterID
	links   []network.LinkID
}

// Operator returns what replans a run that follows a plan, or nil if the settings ask for none.
func (p Planner) Operator(setup *sim.Setup, plan plans.Plan) sim.Operator {
	if p.Replan == 0 {
		return nil
	}
	count := len(setup.Trips)
	r := &replanner{Planner: p, setup: plans.Foreseeable(setup), zoneOf: slices.Repeat([]int{none}, count)}
	r.state = replanState{courseOf: make([]int32, count), leaves: make([]engine.Time, count), refusing: make([]bool, len(setup.Shelters))}
	r.state.closed = roads.ClosedAtStart(setup)
	r.isOpen = slices.Repeat([]bool{p.MostShelters == 0 && p.LeastInShelter == 0}, len(setup.Shelters))
	zones := map[string]int{}
	r.adopt(plan, setup, func(g *plans.Group, id vehicles.ID) {
		if _, known := zones[g.Origin]; !known {
			zones[g.Origin] = len(zones)
		}
		r.zoneOf[id], r.isOpen[g.Shelter] = zones[g.Origin], true
	})
	return r
}

// adopt records a plan's orders, and visits each vehicle that has one.
func (r *replanner) adopt(plan plans.Plan, setup *sim.Setup, visit func(*plans.Group, vehicles.ID)) {
	first := len(r.state.courses)
	for _, g := range plan.Groups {
		r.state.courses = append(r.state.courses, course{g.Shelter, g.Links})
	}
	plan.Assign(setup).Each(func(group, rank int, id vehicles.ID) {
		r.state.courseOf[id], r.state.leaves[id] = int32(first+group), max(setup.Trips[id].Ready, plan.Groups[group].Due(rank))
		visit(&plan.Groups[group], id)
	})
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
	blocked, refusing, reports := view.Blocked(), make([]bool, len(r.isOpen)), view.AppendReports(nil)
	for id := range view.Shelters() {
		_, refusing[id] = view.ShelterState(sim.ShelterID(id))
	}
	orders := r.divert(view, reports, blocked, refusing)
	closed := r.Unforeseen(blocked, r.setup.Fire, view.Now())
	roadsChanged := !slices.Equal(closed, r.state.closed)
	if !roadsChanged && slices.Equal(refusing, r.state.refusing) {
		return orders, nil
	}
	r.state.closed, r.state.refusing = closed, refusing
	if free, anyLost := r.freeVehicles(view, reports); anyLost || roadsChanged {
		orders = append(orders, r.reorder(view, reports, free)...)
	}
	return orders, nil
}

// atHome tells, by vehicle, who has yet to set off: by the timetable, unless a fresh report says otherwise.
func (r *replanner) atHome(view sim.View, reports []sim.Report) []bool {
	isHome := make([]bool, len(r.zoneOf))
	for id := range isHome {
		isHome[id] = r.zoneOf[id] != none && r.state.leaves[id] > view.Now()
	}
	if view.Comms() == nil {
		for id, trip := range view.Trips() {
			isHome[id] = isHome[id] && trip.Ready > view.Now()
		}
		for _, report := range reports {
			isHome[report.Vehicle] = r.zoneOf[report.Vehicle] != none && report.Status == sim.AtHome
		}
	}
	return isHome
}

// freeVehicles marks those at home in a zone that has not begun to move, or that has lost a road or a shelter.
func (r *replanner) freeVehicles(view sim.View, reports []sim.Report) (free []bool, anyLost bool) {
	isLost := make([]bool, len(r.state.courses))
	for i, c := range r.state.courses {
		isLost[i] = r.state.refusing[c.shelter] || slices.ContainsFunc(c.links, func(link network.LinkID) bool {
			_, isClosed := slices.BinarySearch(r.state.closed, link)
			return isClosed
		})
	}
	free = r.atHome(view, reports)
	moves, hasLost := map[int]bool{}, map[int]bool{}
	for id, zone := range r.zoneOf {
		if !free[id] {
			moves[zone] = true
		} else if isLost[r.state.courseOf[id]] {
			hasLost[zone] = true
		}
	}
	for id, zone := range r.zoneOf {
		free[id] = free[id] && (hasLost[zone] || !moves[zone])
	}
	return free, len(hasLost) > 0
}
