package sumo

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// names are the ids of a scenario's parts in an export, and so in the trips and traces of its runs.
type names struct {
	net                          *network.Network
	nodes, edges, signals, types []string
}

func newNames(setup *sim.Setup) *names {
	net := setup.Network
	// A dormant link shares its road's id, which must stay as it is in the export.
	edges := distinctIDs(len(net.Plain().Links), func(i int) string { return net.Links[i].ID })
	for _, dormant := range net.Links[len(edges):] {
		edges = append(edges, edges[dormant.Reverse]+loopMark+"reversed")
	}
	return &names{
		net:     net,
		nodes:   distinctIDs(len(net.Junctions), func(i int) string { return net.Junctions[i].Name }),
		edges:   edges,
		signals: distinctIDs(len(net.Signals), func(i int) string { return net.Signals[i].Name }),
		types:   distinctIDs(len(setup.Types), func(i int) string { return setup.Types[i].Name }),
	}
}

// distinctIDs keeps each name that SUMO allows and that is used once, and numbers those that are shared.
func distinctIDs(count int, name func(int) string) []string {
	ids, uses := make([]string, count), make(map[string]int, count)
	for i := range ids {
		ids[i] = legalID(name(i))
		uses[ids[i]]++
	}
	next := map[string]int{}
	for i, id := range ids {
		for taken := uses[id] > 1; taken; taken = uses[ids[i]] > 0 {
			ids[i] = id + "#" + strconv.Itoa(next[id])
			next[id]++
		}
	}
	return ids
}

// legalID replaces what SUMO forbids in an id. A leading colon would mark the inside of a junction.
func legalID(name string) string {
	if strings.HasPrefix(name, ":") {
		name = "_" + name[1:]
	}
	return cmp.Or(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || !unicode.IsPrint(r) || strings.ContainsRune(`|\'";,<>&`+loopMark, r) {
			return '_'
		}
		return r
	}, name), "_")
}

// loopMark ends the ids of the node and the edge that are added to a loop. No id from a map has it.
const loopMark = "~"

// lane names a track. netconvert numbers the lanes inside a junction in an order of its own, so a
// connector gets a name that starts as theirs do and that cannot be taken for one of them.
func (n *names) lane(id network.TrackID) string {
	track := &n.net.Tracks[id]
	if track.IsLane() {
		return n.edges[track.Link] + "_" + strconv.Itoa(int(track.Index))
	}
	return ":" + n.nodes[track.Junction] + "_c" + strconv.Itoa(int(id)) + "_0"
}

// isLoop reports whether a link ends where it starts. netconvert would drop it, so it is entered by way of a stub.
func (n *names) isLoop(id network.LinkID) bool { return n.net.Links[id].From == n.net.Links[id].To }

// entrance is the edge that a junction's connections to a link lead onto.
func (n *names) entrance(id network.LinkID) string {
	if n.isLoop(id) {
		return n.edges[id] + loopMark
	}
	return n.edges[id]
}
