package rolling

import (
	"context"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// replanner assigns anew, at each interval, those who are on the road and those who leave before the next. It has no state:
// all that it needs is in the view and the first plan.
type replanner struct {
	Planner
	model   *sim.Setup
	fire    *forecast
	groupOf []*plans.Group // by vehicle; nil for one that the plan leaves out
	isOpen  []bool         // by shelter
}

// Operator returns what replans a run that follows a plan, or nil if the settings ask for none.
func (p Planner) Operator(setup *sim.Setup, plan plans.Plan) sim.Operator {
	if p.Replan == 0 {
		return nil
	}
	r := &replanner{Planner: p, model: plans.Foreseeable(setup), fire: p.forecastOf(setup), groupOf: make([]*plans.Group, len(setup.Trips))}
	r.Phasing, r.isOpen = false, slices.Repeat([]bool{p.MostShelters == 0}, len(setup.Shelters))
	r.model.Fire, r.model.Energy = nil, sim.Energy{}
	plan.Assign(setup).Each(func(group, _ int, id vehicles.ID) {
		r.groupOf[id], r.isOpen[plan.Groups[group].Shelter] = &plan.Groups[group], true
	})
	return r
}

func (r *replanner) Fork() sim.Operator      { return r }
func (*replanner) Archive(*snapshot.Archive) {}
func (r *replanner) Interval() engine.Time   { return r.Replan }

// GoString is what a snapshot's fingerprint takes of it.
func (r *replanner) GoString() string { return fmt.Sprintf("%#v", r.Planner) }

func (r *replanner) Control(view sim.View) ([]sim.Order, error) {
	if view.Now() == 0 {
		return nil, nil
	}
	model := *r.model
	model.Trips, model.Closures = slices.Clone(view.Trips()), []sim.Closure{{Links: view.Blocked(), Until: engine.Never}}
	model.Network, model.Shelters = view.Network(), slices.Clone(view.Shelters())
	for id := range model.Shelters {
		shelter := &model.Shelters[id]
		if taken, refuses := view.ShelterState(sim.ShelterID(id)); refuses || !r.isOpen[id] {
			shelter.Capacity = 0
		} else if shelter.Capacity != sim.Unlimited {
			shelter.Capacity -= max(taken, 0)
		}
	}
	a := newAssigner(r.Planner, &model, r.fire, view.Now())
	// Every change costs a driver's attention, and the model of the moment is rough.
	a.inertia = 0.15
	batch := r.batchOf(view, a)
	if len(batch) == 0 {
		return nil, nil
	}
	before := slices.Clone(batch)
	if err := a.assign(context.Background(), sim.New(&model, sim.Options{Threads: 1}), batch, nil); err != nil {
		return nil, err
	}
	var orders []sim.Order
	for i, t := range batch {
		if t.route != nil && t.route != before[i].route {
			orders = append(orders, t.route.orderTo(t.id))
		}
	}
	return orders, nil
}

// batchOf also rewrites the model's trips: each starts where its vehicle is, or never.
func (r *replanner) batchOf(view sim.View, a *assigner) (batch []traveller) {
	now, reports := view.Now(), view.AppendReports(nil)
	for i := range a.model.Trips {
		id, trip, group := vehicles.ID(i), &a.model.Trips[i], r.groupOf[i]
		var report sim.Report
		if len(reports) > 0 && reports[0].Vehicle == id {
			report, reports = reports[0], reports[1:]
		}
		leaves, wants := trip.Ready, trip.Shelter
		if group != nil {
			if leaves = max(leaves, group.Start); r.Fixed && a.room[group.Shelter] > 0 {
				wants = group.Shelter
			}
		}
		t := traveller{id: id, ready: max(leaves, now)}
		switch {
		case leaves > now && leaves <= now+r.Replan && trip.Home.OnMap() && (group == nil || len(group.Stops) == 0):
			t.site = a.siteOf(siteKey{trip.Origin, none, wants}, trip.Home)
			if group != nil && len(group.Links) > 0 {
				t.route = a.plannedRoute(t.site, group)
			}
		case method.IsUnderWay(view, &report) && report.Station == none:
			trip.Home = network.Beside(report.Spot)
			t.site, t.route = a.presentRoute(view, &report, wants)
		default:
			trip.Ready = engine.Never
			continue
		}
		trip.Ready, batch = t.ready, append(batch, t)
	}
	return batch
}

func (a *assigner) presentRoute(view sim.View, report *sim.Report, wants sim.ShelterID) (*site, *route) {
	hops := view.Hops()
	first := &hops[report.Route]
	links := []network.LinkID{first.Link}
	for hop := first; hop.Next != none; hop = &hops[hop.Next] {
		links = append(links, hops[hop.Next].Link)
	}
	// All on a link choose as from its end, except where their shelter lies on it.
	spot := network.Spot{Link: first.Link, Pos: a.net.Links[first.Link].Length}
	if len(links) == 1 {
		spot.Pos, wants = first.End, sim.ShelterID(first.Goal)
	}
	s := a.siteOf(siteKey{none, first.State, wants}, network.Beside(spot))
	return s, a.keep(s, links, spot.Pos, first.End, sim.ShelterID(first.Goal))
}

func (a *assigner) plannedRoute(s *site, g *plans.Group) *route {
	var from, to float32
	for _, spot := range a.net.AppendDepartures(nil, s.place) {
		if spot.Link == g.Links[0] {
			from = spot.Pos
		}
	}
	for _, target := range a.net.AppendTargets(nil, a.model.Shelters[g.Shelter].Place, 0) {
		if target.Link == g.Links[len(g.Links)-1] {
			to = target.Pos
		}
	}
	return a.keep(s, g.Links, from, to, g.Shelter)
}
