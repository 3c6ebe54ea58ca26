package sumo

import (
	"bytes"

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
