package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/importers/od"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/guess"
	"github.com/evacsim/evacsim/internal/units"
)

// The guesses for a bare map. They are round figures for a low-density town where people drive, and no more than that.
const (
	metresPerHousehold   = 25
	vehiclesPerHousehold = 1.5
	guessedMeanDeparture = "30min"
)

// draft is a scenario that evacsim writes itself. A bare map runs through its text, so that init cannot drift from run.
type draft struct {
	name, mapName        string
	households, vehicles int
	demandBasis          string
	exits                []draftExit
	exitBasis            string
	fleet, fire          string // the text of those sections, if there are any
	// table is the origin-destination table beside the map. With one, vehicles is 0 unless it was given.
	table         string
	tableVehicles int
}

type draftExit struct {
	name     string
	node     string // empty for an exit in the middle of a road
	lat, lon float64
	offEarth bool // the map has no latitudes and longitudes
}

// setDemand derives the vehicles from the households, unless their number is given.
func (d *draft) setDemand(households int, basis string, vehicles int) {
	if vehicles > 0 {
		d.vehicles, d.households = vehicles, int(math.Round(float64(vehicles)/vehiclesPerHousehold))
		d.demandBasis = "the number given"
		return
	}
	d.households, d.vehicles = households, int(math.Round(float64(households)*vehiclesPerHousehold))
	d.demandBasis = fmt.Sprintf("%v for each of %s%s", vehiclesPerHousehold, units.Count(households, "household"), basis)
}

func draftFromMap(path string, vehicles int) (*draft, *network.Network, error) {
	net, err := importers.Load(path, importers.Options{})
	if err != nil {
		return nil, nil, err
	}
	if net.Trips != "" {
		table, err := od.Read(net.Trips)
		if err != nil {
			return nil, nil, err
		}
		total := int(math.Round(min(table.Between(), math.MaxInt32)))
		return &draft{name: stem(path), mapName: path, table: net.Trips, tableVehicles: total, vehicles: vehicles}, net, nil
	}
	town := guess.Survey(net)
	if len(town.Exits) == 0 || len(town.Streets.Stretches) == 0 {
		return nil, nil, problem.In(path, "no way out of town can be guessed from this map; write a scenario that names its shelters")
	}
	d := &draft{name: stem(path), mapName: path, exitBasis: town.ExitBasis}
	metres := town.Streets.Metres()
	d.setDemand(max(1, int(math.Round(metres/metresPerHousehold))),
		fmt.Sprintf(", one to every %d m of the %s of %s", metresPerHousehold, units.FormatLength(metres), town.Streets.Kind), vehicles)
	for _, exit := range town.Exits {
		written := draftExit{name: exit.Name, offEarth: net.Projection == nil}
		if exit.Place.Junction != network.None {
			written.node = net.Junctions[exit.Place.Junction].Name
		} else if written.offEarth { // only a node can be named, so the exit moves to the end of its road
			written.node = net.Junctions[net.Links[exit.Place.Link].To].Name
		}
		if net.Projection != nil {
			at := net.Projection.ToLonLat(net.PlacePoint(exit.Place))
			written.lat, written.lon = at.Lat(), at.Lon()
		}
		d.exits = append(d.exits, written)
	}
	return d, net, nil
}

func (d *draft) guesses() []string {
	if d.table != "" {
		demand := fmt.Sprintf("%s: the trips between zones in %s", units.Count(cmp.Or(d.vehicles, d.tableVehicles), "vehicle"), filepath.Base(d.table))
		if d.vehicles > 0 {
			demand += ", scaled to the number given"
		}
		return []string{demand, "departure: evenly over 1h", "exits: each trip's own destination"}
	}
	lines := []string{
		fmt.Sprintf("%s: %s", units.Count(d.vehicles, "vehicle"), d.demandBasis),
		"departure: all are told to leave at once, and take " + guessedMeanDeparture + " on average to get ready (gamma curve, shape 3)",
		fmt.Sprintf("%s, %s:", units.Count(len(d.exits), "exit"), d.exitBasis),
	}
	for _, exit := range d.exits {
		place := fmt.Sprintf("%.5f, %.5f", exit.lat, exit.lon)
		if exit.offEarth {
			place = "node " + exit.node
		}
		lines = append(lines, fmt.Sprintf("  %s (%s)", exit.name, place))
	}
	return lines
}

func (d *draft) load(name string, options Options, readMap func(importers.Options) (*network.Network, error)) (*Scenario, error) {
	return source{name: name, content: d.text(), generated: true, folder: ".", mapName: d.mapName, readMap: readMap}.load(options)
}

func loadBareMap(path string, options Options) (*Scenario, error) {
	d, net, err := options.Maps.draft(path, options.Vehicles)
	if err != nil {
		return nil, err
	}
	s, err := d.load(path, options, func(changed importers.Options) (*network.Network, error) {
		if reflect.ValueOf(changed).IsZero() {
			return net, nil
		}
		return importers.Load(path, changed)
	})
	if err == nil {
		s.Guesses, s.Inputs = d.guesses(), append(s.Inputs, path)
	}
	return s, err
}

// Init returns the text of a scenario, to be saved in a folder, that runs as the bare map does. It also says what it guessed.
func Init(mapPath, folder string, vehicles int) (content string, guesses []string, err error) {
	d, net, err := draftFromMap(mapPath, vehicles)
	if err != nil {
		return "", nil, err
	}
	if d.mapName, err = relativeTo(folder, mapPath); err != nil {
		return "", nil, err
	}
	if d.table != "" {
		if d.table, err = relativeTo(folder, d.table); err != nil {
			return "", nil, err
		}
	}
	return d.text(), append(d.guesses(), net.Warnings...), nil
}

// relativeTo goes by real folders, as reader.path does. Between two drives the path stays absolute.
func relativeTo(folder, path string) (string, error) {
	working, err := os.Getwd()
	if err != nil {
		return "", err
	}
	real := func(folder string) string {
		if !filepath.IsAbs(folder) {
			folder = working + string(filepath.Separator) + folder
		}
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			return resolved
		}
		return filepath.Clean(folder)
	}
	path = filepath.Join(real(filepath.Dir(path)), filepath.Base(path))
	if relative, err := filepath.Rel(real(folder), path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path), nil
}

// quote makes any text a YAML string: Go's escapes are among YAML's.
func quote(s string) string { return strconv.Quote(s) }
