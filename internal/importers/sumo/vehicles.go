package sumo

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// LaneRule is a departLane: a lane's index, or one of the negative constants.
type LaneRule int8

// The rules for choosing a lane.
const (
	FirstLane  LaneRule = -1 - iota // the one nearest the kerb that the vehicle may use
	FreeLane                        // the emptiest
	BestLane                        // the emptiest of those that suit the route
	RandomLane                      // any
)

// Values of Vehicle.Speed that are not speeds.
const (
	HighestSafeSpeed = -1
	DesiredSpeed     = -2 // the vehicle waits until it can enter at that
	randomSpeed      = -3
	limitSpeed       = -4
)

// Positions that are not distances. A negative distance counts from the lane's end.
const (
	atEnd    = 2 * largest
	atBase   = 3 * largest // with its rear at the lane's start
	atRandom = 4 * largest
	atMiddle = 5 * largest
)

// pendingVehicle is a vehicle whose route is still in names.
type pendingVehicle struct {
	Vehicle
	route                *route
	departPos, arrivePos float64
	random               engine.Stream
	stopShift            engine.Time // of its stops' until, for the later vehicles of a flow
}

// template is what the vehicles of a flow have in common.
type template struct {
	pendingVehicle
	types  choice[int32]
	routes choice[*route]
	scaled bool // its spacing already allows for the scale of its type
}

// What each of a vehicle's random numbers is for.
const (
	drawType = iota
	drawRoute
	drawSpeed
	drawDepartPos
	drawArrivePos
	drawSpeedFactor
)

func (r *demandReader) readVehicle(d *document) {
	var depart engine.Time
	switch string(d.required("depart")) {
	case "triggered", "containerTriggered", "split":
		r.left["vehicles that wait for a passenger or a load"]++
		return
	case "begin", "now":
		depart = r.config.Begin
	default:
		depart = d.time("depart", 0)
	}
	if r.departures == nil {
		const bytesPerVehicle = 160 // with a short route
		r.departures = make(map[string]engine.Time, d.size/bytesPerVehicle)
		r.vehicles = append(network.MakeLarge[pendingVehicle](0, len(r.vehicles)+d.size/bytesPerVehicle), r.vehicles...)
	}
	at, t := d.here(), r.readTemplate(d)
	// SUMO frees an id on arrival, and reads this far ahead, so a second use within that time can never work.
	const readAhead = 200 * engine.Second
	if earlier, used := r.departures[t.ID]; used && max(depart-earlier, earlier-depart) <= readAhead && d.fault == nil {
		d.fault = at.fault("another vehicle has the id %q; rename one, or check that no file is named twice", t.ID)
	}
	r.departures[t.ID] = depart
	r.emit(d, &t, t.ID, depart, r.config.Scale)
}

func (r *demandReader) readTemplate(d *document) template {
	t := template{types: r.typesNamed(d, cmp.Or(d.text("type"), "DEFAULT_VEHTYPE"))}
	t.ID, t.Lane, t.SpeedFactor = string(d.required("id")), readLaneRule(d), float32(d.number("speedFactor", 0, tiniest))
	t.departPos, t.arrivePos = readPosition(d, "departPos", atBase), readPosition(d, "arrivalPos", atEnd)
	switch string(d.Attr("departSpeed")) {
	case "max", "avg", "last":
		t.Speed = HighestSafeSpeed
	case "desired":
		t.Speed = DesiredSpeed
	case "speedLimit":
		t.Speed = limitSpeed
	case "random":
		t.Speed = randomSpeed
	default:
		t.Speed = float32(d.number("departSpeed", 0, 0))
	}
	for _, name := range []string{"arrivalLane", "arrivalSpeed", "departEdge", "arrivalEdge"} {
		if value := d.Attr(name); value != nil && string(value) != "current" {
			r.left["vehicle attribute "+name]++
		}
	}
	for _, name := range []string{"fromXY", "toXY", "viaXY", "fromLonLat", "toLonLat", "viaLonLat"} {
		if d.has(name) {
			d.fail("%s is not supported; turn this trip into a route with duarouter", name)
		}
	}
	if d.has("route") {
		t.routes = r.routesNamed(d, d.text("route"))
	}
	trip := readTrip(d)
	var stops []stop
	for depth := d.Depth(); d.child(depth); {
		switch string(d.Name) {
		case "route", "routeDistribution":
			t.routes = r.readRoutes(d)
		case "stop":
			stops = append(stops, r.readStop(d))
		case "param":
		default:
			r.left.element(d)
		}
	}
	if t.routes == nil && len(trip.waypoints)+len(stops) == 0 && d.fault == nil {
		d.fault = trip.fault("%q has no route; give it a route, or from and to", t.ID)
	} else if t.routes == nil {
		t.routes = t.routes.with(new(trip), 1)
	}
	if len(stops) > 0 {
		t.routes = slices.Clone(t.routes)
		for i := range t.routes {
			own := *t.routes[i].value
			own.stops, t.routes[i].value = slices.Concat(own.stops, stops), &own
		}
	}
	return t
}

func readLaneRule(d *document) LaneRule {
	switch text := d.Attr("departLane"); string(text) {
	case "", "first":
		return FirstLane
	case "free", "allowed":
		return FreeLane
	case "best", "best_prob":
		return BestLane
	case "random":
		return RandomLane
	default:
		index, ok := xmlscan.Int(text)
		if !ok || index < 0 || index > math.MaxInt8 {
			d.reject("departLane", "a lane's number, first, free, allowed, best or random")
		}
		return LaneRule(index)
	}
}

func readPosition(d *document, attribute string, fallback float64) float64 {
	switch string(d.Attr(attribute)) {
	case "base", "free", "last", "stop":
		return atBase
	case "random", "random_free", "random_location":
		return atRandom
	case "max":
		return atEnd
	case "center":
		return atMiddle
	}
	return d.number(attribute, fallback, -largest)
}

// readTrip reads the places that an element goes between, of which it may have none.
func readTrip(d *document) route {
	trip := route{source: d.here()}
	end := func(attributes [3]string) { // by waypointKind
		for kind, attribute := range attributes {
			if name := d.Attr(attribute); name != nil {
				trip.waypoints = append(trip.waypoints, waypoint{waypointKind(kind), string(name)})
				return
			}
		}
	}
	end([...]string{"from", "fromTaz", "fromJunction"})
	trip.origins = len(trip.waypoints)
	for name := range bytes.FieldsSeq(d.Attr("via")) {
		trip.waypoints = append(trip.waypoints, waypoint{atEdge, string(name)})
	}
	for name := range bytes.FieldsSeq(d.Attr("viaJunctions")) {
		trip.waypoints = append(trip.waypoints, waypoint{atJunction, string(name)})
	}
	trip.hasVia = len(trip.waypoints) > trip.origins
	end([...]string{"to", "toTaz", "toJunction"})
	return trip
}

// emit adds a vehicle as many times as a scale and that of its type say.
func (r *demandReader) emit(d *document, t *template, id string, depart engine.Time, scale float64) {
	if d.fault != nil {
		return
	}
	stream := r.random.For(int(r.drawn))
	r.drawn++
	if depart < r.config.Begin {
		r.left["vehicles that depart before the begin (left out, as SUMO does)"]++
		return
	}
	kind := t.types.pick(stream.For(0).Uniform(drawType))
	if r.types[kind].Class == 0 {
		r.left["trains, trams and ships"]++
		return
	}
	if !t.scaled {
		scale *= r.types[kind].scale
	}
	copies := r.copies(scale)
	if !r.hasRoom(d, copies) {
		return
	}
	for i := range int(copies) {
		v := t.pendingVehicle
		v.ID, v.Depart, v.Type, v.random = id, depart, kind, stream.For(i)
		if i > 0 {
			v.ID += "." + strconv.Itoa(i)
		}
		v.route = t.routes.pick(v.random.Uniform(drawRoute))
		r.vehicles = appendDoubling(r.vehicles, v)
	}
}

// copies deals out whole vehicles so that their number keeps to a scale.
func (r *demandReader) copies(scale float64) float64 {
	if scale == 1 {
		return 1
	}
	before := float64(r.scaledSoFar[scale])
	r.scaledSoFar[scale]++
	return roundUp((before+1)*scale) - roundUp(before*scale)
}

// roundUp forgives the error of a product such as 10 * 0.7.
func roundUp(x float64) float64 { return max(math.Ceil(x-1e-6), 0) }
