package gmns

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

var controls = map[string]layout.Control{
	"": layout.Uncontrolled, "none": layout.Uncontrolled, "no_control": layout.Uncontrolled, "0": layout.Uncontrolled,
	"yield": layout.GiveWay, "stop": layout.Stop, "stop_2_way": layout.Stop, "2_stop": layout.Stop,
	"4_stop": layout.AllWayStop, "stop_4_way": layout.AllWayStop,
	"signal": layout.Signal, "signal_with_rtor": layout.Signal, "1": layout.Signal,
}

func (s *sheet) control() layout.Control {
	control, known := controls[s.word("ctrl_type")]
	if !known {
		s.fail("ctrl_type", "%q is not a control; write none, yield, stop, 4_stop or signal", s.cell("ctrl_type"))
	}
	return control
}

func (r *reader) readNodes() error {
	r.zones = map[string][]int{}
	return r.each(nodeFile, []string{"node_id", "x_coord", "y_coord"}, func(s *sheet) {
		id := s.key("node_id")
		if _, repeated := r.Find(id); repeated {
			s.fail("node_id", "an earlier row has the id %s; give each node its own", id)
		}
		index := r.Node(id)
		node := &r.Nodes[index]
		x, hasX := s.number("x_coord")
		y, hasY := s.number("y_coord")
		node.Point, node.Placed = orb.Point{x, y}, hasX && hasY
		node.Height, node.HasHeight = s.number("z_coord")
		node.Control, node.Centroid = s.control(), strings.Contains(s.word("node_type"), "centroid")
		if zone := s.id("zone_id"); zone != "" {
			r.zones[zone] = append(r.zones[zone], index)
		}
	})
}

// findCentroids picks the node for each zone: the one marked so, else the one with the zone's id, else the most central.
func (r *reader) findCentroids() {
	onRoad := make([]bool, len(r.Nodes))
	for _, link := range r.Links {
		onRoad[link.From], onRoad[link.To] = true, true
	}
	r.Source.Zones = map[string]string{}
	for _, zone := range slices.Sorted(maps.Keys(r.zones)) {
		nodes := slices.DeleteFunc(r.zones[zone], func(node int) bool { return !onRoad[node] })
		if len(nodes) == 0 {
			r.Source.Zones[zone] = "" // so that a node which happens to have its id is not taken for it
			continue
		}
		best := slices.IndexFunc(nodes, func(node int) bool { return r.Nodes[node].Centroid })
		if best < 0 {
			best = slices.IndexFunc(nodes, func(node int) bool { return r.Nodes[node].ID == zone })
		}
		if best >= 0 {
			r.Source.Zones[zone] = r.Nodes[nodes[best]].ID
			continue
		}
		if r.Source.Zones[zone] = r.Nodes[r.mostCentral(nodes)].ID; len(nodes) > 1 {
			r.Notes.Add(network.Assumed, "zones have no centroid, so their trips use their most central node", zone)
		}
	}
}

func (r *reader) mostCentral(nodes []int) int {
	points := make(orb.MultiPoint, len(nodes))
	for i, node := range nodes {
		points[i] = r.Nodes[node].Point
	}
	centre, _ := planar.CentroidArea(points)
	return slices.MinFunc(nodes, func(a, b int) int {
		return cmp.Compare(planar.Distance(r.Nodes[a].Point, centre), planar.Distance(r.Nodes[b].Point, centre))
	})
}
