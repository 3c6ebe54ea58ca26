package scenarios

import (
	"sort"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// Evacuees counts the trips that are not background traffic. They are the first in the list.
func Evacuees(setup *sim.Setup) int {
	return sort.Search(len(setup.Trips), func(i int) bool { return setup.Trips[i].Background })
}

// Refuges returns the shelters that are not merely the ends of background trips.
func Refuges(setup *sim.Setup) []sim.Shelter {
	return setup.Shelters[:sort.Search(len(setup.Shelters), func(i int) bool { return setup.Shelters[i].Background })]
}

// readBackground returns the entries that have no problem.
func (r *reader) readBackground() (groups []*group) {
	total := 0
	for i := range r.file.Background {
		entry := &r.file.Background[i]
		g := &group{demandEntry: &demandEntry{Section: entry.Section, OD: entry.OD, Scale: entry.Scale, Vehicles: entry.Vehicles}}
		r.readFlows(g, nil)
		g.order, _ = r.moment(g.Section, "time", entry.Time)
		g.kind = int32(indexOf(g.Section, "type", entry.Type, "vehicle type", r.typeNames()))
		if entry.Departure.Given() {
			g.curve = r.readCurve(&entry.Departure)
		}
		if g.Sound() {
			groups, total = append(groups, g), total+g.vehicles
		}
	}
	if total > limits.Vehicles {
		r.file.Fail("background", "has %s, and the limit is %s; check the numbers", units.Count(total, "vehicle"), units.FormatCount(limits.Vehicles))
		return nil
	}
	return groups
}
