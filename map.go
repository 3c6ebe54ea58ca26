package evacsim

import (
	"time"

	"github.com/evacsim/evacsim/internal/control"
)

// None stands for no such thing in place of an id, and for a count that is not known.
const None = -1

// growable keeps users from comparing a struct or listing its fields without names, so that a new field breaks no program.
type growable [0]func()

// Map is what is known before a run. The id of a link, origin, shelter, station or vehicle is its index here.
// Lengths are metres, and speeds are metres a second. Forks share it, so it must not be changed.
type Map struct {
	Links    []Link
	Origins  []Origin
	Shelters []Shelter
	Stations []Station
	Trips    []Trip // by vehicle

	inner *control.Map
}

// Link is one direction of a road between two junctions. Its id is the link of links.geojson.
type Link struct {
	_        growable
	From, To string // the ids of its end nodes in the map's file
	Name     string // of the street
	Length   float64
	Limit    float64
	Lanes    int   // that traffic may enter
	Opposite int   // or None
	Next     []int // the links that a car may turn onto
}

// Spot is a position along a link.
type Spot struct {
	_        growable
	Link     int
	Position float64
}

// Origin is where some trips start: a point, a household or a street.
type Origin struct {
	_        growable
	Name     string
	Zone     string // or else the name of its demand entry; empty for a spread that has no name
	Vehicles int
	Access   []Spot // where a typical home joins the road
}

// Shelter is a destination.
type Shelter struct {
	_        growable
	Name     string
	Capacity int    // in vehicles; None for no limit
	Access   []Spot // where vehicles leave the road for it
}

// Station is a set of like ports or pumps.
type Station struct {
	_          growable
	Name, Fuel string
	Ports      int
	Access     []Spot // where vehicles leave the road for it
}

// Trip is what is known of a vehicle before it sets off, which is not when its driver will be ready.
type Trip struct {
	_       growable
	Origin  int
	Shelter int    // that the scenario sends it to, or None
	Type    string // its name in the fleet
	// Fuel is empty, and Range 0, for one that never runs out. Range is nominal, and on a full tank or battery.
	Fuel  string
	Range float64
}

// Map describes the scenario with no lane reversed.
func (s *Scenario) Map() *Map { return newMap(control.NewMap(s.loaded.Setup(s.loaded.Seed))) }

func newMap(m *control.Map) *Map {
	spot := func(s control.Spot) Spot { return Spot{Link: s.Link, Position: float64(s.Position)} }
	return &Map{
		inner: m,
		Links: convert(m.Links, func(l control.Link) Link {
			return Link{
				From: l.From, To: l.To, Name: l.Name, Length: float64(l.Length), Limit: float64(l.Speed),
				Lanes: l.Lanes, Opposite: int(l.Opposite), Next: l.Next,
			}
		}),
		Origins: convert(m.Origins, func(o control.Origin) Origin {
			return Origin{Name: o.Name, Zone: o.Zone, Vehicles: o.Vehicles, Access: convert(o.Access, spot)}
		}),
		Shelters: convert(m.Shelters, func(s control.Shelter) Shelter {
			return Shelter{Name: s.Name, Capacity: int(s.Capacity), Access: convert(s.Access, spot)}
		}),
		Stations: convert(m.Stations, func(s control.Station) Station {
			return Station{Name: s.Name, Fuel: s.Fuel, Ports: s.Ports, Access: convert(s.Access, spot)}
		}),
		Trips: convert(m.Trips, func(t control.Trip) Trip {
			kind := &m.Types[t.Type]
			return Trip{Origin: int(t.Origin), Shelter: int(t.Shelter), Type: kind.Name, Fuel: kind.Fuel, Range: float64(kind.Range)}
		}),
	}
}

func convert[From, To any](all []From, each func(From) To) []To {
	converted := make([]To, len(all))
	for i := range all {
		converted[i] = each(all[i])
	}
	return converted
}

// Routes holds the quickest route from everywhere to the nearest of some shelters. Goroutines may share it.
type Routes struct{ inner *control.Routes }

// Route is a way to a shelter.
type Route struct {
	_       growable
	Links   []int // starting with the link that it was asked from
	Shelter int
	Time    time.Duration
}

// Quickest finds cars' routes to some shelters, or with none given to any, in one search that serves every vehicle.
// It takes the seconds to drive each link, or nil for those at the limit, and adds the time to cross each junction.
// No route enters a link whose time is infinite; it knows of closures and fire only in that way.
// Routes obey turn bans, and use a private road only where no public one leads.
func (m *Map) Quickest(seconds []float64, shelters ...int) (*Routes, error) {
	routes, err := m.inner.Quickest(seconds, shelters)
	if err != nil {
		return nil, err
	}
	return &Routes{routes}, nil
}

// From returns the route on from a position along a link, without turning round, and whether there is one.
func (r *Routes) From(link int, position float64) (Route, bool) {
	links, shelter, seconds := r.inner.From(link, position)
	return Route{Links: links, Shelter: shelter, Time: durationOf(seconds)}, links != nil
}
