package zones

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// situation is the problem that is left at some moment of a run: the roads as they are, and the zones that still have drivers at home.
type situation struct {
	setup    *sim.Setup
	plain    *roads.Graph
	gathered []zoning.Zone
	places   []network.Place // of their outlets
	parts    []part          // likewise
}

// part is the drivers of a zone who are still at home.
type part struct {
	zone    int
	waves   []wave
	members []vehicles.ID // in order of readiness
	dues    []engine.Time // when their orders have them leave
	isKept  bool
}

func (r *replanner) situation(view sim.View) (s situation) {
	setup, now := *r.model, view.Now()
	setup.Network, setup.Shelters, s.setup = view.Network(), slices.Clone(setup.Shelters), &setup
	s.plain = roads.New(&setup, roads.Options{Closed: r.Unforeseen(r.state.closed, setup.Fire, now)})
	places, bound := outletsOf(r.model, r.plain, r.zones), r.onTheirWay(view)
	for i, waves := range r.state.waves {
		p := r.partOf(i, waves, now)
		if len(p.members) == 0 {
			continue
		}
		z := r.zones[i]
		z.Ready = nil
		for _, id := range p.members {
			z.Ready = append(z.Ready, max(setup.Trips[id].Ready, now))
		}
		if z.Wants != none && r.state.full[z.Wants] {
			z.Wants = none
		}
		s.gathered, s.places, s.parts = append(s.gathered, z), append(s.places, places[i]), append(s.parts, p)
	}
	for id, isFull := range r.state.full {
		if shelter := &setup.Shelters[id]; isFull {
			shelter.Capacity = 0
		} else if shelter.Capacity != sim.Unlimited {
			shelter.Capacity = max(shelter.Capacity-bound[id], 0)
		}
	}
	return s
}

// onTheirWay counts, by shelter, those whom it has taken and those who are driving to it.
func (r *replanner) onTheirWay(view sim.View) []int {
	counts := make([]int, len(r.state.full))
	for id := range counts {
		taken, _ := view.ShelterState(sim.ShelterID(id))
		counts[id] = max(taken, 0)
	}
	// With a radio, the last beacons of those who have arrived stand in for the shelter's count.
	for _, report := range view.AppendReports(nil) {
		if report.Status != sim.AtHome && report.Shelter != none {
			counts[report.Shelter]++
		}
	}
	return counts
}

func (r *replanner) partOf(zone int, waves []wave, now engine.Time) part {
	p, hasStarted, isLost := part{zone: zone, waves: waves}, false, false
	for _, w := range waves {
		hasStarted = hasStarted || w.Start <= now
		isLost = isLost || r.state.full[w.Shelter] || slices.ContainsFunc(w.Links, func(id network.LinkID) bool {
			_, isClosed := slices.BinarySearch(r.state.closed, id)
			return isClosed
		})
		for rank, id := range w.members {
			trip := &r.model.Trips[id]
			if due := max(w.Due(rank), trip.Ready); due > now && due < r.model.Until && !r.isBurnt(trip, now) {
				p.members, p.dues = append(p.members, id), append(p.dues, due)
			}
		}
	}
	slices.SortFunc(p.members, func(a, b vehicles.ID) int {
		return cmp.Or(cmp.Compare(r.model.Trips[a].Ready, r.model.Trips[b].Ready), cmp.Compare(a, b))
	})
	p.isKept = hasStarted && !isLost
	return p
}

func (r *replanner) isBurnt(trip *sim.Trip, now engine.Time) bool {
	home, isKnown := r.model.Origins[trip.Origin].HomePoint(r.model.Network, trip.Home)
	if r.model.Fire == nil || !isKnown {
		return false
	}
	const sampled = 5 // metres between the points at which a run looks for fire along a road
	spans := r.model.Fire.Hazard.AppendSpans(nil, home, sampled)
	return len(spans) > 0 && float64(spans[0].From) <= now.Seconds()
}

// pathAlong is a group's route as arcs, or nil if it can no longer be driven.
func (p *problem) pathAlong(z *zone, g *plans.Group) (path []int32) {
	choices := z.starts
	for k := 0; k <= len(g.Links); k++ {
		road := p.gate(g.Shelter)
		if k < len(g.Links) {
			road = int32(g.Links[k])
		}
		i := slices.IndexFunc(choices, func(id int32) bool { return p.arcs[id].road == road })
		if i < 0 {
			return nil
		}
		path, choices = append(path, choices[i]), p.arcs[choices[i]].next
	}
	return path
}

// remainderOf is the departures of drivers who leave at some times.
func (p *problem) remainderOf(dues []engine.Time) departures {
	period := p.timeOf(1)
	d := departures{start: int(slices.Min(dues) / period), rate: none}
	d.flow = make([]float64, int(slices.Max(dues)/period)-d.start+1)
	for _, due := range dues {
		d.flow[int(due/period)-d.start]++
	}
	d.load = d.flow
	return d
}
