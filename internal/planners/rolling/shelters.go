package rolling

import (
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/allocation"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// problemOf sets some travellers' sites against the shelters, by the cost of the best route that is known to each.
func (a *assigner) problemOf(travellers []*traveller, room []int) (sites []*site, p *allocation.Problem) {
	p = &allocation.Problem{Capacity: room, CenterWeight: a.CenterWeight}
	rows := map[*site]int{}
	for _, t := range travellers {
		if _, listed := rows[t.site]; !listed {
			costs := slices.Repeat([]float64{math.Inf(1)}, len(room))
			for _, r := range t.site.routes {
				if r.cost < blockedCost {
					costs[r.shelter] = min(costs[r.shelter], r.cost)
				}
			}
			rows[t.site], sites, p.Demand, p.Seconds = len(sites), append(sites, t.site), append(p.Demand, 0), append(p.Seconds, costs)
		}
		p.Demand[rows[t.site]]++
	}
	return sites, p
}

// drawShelter takes one place from a site's quota, or returns None if that is spent.
func (s *site) drawShelter(draw float64) sim.ShelterID {
	places := 0
	for _, quota := range s.quota {
		places += quota
	}
	place := int(draw * float64(places))
	for shelter, quota := range s.quota {
		if place -= quota; place < 0 {
			s.quota[shelter]--
			return sim.ShelterID(shelter)
		}
	}
	return none
}

// chooseShelters allocates the whole demand on empty roads, to decide which shelters open and, if the allocation is fixed, who goes to each.
// Left to the first interval, the choice could open too little room for the later ones.
func (a *assigner) chooseShelters(all []traveller, remarks *plans.Remarks) error {
	if !a.Fixed && (a.MostShelters == 0 || a.MostShelters >= len(a.room)) {
		return nil
	}
	var everyone []*traveller
	for i := range all {
		everyone = append(everyone, &all[i])
	}
	sites := a.gather(all)
	for shelter := range sim.ShelterID(len(a.room)) {
		for _, s := range sites {
			if s.wants == none || s.wants == shelter {
				a.addRoute(s, a.treeTo(goal(shelter), nil))
			}
		}
	}
	a.price(sites)
	sites, problem := a.problemOf(everyone, a.room)
	unlimited := problem.Solve()
	problem.MostOpen = a.MostShelters
	solution := problem.Solve()
	if solution.GaveUp {
		remarks.Warn("there are too many ways to open %s to try them all, so these are the best that were found", units.Count(a.MostShelters, "shelter"))
	}
	if short := solution.Unplaced - unlimited.Unplaced; short > 0 {
		return fmt.Errorf("with at most %s open, %s would have no room or no route; raise planner.max_shelters",
			units.Count(a.MostShelters, "shelter"), units.Count(short, "more vehicle"))
	}
	for i, s := range sites {
		s.quota = solution.Sent[i]
	}
	for shelter, load := range solution.Loads(len(a.room)) {
		if load == 0 && a.MostShelters > 0 {
			a.room[shelter] = 0
		}
	}
	clear(a.open)
	for i := 0; i < len(all) && a.Fixed; i++ {
		t := &all[i]
		if shelter := t.site.drawShelter(a.draws.Uniform(uint64(t.id))); shelter != none {
			t.site = a.siteOf(siteKey{t.site.origin, none, shelter}, t.site.place)
		}
	}
	for _, s := range sites {
		s.routes = nil
	}
	return nil
}
