package design

import (
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/planners/design/search"
	"github.com/evacsim/evacsim/internal/planners/design/wording"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// replanSize is the links times periods of a model that is solved during the run, which may happen many times.
const replanSize = 20_000

// reorder plans for some vehicles with the roads and places that the rest leave them. Any for whom it finds no way keep their orders.
func (r *replanner) reorder(view sim.View, reports []sim.Report, free []bool) (orders []sim.Order) {
	model, committed := r.remainder(view, reports, free)
	zones, _ := zoning.Gather(model, roads.New(model, roads.Options{Closed: r.state.closed}), r.Zones)
	if len(zones) == 0 {
		return nil
	}
	site := r.newSite(model, zones, r.state.closed)
	site.Limits, site.Size = outline.Limits{}, replanSize
	o, err := site.Outline(2)
	if err != nil {
		return nil
	}
	for _, id := range committed {
		o.Reserve(r.state.courses[r.state.courseOf[id]].links, r.state.leaves[id])
	}
	o.LetStay()
	found := search.Run(context.Background(), o.Problem, search.Options{Iterations: -1})
	if found.Best == nil {
		return nil
	}
	r.adopt(plans.Plan{Groups: wording.Groups(o, found.Best, wording.Style{})}, model, func(g *plans.Group, id vehicles.ID) {
		orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: id, Shelter: g.Shelter, Links: g.Links}, sim.Order{Kind: sim.Schedule, Vehicle: id, Time: r.state.leaves[id]})
	})
	return orders
}

// remainder is the setup of the free vehicles alone, and the others whose trips are still to come.
func (r *replanner) remainder(view sim.View, reports []sim.Report, free []bool) (model *sim.Setup, committed []vehicles.ID) {
	copied, isHome := *r.setup, r.atHome(view, reports)
	model = &copied
	model.Network, model.Trips, model.Shelters = view.Network(), slices.Clone(view.Trips()), slices.Clone(view.Shelters())
	spoken := make([]int, len(model.Shelters))
	for id := range model.Trips {
		trip := &model.Trips[id]
		if trip.Ready, trip.Background = max(trip.Ready, view.Now()), !free[id]; free[id] {
			continue
		} else if r.zoneOf[id] != none {
			spoken[r.state.courses[r.state.courseOf[id]].shelter]++
		} else if trip.Shelter != none {
			spoken[trip.Shelter]++
		}
		if isHome[id] {
			committed = append(committed, vehicles.ID(id))
		}
	}
	for id := range model.Shelters {
		if shelter := &model.Shelters[id]; r.state.refusing[id] || !r.isOpen[id] {
			shelter.Capacity = 0
		} else if taken, _ := view.ShelterState(sim.ShelterID(id)); shelter.Capacity != sim.Unlimited {
			shelter.Capacity = max(shelter.Capacity-max(spoken[id], taken), 0)
		}
	}
	return model, committed
}

// divert sends those on the road whose way is lost by the quickest other: to their own shelter if it can, and else to an open one.
func (r *replanner) divert(view sim.View, reports []sim.Report, blocked []network.LinkID, refusing []bool) (orders []sim.Order) {
	net, hops := view.Network(), view.Hops()
	isBlocked, trees := make([]bool, len(net.Links)), map[sim.ShelterID]*network.Tree{}
	for _, link := range blocked {
		isBlocked[link] = true
	}
	treeTo := func(wanted sim.ShelterID) *network.Tree {
		if trees[wanted] == nil {
			targets := slices.DeleteFunc(sim.TargetsOf(net, view.Shelters(), wanted), func(t network.Target) bool { return refusing[t.Goal] || wanted == none && !r.isOpen[t.Goal] })
			trees[wanted] = net.TreeTo(targets, network.TreeOptions{Closed: isBlocked, Open: net.TreeTo(targets, network.TreeOptions{})})
		}
		return trees[wanted]
	}
	for _, report := range reports {
		if r.zoneOf[report.Vehicle] == none || report.Route == none || report.Station != none || report.Shelter == none {
			continue
		}
		isLost := refusing[report.Shelter]
		for hop := hops[report.Route].Next; hop != none && !isLost; hop = hops[hop].Next {
			isLost = isBlocked[hops[hop].Link]
		}
		if !isLost {
			continue
		}
		// Only a shelter's places are worth a long way round: any exit is as good as another.
		wanted := []sim.ShelterID{report.Shelter, none}
		if view.Shelters()[report.Shelter].IsExit() {
			wanted = wanted[1:]
		}
		for _, shelter := range wanted {
			if way := treeTo(shelter).From(hops[report.Route].State, report.Pos); way.Exists() {
				links, target := treeTo(shelter).Links(way)
				r.redirect(report.Vehicle, sim.ShelterID(target.Goal))
				orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: report.Vehicle, Shelter: sim.ShelterID(target.Goal), Links: links})
				break
			}
		}
	}
	return orders
}

// redirect moves a vehicle's place to another shelter. Its links no longer matter, since it has set off.
func (r *replanner) redirect(id vehicles.ID, shelter sim.ShelterID) {
	at := slices.IndexFunc(r.state.courses, func(c course) bool { return c.shelter == shelter })
	if at < 0 {
		at, r.state.courses = len(r.state.courses), append(r.state.courses, course{shelter: shelter})
	}
	r.state.courseOf[id] = int32(at)
}
