package layout

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

const (
	shortestLink = 1
	carSpace     = 7.5
)

// numberLinks gives each link its id and its lanes' ids, and counts them.
func (g *graph) numberLinks() (links, lanes int) {
	for a := range arc(2 * len(g.edges)) {
		if d := g.direction(a); d.lanes > 0 && !g.edge(a).internal {
			d.link, d.lane0 = network.LinkID(links), network.TrackID(lanes)
			links, lanes = links+1, lanes+d.lanes
		}
	}
	return links, lanes
}

func (d *direction) lane(i int) network.TrackID { return d.lane0 + network.TrackID(i) }

// setLinks fills the builder's blank links.
func (g *graph) setLinks(b *network.Builder, junctionOf []network.JunctionID) {
	InParallel(len(g.edges), func(from, to int) {
		edges, size := g.edges[from:to], 0
		for i := range edges {
			if size += len(edges[i].shape); !edges[i].oneWay() {
				size += len(edges[i].shape)
			}
		}
		points := make([]orb.Point, 0, size)
		for i := range edges {
			if !edges[i].internal {
				points = edges[i].setLinks(b, junctionOf, points)
			}
		}
	})
}

// setLinks appends the links' shapes to points.
func (e *edge) setLinks(b *network.Builder, junctionOf []network.JunctionID, points []orb.Point) []orb.Point {
	length := e.fitSetbacks()
	drawn := shapeLength(e.shape)
	scale := drawn / max(e.length, shortestLink)
	for side := range e.directions {
		d := &e.directions[side]
		if d.lanes == 0 {
			continue
		}
		start := len(points)
		points = appendPart(points, e.shape, e.directions[0].setback*scale, drawn-e.directions[1].setback*scale)
		shape := slices.Clip(points[start:])
		if side == 1 {
			slices.Reverse(shape)
		}
		b.SetLink(d.link, network.Link{
			From: junctionOf[e.ends[side]], To: junctionOf[e.ends[1-side]], Reverse: e.directions[1-side].link,
			Class: e.Class, Private: e.Private, Lanes: int32(d.lanes), Lane0: d.lane0, Length: float32(length), Speed: float32(d.speed),
			Offset: float32(e.halfWidth() - network.LaneWidth/2), Shape: shape, Capacity: float32(d.capacity),
			Grade: float32([...]float64{e.rise, 0 - e.rise}[side] / length),
			ID:    [...]string{e.ID, cmp.Or(e.BackID, e.ID)}[side], Name: cmp.Or(e.Name, e.Ref), Ref: e.Ref,
		})
	}
	return points
}

// fitSetbacks shrinks the junctions at the ends of a short edge to leave room for a car, and returns what is left.
func (e *edge) fitSetbacks() float64 {
	start, end := &e.directions[0].setback, &e.directions[1].setback
	spare := max(0, e.length-clamp(e.length/2, shortestLink, carSpace))
	if wanted := *start + *end; wanted > spare {
		*start, *end = *start*spare/wanted, *end*spare/wanted
	}
	return max(e.length-*start-*end, shortestLink)
}
