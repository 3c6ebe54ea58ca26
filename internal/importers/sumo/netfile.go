package sumo

import (
	"bytes"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// netFile is a .net.xml as it is written, with names turned into indexes.
type netFile struct {
	path        string
	edges       []edge
	roads       []road
	lanes       []lane
	junctions   []junction
	connections []connection
	roundabouts [][]int32
	programs    programs
	source      network.Source
	left        Tally

	points      []orb.Point // of the lanes' shapes
	watched     []int32     // the lanes that waiting points watch
	signalNames []string    // that connections give, the first being none

	edgeIDs     nameList // by edge
	permissions permissions
}

type edgeKind uint8

const (
	roadEdge edgeKind = iota
	internalEdge
	crossingEdge
	walkingEdge
)

type edge struct {
	lane0, lanes int32
	kind         edgeKind
}

// road is what only the edges between junctions have.
type road struct {
	name, from, to string
	edge           int32
	class          network.RoadClass
	line           int
}

type lane struct {
	shape               span
	length, speed, rise float32
	allow               network.ClassSet
	edge                int32
	watches             span  // after a waiting point: the lanes and internal lanes that it gives way to
	first, last         int32 // its connections, linked through connection.next
}

type junction struct {
	id       string
	point    orb.Point
	incoming []int32 // lanes, in the order of the requests
	// For each request in turn, a row of bytes '0' and '1' for the others, the last first.
	response, foes []byte
	requests       int
}

type connection struct {
	from, to, via int32 // lanes; via may be None
	next          int32
	signal        int32 // into netFile.signalNames
	group         int32
	sight         float32
	allow         network.ClassSet
	state         byte
	keepClear     bool
	line          int32
}

// IsNetwork reports whether a file starts as a SUMO network does.
func IsNetwork(head []byte) bool { return xmlscan.RootName(head) == "net" }

func newNetFile(path string) *netFile {
	return &netFile{path: path, programs: programs{}, left: Tally{}, signalNames: []string{""}, permissions: permissions{}}
}

// reserve makes room for a little more than netconvert usually writes in a file of some size.
func (f *netFile) reserve(size int) {
	f.edges, f.edgeIDs = make([]edge, 0, size/512), newNameList(size/512)
	f.roads, f.junctions = make([]road, 0, size/2048), make([]junction, 0, size/4096)
	f.lanes, f.connections = network.MakeLarge[lane](0, size/400), network.MakeLarge[connection](0, size/300)
	f.points, f.watched = network.MakeLarge[orb.Point](0, size/96), make([]int32, 0, size/256)
}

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

// splitLaneName parts a name such as "main_2" into its edge and its index.
func splitLaneName(name []byte) (edge, index []byte) {
	cut := bytes.LastIndexByte(name, '_')
	return name[:max(cut, 0)], name[cut+1:]
}

func (f *netFile) laneNamed(d *document, name []byte) int32 {
	edge, index := splitLaneName(name)
	return f.laneOf(d, edge, index)
}

func (f *netFile) laneOf(d *document, edgeID, index []byte) int32 {
	e, known := f.edgeIDs.find(edgeID)
	i, isNumber := xmlscan.Int(index)
	if !known || !isNumber || i < 0 || i >= int64(f.edges[e].lanes) {
		d.fail("<%s> refers to lane %q of edge %q, which the network lacks; build it again with netconvert", d.Name, index, edgeID)
		return network.None
	}
	return f.edges[e].lane0 + int32(i)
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
