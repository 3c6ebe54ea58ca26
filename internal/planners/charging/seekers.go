package charging

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// seeker is a vehicle that needs a station.
type seeker struct {
	id        vehicles.ID
	place     network.Place
	onRoad    bool    // and so unable to turn round
	charge    float64 // the least that it is known to have
	station   int32   // that it is bound for, or None
	isBlocked bool    // its way there
}

func (r *replanner) seekersIn(view sim.View) (seekers []seeker) {
	now, hops, blocked := view.Now(), view.Hops(), view.Blocked()
	isBlocked := func(link network.LinkID) bool {
		_, is := slices.BinarySearch(blocked, link)
		return is
	}
	for _, report := range view.AppendReports(nil) {
		if report.Station == none || report.Route == none || !method.IsFresh(view, &report) {
			continue
		}
		s := seeker{report.Vehicle, network.Beside(report.Spot), report.Status == sim.Driving, float64(report.Charge), report.Station, false}
		for hop := hops[report.Route].Next; hop != none; hop = hops[hop].Next {
			s.isBlocked = s.isBlocked || isBlocked(hops[hop].Link)
		}
		seekers = append(seekers, s)
	}
	for id, trip := range view.Trips() {
		if g := r.groupOf[id]; g != nil && len(g.Stops) > 0 && trip.Ready > now && trip.Ready <= now+r.Replan {
			charge := max(g.MinCharge, r.model.Energy.Powertrains[trip.Type].Charge[0].Value)
			seekers = append(seekers, seeker{vehicles.ID(id), trip.Home, false, charge, g.Stops[0], slices.ContainsFunc(g.Links, isBlocked)})
		}
	}
	return seekers
}

// addSeekers gives each a class, with a route by way of each station. It returns those that have any.
func (r *replanner) addSeekers(c *choice, view sim.View, seekers []seeker) (kept []seeker) {
	free := c.newRouter(1, nil)
	for _, s := range seekers {
		trip := &view.Trips()[s.id]
		class, k := class{kind: trip.Type, wants: trip.Shelter, node: none, flow: 1}, &c.kinds[trip.Type]
		if class.wants != none && c.resources[c.roomOf(class.wants)].limit == 0 {
			class.wants = none
		}
		if s.onRoad {
			class.starts = c.startsAtSpot(s.place.Spot, trip.Type, 0)
		} else {
			class.starts, class.node = c.startsFrom(s.place, trip.Type, 0)
		}
		// One who is short of the margin is still better off at a station that works.
		var pool []*route
		for _, scale := range []float64{1, 1 + r.marginOf(&r.model.Energy.Powertrains[trip.Type])} {
			if class.level = s.charge * k.capacity * scale; pool == nil && free.countStops(&class) {
				pool = free.byEachStation(&class)
			}
		}
		if len(pool) > 0 {
			present := slices.IndexFunc(pool, func(r *route) bool { return firstStop(r) == s.station })
			// Where its own station works and the model finds no way there, the driver knows better: they may turn round, or cut it fine.
			if present < 0 && k.portAt(s.station) != nil && !s.isBlocked {
				continue
			}
			present = max(present, 0)
			c.classes, c.pools, c.routes, kept = append(c.classes, class), append(c.pools, pool), append(c.routes, pool[present]), append(kept, s)
		}
	}
	return kept
}

// byEachStation lists a class's quickest route, and then its quickest that stops at each station alone.
func (r *router) byEachStation(c *class) (pool []*route) {
	quickest, _ := r.cheapest(c, c.fewest+1, false)
	pool, only := []*route{quickest}, r.kinds[c.kind]
	for i := range r.kinds[c.kind].ports {
		only.ports = r.kinds[c.kind].ports[i : i+1]
		if found, _ := r.cheapestAs(c, &only, c.fewest+1, true); found != nil && firstStop(found) != firstStop(quickest) {
			pool = append(pool, found)
		}
	}
	// One who makes for a station has seen a need that the model may not, so a route with no stop is the last resort.
	if len(pool) > 1 && firstStop(quickest) == none {
		return pool[1:]
	}
	return pool
}
