package evacsim

import (
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
)

// Orders are a controller's answer to one View. The zero value has none, and each method adds one.
// They are carried out in turn. One that is impossible is refused and counted, and the run goes on.
//
// What Route, SendTo and StopAt tell one vehicle is merged into one order, which replaces the route and the stops
// that it was told before. Only that goes by radio, if the scenario has one.
type Orders struct{ list []control.Order }

func (o *Orders) add(order control.Order) { o.list = append(o.list, order) }

// Route has a vehicle follow some links. If they stop short of a shelter, the quickest way on is added.
// A driver who is on the road drops a route that lacks the link that they are on.
func (o *Orders) Route(vehicle int, links []int) {
	o.add(control.Order{Kind: control.Route, Vehicle: vehicle, Links: slices.Clone(links)})
}

// SendTo has a vehicle make for a shelter.
func (o *Orders) SendTo(vehicle, shelter int) {
	o.add(control.Order{Kind: control.SendTo, Vehicle: vehicle, Shelter: shelter})
}

// StopAt has a vehicle charge or refuel at some stations in turn. A route that it is given with them must pass them.
func (o *Orders) StopAt(vehicle int, stations ...int) {
	o.add(control.Order{Kind: control.Stop, Vehicle: vehicle, Stations: slices.Clone(stations)})
}

// Depart has a vehicle leave home no sooner than a time since the scenario's start. It never leaves before its driver is ready.
func (o *Orders) Depart(vehicle int, notBefore time.Duration) {
	o.add(control.Order{Kind: control.Depart, Vehicle: vehicle, Time: engine.Time(notBefore)})
}

// Hold keeps at home those of an origin who have yet to set off, until it is released. They stay even if the fire comes.
func (o *Orders) Hold(origin int) { o.add(control.Order{Kind: control.Hold, Origin: origin}) }

// Release ends the hold on an origin.
func (o *Orders) Release(origin int) { o.add(control.Order{Kind: control.Release, Origin: origin}) }

// HoldZone holds every origin of a zone, or of a demand entry with a name.
func (o *Orders) HoldZone(zone string) { o.add(control.Order{Kind: control.Hold, Zone: &zone}) }

// ReleaseZone releases every origin of a zone, or of a demand entry with a name.
func (o *Orders) ReleaseZone(zone string) { o.add(control.Order{Kind: control.Release, Zone: &zone}) }

// Close bars some links to entering traffic. Drivers learn of it on reaching one of them.
func (o *Orders) Close(links ...int) { o.addForRoad(control.Close, 0, links) }

// Open ends the whole of each ordered closure that has any of some links.
func (o *Orders) Open(links ...int) { o.addForRoad(control.Open, 0, links) }

// Reverse has each of some links give a number of lanes, or with 0 all, to the opposite direction, once their traffic has cleared.
// The links must have been named to Scenario.WithReversible.
func (o *Orders) Reverse(lanes int, links ...int) { o.addForRoad(control.Reverse, lanes, links) }

// Restore gives some links back the lanes that Reverse took.
func (o *Orders) Restore(links ...int) { o.addForRoad(control.Restore, 0, links) }

func (o *Orders) addForRoad(kind control.Kind, lanes int, links []int) {
	o.add(control.Order{Kind: kind, Lanes: lanes, Links: slices.Clone(links)})
}
