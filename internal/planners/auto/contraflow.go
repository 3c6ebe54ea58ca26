package auto

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// reversalsFor widens the roads that carried some share of the busiest one's load in a run, and little the other way. Flows
// gather toward the shelters, so these are whole corridors. Where only a few may be, it takes those whose queues cost the most.
func (s *session) reversalsFor(links []sim.LinkResult, share float64, isUsed map[network.LinkID]bool) (reversals []plans.Reversal) {
	net, loads := s.setup.Network, s.loadsOf(links)
	busiest, widened := slices.Max(loads), []network.LinkID{}
	for id := range network.LinkID(len(loads)) {
		back := net.Links[id].Reverse
		if loads[id] <= share*busiest || back == none || net.Links[back].Lanes == 0 || 3*links[back].Vehicles > links[id].Vehicles || isUsed[back] {
			continue
		} else if _, err := net.LanesToGive(back); err == nil {
			widened = append(widened, id)
		}
	}
	// A queue stands before its bottleneck, so a link answers for the delay on those that lead into it too.
	delay := func(id network.LinkID) float64 {
		sum := links[id].CausedDelay
		for _, before := range net.Incoming(net.Links[id].From) {
			sum += links[before].CausedDelay
		}
		return sum * loads[id]
	}
	slices.SortStableFunc(widened, func(a, b network.LinkID) int {
		return cmp.Or(cmp.Compare(delay(b), delay(a)), cmp.Compare(loads[b], loads[a]))
	})
	widened = widened[:min(len(widened), s.MostReversed)]
	slices.Sort(widened)
	for _, id := range widened {
		reversals = append(reversals, plans.Reversal{Link: net.Links[id].Reverse})
	}
	return s.sparingWaysOut(reversals)
}

// loadsOf is the hours that each link would need for its traffic in a run.
func (s *session) loadsOf(links []sim.LinkResult) []float64 {
	net, loads := s.setup.Network, make([]float64, len(s.setup.Network.Links))
	for id := range network.LinkID(len(loads)) {
		if net.Links[id].Lanes > 0 {
			loads[id] = float64(links[id].Vehicles) / roads.Capacity(net, id)
		}
	}
	return loads
}

// sparingWaysOut drops the reversals that lie on the old way of any trip that they would cut off from its shelter.
func (s *session) sparingWaysOut(reversals []plans.Reversal) []plans.Reversal {
	type trip struct {
		origin sim.OriginID
		wants  sim.ShelterID
	}
	before := s.quickestUnder(plans.Plan{})
	for len(reversals) > 0 {
		after, needed, seen := s.quickestUnder(plans.Plan{Reversals: reversals}), map[network.LinkID]bool{}, map[trip]bool{}
		for _, t := range s.setup.Trips {
			if key := (trip{t.Origin, t.Shelter}); t.Home.OnMap() && !seen[key] {
				if seen[key] = true; after.from(t.Home, t.Shelter) == nil && before.from(t.Home, t.Shelter) != nil {
					for _, link := range before.from(t.Home, t.Shelter).links {
						needed[link] = true
					}
				}
			}
		}
		count := len(reversals)
		if reversals = slices.DeleteFunc(reversals, func(r plans.Reversal) bool { return needed[r.Link] }); len(needed) == 0 {
			break
		} else if len(reversals) == count {
			return nil
		}
	}
	return reversals
}

// widened is a candidate with more roads reversed, none of which its routes need. It is nil if there are none.
func (s *session) widened(c *candidate) *candidate {
	if !s.may(Contraflow) || c.links == nil || len(c.plan.Reversals) > 0 {
		return nil
	}
	isUsed, finder := map[network.LinkID]bool{}, plans.NewWayfinder(s.setup)
	for i := range c.plan.Groups {
		g := &c.plan.Groups[i]
		for _, origin := range g.Origins {
			for _, link := range linksFrom(finder, g, s.setup.Origins[origin].Place) {
				isUsed[link] = true
			}
		}
	}
	plan := c.plan
	if plan.Reversals = s.reversalsFor(c.links, corridors[1], isUsed); len(plan.Reversals) == 0 {
		return nil
	}
	return &candidate{name: c.name + " with contraflow", plan: plan}
}

// linksFrom is all that a group's drivers from one of its origins drive.
func linksFrom(finder *plans.Wayfinder, g *plans.Group, home network.Place) []network.LinkID {
	if len(g.Origins) == 1 || len(g.Links) == 0 {
		return g.Links
	}
	way, _ := finder.From(g, home)
	return way.Links
}

// busiestOf keeps those reversals, of one of its own plans, whose roads are at least half as loaded as the busiest of them.
func (s *session) busiestOf(plan plans.Plan) []plans.Reversal {
	net, busiest, driving := s.setup.Network, 0.0, driversByLink(plan)
	receivers := net.Receivers(plans.Donors(plan.Reversals))
	loadOf := func(r plans.Reversal) float64 {
		id := receivers[r.Link]
		if net.IsDormant(id) {
			return 2 * float64(driving[id]) / roads.Capacity(net, r.Link) // its twin has the other half
		}
		return float64(driving[id]) / roads.Capacity(net, id)
	}
	for _, r := range plan.Reversals {
		busiest = max(busiest, loadOf(r))
	}
	return s.sparingWaysOut(slices.DeleteFunc(slices.Clone(plan.Reversals), func(r plans.Reversal) bool { return loadOf(r) < busiest/2 }))
}

// driversByLink has a key for every link that some group drives, even one with no drivers on the scenario's own seed.
func driversByLink(plan plans.Plan) map[network.LinkID]int {
	driving := map[network.LinkID]int{}
	for _, g := range plan.Groups {
		for _, link := range g.Links {
			driving[link] += g.Vehicles
		}
	}
	return driving
}
