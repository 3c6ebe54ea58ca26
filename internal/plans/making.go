package plans

import (
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Foreseeable returns a mesoscopic copy of a setup with no controller, and none of the events that are yet to happen at time 0.
// What has already happened is taken to last.
func Foreseeable(setup *sim.Setup) *sim.Setup {
	model := *setup
	model.Mode, model.Controller, model.Operators, model.Comms, model.Defiance = sim.Meso, nil, nil, nil, 0
	model.Closures, model.Reversals, model.Energy.Stations = nil, nil, slices.Clone(setup.Energy.Stations)
	for _, closure := range setup.Closures {
		if closure.Until = engine.Never; closure.From == 0 {
			model.Closures = append(model.Closures, closure)
		}
	}
	for i := range model.Energy.Stations {
		model.Energy.Stations[i].Outages = nil
	}
	return &model
}

// Foresee runs a plan on the mesoscopic model of the foreseeable, with the fire or without.
func (p Plan) Foresee(ctx context.Context, setup *sim.Setup, fire bool) (*sim.Result, error) {
	model := Foreseeable(setup)
	if model.Controller = p; !fire {
		model.Fire = nil
	}
	if err := p.Declare(model); err != nil {
		return nil, err
	}
	return sim.New(model, sim.Options{Threads: 1}).Run(ctx), ctx.Err()
}

// WithPromise has a plan promise what Foresee gives. A plan with no objective of its own gets that run's vehicle-hours.
func (p Plan) WithPromise(ctx context.Context, setup *sim.Setup, fire bool) (Plan, error) {
	result, err := p.Foresee(ctx, setup, fire)
	if err != nil {
		return p, err
	}
	var hours float64
	p.Promised = Promise{}
	for id, v := range result.Vehicles {
		if v.Outcome == sim.Arrived {
			p.Promised = Promise{max(p.Promised.Clearance, v.Arrive.RoundUp(engine.Second)), p.Promised.Evacuated + 1}
			hours += (v.Arrive - setup.Trips[id].Ready).Seconds() / 3600
		}
	}
	if !p.Objective.HasValue {
		p.Objective = Objective{Value: float64(int(hours*100)) / 100, HasValue: true, Unit: "veh_h"}
	}
	return p, nil
}

// GroupAlong returns a group of no vehicles yet, of any type, from one origin.
func GroupAlong(setup *sim.Setup, origin sim.OriginID, links []network.LinkID, shelter sim.ShelterID) Group {
	if at := setup.Shelters[shelter].Place.Junction; at != none && len(links) == 1 && setup.Network.Links[links[0]].From == at {
		links = nil
	}
	return Group{Origin: setup.Origins[origin].Name, Origins: []sim.OriginID{origin}, Type: none, Shelter: shelter, Links: links}
}

// GoesLike reports whether two groups have the same way and start.
func (g Group) GoesLike(other Group) bool {
	return g.Shelter == other.Shelter && g.Start == other.Start && slices.Equal(g.Links, other.Links)
}
