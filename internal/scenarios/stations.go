package scenarios

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
	"golang.org/x/text/unicode/norm"
)

// stationReader puts stations on roads, and gives each a name of its own.
type stationReader struct {
	*reader
	onward   *locate.Ways // nil if the shelters have no roads
	taken    map[string]bool
	coverage locate.Coverage // nil until it is needed
}

func (r *reader) readStations(sheltered bool) {
	s := &stationReader{reader: r, taken: map[string]bool{}}
	r.stationSites = map[string][]int{}
	if sheltered && len(r.file.Stations) > 0 {
		var goals []network.Place
		for _, shelter := range r.base.Shelters {
			if !shelter.Background {
				goals = append(goals, shelter.Place)
			}
		}
		ways := locate.WaysTo(r.net, goals...)
		s.onward = &ways
	}
	// The names that the user chose come first, since events refer to them.
	for i := range r.file.Stations {
		if e := &r.file.Stations[i]; e.Name != "" && !e.isFile() {
			if e.Name = norm.NFC.String(e.Name); s.taken[e.Name] {
				e.Fail("name", "another station is named %q; rename one", e.Name)
			}
			s.taken[e.Name] = true
		}
	}
	for i := range r.file.Stations {
		if e := &r.file.Stations[i]; e.isFile() {
			s.readFile(e)
		} else if e.Given() {
			s.readOne(e, i)
		}
	}
	if !sheltered || slices.ContainsFunc(r.file.Stations, func(e stationEntry) bool { return !e.Sound() }) ||
		slices.ContainsFunc(r.file.Fleet, func(e fleetEntry) bool { return !e.Sound() }) {
		r.stationSites = nil // so that events are not also said to name no station
	}
}

// unusedName numbers a name that is taken, and takes the result.
func unusedName(taken map[string]bool, wanted string) string {
	wanted = norm.NFC.String(wanted) // an accent has two spellings, which look the same
	name := wanted
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("%s (%d)", wanted, n)
	}
	taken[name] = true
	return name
}

// usualFuel is that of a station that names none.
func (r *reader) usualFuel() string {
	if names := r.fleetFuels(); len(names) == 1 {
		return names[0]
	}
	return fuels.Electric
}

// fuelNames folds the synonyms in a list, and drops what is then repeated.
func fuelNames(words []string) (names []string) {
	for _, word := range words {
		if name := fuels.Named(word).Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (r *stationReader) readOne(e *stationEntry, index int) {
	refuse(e.Section, "a single station", "crs", "access", "fast_power", "level2_power")
	name := e.Name
	if name == "" {
		name = unusedName(r.taken, cmp.Or(e.Node, fmt.Sprintf("station %d", index+1)))
	}
	at, found := r.position(e.Section, e.placeKeys)
	parts := r.readParts(e)
	if !found || r.onward == nil || !e.Sound() {
		return
	}
	place, distance, found := r.catchment.Station(at, *r.onward)
	switch {
	case !found && at.IsPlanningNode(r.net):
		e.Fail("", "no links lead from the homes through node %s to a shelter; choose another", e.Node)
	case !found:
		e.Fail("", "no public road within %s of %q leads from the homes to a shelter; move it onto one that does", units.FormatLength(locate.LongestSnap), name)
	case distance > locate.LongSnap:
		e.Warn("", "%q is %s from the nearest public road that leads from the homes to a shelter, and is placed on that road", name, units.FormatLength(distance))
	}
	r.addSite(name, at, place, parts)
}

// readParts returns a station for each of an entry's fuels, named by it.
func (r *stationReader) readParts(e *stationEntry) (parts []stations.Station) {
	names := fuelNames(e.Fuel)
	if e.Assume("fuel", "%s", r.usualFuel()); !e.Has("fuel") {
		names = []string{r.usualFuel()}
	} else if len(names) == 0 && e.Sound() {
		e.Fail("fuel", "is empty; name one, as in fuel: electric")
	}
	t := termsReader{
		terms:  e.terms(),
		fail:   func(key string, err error) { e.Check(key, err) },
		moment: func(key, written string) (engine.Time, bool) { return r.moment(e.Section, key, moment(written)) },
	}
	if len(names) > 1 && slices.Contains(names, fuels.Electric) && t.has("power") {
		e.Fail("power", "cannot be that of both a charger and a pump; make an entry for each")
	}
	outages := r.readOutages(e)
	for i, name := range names {
		if i > 0 && !e.Sound() { // the same mistakes would be found again
			break
		}
		part := t.station(fuels.Named(name))
		part.Name, part.Outages = name, append(part.Outages, outages...)
		parts = append(parts, part)
		e.recordDefaults(t.terms, &part, len(names) > 1)
		for _, o := range e.Outages {
			refuseTooManyPorts(o.Section, o.Ports, &part)
		}
		if used := r.fleetFuels(); !slices.Contains(used, name) {
			e.Warn("fuel", "no vehicle type uses %s, so nobody stops here for it; the fleet has %s", name, cmp.Or(suggest.List(used, "and"), "no fuel"))
		}
	}
	return parts
}

func (e *stationEntry) recordDefaults(t terms, s *stations.Station, oneOfSeveral bool) {
	of := ""
	if oneOfSeveral {
		of = " for " + s.Fuel
	}
	e.Assume("ports", "%d%s", s.Ports, of)
	e.Assume("forecourt", "%d%s", s.Forecourt, of)
	if !t.has("session") {
		e.Assume("handling", "%vmin%s", s.Handling.Seconds()/60, of)
	}
	if power := fuels.Named(s.Fuel).Power; !t.statesSpeed() {
		if e.Assume("power", "%s%s", power, of); s.Fuel == fuels.Electric {
			e.Warn("", "each port is taken to give %s; set power to confirm or change that", power)
		}
	}
}

// addSite adds the stations of one place. Where there are several, each one's own name says what it is.
func (r *stationReader) addSite(name string, at locate.Position, place network.Place, parts []stations.Station) {
	all := &r.base.Energy.Stations
	for _, part := range parts {
		if len(parts) == 1 {
			part.Name = name
		} else {
			part.Name = unusedName(r.taken, fmt.Sprintf("%s (%s)", name, part.Name))
			r.stationSites[part.Name] = []int{len(*all)}
		}
		part.Place, part.Point = place, at.Point
		r.stationSites[name], *all = append(r.stationSites[name], len(*all)), append(*all, part)
	}
}
