// Package sim ties the layers to one clock: demand, shelters, closures, orders and measurements.
package sim

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// Indexes into a Setup's slices. network.None stands for none.
type (
	OriginID  int32
	ShelterID int32
)

// Setup is everything that decides a run. A simulation only reads it, so many can share one.
type Setup struct {
	Network *network.Network
	Mode    Mode
	// MicroAreas are where a hybrid is microscopic. With none, it is so around the bottlenecks of a mesoscopic run.
	MicroAreas orb.MultiPolygon
	Seed       uint64
	Until      engine.Time
	Habits     vehicles.Habits
	Types      []vehicles.Type
	Shares     []float64 // by type, of the trips that are Dealt
	Origins    []Origin
	Shelters   []Shelter
	Trips      []Trip // by vehicles.ID
	// Itineraries is nil, or has one for each trip. They know nothing of closures, full shelters or controllers.
	Itineraries []Itinerary
	Closures    []Closure
	Reversals   []TimedReversal // of links that the Network has as reversible
	Fire        *Fire           // may be nil
	Controller  Controller      // may be nil
	Operators   []Operator
	// Defiance is the share of drivers who ignore orders.
	Defiance float64
	Comms    *Comms // may be nil
	Energy   Energy
}

// Energy is what the fleet runs on. Its zero value is a fleet that never runs out, as background traffic never does.
type Energy struct {
	Powertrains []energy.Powertrain // by type; nil if none runs out
	Stations    []stations.Station
	// Patience is the longest wait that a driver accepts without looking for another station.
	Patience engine.Time
	// PushAside is how long an empty vehicle blocks its lane.
	PushAside engine.Time
}

// The usual values of Energy's times.
const (
	UsualQueuePatience = 30 * engine.Minute
	UsualPushAside     = 10 * engine.Minute
)

// Origin is a group of trips that results and plans treat together: a point, a household or a street.
type Origin struct {
	Name       string
	Place      network.Place // a typical home; Link and Junction are both None for one with no road in reach
	Households float64
	Order      engine.Time // when the first of them are told to leave, or Never
	// Home is where its vehicles stand until they set off. Without HasHome, they stand beside the road.
	Home    orb.Point
	HasHome bool
}

// OriginPoint is where an origin's typical home is, if that is known.
func (s *Setup) OriginPoint(id OriginID) (p orb.Point, known bool) {
	return s.Origins[id].HomePoint(s.Network, s.Origins[id].Place)
}

// HomePoint is where those of its vehicles stand that join the road at a place, if that is known.
func (o *Origin) HomePoint(net *network.Network, place network.Place) (p orb.Point, known bool) {
	if o.HasHome || !place.OnMap() {
		return o.Home, o.HasHome
	}
	return net.PlacePoint(place), true
}

// Trip is one vehicle's evacuation.
type Trip struct {
	Ready   engine.Time   // Never for one who is never told to leave
	Home    network.Place // Link and Junction are both None for one with no road in reach
	Origin  OriginID
	Shelter ShelterID // where the driver wants to go, or None to leave that to the planner
	Type    int32
	Dealt   bool // another seed may give it another type
	// Background marks a trip that loads the roads and is no part of the evacuation. It must name its Shelter.
	// Such trips come after all others, and a Result leaves them out of everything but its Links.
	Background bool
}

// Shelter is a destination. With no capacity and no rate it is an exit from the map.
type Shelter struct {
	Name     string
	Place    network.Place
	Capacity int         // vehicles; Unlimited for no limit
	Interval engine.Time // between two admissions; 0 for no limit
	// Site is where it stands. Without HasSite, it stands at its place.
	Site    orb.Point
	HasSite bool
	// Background marks a destination of background trips alone. These come after all other shelters, and have no ShelterResult.
	Background bool
}

// TargetsOf lists the spots at which vehicles leave the road for one of some shelters or, with None, for any that is for evacuees.
// It leaves out the spot that an exit gains on a reversed carriageway, which only drivers who choose their own way use.
func TargetsOf(net *network.Network, shelters []Shelter, wanted ShelterID) (targets []network.Target) {
	for id := range ShelterID(len(shelters)) {
		if wanted == id || wanted == none && !shelters[id].Background {
			targets = net.AppendTargets(targets, shelters[id].Place, int32(id))
		}
	}
	return targets
}

// IsExit reports whether a shelter is only a way off the map.
func (s *Shelter) IsExit() bool { return s.Capacity == Unlimited && s.Interval == 0 }

// Point is where a shelter stands. An exit is only a place on its road.
func (s *Shelter) Point(net *network.Network) orb.Point {
	if s.HasSite && !s.IsExit() {
		return s.Site
	}
	return net.PlacePoint(s.Place)
}

// Unlimited is the capacity of a shelter that never fills.
const Unlimited = -1

// Closure bars vehicles from entering some links for a time.
type Closure struct {
	Name        string
	Links       []network.LinkID
	From, Until engine.Time // Until is engine.Never for a road that stays closed
}
