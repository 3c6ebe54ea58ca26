package charging

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// situation is what a problem is made from, besides its classes.
type situation struct {
	*sim.Setup
	closed  []network.LinkID
	ports   []float64 // by station: those that work
	room    []float64 // by shelter
	charges []float64 // by type: the largest share of a tank that any sets off with
	window  float64   // the seconds in which the limits must serve everyone
	// departures are a few times, spread as those of the vehicles to be planned are.
	departures []engine.Time
}

func (p Planner) newProblem(s *situation) *problem {
	g := roads.New(s.Setup, roads.Options{Stations: true, Closed: s.closed})
	q := on(g)
	q.objective, q.theta = p.Objective, p.Theta
	for id, arc := range g.Arcs {
		q.seconds, q.resources = append(q.seconds, arc.Seconds), append(q.resources, resource{limit: never})
		// The other pieces of a link carry much the same traffic, whose queue would count again for each.
		if g.Nodes[arc.To].Place.Junction != none || slices.Contains(g.Shelters, arc.To) {
			q.resources[id] = resource{arc.Capacity / 3600 * s.window, arc.Capacity / 3600}
		}
	}
	if p.Forecast {
		s.foreseeFire(q)
	}
	for _, ports := range s.ports {
		q.resources = append(q.resources, resource{ports * s.window, ports})
	}
	for _, shelter := range s.Shelters[:len(g.Shelters)] {
		pace := 1 / shelter.Interval.Seconds()
		q.resources = append(q.resources, resource{pace * s.window, pace})
	}
	for _, room := range s.room {
		q.resources = append(q.resources, resource{limit: room})
	}
	for id := range int32(len(s.Types)) {
		q.kinds = append(q.kinds, p.kindOf(s, g, id))
	}
	return q
}

func (p Planner) marginOf(powertrain *energy.Powertrain) float64 {
	return method.MarginOf(powertrain, p.Margin, p.HasMargin)
}

func (p Planner) kindOf(s *situation, g *roads.Graph, id int32) kind {
	k := kind{joules: g.Joules(s.Setup, id)}
	if k.joules == nil {
		return k
	}
	powertrain := &s.Energy.Powertrains[id]
	model, scale := energy.Model{Rates: powertrain.Rates(), Powertrain: *powertrain}, 1+p.marginOf(powertrain)
	for i, arc := range g.Arcs {
		k.joules[i] *= scale
		k.perMetre = append(k.perMetre, scale*max(sim.Expect(g.Net, &s.Types[id], &model, arc.Link, 1, none), 0))
	}
	k.capacity, k.floor = powertrain.Capacity, powertrain.ChargeTo*powertrain.Capacity
	k.fullest = s.charges[id] * k.capacity * scale
	for i := range s.Energy.Stations {
		station := &s.Energy.Stations[i]
		if station.Fuel != powertrain.Fuel || s.ports[i] == 0 || g.Stations[i] == none {
			continue
		}
		watts := station.Speed(powertrain)
		if station.SitePower > 0 {
			watts = min(watts, station.SitePower/float64(station.Ports))
		}
		// A driver who chooses how much to take adds their reserve.
		fixed := cmp.Or(station.Session.Seconds(), station.Handling.Seconds()+powertrain.Reserve*(k.capacity-k.floor)/watts)
		k.ports = append(k.ports, port{int32(i), fixed, watts, station.Session > 0})
	}
	return k
}

// foreseeFire charges each road for the share of trips in which it burns, and leaves stations and shelters the share that comes before it.
func (s *situation) foreseeFire(q *problem) {
	const trip, penalty = 45 * engine.Minute, 600 // how long after setting off a driver may come by, and the seconds for a corridor that always burns
	share := func(holds func(leaves engine.Time) bool) (share float64) {
		for _, leaves := range s.departures {
			if holds(leaves) {
				share += 1 / float64(len(s.departures))
			}
		}
		return share
	}
	for link := range network.LinkID(len(q.Net.Links)) {
		if burning, _ := s.Fire.SpansOn(link); len(burning) > 0 && len(q.On(link)) > 0 {
			q.seconds[q.On(link)[0]] += penalty * corridorShare(float64(q.Net.Links[link].Length)) * share(func(leaves engine.Time) bool {
				for _, span := range burning {
					if float64(span.From) < (leaves+trip).Seconds() && float64(span.Until) > leaves.Seconds() {
						return true
					}
				}
				return false
			})
		}
	}
	for i := range s.ports {
		closes := s.Fire.ClosesStation(s.Energy.Stations[i].Point)
		s.ports[i] *= share(func(leaves engine.Time) bool { return leaves < closes })
	}
	safe := slices.Clone(s.room)
	for id := range safe {
		if shelter := &s.Shelters[id]; !shelter.IsExit() && s.Fire.Reaches(shelter.Point(q.Net)) < slices.Max(s.departures)+trip {
			safe[id] = 0
		}
	}
	if slices.Max(safe) > 0 {
		s.room = safe
	}
}
