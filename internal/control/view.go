package control

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// View is what a controller knows at one time. The tags are the protocol's keys.
type View struct {
	Now      engine.Time    `json:"-"`
	Map      *Map           `json:"-"`
	Blocked  []int          `json:"blocked"`
	Shelters []ShelterState `json:"shelters"`
	Stations []StationState `json:"stations"`
	Refusals []Refusal      `json:"refusals"`

	of sim.View
}

// ShelterState is a shelter's load.
type ShelterState struct {
	Taken   ID   `json:"taken"`
	Refuses bool `json:"refuses"`
}

// StationState is a station's load.
type StationState struct {
	Working ID `json:"working"`
	Busy    ID `json:"busy"`
	Queued  ID `json:"queued"`
}

// Refusal says why one of the controller's last orders was impossible.
type Refusal struct {
	Order  int    `json:"order"`
	Reason string `json:"reason"`
}

func newView(of sim.View, m *Map) *View {
	v := &View{
		Now: of.Now(), Map: m, Blocked: []int{}, Refusals: []Refusal{}, of: of,
		Shelters: make([]ShelterState, len(m.Shelters)), Stations: make([]StationState, len(m.Stations)),
	}
	for _, link := range of.Blocked() {
		v.Blocked = append(v.Blocked, int(link))
	}
	for id := range v.Shelters {
		taken, refuses := of.ShelterState(sim.ShelterID(id))
		v.Shelters[id] = ShelterState{ID(taken), refuses}
	}
	for id := range v.Stations {
		v.Stations[id] = StationState{None, None, None}
		if load, ports, known := of.StationState(int32(id)); known {
			v.Stations[id] = StationState{ID(ports), ID(load.Charging), ID(load.Queued)}
		}
	}
	return v
}

// Vehicles lists those that are known, and the store of their routes. It costs time, so it is made only on demand.
// It must be called while the controller is being asked; what it returns stays valid.
func (v *View) Vehicles() ([]sim.Report, Hops) { return v.of.AppendReports(nil), v.of.Hops() }

// Hops holds routes.
type Hops []vehicles.Hop

// AppendLinks appends the links of a route, which may be None.
func (h Hops) AppendLinks(links []int, route vehicles.HopID) []int {
	for ; route != None; route = h[route].Next {
		links = append(links, int(h[route].Link))
	}
	return links
}
