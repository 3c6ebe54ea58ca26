package evacsim

import (
	"time"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// View is what a controller knows at one time. It is a copy, which the controller may keep.
// If the scenario has a radio, it holds only what delivered beacons have told.
type View struct {
	_    growable
	Time time.Duration // since the scenario's start
	// Map has the lanes and turns as they are now. It is the last view's, unless a reversal has changed them.
	Map *Map
	// Vehicles are, in order of id, those whose drivers are ready and whose trips have not ended.
	// With a radio they are the last beacon of each that has been heard, however old, and even if its trip has ended since.
	Vehicles []Vehicle
	Blocked  []int          // the links that are closed or on fire, in order
	Shelters []ShelterState // by id
	Stations []StationState // by id
	Refusals []Refusal      // the first 100 of the last orders that were impossible
}

// Vehicle is what a vehicle tells of itself.
type Vehicle struct {
	ID     int
	Status Status
	// Link is the one that it is on, is about to join or stands beside. It is None for one that waits at a junction or has no road.
	Link     int
	Position float64 // metres along the link
	Speed    float64 // metres a second
	Charge   float64 // the share of its tank or battery; None if it never runs out
	Shelter  int     // that it is bound for, or None
	Station  int     // that it is bound for or at, or None
	NearFire bool    // within the scenario's exposure distance of burning ground
	Age      time.Duration

	hops  control.Hops
	route vehicles.HopID
}

// Route lists the links from the vehicle's own to its shelter or next station. It is empty for one that is neither Driving nor Joining.
func (v Vehicle) Route() []int {
	if v.hops == nil {
		return nil
	}
	return v.hops.AppendLinks(nil, v.route)
}

// Status is what a vehicle is doing. Later versions may add others.
type Status string

// The statuses.
const (
	AtHome    Status = "home"     // ready, but kept by an order or with no way out
	Joining   Status = "joining"  // waiting beside the road for a gap
	Driving   Status = "driving"  // or standing in traffic
	AtStation Status = "station"  // off the road
	OffRoad   Status = "off_road" // cut off, turning round, or at a shelter's gate
)

// ShelterState is a shelter's load.
type ShelterState struct {
	_       growable
	Taken   int  // places; None with a radio
	Refuses bool // it turns drivers away
}

// StationState is a station's load. With a radio, each count is None.
type StationState struct {
	_             growable
	Working, Busy int // ports
	Queued        int // vehicles
}

// Refusal says why an order was impossible.
type Refusal struct {
	_      growable
	Order  int    // counts from 0 in the order of the calls that made the Orders
	Reason string // for people; its words may change
}

func newView(v *control.View, known *Map) *View {
	reports, hops := v.Vehicles()
	return &View{
		Time: time.Duration(v.Now), Map: known, Blocked: v.Blocked,
		Vehicles: convert(reports, func(r sim.Report) Vehicle {
			return Vehicle{
				ID: int(r.Vehicle), Status: Status(r.Status.String()), Link: int(r.Link), Position: float64(r.Pos), Speed: float64(r.Speed),
				Charge: float64(r.Charge), Shelter: int(r.Shelter), Station: int(r.Station), NearFire: r.NearFire,
				Age: time.Duration(v.Now - r.At), hops: hops, route: r.Route,
			}
		}),
		Shelters: convert(v.Shelters, func(s control.ShelterState) ShelterState {
			return ShelterState{Taken: int(s.Taken), Refuses: s.Refuses}
		}),
		Stations: convert(v.Stations, func(s control.StationState) StationState {
			return StationState{Working: int(s.Working), Busy: int(s.Busy), Queued: int(s.Queued)}
		}),
		Refusals: convert(v.Refusals, func(r control.Refusal) Refusal { return Refusal{Order: r.Order, Reason: r.Reason} }),
	}
}
