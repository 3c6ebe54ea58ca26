package gmns

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

func (r *reader) readShapes() error {
	r.shapes = map[string]orb.LineString{}
	return r.each("geometry.csv", []string{"geometry_id", "geometry"}, func(s *sheet) {
		id := s.key("geometry_id")
		r.shapes[id] = r.shape(s, id)
	})
}

func (r *reader) shape(s *sheet, id string) orb.LineString {
	text := s.cell("geometry")
	if text == "" {
		return nil
	}
	line, ok := directed.ParseLine(text)
	if !ok {
		r.Notes.Add(network.Repaired, "geometries are not lines in well-known text, and are drawn straight", id)
		return nil
	}
	return line
}

// laneCount sums a link's rows in lane.csv.
type laneCount struct{ cars, others int }

func (r *reader) readLanes() error {
	r.lanes = map[string]laneCount{}
	return r.each("lane.csv", []string{"link_id", "lane_num"}, func(s *sheet) {
		id := s.key("link_id")
		count := r.lanes[id]
		switch number, _ := s.number("lane_num"); {
		case number <= 0: // a turn pocket, or a lane of the other direction
		case r.admitsCars(s):
			count.cars++
		default:
			count.others++
		}
		r.lanes[id] = count
	})
}

// carLanes takes the link's own number, which counts the lanes of buses too, unless lane.csv shows that cars have fewer.
func (r *reader) carLanes(s *sheet, id string) int {
	stated, listed := s.amount("lanes", directed.Unstated), r.lanes[id]
	switch {
	case stated > network.MaxLanes:
		return network.MaxLanes
	case stated == directed.Unstated && listed == laneCount{}:
		r.Notes.Add(network.Assumed, "links have no number of lanes, and were given one", id)
		return 1
	case stated == directed.Unstated, float64(listed.cars) < stated && float64(listed.cars+listed.others) >= stated:
		return min(listed.cars, network.MaxLanes)
	case stated > 0:
		return max(int(math.Round(stated)), 1)
	}
	return 0
}

func (r *reader) readLinks() error {
	r.linksNamed = map[string][]int{}
	return r.each(linkFile, []string{"link_id", "from_node_id", "to_node_id"}, func(s *sheet) {
		id := s.key("link_id")
		if _, repeated := r.linksNamed[id]; repeated {
			s.fail("link_id", "an earlier row has the id %s; give each link its own", id)
		}
		r.linksNamed[id] = nil
		kind, isRoad := s.facility()
		if !r.admitsCars(s) || !isRoad && s.cell("allowed_uses") == "" {
			r.Notes.Add(network.Dropped, "links are closed to cars", id)
			return
		}
		link := layout.Road{
			From: r.endOf(s, "from_node_id"), To: r.endOf(s, "to_node_id"), Lanes: r.carLanes(s, id),
			Length: s.amount("length", directed.Unstated), Speed: s.amount("free_speed", 0),
			Roundabout: s.flag("roundabout", false), Private: s.flag("private", false),
			ID: cmp.Or(s.id("source_link_id"), id), Name: s.text("name"), Ref: s.text("ref"),
		}
		if link.Lanes == 0 {
			r.Notes.Add(network.Dropped, "links have no lanes for cars", id)
			return
		}
		percent, _ := s.number("grade")
		link.Grade = percent / 100
		link.Capacity = s.amount("capacity", 0) * float64(link.Lanes) / 3600
		cost := directed.Cost{Seconds: s.amount("vdf_fftt", directed.Unstated), B: s.amount("vdf_alpha", 0.15), Power: s.amount("vdf_beta", 4)}
		if cost.Seconds > 0 {
			cost.Seconds *= 60
		}
		if s.err != nil {
			return
		}
		link.Via = r.via(s, id, &link)
		r.addLink(id, link, kind, cost)
		if !s.flag("directed", true) {
			link.From, link.To, link.Grade, link.Via = link.To, link.From, -link.Grade, slices.Clone(link.Via)
			slices.Reverse(link.Via)
			r.addLink(id, link, kind, cost)
		}
	})
}

func (r *reader) addLink(id string, link, kind layout.Road, cost directed.Cost) {
	r.linksNamed[id] = append(r.linksNamed[id], len(r.Links))
	r.Links, r.kinds, r.Costs = append(r.Links, link), append(r.kinds, kind), append(r.Costs, cost)
}

func (r *reader) endOf(s *sheet, column string) int {
	node, known := r.Find(s.key(column))
	if !known {
		s.fail(column, "node.csv has no node %s; add it there, or correct this", s.id(column))
	}
	return node
}

func (r *reader) via(s *sheet, id string, link *layout.Road) []orb.Point {
	line := r.shape(s, id)
	if line == nil {
		line = r.shapes[s.id("geometry_id")]
	}
	if strings.HasPrefix(s.cell("dir_flag"), "-") { // decides only for a loop, whose ends are alike
		line = line.Clone()
		line.Reverse()
	}
	return r.Via(line, link.From, link.To)
}

// readSegments narrows a whole link to its narrowest part, which is what limits its flow.
func (r *reader) readSegments() error {
	return r.each("segment.csv", []string{"link_id"}, func(s *sheet) {
		lanes := s.amount("lanes", 0)
		for _, i := range r.linksNamed[s.id("link_id")] {
			if link := &r.Links[i]; lanes >= 1 && lanes < float64(link.Lanes) {
				link.Capacity *= math.Floor(lanes) / float64(link.Lanes)
				link.Lanes = int(lanes)
				r.Notes.Add(network.Assumed, "links are as narrow throughout as their narrowest segment", link.ID)
			} else {
				r.Notes.Add(network.Dropped, "segments add turn pockets or other detail that is not read", s.id("segment_id"))
			}
		}
	})
}
