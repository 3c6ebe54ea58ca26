package osm

import (
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// The numbers of fields. Nodes, ways and relations have their id, tags and history under the same ones.
const (
	blockStrings, blockGroup                          = 1, 2
	blockGranularity, blockLatOffset, blockLonOffset  = 17, 19, 20
	groupNode, groupDense, groupWay, groupRelation    = 1, 2, 3, 4
	nodeID, nodeKeys, nodeValues, nodeInfo            = 1, 2, 3, 4
	nodeLat, nodeLon, denseInfo, denseTags            = 8, 9, 5, 10
	wayNodes, wayLats, wayLons                        = 8, 9, 10
	relationRoles, relationMembers, relationKinds     = 8, 9, 10
	infoVersion, infoVisible, memberNode, memberIsWay = 1, 6, 0, 1
)

// blockDecoder takes from blocks of data what may matter to traffic. It reuses its lists from one to the next.
type blockDecoder struct {
	file string
	out  extract // of the block being read
	err  error

	strings                           [][]byte
	interesting                       []bool   // by string: as a key, it marks an element that may matter
	made                              []string // by string, once needed
	granularity, latOffset, lonOffset int64
	columns                           [11][]uint64 // by field number, of the element being read

	nodePool    pool[node]
	elementPool pool[element]
	tagPool     pool[tag]
	idPool      pool[int64]
}

func (d *blockDecoder) decode(block []byte, out *extract) error {
	d.out = extract{subject: d.out.subject, nodes: d.out.nodes[:0], taggedNodes: d.out.taggedNodes[:0], ways: d.out.ways[:0]}
	d.err, d.strings, d.interesting = nil, d.strings[:0], d.interesting[:0]
	d.granularity, d.latOffset, d.lonOffset = 100, 0, 0
	for f := range d.checked(block) {
		switch f.id {
		case blockStrings:
			for s := range d.checked(f.data) {
				d.strings, d.interesting = appendDoubling(d.strings, s.data), append(d.interesting, d.out.marksInterest(string(s.data)))
			}
		case blockGranularity:
			d.granularity = int64(f.number)
		case blockLatOffset:
			d.latOffset = int64(f.number)
		case blockLonOffset:
			d.lonOffset = int64(f.number)
		}
	}
	d.made = slices.Grow(d.made[:0], len(d.strings))[:len(d.strings)]
	clear(d.made)
	for group := range fields(block) {
		if group.id == blockGroup {
			d.readGroup(group.data)
		}
	}
	*out = d.out
	out.nodes = d.nodePool.copyOf(out.nodes)
	out.taggedNodes, out.ways = d.elementPool.copyOf(out.taggedNodes), d.elementPool.copyOf(out.ways)
	return d.err
}

func (d *blockDecoder) readGroup(group []byte) {
	for f := range d.checked(group) {
		switch f.id {
		case groupDense:
			d.readDense(f.data)
		case groupNode:
			if e, visible := d.readElement(f.data, true); visible && d.hasOneEach(nodeID, nodeLat, nodeLon) {
				e.id = protowire.DecodeZigZag(d.columns[nodeID][0])
				d.addNode(e, protowire.DecodeZigZag(d.columns[nodeLat][0]), protowire.DecodeZigZag(d.columns[nodeLon][0]))
			}
		case groupWay:
			d.readWay(f.data)
		case groupRelation:
			d.readRelation(f.data)
		}
	}
}

// readElement fills the columns. It leaves the tags nil, and may leave the columns unread, for an element of no interest.
func (d *blockDecoder) readElement(message []byte, isNode bool) (e element, visible bool) {
	for i := range d.columns {
		d.columns[i] = d.columns[i][:0]
	}
	visible = true
	for f := range d.checked(message) {
		if f.id == nodeInfo {
			e.version, visible = readInfo(f.data)
		} else if f.id <= nodeValues || isNode {
			d.readColumn(f)
		}
	}
	keys, values := d.columns[nodeKeys], d.columns[nodeValues]
	if len(keys) != len(values) || !d.hasOneEach(nodeID) {
		d.err = errBlock
		return element{}, false
	}
	if e.id = int64(d.columns[nodeID][0]); !slices.ContainsFunc(keys, d.isInteresting) {
		return e, visible
	}
	e.tags = d.tagPool.take(len(keys))
	for i := range keys {
		e.tags[i] = tag{d.text(keys[i]), d.text(values[i])}
	}
	for f := range fields(message) {
		if f.id > nodeInfo && !isNode {
			d.readColumn(f)
		}
	}
	return e, visible
}

func readInfo(message []byte) (version int, visible bool) {
	visible = true
	for f := range fields(message) {
		switch f.id {
		case infoVersion:
			version = int(f.number)
		case infoVisible:
			visible = f.number != 0
		}
	}
	return version, visible
}

func (d *blockDecoder) readDense(message []byte) {
	for i := range d.columns {
		d.columns[i] = d.columns[i][:0]
	}
	for f := range d.checked(message) {
		if f.id != denseInfo {
			d.readColumn(f)
		} else if shown := lastField(f.data, infoVisible); shown.id != 0 {
			d.readColumn(shown)
		}
	}
	ids, lats, lons, shown, pairs := d.columns[nodeID], d.columns[nodeLat], d.columns[nodeLon], d.columns[infoVisible], d.columns[denseTags]
	if len(lats) != len(ids) || len(lons) != len(ids) {
		d.err = errBlock
		return
	}
	d.out.nodes = slices.Grow(d.out.nodes, len(ids))
	var id, lat, lon int64
	for i := range ids {
		id, lat, lon = id+protowire.DecodeZigZag(ids[i]), lat+protowire.DecodeZigZag(lats[i]), lon+protowire.DecodeZigZag(lons[i])
		e, end, matters := element{id: id}, 0, false
		for ; end+1 < len(pairs) && pairs[end] != 0; end += 2 {
			matters = matters || d.isInteresting(pairs[end])
		}
		if matters {
			e.tags = d.tagPool.take(end / 2)
			for k := range e.tags {
				e.tags[k] = tag{d.text(pairs[2*k]), d.text(pairs[2*k+1])}
			}
		}
		if pairs = pairs[min(end+1, len(pairs)):]; i >= len(shown) || shown[i] != 0 {
			d.addNode(e, lat, lon)
		}
	}
}

func (d *blockDecoder) place(id, lat, lon int64) (n node, onEarth bool) {
	const degrees = 1e-9
	return newNode(id, degrees*float64(d.lonOffset+d.granularity*lon), degrees*float64(d.latOffset+d.granularity*lat))
}

func (d *blockDecoder) addNode(e element, lat, lon int64) {
	n, onEarth := d.place(e.id, lat, lon)
	if d.out.nodes = append(d.out.nodes, n); !onEarth && d.err == nil {
		d.err = offEarth(d.file, 0, e.id)
	}
	if e.tags != nil {
		d.out.taggedNodes = appendDoubling(d.out.taggedNodes, e)
	}
}

func (d *blockDecoder) readWay(message []byte) {
	way, visible := d.readElement(message, false)
	if !visible {
		d.out.deletedWays = append(d.out.deletedWays, way.id)
		return
	} else if way.tags == nil {
		return
	}
	way.nodes = d.sumDeltas(d.columns[wayNodes])
	if lats, lons := d.sumDeltas(d.columns[wayLats]), d.sumDeltas(d.columns[wayLons]); len(lats) == len(way.nodes) && len(lons) == len(lats) {
		for i, id := range way.nodes {
			if n, onEarth := d.place(id, lats[i], lons[i]); onEarth && (n.lat != 0 || n.lon != 0) {
				d.out.inlineNodes = append(d.out.inlineNodes, n)
			}
		}
	}
	d.out.addWay(way)
}

func (d *blockDecoder) readRelation(message []byte) {
	relation, visible := d.readElement(message, false)
	if !visible || relation.tags == nil {
		return
	}
	roles, ids, kinds := d.columns[relationRoles], d.sumDeltas(d.columns[relationMembers]), d.columns[relationKinds]
	if len(roles) != len(ids) || len(kinds) != len(ids) {
		d.err = errBlock
		return
	}
	for i, id := range ids {
		if kinds[i] == memberNode || kinds[i] == memberIsWay {
			relation.members = append(relation.members, member{d.text(roles[i]), id, kinds[i] == memberIsWay})
		}
	}
	d.out.relations = append(d.out.relations, relation)
}
