package fueltrees

import (
	"math"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// writer makes a plan of a solution, and prices what it has written.
type writer struct {
	*problem
	plans.Plan
	loads         []float64 // by arc
	work, callers []float64 // by station
	isUsed        []bool    // by link
	atShelter     []int32   // the nodes of those who live at theirs
	byHops        float64   // vehicle-hours
	stopping      float64   // vehicles

	// Those whom the plan leaves out, though some route would serve them.
	offTree, noRoom omission
	emptiest        omission // and those whom none would, though it serves others of their origin
}

// omission is vehicles that a plan leaves out for one reason.
type omission struct {
	vehicles float64
	example  *party
}

func (o *omission) add(p *party, vehicles float64) {
	const rounding = 1e-6
	if vehicles > rounding {
		if o.vehicles += vehicles; o.example == nil {
			o.example = p
		}
	}
}

func (q *problem) write(s solution, contraflow bool) *writer {
	w := &writer{
		problem: q, loads: make([]float64, len(q.arcs)), work: make([]float64, len(q.sites)), callers: make([]float64, len(q.sites)),
		isUsed: make([]bool, len(q.graph.Net.Links)),
	}
	routes, room := q.routes(s), append([]int(nil), q.room...)
	for i, counts := range q.countClasses(routes) {
		w.addGroups(&routes[i], counts, &room[routes[i].shelter])
	}
	if contraflow {
		w.Reversals = q.reversals(w.loads, q.withWaysOut(w.isUsed, w.atShelter, w.loads))
	}
	w.Planner, w.Rules.SpendsReserve = Name, true
	for index, k := range q.kinds {
		if k.CountsHops {
			w.Rules.Hops = append(w.Rules.Hops, plans.HopRule{Type: q.setup.Types[index].Name, Hops: k.Hops})
		}
	}
	w.price()
	return w
}

// countClasses is, by route and class, the vehicles that this seed gives it.
func (q *problem) countClasses(routes []route) [][]int {
	counts, byOrigin, varies := make([][]int, len(routes)), make([][]int, len(q.setup.Origins)), false
	for i, r := range routes {
		if counts[i] = make([]int, len(r.classes)); len(r.classes) == 1 && r.classes[0].least == 0 {
			counts[i][0] = r.count
		} else {
			byOrigin[r.origin], varies = append(byOrigin[r.origin], i), true
		}
	}
	if !varies {
		return counts
	}
	for id, charge := range q.setup.StartingCharges() {
		trip := &q.setup.Trips[id]
		if !method.IsPlannable(q.setup, trip) {
			continue
		}
		for _, i := range byOrigin[trip.Origin] {
			if c := routes[i].classOf(charge); routes[i].kind == trip.Type && c != none {
				counts[i][c]++
			}
		}
	}
	return counts
}

func (w *writer) addGroups(r *route, counts []int, room *int) {
	links, served := w.links(r.path), 0.0
	if len(links) == 0 {
		w.atShelter = append(w.atShelter, r.node)
	}
	for i, c := range r.classes {
		g := plans.GroupAlong(w.setup, r.origin, links, r.shelter)
		g.Type, g.Vehicles, g.MinCharge, g.Stops = r.kind, counts[i], c.least, c.stops
		g.Dealt, g.DrivesPast = r.isDealt, len(c.stops) > 0 && !w.runsOut(r.kind)
		listed := 1.0
		if *room != sim.Unlimited {
			if g.Vehicles > *room {
				g.Vehicles, listed = *room, float64(*room)/float64(g.Vehicles)
			}
			*room -= g.Vehicles
		}
		served += c.vehicles
		w.noRoom.add(r.party, c.vehicles*(1-listed))
		if listed == 0 {
			continue
		}
		w.Groups, w.byHops = append(w.Groups, g), w.byHops+r.hours*listed
		for _, id := range r.path {
			w.loads[id] += c.vehicles * listed
		}
		for _, link := range links {
			w.isUsed[link] = true
		}
		for _, v := range c.visits {
			w.work[v.site] += v.hours * listed
		}
		for k, stop := range c.stops {
			if k == 0 || stop != c.stops[k-1] {
				w.callers[stop] += c.vehicles * listed
			}
		}
		if len(c.stops) > 0 {
			w.stopping += c.vehicles * listed
		}
	}
	w.offTree.add(r.party, r.flow-served)
	w.emptiest.add(r.party, r.expected-r.flow)
}

func (q *problem) runsOut(kind int32) bool {
	return q.setup.Energy.Powertrains != nil && q.setup.Energy.Powertrains[kind].RunsOut()
}

func (w *writer) price() {
	var driving, refuelling, fire float64
	for id := range w.arcs {
		a := &w.arcs[id]
		driving, fire = driving+a.cost.at(w.loads[id])-a.toll*w.loads[id], fire+a.toll*w.loads[id]
	}
	for link := range network.LinkID(len(w.isUsed)) {
		if w.isUsed[link] {
			w.Loads = append(w.Loads, w.loadOn(link, w.graph.On(link)))
		}
	}
	for i, hours := range w.work {
		if s := &w.sites[i]; hours > 0 {
			refuelling, fire = refuelling+s.cost.at(hours)-s.toll*hours, fire+s.toll*hours
			w.Loads = append(w.Loads, plans.Load{Link: none, Station: int32(i), Flow: w.callers[i] / w.period, Capacity: float64(s.ports) * w.callers[i] / hours})
		}
	}
	refuelling += w.byHops
	w.Objective = plans.Objective{Value: driving + refuelling + fire, HasValue: true, Unit: "veh_h"}
	if w.Note("driving", "%.1f veh_h", driving); w.stopping > 0 {
		w.Note("refuelling", "%.1f veh_h, of about %s", refuelling, about(w.stopping))
	}
	if fire > 0 {
		w.Note("fire", "%.1f veh_h, as the price of being near it", fire)
	}
	if len(w.Reversals) > 0 {
		w.Note("reversed", "%s", units.Count(len(w.Reversals), "link"))
	}
}

func (w *writer) loadOn(link network.LinkID, arcs []roads.ArcID) plans.Load {
	load := plans.Load{Link: link, Station: none, Capacity: w.arcs[arcs[0]].cost.capacity / w.period}
	for _, id := range arcs {
		load.Flow = max(load.Flow, w.loads[id]/w.period)
	}
	return load
}

func about(vehicles float64) string { return units.Count(int(math.Ceil(vehicles-1e-3)), "vehicle") }

func (w *writer) warn(o omission, reason string) {
	if o.example != nil {
		w.Warn("the plan leaves out about %s, such as of %s, %s; their drivers find their own way", about(o.vehicles), w.nameOf(o.example), reason)
	}
}

func omissionOf(parties []party) (o omission) {
	for i := range parties {
		o.add(&parties[i], parties[i].expected)
	}
	return o
}
