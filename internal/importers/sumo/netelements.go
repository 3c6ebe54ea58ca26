package sumo

import (
	"bytes"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/network"
)

func (f *netFile) read(d *document) {
	if !d.is("net") {
		d.fail("this is not a SUMO network, since it starts with <%s>; give the .net.xml that netconvert wrote", d.Name)
	}
	f.reserve(d.size)
	f.source.LeftHand = d.flag("lefthand", false)
	for d.child(0) {
		switch string(d.Name) {
		case "edge":
			f.readEdge(d)
		case "connection":
			f.readConnection(d)
		case "junction":
			f.readJunction(d)
		case "tlLogic":
			f.programs.add(readProgram(d, f.left))
		case "location":
			f.source.Projection = readProjection(d, f.left)
		case "roundabout":
			f.readRoundabout(d)
		case "succ":
			d.fail("this network is older than SUMO 0.13; convert it with SUMO's tools/net/0123to0130.py")
		case "type", "prohibition", "param": // already reflected in the edges and the junctions' requests
		default:
			f.left.element(d)
		}
	}
}

func (f *netFile) readEdge(d *document) {
	id, e := string(d.required("id")), edge{lane0: int32(len(f.lanes))}
	var r road
	class := -1
	switch string(d.Attr("function")) {
	case "internal":
		e.kind = internalEdge
	case "crossing":
		e.kind = crossingEdge
		f.left["pedestrian crossings"]++
	case "walkingarea":
		e.kind = walkingEdge
	default:
		r = road{from: string(d.required("from")), to: string(d.required("to")), name: d.text("name"), edge: int32(len(f.edges)), line: d.Line()}
		class = classOfType(d.Attr("type"))
	}
	for d.child(1) {
		if d.is("lane") {
			f.readLane(d)
		} else if !d.is("param") {
			f.left.element(d)
		}
	}
	if e.lanes = int32(len(f.lanes)) - e.lane0; e.lanes == 0 || e.lanes > network.MaxLanes {
		d.fail("edge %q has %d lanes; it needs from 1 to %d", id, e.lanes, network.MaxLanes)
		return
	}
	if e.kind == roadEdge {
		if r.class = network.RoadClass(class); class < 0 {
			r.class = classOfSpeed(f.lanes[len(f.lanes)-1].speed)
		}
		f.roads = appendDoubling(f.roads, r)
	}
	f.edgeIDs.add(id)
	f.edges = appendDoubling(f.edges, e)
}

// classOfType reads the class in a type such as "highway.primary_link|railway.tram", or returns -1.
func classOfType(name []byte) int {
	_, name, _ = bytes.Cut(name, []byte("highway."))
	return slices.IndexFunc(network.RoadClassNames, func(class string) bool { return bytes.HasPrefix(name, []byte(class)) })
}

func classOfSpeed(speed float32) network.RoadClass {
	switch {
	case speed > 26:
		return network.Motorway
	case speed > 20:
		return network.Primary
	case speed > 15:
		return network.Secondary
	}
	return network.Residential
}

func (f *netFile) readLane(d *document) {
	d.required("length")
	d.required("speed")
	l := lane{
		length: float32(max(d.number("length", 0, 0), 0.1)), speed: float32(max(d.number("speed", 0, 0), 0.1)),
		allow: f.permissions.of(d), shape: f.readShape(d), rise: riseOf(d.required("shape")), edge: int32(len(f.edges)), first: network.None,
	}
	if d.has("changeLeft") || d.has("changeRight") {
		f.left["bans on changing lane"]++
	}
	f.lanes = appendDoubling(f.lanes, l)
	for d.child(2) {
		if !d.is("param") {
			f.left.element(d)
		}
	}
}

func (f *netFile) readJunction(d *document) {
	if string(d.Attr("type")) == "internal" {
		f.readWaitingPoint(d)
		return
	}
	j := junction{id: string(d.required("id")), point: orb.Point{d.number("x", 0, -largest), d.number("y", 0, -largest)}}
	for name := range bytes.FieldsSeq(d.Attr("incLanes")) {
		j.incoming = append(j.incoming, f.laneNamed(d, name))
	}
	for d.child(1) {
		if !d.is("request") {
			continue
		}
		response, foes := d.required("response"), d.required("foes")
		if j.requests == 0 && len(response) <= mostRequests {
			j.requests = len(response)
			j.response, j.foes = make([]byte, j.requests*j.requests), make([]byte, j.requests*j.requests)
		}
		index := int(d.number("index", 0, 0))
		if index >= j.requests || len(response) != j.requests || len(foes) != j.requests {
			d.fail("the requests of junction %q do not fit together; build the network again with netconvert", j.id)
			return
		}
		copy(j.response[index*j.requests:], response)
		copy(j.foes[index*j.requests:], foes)
	}
	f.junctions = appendDoubling(f.junctions, j)
}

// mostRequests is SUMO's own limit on the connections of one junction.
const mostRequests = 256

func (f *netFile) readConnection(d *document) {
	c := connection{via: network.None, next: network.None, sight: -1, keepClear: true, allow: network.AnyClass, state: 'M', line: int32(d.Line())}
	var from, to, fromLane, toLane []byte
	for _, a := range d.Attrs {
		switch string(a.Name) {
		case "from":
			from = a.Value
		case "to":
			to = a.Value
		case "fromLane":
			fromLane = a.Value
		case "toLane":
			toLane = a.Value
		case "via":
			c.via = f.laneNamed(d, a.Value)
		case "tl":
			// A signal's connections mostly come together.
			if f.signalNames[len(f.signalNames)-1] != string(a.Value) {
				f.signalNames = append(f.signalNames, string(a.Value))
			}
			c.signal = int32(len(f.signalNames) - 1)
		case "linkIndex":
			c.group = int32(d.number("linkIndex", 0, -1))
		case "state":
			if len(a.Value) > 0 {
				c.state = a.Value[0]
			}
		case "keepClear":
			c.keepClear = isTrue(a.Value)
		case "visibility":
			c.sight = float32(d.number("visibility", -1, -1))
		case "allow", "disallow":
			c.allow = f.permissions.of(d)
		}
	}
	if c.from, c.to = f.laneOf(d, from, fromLane), f.laneOf(d, to, toLane); d.fault != nil {
		return
	}
	id, source := int32(len(f.connections)), &f.lanes[c.from]
	if source.first == network.None {
		source.first = id
	} else {
		f.connections[source.last].next = id
	}
	source.last, f.connections = id, appendDoubling(f.connections, c)
}

func (f *netFile) readRoundabout(d *document) {
	var ring []int32
	for name := range bytes.FieldsSeq(d.Attr("edges")) {
		if e, known := f.edgeIDs.find(name); known {
			ring = append(ring, e)
		}
	}
	f.roundabouts = append(f.roundabouts, ring)
}
