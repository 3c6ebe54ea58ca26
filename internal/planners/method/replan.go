package method

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// IsFresh is false of a vehicle whose beacons have stopped: it has probably arrived.
func IsFresh(view sim.View, r *sim.Report) bool {
	radio := view.Comms()
	return radio == nil || view.Now()-r.At <= 2*radio.BeaconPeriod
}

// IsUnderWay is true of a vehicle that is known to be on the road, with a route.
func IsUnderWay(view sim.View, r *sim.Report) bool {
	return IsFresh(view, r) && (r.Status == sim.Driving || r.Status == sim.Joining) && r.Route != network.None
}

// Unforeseen returns those of some blocked links that the forecast does not have burning now.
// A planner knows when the others will open, and takes these to stay closed.
func (s Settings) Unforeseen(blocked []network.LinkID, fire *sim.Fire, now engine.Time) []network.LinkID {
	return slices.DeleteFunc(slices.Clone(blocked), func(link network.LinkID) bool {
		if !s.Forecast || fire == nil {
			return false
		}
		burning, _ := fire.SpansOn(link)
		return slices.ContainsFunc(burning, func(span hazards.Span) bool { return span.Contains(float32(now.Seconds())) })
	})
}
