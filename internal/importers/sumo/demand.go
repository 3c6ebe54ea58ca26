package sumo

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
)

// demandReader reads route and additional files. It needs no network, so it can run while that is read.
type demandReader struct {
	config *Config
	random engine.Stream
	left   Tally

	types        []Type
	typeChoices  map[string]choice[int32]
	routeChoices map[string]choice[*route]
	platforms    map[platform]stop
	districts    map[string]district
	programs     []program
	vehicles     []pendingVehicle
	room         int     // for vehicles
	unkept       float64 // those that were only counted, for lack of it

	edgeNames nameList
	edgeBlock []edgeRef
	edgesRead int      // in all routes
	repeated  int      // edges and stops, in the routes that repeat
	including []string // the files that are open
	included  []string
	drawn     uint64 // vehicles and flows so far, which keys their random numbers

	departures  map[string]engine.Time // by id
	scaledSoFar map[float64]int        // vehicles, by their scale
}

func newDemandReader(config *Config, seed uint64) *demandReader {
	return &demandReader{
		config: config, random: engine.NewStream(seed, "SUMO demand"), left: Tally{},
		typeChoices: map[string]choice[int32]{}, routeChoices: map[string]choice[*route]{},
		platforms: map[platform]stop{}, districts: map[string]district{}, edgeNames: newNameList(0),
		scaledSoFar: map[float64]int{},
	}
}

func (r *demandReader) readFile(path string) error {
	r.including = append(r.including, path)
	defer func() { r.including = r.including[:len(r.including)-1] }()
	return readFile(path, func(d *document) {
		if d.is("net") {
			d.fail("this is a network, where routes or additional elements are expected; check the configuration")
		}
		r.readChildren(d, r.config.Begin, engine.Never)
	})
}

// readChildren reads a file's root, or an interval, whose times are the defaults of its flows.
func (r *demandReader) readChildren(d *document, begin, end engine.Time) {
	for depth := d.Depth(); d.child(depth); {
		switch string(d.Name) {
		case "vehicle", "trip":
			r.readVehicle(d)
		case "flow":
			r.readFlow(d, begin, end)
		case "vType":
			r.readType(d)
		case "vTypeDistribution":
			r.readTypeDistribution(d)
		case "route", "routeDistribution":
			d.required("id")
			for _, option := range r.readRoutes(d) {
				for i := range option.value.stops {
					option.value.stops[i].fromDeparture = true
				}
			}
		case "interval":
			if depth > 0 {
				d.fail("an <interval> cannot be inside another; close the first")
			}
			r.readChildren(d, d.time("begin", begin), d.time("end", end))
		case "busStop", "trainStop", "containerStop", "parkingArea", "chargingStation":
			r.platforms[platformOf(string(d.Name), string(d.required("id")))] = r.readStop(d)
		case "tlLogic":
			r.programs = append(r.programs, readProgram(d, r.left))
		case "taz":
			r.readDistrict(d)
		case "include":
			r.include(d)
		case "poly", "poi", "location", "param": // they only decorate a map
		default:
			r.left.element(d)
		}
	}
}

func (r *demandReader) include(d *document) {
	path := resolve(d.path, string(d.required("href")))
	if slices.Contains(r.including, path) {
		d.fail("%s includes itself; remove this <include>", path)
	} else if len(r.including) == limits.IncludeDepth {
		d.refuse("files within each other", limits.IncludeDepth, "name some of them in the configuration")
	} else if len(r.included) == limits.Includes {
		d.refuse("included files", limits.Includes, "join some of them")
	} else if d.fault == nil {
		r.included = append(r.included, path)
		d.fault = r.readFile(path)
	}
}
