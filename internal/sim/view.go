package sim

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// View is what a controller may know, and is valid during the call that it is given to. The caller must change nothing that it returns.
// The map and the demand are always known. With a radio, all else is only what delivered beacons have told.
type View struct {
	s        *Simulation
	refusals []Refusal
}

// Now is the time.
func (v View) Now() engine.Time { return v.s.queue.Now() }

// Network is the map.
func (v View) Network() *network.Network { return v.s.net }

// Trips lists every evacuee's trip, by vehicles.ID.
func (v View) Trips() []Trip { return v.s.setup.Trips[:v.s.evacuees] }

// StartingCharges is for a plan, whose drivers each choose their group by their own gauge.
func (v View) StartingCharges() []float64 { return v.s.setup.StartingCharges() }

// Origins lists where trips start.
func (v View) Origins() []Origin { return v.s.setup.Origins }

// Types lists the kinds of vehicle.
func (v View) Types() []vehicles.Type { return v.s.setup.Types }

// Shelters lists those that evacuees can be sent to.
func (v View) Shelters() []Shelter {
	all := v.s.setup.Shelters
	if background := slices.IndexFunc(all, func(s Shelter) bool { return s.Background }); background >= 0 {
		return all[:background]
	}
	return all
}

// Stations lists the stations. Their outages lie in the future, and are not for a controller to use.
func (v View) Stations() []stations.Station { return v.s.setup.Energy.Stations }

// Comms describes the radio, or is nil if there is none.
func (v View) Comms() *Comms { return v.s.setup.Comms }

// Hops holds the routes that reports name, as linked lists.
func (v View) Hops() []vehicles.Hop { return v.s.routes.Hops }

// AppendReports appends, for a Poller and in order of vehicle, those that are ready and whose trips have not ended.
// With a radio it appends the latest beacon of each that has been heard, however old.
func (v View) AppendReports(reports []Report) []Report {
	s := v.s
	if s.radio != nil {
		for _, report := range s.comms.heard {
			if report.Status != Unheard {
				reports = append(reports, report)
			}
		}
		return reports
	}
	first, place := len(reports), make([]int32, s.evacuees)
	for i, trip := range v.Trips() {
		if id := vehicles.ID(i); trip.Ready <= v.Now() && !s.isOut(id) {
			place[id], reports = int32(len(reports)-first)+1, append(reports, s.reportOffRoad(id))
		}
	}
	for _, at := range s.traffic.AppendPositions(nil, v.Now()) {
		if s.isEvacuee(at.Vehicle) && place[at.Vehicle] > 0 {
			s.putOnRoad(&reports[first+int(place[at.Vehicle])-1], at)
		}
	}
	for i := first; i < len(reports); i++ {
		reports[i].NearFire = s.isNearFire(reports[i].Spot)
	}
	return reports
}

// AppendBlocked appends the links that a report's driver knows to be closed or on fire, and that have not opened since.
func (v View) AppendBlocked(links []network.LinkID, knows Knowledge) []network.LinkID {
	return v.s.guide.appendBlocked(links, knows, v.Now())
}

// KnowsFull reports whether a report's driver has been turned away from a shelter.
func (v View) KnowsFull(knows Knowledge, shelter ShelterID) bool {
	return slices.Contains(v.s.guide.knowledge[knows], fact(shelter))
}

// Blocked lists in order, for a Poller, the links that are closed or on fire. With a radio, those that it has ordered closed or been told of.
func (v View) Blocked() (links []network.LinkID) {
	s := v.s
	for id, closures := range s.closures {
		if s.radio == nil && (closures > 0 || s.setup.Fire != nil && s.fire.links[id].alight) {
			links = append(links, network.LinkID(id))
		}
	}
	for _, knows := range s.comms.told {
		links = v.AppendBlocked(links, knows)
	}
	for i := len(s.setup.Closures); i < len(s.guide.closures); i++ {
		if !s.guide.lifted[i] {
			links = append(links, s.guide.closures[i].Links...)
		}
	}
	slices.Sort(links)
	return slices.Compact(links)
}

// ShelterState tells a Poller how many a shelter has taken, and whether it turns drivers away.
// With a radio the count is unknown, and is None.
func (v View) ShelterState(id ShelterID) (taken int, refuses bool) {
	if v.s.radio != nil {
		return none, slices.ContainsFunc(v.s.comms.told, func(knows Knowledge) bool { return v.KnowsFull(knows, id) })
	}
	return v.s.shelters[id].taken, v.s.refuses(id)
}

// StationState returns a station's load and its working ports. With a radio they are unknown.
func (v View) StationState(index int32) (load stations.Load, ports int, known bool) {
	if v.s.radio != nil {
		return load, 0, false
	}
	site := v.s.site(index)
	if len(site.History) > 0 {
		load = site.History[len(site.History)-1]
	}
	return load, site.PortsAt(v.Now()), true
}

// Refusals lists the first of the last poll's orders that were refused.
func (v View) Refusals() []Refusal { return v.refusals }
