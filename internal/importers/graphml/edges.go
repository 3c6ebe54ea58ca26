package graphml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/table"
)

func (r *reader) addEdge(e *item) {
	g := r.graph
	// An undirected graph has each street once, and says which way it was drawn.
	if r.undirected && table.ID(e.data["from"]) == e.target {
		e.source, e.target = e.target, e.source
	}
	from, hasFrom := g.Find(e.source)
	to, hasTo := g.Find(e.target)
	if !hasFrom || !hasTo {
		r.Fail(e.line, "this edge joins %.40q and %.40q, which are not both nodes of the graph; export it again", e.source, e.target)
		return
	}
	if e.data["highway"] == "" {
		e.data["highway"] = "road"
		g.Notes.Add(network.Assumed, "edges have no highway tag, and are taken to be minor roads", e.source+"-"+e.target)
	}
	road, drivable := r.readTags(e)
	if !drivable {
		return
	}
	if road.From, road.To, road.Length = from, to, directed.Unstated; e.data["length"] != "" {
		road.Length = r.Number(e.line, "the edge's length", []byte(e.data["length"]), 0)
	}
	if text := e.data["geometry"]; text != "" {
		if line, ok := directed.ParseLine(text); ok {
			road.Via = g.Via(line, from, to)
		} else {
			g.Notes.Add(network.Repaired, "geometries are not lines in well-known text, and are drawn straight", road.ID)
		}
	}
	road.Grade, _ = r.optional(e, "grade")
	ahead, back := road, road
	back.Lanes, back.Speed, back.Arrows = road.BackLanes, road.BackSpeed, road.BackArrows
	switch reversed := strings.ToLower(strings.TrimSpace(e.data["reversed"])); {
	case road.BackLanes == 0:
	case reversed == "true":
		ahead, back = back, ahead
	case reversed != "false":
		// Nothing says which way the edge runs along its ways, so it gets the worse of their directions.
		ahead.Lanes, ahead.Speed, ahead.Arrows = min(road.Lanes, road.BackLanes), min(road.Speed, road.BackSpeed), nil
		back = ahead
	}
	r.addLink(ahead)
	if r.undirected {
		back.From, back.To, back.Grade, back.Via = to, from, -road.Grade, slices.Clone(road.Via)
		slices.Reverse(back.Via)
		r.addLink(back)
	}
}

func (r *reader) addLink(link layout.Road) {
	if link.BackLanes, link.BackSpeed, link.BackArrows = 0, 0, nil; link.Lanes > 0 {
		r.graph.Links = append(r.graph.Links, link)
	}
}

// readTags reads an edge that may be several ways end to end. The worst of them limits it.
func (r *reader) readTags(e *item) (road layout.Road, drivable bool) {
	// OSMnx has already turned each edge to run with its traffic.
	oneWay := slices.ContainsFunc(parseList(e.data["oneway"]), func(v string) bool {
		return slices.Contains([]string{"true", "yes", "1", "-1", "reverse"}, strings.ToLower(v))
	})
	if e.data["oneway"] != "" {
		e.data["oneway"] = map[bool]string{true: "yes", false: "no"}[oneWay]
	}
	id := cmp.Or(append(parseList(e.data["osmid"]), e.source+"-"+e.target)...)
	var names []string
	for i, tags := range variants(e.data) {
		tags["maxspeed"] = cmp.Or(tags["maxspeed"], tags["speed_kph"])
		part, drivable := osm.ReadWay(tags, id, &r.graph.Notes)
		if !drivable {
			return road, false
		}
		if names = append(append(names, strings.Split(part.Ref, ";")...), part.Name); i == 0 {
			road = part
			continue
		}
		road.Lanes, road.BackLanes = min(road.Lanes, part.Lanes), min(road.BackLanes, part.BackLanes)
		road.Speed, road.BackSpeed = min(road.Speed, part.Speed), min(road.BackSpeed, part.BackSpeed)
		road.Class, road.Slip, road.Private = max(road.Class, part.Class), road.Slip && part.Slip, road.Private || part.Private
		if !slices.Equal(road.Arrows, part.Arrows) || !slices.Equal(road.BackArrows, part.BackArrows) {
			road.Arrows, road.BackArrows = nil, nil
		}
	}
	// The other names go with the route numbers, so that any of them finds the road.
	slices.Sort(names)
	road.Ref = strings.Join(slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" || name == road.Name }), ";")
	return road, true
}
