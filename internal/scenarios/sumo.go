package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/sumo"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// sumoSettings are what the command line can change in a SUMO configuration.
type sumoSettings struct {
	name                      string
	seed                      uint64
	until                     engine.Time
	mode                      sim.Mode
	seedSet, timeSet, modeSet bool
}

func loadSUMO(path string, options Options) (*Scenario, error) {
	config, err := sumo.ReadConfig(path)
	if err != nil {
		return nil, err
	}
	settings, err := readSUMOSettings(path, config, options)
	if err != nil {
		return nil, err
	}
	loaded, err := config.Load(settings.seed)
	if err != nil {
		return nil, err
	}
	if len(loaded.Vehicles) == 0 {
		return nil, problem.In(path, "the configuration has no road vehicles to simulate; name a route file that has some")
	}
	setup := sumoSetup(loaded, config)
	setup.Until, setup.Mode = settings.until, settings.mode
	lastDeparture := loaded.Vehicles[len(loaded.Vehicles)-1].Depart
	if !settings.timeSet && config.End == engine.Never {
		setup.Until += lastDeparture
	}
	// A huge end is a common way to say that there is none, so it is cut short unless that leaves vehicles out.
	const latest = limits.SimulatedSeconds * engine.Second
	if min(setup.Until, lastDeparture) > latest {
		return nil, limits.Refuse(path, 0, "a vehicle departs later", limits.SimulatedTime+" after the begin", "correct its time or the begin, or give --until")
	}
	setup.Until = min(setup.Until, latest)
	s := &Scenario{
		Name: settings.name, Mode: sim.ModeNames[settings.mode], Seed: settings.seed, Network: loaded.Network, Begin: config.Begin, LaneName: loaded.LaneName,
		Inputs: slices.Concat([]string{path, config.Net}, config.Routes, config.Additionals, loaded.Included),
		assemble: func(seed uint64) *sim.Setup {
			seeded := *setup
			seeded.Seed = seed
			return &seeded
		},
	}
	if len(loaded.Left) > 0 {
		var counts []string
		for _, kind := range slices.Sorted(maps.Keys(loaded.Left)) {
			counts = append(counts, fmt.Sprintf("%s: %s", kind, units.FormatCount(loaded.Left[kind])))
		}
		s.Warnings = []string{path + ": not modelled: " + strings.Join(counts, "; ")}
	}
	if late := slices.IndexFunc(loaded.Vehicles, func(v sumo.Vehicle) bool { return v.Depart > setup.Until }); late >= 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s: the run ends before the departure of %s, which will count as unfinished; --until sets its length",
			path, units.Count(len(loaded.Vehicles)-late, "vehicle")))
	}
	s.Assumptions = sumoAssumptions(config, settings, setup)
	return s, nil
}

func readSUMOSettings(path string, config *sumo.Config, options Options) (sumoSettings, error) {
	s := sumoSettings{name: strings.TrimSuffix(stem(path), ".sumocfg"), seed: 1, until: 48 * engine.Hour, seedSet: config.HasSeed}
	if config.HasSeed {
		s.seed = config.Seed
	}
	if config.End != engine.Never {
		s.until = config.End - config.Begin
	}
	if options.Vehicles > 0 || options.Planner != "" {
		return s, problem.In(path, "a SUMO configuration brings its own vehicles and routes, so --vehicles and --planner do not apply; "+
			"to plan on its roads, name its .net.xml as a scenario's network")
	}
	for _, override := range options.Overrides {
		var err error
		switch value := strings.Trim(override.Value, `"'`); override.Key {
		case "name":
			s.name = value
		case "seed":
			if s.seed, err = strconv.ParseUint(value, 10, 64); err != nil {
				err = fmt.Errorf("%q is not a seed; give a whole number of zero or more", value)
			}
			s.seedSet = true
		case "until":
			s.until, err = parseUntil(value)
			s.timeSet = true
		case "mode":
			s.mode, err = parseMode(value)
			s.modeSet = true
		default:
			err = fmt.Errorf("only name, mode, seed and until can be set for a SUMO configuration; edit %s for the rest", path)
		}
		if err != nil {
			return s, problem.In("", "%s: %v", override.Flag, err)
		}
	}
	return s, nil
}

func sumoAssumptions(config *sumo.Config, settings sumoSettings, setup *sim.Setup) []Assumption {
	basis := map[bool]Basis{true: Given, false: Default}
	return []Assumption{
		{"net-file", config.Net, Given},
		{"route-files", strings.Join(config.Routes, ", "), Given},
		{"additional-files", cmp.Or(strings.Join(config.Additionals, ", "), "none"), basis[config.Additionals != nil]},
		{"begin", fmt.Sprint(config.Begin.Seconds(), "s"), basis[config.Begin != 0]},
		{"until", fmt.Sprint(setup.Until.Seconds(), "s"), basis[settings.timeSet || config.End != engine.Never]},
		{"step-length", fmt.Sprint(config.Step.Seconds(), "s"), basis[config.Step != engine.Second]},
		{"scale", fmt.Sprint(config.Scale), basis[config.Scale != 1]},
		{"mode", sim.ModeNames[settings.mode], basis[settings.modeSet]},
		{"seed", fmt.Sprint(settings.seed), basis[settings.seedSet]},
	}
}

// sumoSetup makes an origin of each first edge, and an exit of each last one.
func sumoSetup(loaded *sumo.Scenario, config *sumo.Config) *sim.Setup {
	setup := &sim.Setup{
		Network: loaded.Network, Habits: vehicles.DefaultHabits(),
		Trips: make([]sim.Trip, len(loaded.Vehicles)), Itineraries: make([]sim.Itinerary, len(loaded.Vehicles)),
	}
	// SUMO's drivers let a side road in only once it has run out of patience.
	setup.Habits.Step, setup.Habits.Assertion, setup.Habits.Courtesy = config.Step, config.Impatience, config.Impatience
	for _, t := range loaded.Types {
		setup.Types = append(setup.Types, vehicles.Type{
			Name: t.ID, Class: t.Class, Following: map[bool]string{false: "krauss", true: "idm"}[t.IDM],
			Length: float32(t.Length), MinGap: float32(t.MinGap), MaxSpeed: float32(t.MaxSpeed), Accel: float32(t.Accel), Decel: float32(t.Decel),
			Headway: float32(t.Tau), Dawdle: float32(t.Sigma), SpeedFactor: vehicles.Spread(t.SpeedFactor),
		})
	}
	origins, exits := map[string]sim.OriginID{}, map[string]sim.ShelterID{}
	for i, v := range loaded.Vehicles {
		home, goal := placesOf(loaded.Network, &v)
		origin, known := origins[v.Route.From]
		if !known {
			origin, origins[v.Route.From] = sim.OriginID(len(origins)), sim.OriginID(len(origins))
			setup.Origins = append(setup.Origins, sim.Origin{Name: v.Route.From, Place: home})
		}
		exit, known := exits[v.Route.To]
		if goal.Link == network.None {
			exit = network.None
		} else if !known {
			exit, exits[v.Route.To] = sim.ShelterID(len(exits)), sim.ShelterID(len(exits))
			setup.Shelters = append(setup.Shelters, sim.Shelter{Name: v.Route.To, Place: goal, Capacity: sim.Unlimited})
		}
		setup.Trips[i] = sim.Trip{Ready: v.Depart, Home: home, Origin: origin, Shelter: exit, Type: v.Type}
		setup.Itineraries[i] = itineraryOf(&v)
	}
	return setup
}

func placesOf(net *network.Network, v *sumo.Vehicle) (home, goal network.Place) {
	var first, last network.LinkID
	switch route := v.Route; {
	case route.Links != nil:
		first, last = route.Links[0], route.Links[len(route.Links)-1]
	case route.Waypoints != nil:
		first, last = route.Waypoints[0][0], route.Waypoints[len(route.Waypoints)-1][0]
	default:
		nowhere := network.Beside(network.Spot{Link: network.None})
		return nowhere, nowhere
	}
	return network.Beside(network.Spot{Link: first, Pos: min(v.DepartPos, net.Links[first].Length)}),
		network.Beside(network.Spot{Link: last, Pos: min(v.ArrivePos, net.Links[last].Length)})
}

var laneChoices = map[sumo.LaneRule]vehicles.LaneChoice{
	sumo.FirstLane: vehicles.KerbLane, sumo.FreeLane: vehicles.EmptiestLane, sumo.BestLane: vehicles.BestLane, sumo.RandomLane: vehicles.AnyLane,
}

func itineraryOf(v *sumo.Vehicle) sim.Itinerary {
	it := sim.Itinerary{
		Name: v.ID, Links: v.Route.Links, Waypoints: v.Route.Waypoints, From: v.DepartPos, To: v.ArrivePos,
		Start: vehicles.Start{Speed: v.Speed, SpeedFactor: v.SpeedFactor, Lane: laneChoices[v.Lane], OrSlower: v.Speed == sumo.HighestSafeSpeed},
	}
	if v.Lane >= 0 {
		it.Start.Lane, it.Start.Index = vehicles.GivenLane, int8(v.Lane)
	}
	if v.Speed < 0 {
		it.Start.Speed = math.MaxFloat32
	}
	for _, stop := range v.Stops {
		it.Stops = append(it.Stops, sim.Stop{Spot: stop.Spot, Lane: int8(stop.Lane), Duration: stop.Duration, Until: stop.Until, OffRoad: stop.Parking})
	}
	return it
}

func parseUntil(text string) (engine.Time, error) {
	seconds, err := units.Duration.Parse(text)
	if err == nil && seconds <= 0 {
		err = fmt.Errorf("at %s the run would end as it starts; give a later time, such as 48h", text)
	} else if seconds > limits.SimulatedSeconds {
		err = fmt.Errorf("%s is later than the limit of %s after the start; give an earlier time", text, limits.SimulatedTime)
	}
	return engine.Seconds(seconds), err
}
