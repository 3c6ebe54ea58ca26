// Package briefing puts any plan in the terms of those who carry it out: zones, directions, stretches of road and junctions.
package briefing

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

const none = network.None

// Briefing is a plan and what follows from it.
type Briefing struct {
	Plan      plans.Plan
	Setup     *sim.Setup // with the roads as the plan's drivers find them
	Vehicles  int
	Zones     []Zone
	Flows     []Flow    // by link, and then by shelter
	Stretches []Stretch // in contraflow
	Posts     []Post

	net        *network.Network
	ways       *plans.Wayfinder
	ring       []bool // by link: it is part of a roundabout
	contraflow []bool // by link: it has lanes of the other direction
	streams    []stream
	onLink     []float64 // vehicles
}

// Zone is the origins that share a sheet.
type Zone struct {
	Name string
	Tag  string // marks it on a map
	// Gathered is true of a zone that the plan does not have, made of streets that go the same way.
	Gathered bool
	Groups   []int // indexes into the plan's
	Origins  []sim.OriginID
	Vehicles int
	Links    []network.LinkID // beside which its homes stand
	Point    orb.Point        // the most central of its homes
	Streets  []string
	Routes   []Route // the busiest first
	Orders   []Order
	Astray   int // origins from which no road leads onto a route of theirs
	// ChargesDiffer is true if its orders give the highest of the charges that their origins need.
	ChargesDiffer bool
	// Told is when its first and its last origin are told to leave. Either may be engine.Never.
	Told Span
}

// Span is a stretch of time.
type Span struct{ From, To engine.Time }

// NoSpan has no time in it until it is widened.
var NoSpan = Span{engine.Never, -1}

// With widens a span to hold a time.
func (s Span) With(t engine.Time) Span { return Span{min(s.From, t), max(s.To, t)} }

// IsEmpty is true of NoSpan.
func (s Span) IsEmpty() bool { return s.To < s.From }

// New takes a plan that can be driven, and a setup in whose network its reversals are declared. Its cost does not grow
// with the number of vehicles, but for counting them once if a group has several origins.
func New(plan plans.Plan, setup *sim.Setup) *Briefing {
	return Dealt(plan, setup, func(group int) int { return plan.Groups[group].Vehicles })
}

// Dealt is New with the flows of one run, which may have dealt its groups other numbers. The zones are the same.
func Dealt(plan plans.Plan, setup *sim.Setup, members func(group int) int) *Briefing {
	setup = plan.Reversed(setup)
	net := setup.Network
	b := &Briefing{
		Plan: plan, Setup: setup, net: net, ways: plans.NewWayfinder(setup),
		ring: make([]bool, len(net.Links)), contraflow: make([]bool, len(net.Links)),
	}
	for _, ring := range net.Roundabouts {
		for _, id := range ring.Tracks {
			if track := &net.Tracks[id]; track.IsLane() {
				b.ring[track.Link] = true
			}
		}
	}
	b.findZones()
	b.findFlows(members)
	b.findStretches()
	for i := range b.Zones {
		z := &b.Zones[i]
		b.findRoutes(z)
		b.findOrders(z)
	}
	b.nameZones()
	b.findPosts()
	return b
}

// Shelters lists those of a zone's routes, the busiest route's first.
func (z *Zone) Shelters() (ids []sim.ShelterID) {
	for _, route := range z.Routes {
		ids = appendNew(ids, route.Shelter)
	}
	return ids
}

// Title is a zone's name, made fit to stand alone if it is only a number.
func (z *Zone) Title() string {
	if isNumber(z.Name) {
		return "Zone " + z.Name
	}
	return z.Name
}

// Label is its Title, with its Tag if that does not have it.
func (z *Zone) Label() string {
	if z.Gathered || tagIn(z.Name) == z.Tag {
		return z.Title()
	}
	return z.Tag + ": " + z.Title()
}
