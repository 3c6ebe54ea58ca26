package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/scenarios/shelterfile"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// usualPeoplePerVehicle is about one household of the United States, as the demand's default is one vehicle for each.
const usualPeoplePerVehicle = 2.5

// shelterList is an entry's file, and what became of its rows.
type shelterList struct {
	*shelterfile.File
	rowFaults
	entry      *shelterEntry
	perVehicle float64
	leftOut    counts
	moved      []string
	defaulted  int // rows that took the entry's capacity
}

// readShelterFile lists the shelters of a file that are on the map. Taken has the names in use.
func (r *reader) readShelterFile(e *shelterEntry, taken map[string]bool) {
	named := namedColumns(e.Name, e.placeKeys)
	if _, err := units.Number(string(e.Capacity)); err != nil && e.Capacity != "" {
		named["capacity"] = string(e.Capacity)
	}
	rows, ok := r.openSheet(e.Section, e.File, e.CRS, named, shelterfile.Headings())
	if !ok {
		return
	}
	if checkNamedColumns(e.Section, rows, named); named["capacity"] != "" && !rows.Has(named["capacity"]) {
		e.Fail("capacity", "is no number, and %s has no column %q; %s", rows.Path, e.Capacity, suggest.Remedy(named["capacity"], rows.Header))
	}
	usual := sim.Unlimited
	if named["capacity"] == "" {
		usual = e.capacity()
	}
	if !e.Sound() {
		return
	}
	l := &shelterList{File: shelterfile.Read(rows, named), entry: e, rowFaults: rowFaults{section: e.Section, path: rows.Path}}
	defer l.reportTheRest()
	for _, fault := range l.Faults {
		l.reject(fault)
	}
	if l.settleUnit(); e.Sound() && r.net != nil && r.net.Projection == nil && !l.Found("node") {
		e.Check("file", locate.ErrNoCoordinates)
	}
	if e.Sound() && r.net != nil {
		e.list = l
		r.listRows(l, usual, taken)
	}
}

func (l *shelterList) settleUnit() {
	e := l.entry
	switch l.perVehicle = 1; {
	case e.Has("people_per_vehicle") && (!l.Found("capacity") || l.Counts == shelterfile.Vehicles) && e.Sound():
		e.Fail("people_per_vehicle", "%s has no column of people; name one with capacity, or remove this key", l.Path)
	case e.Has("people_per_vehicle"):
		l.perVehicle = e.PeoplePerVehicle
	case l.Counts == shelterfile.People:
		l.perVehicle = usualPeoplePerVehicle
		e.Assume("people_per_vehicle", "%v", l.perVehicle)
	}
}

func (r *reader) listRows(l *shelterList, usual int, taken map[string]bool) {
	type identity struct {
		name string
		sheet.Place
	}
	seen := map[identity]bool{}
	for i, row := range l.Shelters {
		at, onMap := r.locateListed(row.Place, !l.IsFEMA, &l.leftOut, func(cause string) { l.reject(l.RowFault(row.Row, "%s", cause)) })
		if !onMap {
			continue
		}
		if row.LeftOut != "" {
			l.leftOut.add(row.LeftOut)
			continue
		}
		capacity, usable := l.capacityOf(row, usual)
		if !usable {
			continue
		}
		name := strings.Join(strings.Fields(row.Name), " ")
		id := identity{strings.ToLower(name), row.Place}
		if name != "" && seen[id] {
			l.leftOut.add("with the name and place of an earlier row")
			continue
		}
		seen[id] = true
		name = unusedName(taken, cmp.Or(name, row.Node, fmt.Sprintf("%s#%d", tableStem(l.Path), i+1)))
		l.entry.sites = append(l.entry.sites, shelterSite{name, at, capacity, cmp.Or(row.Admit, l.entry.Admit)})
	}
}

// capacityOf never takes a gap for no limit, which would let one church hall hold the town.
func (l *shelterList) capacityOf(row shelterfile.Shelter, usual int) (vehicles int, usable bool) {
	switch {
	case row.Unlimited:
		return sim.Unlimited, true
	case row.Stated:
		vehicles = int(row.Capacity/l.perVehicle + 1e-9)
	case usual != sim.Unlimited || !l.Found("capacity"):
		vehicles, l.defaulted = usual, l.defaulted+1
	case l.IsFEMA:
		l.leftOut.add("with no capacity on record (a number for capacity keeps them)")
		return 0, false
	default:
		l.reject(l.Fault(row.Row, l.Columns["capacity"], "the cell is empty; fill it in, write unlimited, or give the entry a capacity for such rows"))
		return 0, false
	}
	if vehicles == 0 {
		l.leftOut.add("with no room")
	}
	return vehicles, vehicles != 0
}

// reportShelterList comes once the shelters are on their roads.
func (r *reader) reportShelterList(l *shelterList) {
	e := l.entry
	switch {
	case !e.Sound():
		return
	case len(l.Shelters) == 0:
		e.Fail("file", "%s has no shelters; add some, or remove the entry", l.Path)
	case l.leftOut.of[offTheMap] == len(l.Shelters):
		e.Check("file", l.RowFault(l.Shelters[0].Row, "every shelter of the file is off the map; here, %s", locate.Explain(r.net, l.Shelters[0].LonLat)))
	case len(e.sites) == 0:
		e.Fail("file", "none of the shelters of %s can be used: there are %s; correct the file, or remove the entry", l.Path, &l.leftOut)
	case len(e.sites) < len(l.Shelters):
		e.Warn("file", "%s gives %s of its %s; left out are %s", l.Path, units.FormatCount(len(e.sites)), units.Count(len(l.Shelters), "shelter"), &l.leftOut)
	}
	if !e.Sound() {
		return
	}
	headings := l.Headings()
	for _, key := range slices.Sorted(maps.Keys(headings)) {
		if key != "use" && key != "status" && key != "open" {
			e.Assume(key, "the column %q", headings[key])
		}
	}
	l.warnOfCapacities(headings["capacity"])
	if l.IsFEMA {
		e.Warn("file", "%s is FEMA's list of buildings that can serve, so those marked CLOSED are used too, and each counts as safe; "+
			"remove any that will not open, or that lie in the area to be evacuated", l.Path)
	}
	if l.moved != nil {
		e.Warn("file", "shelters over %s from the nearest road that leads to them are placed on that road: %s", units.FormatLength(locate.LongSnap), firstFew(l.moved))
	}
}

func (l *shelterList) warnOfCapacities(heading string) {
	e := l.entry
	_, err := units.Number(string(e.Capacity))
	if err == nil && l.defaulted == 0 {
		e.Warn("capacity", "has no effect: it is only for shelters of which %s does not say, and there are none", l.Path)
	}
	switch isNamed := err != nil && e.Has("capacity"); {
	case heading == "" && !e.Has("capacity"):
		e.Assume("capacity", "no limit")
		e.Warn("file", "%s has no column of capacities, so each shelter takes any number of vehicles; name one with capacity, or give a number for all", l.Path)
	case heading == "" || e.Has("people_per_vehicle"):
	case l.Counts == shelterfile.People:
		e.Warn("file", "the column %q counts people, and a vehicle is taken to bring %v; set people_per_vehicle to confirm or change that", heading, l.perVehicle)
	case l.Counts == shelterfile.Unclear && !isNamed:
		e.Warn("file", "the column %q is read as vehicles; confirm that with capacity: %[1]s, or set people_per_vehicle if it counts people", heading)
	}
}
