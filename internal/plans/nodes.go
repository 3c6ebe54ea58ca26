package plans

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// nearEnough is the metres by which a node may miss the drawn shape of its road or junction.
const nearEnough = 5

// node is one of the source file's.
type node struct {
	id       string
	point    orb.Point
	junction network.JunctionID // None in the middle of a road
}

// leg is the links, any of which may be meant for one step of a route.
type leg []network.LinkID

// chain is what a list of nodes says of a route.
type chain struct {
	legs []leg
	// start and end are None where the nodes begin or end in the middle of a road.
	start, end network.JunctionID
}

func findNodes(net *network.Network, ids ...string) (nodes []node, faults []error) {
	for _, id := range ids {
		point, junction, known := net.Node(id)
		if nodes = append(nodes, node{id, point, junction}); !known {
			faults = append(faults, fmt.Errorf("no road of the map has a node %.40s; take the ids from the map's file", id))
		}
	}
	var last *node
	for i := range nodes {
		if next := &nodes[i]; next.junction != none {
			if last != nil {
				meet(net, last, next, last == &nodes[0])
			}
			last = next
		}
	}
	return nodes, faults
}

// meet finds the side of a barrier that a route is on. A barrier cuts its road into two dead ends, which have one id.
func meet(net *network.Network, from, to *node, isFirst bool) {
	if len(joining(net, from.junction, to.junction)) > 0 {
		return
	}
	for _, id := range net.Outgoing(from.junction) {
		if end := net.Links[id].To; net.Junctions[end].Name == to.id {
			to.junction = end
		}
	}
	if start := namesakeBefore(net, *from, *to); isFirst && start != none {
		from.junction = start
	}
}

// namesakeBefore is a junction with the id of one node from which a link leads to another, or None.
func namesakeBefore(net *network.Network, from, to node) network.JunctionID {
	for _, id := range net.Incoming(to.junction) {
		if start := net.Links[id].From; net.Junctions[start].Name == from.id {
			return start
		}
	}
	return none
}

// chainOf goes on past a gap, so as to find them all.
func chainOf(net *network.Network, nodes []node) (c chain, faults []error) {
	c.start, c.end = none, none
	add := func(links leg, err error) {
		if c.legs = append(c.legs, links); err != nil {
			faults = append(faults, err)
		}
	}
	var last *node
	var between []node
	for i := range nodes {
		next := &nodes[i]
		if next.junction == none {
			between = append(between, *next)
			continue
		}
		switch between = outside(net, outside(net, between, next), last); {
		case last == nil && len(between) == 0:
			c.start = next.junction
		case last == nil:
			add(passing(net, net.Incoming(next.junction), between, "to node "+next.id))
		case last.junction != next.junction || len(between) > 0 || last.id == next.id && len(joining(net, next.junction, next.junction)) > 0:
			add(legBetween(net, *last, between, *next))
		}
		last, between = next, nil
	}
	switch between = outside(net, between, last); {
	case len(between) == 0:
		c.end = last.junction
	case last != nil:
		add(passing(net, net.Outgoing(last.junction), between, "from node "+last.id))
	default:
		var road leg
		if spot, _, found := net.Snap(between[0].point, nearEnough, nil); found {
			for _, way := range net.AppendDepartures(nil, network.Beside(spot)) {
				road = append(road, way.Link)
			}
		}
		add(passing(net, road, between, "from node "+between[0].id))
	}
	return c, faults
}

// outside drops the nodes that lie within the junction of another, which may be nil. No link reaches them.
func outside(net *network.Network, nodes []node, of *node) []node {
	if of == nil {
		return nodes
	}
	return slices.DeleteFunc(nodes, func(n node) bool { return isWithin(net, of.junction, n) })
}

func isWithin(net *network.Network, junction network.JunctionID, n node) bool {
	centre, reach := net.Junctions[junction].Point, 0.0
	for _, id := range net.Outgoing(junction) {
		reach = max(reach, planar.Distance(centre, net.Links[id].Shape[0]))
	}
	for _, id := range net.Incoming(junction) {
		shape := net.Links[id].Shape
		reach = max(reach, planar.Distance(centre, shape[len(shape)-1]))
	}
	return planar.Distance(centre, n.point) <= reach+nearEnough
}

func joining(net *network.Network, from, to network.JunctionID) leg {
	return leg(net.Outgoing(from)).where(func(id network.LinkID) bool { return net.Links[id].To == to })
}

func (l leg) where(keep func(network.LinkID) bool) leg {
	return slices.DeleteFunc(slices.Clone(l), func(id network.LinkID) bool { return !keep(id) })
}

func legBetween(net *network.Network, from node, between []node, to node) (leg, error) {
	all := joining(net, from.junction, to.junction)
	links := all.where(func(id network.LinkID) bool { return net.Links[id].Lanes > 0 })
	switch back := joining(net, to.junction, from.junction); {
	case len(links) > 0:
		return passing(net, links, between, fmt.Sprintf("from node %s to node %s", from.id, to.id))
	case len(all) > 0:
		return nil, fmt.Errorf("the route drives against the plan's own reversal of %s; go round it, or leave it a lane", net.Describe(all[0]))
	case namesakeBefore(net, from, to) != none:
		return nil, fmt.Errorf("a barrier cuts the road at node %s; go round it", from.id)
	case from.junction == to.junction:
		return nil, fmt.Errorf("it turns round at node %s, in the middle of a road; turn at a junction or a dead end", between[len(between)/2].id)
	case len(back) > 0:
		return nil, fmt.Errorf(`%s is one-way, and cannot be driven from %s to %s; go round it, or list it under "reversed"`, net.Describe(back[0]), from.id, to.id)
	}
	var onward []string
	for _, id := range net.Outgoing(from.junction) {
		if name := net.Junctions[net.Links[id].To].Name; !slices.Contains(onward, name) {
			onward = append(onward, name)
		}
	}
	if onward == nil {
		return nil, fmt.Errorf("no road leaves node %s; go round it", from.id)
	}
	return nil, fmt.Errorf("no road leads straight from node %s to node %s; list every junction on the way (from %s, the next is %s)",
		from.id, to.id, from.id, suggest.List(onward, "or"))
}

// passing keeps the links that pass some nodes in order. Of two that run side by side, it keeps the nearer.
func passing(net *network.Network, links leg, nodes []node, where string) (leg, error) {
	const alike = 0.1 // metres
	var best leg
	least, farthest := float64(nearEnough), 0
	for _, id := range links {
		passed, miss, pos := 0, 0.0, float32(0)
		for _, n := range nodes {
			spot, distance, found := net.Snap(n.point, nearEnough, func(s network.Spot) bool { return s.Link == id })
			if link := &net.Links[id]; !found && (isWithin(net, link.From, n) || isWithin(net, link.To, n)) {
				passed++
				continue
			} else if !found || spot.Pos < pos-nearEnough {
				break
			}
			passed, miss, pos = passed+1, max(miss, distance), spot.Pos
		}
		if passed < len(nodes) {
			farthest = max(farthest, passed)
		} else if miss < least-alike {
			best, least = leg{id}, miss
		} else if miss <= least+alike {
			best = append(best, id)
		}
	}
	if best == nil {
		return nil, fmt.Errorf("no road %s passes node %s in that order; list every junction on the way, and mind one-way roads", where, nodes[farthest].id)
	}
	return best, nil
}
