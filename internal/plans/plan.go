// Package plans is the plan file: reading and writing it, setting it against a scenario, and giving its orders.
package plans

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

const none = network.None

// Plan is a plan file whose names have become a Setup's indexes. It is a sim.Controller, and holds for every seed.
type Plan struct {
	Claims
	Zones     []Zone
	Groups    []Group
	Reversals []Reversal
	Remarks
}

// Claims is what a plan says about itself.
type Claims struct {
	Planner   string // may be empty
	Objective Objective
	Promised  Promise
	Rules     Rules
}

// Objective is what the planner minimized.
type Objective struct {
	Value, Bound       float64
	HasValue, HasBound bool
	Unit               string
}

// Promise is what the planner's own model expects. A figure is 0 if the plan promises none.
type Promise struct {
	Clearance engine.Time
	Evacuated int
}

// Rules says which form of its planner's problem a plan solves. The zero value is the strictest.
type Rules struct {
	Divergent, Preemptive, OverCapacity bool
	Period                              engine.Time // 0 for the usual one
	Hops                                []HopRule
	// The most shelters that its groups may go to, and the most links that it may reverse; 0 for no limit.
	MostShelters, MostReversals int
	// SpendsReserve says that the routes allow for the energy that they take, even if none has a stop.
	SpendsReserve bool
}

// HopRule has the vehicles of a type stop at a station if their route has Hops links or more.
type HopRule struct {
	Type string `json:"type"` // as the file names it
	Hops int    `json:"hops"`
}

// Group is vehicles that share a route and a timetable.
type Group struct {
	Origin  string         // as the file names it
	Origins []sim.OriginID // in order
	Type    int32          // or None for any
	// Dealt marks a group whose type is dealt anew for each seed, so that its origins may have more or fewer than Vehicles.
	Dealt    bool
	Vehicles int
	Shelter  sim.ShelterID
	// Links end on the shelter's road. They are empty if the group starts at its shelter.
	Links []network.LinkID
	// Ready, if any group of its origins has one, is from when drivers who become ready join this group and not an earlier.
	Ready engine.Time
	// MinCharge, if any group of its origins has one, is the share of a full tank from which drivers join this group and not a lower.
	MinCharge float64
	Start     engine.Time
	Rate      float64 // vehicles an hour; 0 for no limit
	Stops     []int32 // indexes into Energy.Stations, in order
	// DrivesPast marks a group with stops whose vehicles never run out, and so cannot take on anything.
	DrivesPast bool
}

// Reversal has a link give lanes to the opposite direction for the whole run.
type Reversal struct {
	Link  network.LinkID
	Lanes int32 // 0 for all
}

// Of returns the plan that a setup follows, if it follows one.
func Of(setup *sim.Setup) (Plan, bool) {
	plan, planned := setup.Controller.(Plan)
	return plan, planned
}

// IsScheduled is false of a group whose vehicles leave whenever they are ready.
func (g *Group) IsScheduled() bool { return g.Start > 0 || g.Rate > 0 }

// Due is the time before which the group's vehicle of a rank, from 0, may not leave.
func (g *Group) Due(rank int) engine.Time {
	if g.Rate == 0 {
		return g.Start
	}
	const farOff = 1e9 // seconds; later than any run ends, and within the clock's range
	return g.Start + engine.Seconds(min(float64(rank)*3600/g.Rate, farOff))
}

// Plan implements sim.Controller. A vehicle that no group covers gets no order, and so drives to its own or the nearest shelter.
func (p Plan) Plan(view sim.View) []sim.Order {
	var orders []sim.Order
	// A plan with no stop has taken no thought for energy unless it says so, and its drivers charge as they would without it.
	knowsCharge := p.Rules.SpendsReserve || slices.ContainsFunc(p.Groups, func(g Group) bool { return len(g.Stops) > 0 })
	// Each order lays out the whole map anew, so those for the same number of lanes go together.
	for _, r := range p.Reversals {
		i := slices.IndexFunc(orders, func(o sim.Order) bool { return o.Lanes == r.Lanes })
		if i < 0 {
			i, orders = len(orders), append(orders, sim.Order{Kind: sim.Reverse, Lanes: r.Lanes})
		}
		orders[i].Links = append(orders[i].Links, r.Link)
	}
	for i, members := range p.assign(view.Trips(), view.StartingCharges).Members {
		g := p.Groups[i]
		if g.DrivesPast {
			g.Stops = nil
		}
		for rank, id := range members {
			orders = append(orders, sim.Order{Kind: sim.Direct, Vehicle: id, Shelter: g.Shelter, Links: g.Links, Stops: g.Stops, KnowsCharge: knowsCharge})
			if due := g.Due(rank); due > 0 {
				orders = append(orders, sim.Order{Kind: sim.Schedule, Vehicle: id, Time: due})
			}
		}
	}
	return orders
}

// AsTrips returns a setup's trips as ones that have the plan's shelters and times as their own, for whatever cannot take orders.
func (p Plan) AsTrips(setup *sim.Setup) []sim.Trip {
	changed := slices.Clone(setup.Trips)
	p.Assign(setup).Each(func(group, rank int, id vehicles.ID) {
		changed[id].Shelter, changed[id].Ready = p.Groups[group].Shelter, max(changed[id].Ready, p.Groups[group].Due(rank))
	})
	return changed
}
