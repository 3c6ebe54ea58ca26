package scenarios

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// readEnergy follows the fleet and the shelters. Without shelters on their roads, stations are only checked.
func (r *reader) readEnergy(sheltered bool) {
	c, e := &r.file.Charging, &r.base.Energy
	if e.Patience, e.PushAside = cmp.Or(c.Patience, sim.UsualQueuePatience), sim.UsualPushAside; c.Has("push_aside") {
		e.PushAside = c.PushAside
	}
	if slices.ContainsFunc(r.powertrains, func(p energy.Powertrain) bool { return p.RunsOut() }) {
		e.Powertrains = r.powertrains
		c.Assume("patience", "%vmin", e.Patience.Seconds()/60)
		c.Assume("push_aside", "%vmin", e.PushAside.Seconds()/60)
	} else if c.Given() {
		c.Warn("", "has no effect, since no vehicle type has a range, battery or tank")
	}
	if r.readStations(sheltered); r.stationSites != nil {
		r.warnOfFuels()
	}
}

// fleetFuels lists each once.
func (r *reader) fleetFuels() (names []string) {
	for _, p := range r.powertrains {
		if p.Fuel != "" && !slices.Contains(names, p.Fuel) {
			names = append(names, p.Fuel)
		}
	}
	return names
}

func (r *reader) stationFuels() (names []string) {
	for i := range r.base.Energy.Stations {
		if fuel := r.base.Energy.Stations[i].Fuel; !slices.Contains(names, fuel) {
			names = append(names, fuel)
		}
	}
	return names
}

func (r *reader) warnOfFuels() {
	sold := r.stationFuels()
	for i, p := range r.powertrains {
		switch e := &r.file.Fleet[i]; {
		case !p.RunsOut() && r.countsHops(e.Name):
			// Its hops stand for a range, and its plan says what that leaves out of a run.
		case !p.RunsOut() && (p.Fuel == fuels.Electric || p.Fuel == fuels.Hydrogen || slices.Contains(sold, p.Fuel)):
			e.Warn("fuel", "%q has no range, battery or tank, so it never runs out and seeks no station", e.Name)
		case p.RunsOut() && len(r.file.Stations) > 0 && !slices.Contains(sold, p.Fuel):
			e.Warn("fuel", "no station has %s, so %q cannot refuel; the stations have %s", p.Fuel, e.Name, cmp.Or(suggest.List(sold, "and"), "no fuel of the fleet's"))
		}
	}
}
