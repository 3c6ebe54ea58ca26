package sumo

import (
	"bytes"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
)

// edgeRef is an index into demandReader.edgeNames.
type edgeRef int32

// route is either complete, or a list of places to find a way between.
type route struct {
	edges       []edgeRef
	waypoints   []waypoint
	origins     int // 1 if the first waypoint is a from, and otherwise 0
	hasVia      bool
	stops       []stop
	probability float64
	source
	resolved *Route
}

type waypoint struct {
	kind waypointKind
	name string
}

type waypointKind uint8

const (
	atEdge waypointKind = iota
	inDistrict
	atJunction
)

type district struct{ sources, sinks []string }

// readRoutes reads a route or a distribution of routes, and remembers it if it has a name.
func (r *demandReader) readRoutes(d *document) choice[*route] {
	id := d.text("id")
	var options choice[*route]
	switch {
	case d.is("routeDistribution"):
		options = r.readRouteDistribution(d)
	case d.has("refId"):
		return r.routesNamed(d, d.text("refId"))
	default:
		options = options.with(r.readRoute(d), 1)
	}
	if id != "" {
		r.routeChoices[id] = options
	}
	return options
}

func (r *demandReader) readRouteDistribution(d *document) (options choice[*route]) {
	for i, name := range bytes.Fields(d.Attr("routes")) {
		for _, option := range r.routesNamed(d, string(name)) {
			options = options.with(option.value, weightAt(d, i, option.value.probability))
		}
	}
	for depth := d.Depth(); d.child(depth); {
		if d.is("route") {
			weight := d.number("probability", 1, 0)
			for _, option := range r.readRoutes(d) {
				options = options.with(option.value, weight)
			}
		}
	}
	if len(options) == 0 {
		d.fail("the distribution has no route with a probability above zero; add one")
	}
	return options
}

func (r *demandReader) routesNamed(d *document, id string) choice[*route] {
	if r.routeChoices[id] == nil {
		d.fail("the route %q is not known; define it before it is used", id)
	}
	return r.routeChoices[id]
}

func (r *demandReader) readRoute(d *document) *route {
	rt := &route{edges: r.readEdges(d.required("edges")), probability: d.number("probability", 1, 0), source: d.here()}
	laps, cycle := int(d.number("repeat", 0, 0))+1, d.time("cycleTime", 0)
	if len(rt.edges) == 0 {
		d.fail("the route has no edges; list them")
	}
	for depth := d.Depth(); d.child(depth); {
		if d.is("stop") {
			rt.stops = append(rt.stops, r.readStop(d))
		}
	}
	if laps > 1 {
		r.repeated += laps * (len(rt.edges) + len(rt.stops))
	}
	if r.repeated > limits.RepeatedEdges {
		d.refuse("edges in routes that repeat", limits.RepeatedEdges, "repeat them less often")
	} else if laps > 1 {
		perLap := len(rt.stops)
		rt.edges, rt.stops = slices.Repeat(rt.edges, laps), slices.Repeat(rt.stops, laps)
		for i := range rt.stops {
			if rt.stops[i].until >= 0 {
				rt.stops[i].until += cycle * engine.Time(i/perLap)
			}
		}
	}
	return rt
}

func (r *demandReader) readEdges(list []byte) []edgeRef {
	const smallBlock, largeBlock = 1 << 14, 1 << 19
	if need := len(list)/2 + 1; cap(r.edgeBlock)-len(r.edgeBlock) < need {
		r.edgeBlock = network.MakeLarge[edgeRef](0, max(min(4*cap(r.edgeBlock), largeBlock), smallBlock, need))
	}
	start := len(r.edgeBlock)
	for name := range bytes.FieldsSeq(list) {
		number, known := r.edgeNames.find(name)
		if !known {
			number = r.edgeNames.add(string(name))
		}
		r.edgeBlock = append(r.edgeBlock, edgeRef(number))
	}
	r.edgesRead += len(r.edgeBlock) - start
	return slices.Clip(r.edgeBlock[start:])
}

func (r *demandReader) readDistrict(d *document) {
	id := string(d.required("id"))
	var area district
	for name := range bytes.FieldsSeq(d.Attr("edges")) {
		area.sources, area.sinks = append(area.sources, string(name)), append(area.sinks, string(name))
	}
	for depth := d.Depth(); d.child(depth); {
		if d.is("tazSource") {
			area.sources = append(area.sources, d.text("id"))
		} else if d.is("tazSink") {
			area.sinks = append(area.sinks, d.text("id"))
		}
	}
	r.districts[id] = area
}
