package nearest

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// Replanner warns drivers, at each interval, of the closed roads and full shelters ahead of them. It still ignores congestion.
type Replanner struct{ Every engine.Time }

// Fork implements sim.Operator.
func (r Replanner) Fork() sim.Operator { return r }

// Archive implements sim.Operator. It has no state.
func (Replanner) Archive(*snapshot.Archive) {}

// Interval implements sim.Poller.
func (r Replanner) Interval() engine.Time { return r.Every }

// Control implements sim.Poller.
func (Replanner) Control(view sim.View) (orders []sim.Order, _ error) {
	net, hops, shelters := view.Network(), view.Hops(), view.Shelters()
	closed, full := make([]bool, len(net.Links)), make([]bool, len(shelters))
	for _, link := range view.Blocked() {
		closed[link] = true
	}
	for id := range full {
		_, full[id] = view.ShelterState(sim.ShelterID(id))
	}
	trees := map[sim.ShelterID]*network.Tree{}
	for _, report := range view.AppendReports(nil) {
		if report.Route == network.None || report.Station != network.None {
			continue
		}
		first := &hops[report.Route]
		blocked, wants := full[first.Goal], view.Trips()[report.Vehicle].Shelter
		for hop := first; hop.Next != network.None && !blocked; hop = &hops[hop.Next] {
			blocked = closed[hops[hop.Next].Link]
		}
		if !blocked {
			continue
		} else if wants != network.None && full[wants] {
			wants = network.None
		}
		if trees[wants] == nil {
			targets := slices.DeleteFunc(sim.TargetsOf(net, shelters, wants), func(t network.Target) bool { return full[t.Goal] })
			trees[wants] = net.TreeTo(targets, network.TreeOptions{Closed: closed, Open: net.TreeTo(targets, network.TreeOptions{})})
		}
		if route := trees[wants].From(first.State, report.Pos); route.Exists() {
			links, target := trees[wants].Links(route)
			orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: report.Vehicle, Shelter: sim.ShelterID(target.Goal), Links: links})
		}
	}
	return orders, nil
}
