package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

func (s *session) overfills(plan plans.Plan) bool {
	return !slices.EqualFunc(plan.Groups, s.trimmed(plan).Groups, func(a, b plans.Group) bool { return a.Vehicles == b.Vehicles })
}

// diverts reports whether a plan sends anyone to another shelter than the scenario does, as a tree may. Its gain would be no gain.
func (s *session) diverts(plan plans.Plan) (is bool) {
	if slices.ContainsFunc(s.setup.Trips, func(t sim.Trip) bool { return t.Shelter != none && !t.Background }) {
		plan.Assign(s.setup).Each(func(group, _ int, id vehicles.ID) {
			is = is || s.setup.Trips[id].Shelter != none && s.setup.Trips[id].Shelter != plan.Groups[group].Shelter
		})
	}
	return is
}

// trimmed leaves to themselves those for whom a plan's shelter has no room.
func (s *session) trimmed(plan plans.Plan) plans.Plan {
	groups, sent := plan.Groups, make([]int, len(s.setup.Shelters))
	plan.Groups = nil
	for _, g := range groups {
		if room := s.setup.Shelters[g.Shelter].Capacity; room != sim.Unlimited && sent[g.Shelter]+g.Vehicles > room {
			if g.Vehicles = room - sent[g.Shelter]; g.Vehicles == 0 {
				continue
			}
		}
		sent[g.Shelter], plan.Groups = sent[g.Shelter]+g.Vehicles, append(plan.Groups, g)
	}
	return plan
}

// inRange gives no orders to a type whose fullest vehicles would run out on a route without stops. They find their own stations.
func (s *session) inRange(plan plans.Plan) plans.Plan {
	if s.setup.Energy.Powertrains == nil {
		return plan
	}
	reversed := s.quickestUnder(plan).setup
	groups, finder, isChanged := plan.Groups, plans.NewWayfinder(reversed), false
	plan.Groups = nil
	for i := range groups {
		g := &groups[i]
		var able []int32
		for kind := range int32(len(s.setup.Types)) {
			if (g.Type == none || g.Type == kind) && s.canDrive(reversed.Network, finder, g, kind) {
				able = append(able, kind)
			}
		}
		if len(able) == len(s.setup.Types) || g.Type != none && len(able) == 1 {
			plan.Groups = append(plan.Groups, *g)
			continue
		}
		for _, kind := range able {
			typed := *g
			typed.Type = kind
			plan.Groups = append(plan.Groups, typed)
		}
		isChanged = true
	}
	if isChanged {
		return s.recounted(plan)
	}
	return plan
}

// canDrive counts the whole of the first and last links, which errs on the safe side.
func (s *session) canDrive(net *network.Network, finder *plans.Wayfinder, g *plans.Group, kind int32) bool {
	powertrain := &s.setup.Energy.Powertrains[kind]
	if !powertrain.RunsOut() || len(g.Stops) > 0 || g.MinCharge > 0 {
		return true
	}
	model := energy.Model{Rates: powertrain.Rates(), Powertrain: *powertrain}
	return !slices.ContainsFunc(g.Origins, func(origin sim.OriginID) bool {
		links, joules := linksFrom(finder, g, s.setup.Origins[origin].Place), 0.0
		for i, link := range links {
			onto := network.LinkID(none)
			if i+1 < len(links) {
				onto = links[i+1]
			}
			joules += max(sim.Expect(net, &s.setup.Types[kind], &model, link, net.Links[link].Length, onto), 0)
		}
		return joules > powertrain.Charge[len(powertrain.Charge)-1].Value*powertrain.Capacity
	})
}
