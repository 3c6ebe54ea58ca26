// Package osm reads OpenStreetMap files, as XML, PBF or Overpass JSON, into road maps.
//
// Each reader only collects elements. They are sorted before they are interpreted,
// so a map gives the same network whatever its format and order.
package osm

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/paulmach/orb"
)

// extract is the part of a file that may matter to its subject.
type extract struct {
	subject
	nodes       []node
	inlineNodes []node // those whose place came with a way
	taggedNodes []element
	ways        []element
	relations   []element
	deletedWays []int64
	invented    bool // by this program, so that it owes OpenStreetMap no credit
}

// node has OpenStreetMap's own precision, of 1e-7 degrees.
type node struct {
	id       int64
	lon, lat int32
}

const unitsPerDegree = 1e7

func newNode(id int64, lon, lat float64) (n node, onEarth bool) {
	n = node{id, int32(math.Round(lon * unitsPerDegree)), int32(math.Round(lat * unitsPerDegree))}
	return n, math.Abs(lon) <= 180 && math.Abs(lat) <= 90
}

func (n node) lonLat() orb.Point {
	return orb.Point{float64(n.lon) / unitsPerDegree, float64(n.lat) / unitsPerDegree}
}

// placeID stands in for the id of a node that is given only by its place, so that the ways which meet there join.
func (n node) placeID() int64 {
	return math.MinInt64 + (int64(n.lat)+90*unitsPerDegree)<<32 + int64(n.lon) + 180*unitsPerDegree
}

func offEarth(file string, line int, id int64) error {
	return problem.At(file, line, "element %d has a place that is not a latitude and longitude in degrees; export the map in WGS 84", id)
}

// element is a tagged node, a way or a relation.
type element struct {
	id      int64
	version int
	tags    tags
	nodes   []int64
	members []member
}

type member struct {
	role  string
	id    int64
	isWay bool
}

func formatID(id int64) string { return strconv.FormatInt(id, 10) }

// marksInterest reports whether an element with a tag of this key may matter.
func (s subject) marksInterest(key string) bool {
	if s == forStations {
		return key == "amenity"
	}
	return key == "highway" || key == "barrier" || strings.HasPrefix(key, "restriction")
}

func (s subject) isOfInterest(tags tags) bool {
	return slices.ContainsFunc(tags, func(t tag) bool { return s.marksInterest(t.key) })
}

func (x *extract) addWay(way element) {
	if x.subject == forRoads && way.tags.find("highway") != "" || x.subject == forStations && IsStation(way.tags.find("amenity")) {
		x.ways = appendDoubling(x.ways, way)
	}
}

// checkRemark catches an Overpass server's report that it gave up, which follows data that looks complete.
func checkRemark(file string, line int, remark string) error {
	remark = strings.TrimSpace(remark)
	if lower := strings.ToLower(remark); strings.Contains(lower, "error") || strings.Contains(lower, "timed out") {
		return problem.At(file, line, "the server did not send the whole map (%q); download it again with a longer timeout or a smaller area", remark)
	}
	return nil
}

// sort orders the elements by id. Of those that are repeated, it keeps the latest and fullest.
func (x *extract) sort() { layout.Together(x.sortNodes, x.sortElements) }

func (x *extract) sortNodes() {
	x.nodes = append(x.nodes, x.inlineNodes...)
	order := func(a, b node) int {
		if a.id != b.id {
			return cmp.Compare(a.id, b.id)
		}
		return cmp.Or(cmp.Compare(a.lon, b.lon), cmp.Compare(a.lat, b.lat))
	}
	slices.SortFunc(x.nodes, order)
	x.nodes = slices.CompactFunc(x.nodes, func(a, b node) bool { return a.id == b.id })
}

func (x *extract) sortElements() {
	for _, elements := range []*[]element{&x.taggedNodes, &x.ways, &x.relations} {
		slices.SortFunc(*elements, func(a, b element) int {
			return cmp.Or(cmp.Compare(a.id, b.id), b.version-a.version, len(b.nodes)-len(a.nodes), len(b.tags)-len(a.tags))
		})
		*elements = slices.CompactFunc(*elements, func(a, b element) bool { return a.id == b.id })
	}
	slices.Sort(x.deletedWays)
}

// findNode searches nodes that are sorted by id.
func findNode(nodes []node, id int64) (index int32, found bool) {
	low, high := 0, len(nodes)
	for low < high {
		if middle := int(uint(low+high) >> 1); nodes[middle].id < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return int32(low), low < len(nodes) && nodes[low].id == id
}

type tag struct{ key, value string }

type tags []tag

// find returns "" for a key that is absent.
func (t tags) find(key string) string {
	for i := range t {
		if t[i].key == key {
			return t[i].value
		}
	}
	return ""
}

// appendDoubling copies a very long slice less often than append does.
func appendDoubling[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, 2*len(list)+64), list...)
	}
	return append(list, item)
}
