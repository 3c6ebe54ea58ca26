package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/paulmach/orb"
)

// reader turns a decoded file into a blueprint. It goes on past each problem, so that the user learns of all at once.
type reader struct {
	source
	file file
	blueprint
	maps         *Maps
	net          *network.Network // nil if the map could not be read
	start        time.Time
	inputs       []string
	originNamed  map[string]int
	exitNamed    map[exitKey]sim.ShelterID
	catchment    *locate.Catchment
	powertrains  []energy.Powertrain // by type, even if none runs out
	stationSites map[string][]int    // the stations at each named place: one for each fuel or kind of port
}

func (r *reader) read() *Scenario {
	f := &r.file
	name := cmp.Or(f.Name, stem(r.name))
	f.Assume("name", "%s", name)
	r.readClock()
	r.readNetwork()
	r.readElevation()
	r.readMode()
	r.readTraffic()
	r.readFleet()
	r.readWeather()
	groups, background := r.readDemand(), r.readBackground()
	sheltered := r.readShelters(groups)
	if sheltered {
		r.houseDemand(groups)
		for _, g := range background {
			r.houseFlows(g, true)
		}
	}
	r.readEnergy(sheltered)
	r.readComms()
	r.readControl()
	r.readEvents()
	unordered := r.beforeOrders()
	r.readFire()
	r.giveOrders(groups)
	r.declareReversible()
	r.base.Network = r.net
	r.giveWorlds(unordered, groups)
	assembler := r.blueprint // a copy, so that the Scenario does not keep the parsed file alive
	return &Scenario{
		Name: name, Mode: string(f.Mode), Seed: f.Seed, Start: r.start, Network: r.net, Inputs: r.inputs, fire: r.base.Fire, assemble: assembler.assemble,
	}
}

func (r *reader) readClock() {
	f := &r.file
	if f.Start != "" {
		var err error
		if r.start, err = units.Timestamp(f.Start, time.UTC); !f.Check("start", err) {
			r.start = time.Unix(0, 0) // so that clock times are not also said to lack a start
		}
	}
	r.base.Until = engine.Never
	until, ok := r.moment(f.Section, "until", f.Until)
	if ok && until == 0 {
		f.Fail("until", "the run would end as it starts; give a later time, such as 48h")
	} else if ok {
		r.base.Until = until
	}
}

// moment reads a time since the start, or a clock time.
func (r *reader) moment(s document.Section, key string, written moment) (engine.Time, bool) {
	if written == "" {
		return 0, false
	}
	seconds, nextDay, err := units.Moment(string(written), r.start)
	switch {
	case !s.Check(key, err):
		return 0, false
	case seconds < 0:
		s.Fail(key, "%s is before the start; give a later time, or an earlier start", written)
		return 0, false
	case seconds > limits.SimulatedSeconds:
		s.Fail(key, "%s is later than the limit of %s after the start; give an earlier time", written, limits.SimulatedTime)
		return 0, false
	case nextDay && seconds > 12*3600 && key != "until":
		s.Warn(key, "%s is earlier in the day than the start, so it means the next day, %s later", written, units.FormatDuration(seconds))
	}
	at := engine.Seconds(seconds)
	if at >= r.base.Until {
		s.Warn(key, "%s is not before until, when the run ends", written)
	}
	return at, true
}

// path resolves a path of the scenario, and makes sure that there is a file at it.
func (r *reader) path(s document.Section, key, written string) (string, bool) {
	return r.pathWhere(s, key, written, exists)
}

func (r *reader) pathWhere(s document.Section, key, written string, exists func(path string) bool) (string, bool) {
	path, err := document.Locate(r.folder, written)
	if err == nil && !exists(path) {
		err = fmt.Errorf("there is no file %s; paths are relative to the scenario's folder", path)
	}
	if err != nil {
		s.Fail(key, "%v", err)
		return "", false
	}
	r.inputs = append(r.inputs, path)
	return path, true
}

// number reads a key that the decoder left as text.
func number[Text ~string](s document.Section, key string, written Text, least, most string) float64 {
	if written == "" {
		return 0
	}
	value, err := document.Bounded(string(written), units.Number, least, most)
	s.Check(key, err)
	return value
}

// position finds a place on the map. It reports false, too, if there is no map or the section has another problem.
func (r *reader) position(s document.Section, place placeKeys) (locate.Position, bool) {
	lonLat := orb.Point{number(s, "lon", place.Lon, "", ""), number(s, "lat", place.Lat, "", "")}
	switch {
	case !isPlace(s) || r.net == nil:
	case s.Has("node"):
		at, err := locate.Node(r.net, place.Node)
		return at, s.Check("node", err)
	case r.net.Projection == nil:
		s.Check("lat", locate.ErrNoCoordinates)
	default:
		if at, found := locate.At(r.net, lonLat); found {
			return at, true
		}
		s.Fail("", "%s", locate.Explain(r.net, lonLat))
	}
	return locate.Position{}, false
}

// isPlace reports whether a section is sound and has the keys of a place.
func isPlace(s document.Section) bool {
	if given := s.Among("lat", "lon", "node"); s.Sound() && !slices.Equal(given, []string{"lat", "lon"}) && !slices.Equal(given, []string{"node"}) {
		s.Fail("", "a place needs lat and lon, or else node; this has %s", cmp.Or(suggest.List(given, "and"), "none of them"))
	}
	return s.Sound()
}

// refuse reports those of some keys that were given, though they would have no effect.
func refuse(s document.Section, context string, keys ...string) {
	for _, key := range s.Among(keys...) {
		s.Fail(key, "does not apply to %s; remove it", context)
	}
}

// indexOf finds the entry that a key refers to by name.
func indexOf(s document.Section, key, name, noun string, names []string) int {
	index := slices.Index(names, name)
	if name == "" {
		return network.None
	}
	if index < 0 && len(names) > 0 {
		s.Fail(key, "there is no %s named %q; %s", noun, name, suggest.Remedy(name, names))
	}
	return index
}
