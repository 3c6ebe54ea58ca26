package charging

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// replanner shares out anew, among the stations that work, those who are bound for one and those who will be before
// the next interval. It has no state: all that it needs is in the view and the first plan.
type replanner struct {
	Planner
	warnsOthers bool // of closures and full shelters
	model       *sim.Setup
	groupOf     []*plans.Group // by vehicle; nil for one that the plan leaves out
}

// Operator returns what replans a run that follows a plan, or nil if the settings ask for none.
func (p Planner) Operator(setup *sim.Setup, plan plans.Plan) sim.Operator {
	if p.Replan == 0 {
		return nil
	}
	r := p.newReplanner(setup, plan)
	r.warnsOthers = true
	return r
}

// StationReplanner replans only those who need a station, for a planner that looks after the rest.
func (p Planner) StationReplanner(setup *sim.Setup, plan plans.Plan) sim.Poller {
	return p.newReplanner(setup, plan)
}

func (p Planner) newReplanner(setup *sim.Setup, plan plans.Plan) *replanner {
	r := &replanner{Planner: p, model: plans.Foreseeable(setup), groupOf: make([]*plans.Group, len(setup.Trips))}
	plan.Assign(setup).Each(func(group, _ int, id vehicles.ID) { r.groupOf[id] = &plan.Groups[group] })
	return r
}

func (r *replanner) Fork() sim.Operator      { return r }
func (*replanner) Archive(*snapshot.Archive) {}
func (r *replanner) Interval() engine.Time   { return r.Replan }

// GoString is what a snapshot's fingerprint takes of it.
func (r *replanner) GoString() string { return fmt.Sprintf("%#v", r.Planner) }

func (r *replanner) Control(view sim.View) (orders []sim.Order, err error) {
	if view.Now() == 0 {
		return nil, nil
	} else if r.warnsOthers {
		orders, err = nearest.Replanner{}.Control(view)
	}
	seekers := r.seekersIn(view)
	if len(seekers) == 0 || err != nil {
		return orders, err
	}
	s := r.situationOf(view, seekers)
	c := &choice{problem: r.newProblem(s)}
	c.allowForQueues(view)
	seekers = r.addSeekers(c, view, seekers)
	c.loads = c.loadsOf(c.routes)
	present := slices.Clone(c.routes)
	// The model of the queues is rough, and a detour on a low battery may end in a jam that it does not see.
	const inertia, detourFactor = 900, 3
	for m, pool := range c.pools {
		for _, other := range pool {
			if firstStop(other) != seekers[m].station {
				other.seconds += inertia
			}
			if len(other.stops) > 0 {
				for _, arc := range other.arcs[:other.stops[0].after] {
					other.seconds += detourFactor * c.seconds[arc]
				}
			} else {
				other.seconds *= 1 + detourFactor
			}
		}
	}
	for sweep := 0; sweep < 5 && c.respond() > 0; sweep++ {
	}
	for m, to := range c.routes {
		if to != present[m] || firstStop(to) != seekers[m].station || seekers[m].isBlocked {
			orders = append(orders, sim.Order{
				Kind: sim.Direct, Vehicle: seekers[m].id, Shelter: to.shelter, Links: c.Links(to.arcs), Stops: stationsOf(to), KnowsCharge: true,
			})
		}
	}
	return orders, nil
}

func firstStop(r *route) int32 {
	if len(r.stops) == 0 {
		return none
	}
	return r.stops[0].station
}

func (r *replanner) situationOf(view sim.View, seekers []seeker) *situation {
	model := *r.model
	model.Network = view.Network()
	// Those who are bound for a station get there over the interval and about this much more.
	const drive = 10 * engine.Minute
	s := &situation{Setup: &model, closed: view.Blocked(), window: (r.Replan/2 + drive).Seconds(), departures: []engine.Time{view.Now() + r.Replan}}
	s.charges = make([]float64, len(model.Types))
	for _, one := range seekers {
		kind := view.Trips()[one.id].Type
		s.charges[kind] = max(s.charges[kind], one.charge)
	}
	for i, station := range model.Energy.Stations {
		_, ports, known := view.StationState(int32(i))
		if !known {
			ports = station.PortsAt(view.Now())
		}
		s.ports = append(s.ports, float64(ports))
	}
	for id := range view.Shelters() {
		room := never
		if _, refuses := view.ShelterState(sim.ShelterID(id)); refuses {
			room = 0
		}
		s.room = append(s.room, room)
	}
	return s
}

// allowForQueues takes from each station the time that those on its forecourt will need. The roads get no limit, since most of their traffic is left out.
func (p *problem) allowForQueues(view sim.View) {
	for i := range p.Arcs {
		p.resources[i].limit = never
	}
	for i, station := range view.Stations() {
		load, _, _ := view.StationState(int32(i))
		seconds := station.Session.Seconds()
		if seconds == 0 {
			seconds = usualStop
		}
		p.resources[p.portsOf(int32(i))].limit -= seconds * (float64(load.Charging)/2 + float64(load.Queued-load.OnRoad))
	}
}
