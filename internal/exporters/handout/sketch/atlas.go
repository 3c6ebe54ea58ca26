// Package sketch draws a plan's maps in SVG. They need no script and no style sheet, so they print as they look.
package sketch

import (
	"fmt"
	"html/template"
	"math"
	"strings"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/network"
)

// Atlas draws the maps of one page, which share their picture of the roads.
type Atlas struct {
	*briefing.Briefing
	net   *network.Network
	tiles []tile
	// The tiles are drawn in whole units from a corner.
	corner orb.Point
	unit   float64
}

// tile is some roads that lie together.
type tile struct {
	bound orb.Bound
	links []network.LinkID
	used  bool
}

// New prepares the maps of a briefing.
func New(b *briefing.Briefing) *Atlas {
	const across, resolution = 8, 20_000
	a := &Atlas{Briefing: b, net: b.Setup.Network, tiles: make([]tile, across*across)}
	area := a.extent()
	size := max(area.Right()-area.Left(), area.Top()-area.Bottom(), 1)
	area = area.Pad(size/2 + leastSpan)
	a.corner, a.unit = area.LeftTop(), size/resolution
	cell := func(offset, whole float64) int { return min(max(int(across*offset/whole), 0), across-1) }
	for _, id := range a.roadsWithin(area) {
		box := a.net.CentreLine(id).Bound()
		at := box.Center()
		t := &a.tiles[across*cell(at.X()-area.Left(), area.Right()-area.Left())+cell(at.Y()-area.Bottom(), area.Top()-area.Bottom())]
		if t.links == nil {
			t.bound = box
		}
		t.bound, t.links = t.bound.Union(box), append(t.links, id)
	}
	return a
}

// extent holds all zones and routes.
func (a *Atlas) extent() orb.Bound {
	var points orb.MultiPoint
	for i := range a.Zones {
		z := &a.Zones[i]
		points = append(append(points, z.Point), a.corners(z.Links)...)
		for _, route := range z.Routes {
			points = append(points, a.Setup.Shelters[route.Shelter].Point(a.net))
		}
	}
	for _, flow := range a.Flows {
		points = append(points, a.corners([]network.LinkID{flow.Link})...)
	}
	for _, s := range a.Stretches {
		points = append(points, a.corners(s.Links)...)
	}
	if points == nil {
		return a.net.Bound()
	}
	return points.Bound()
}

// corners are those of the boxes around some links.
func (a *Atlas) corners(links []network.LinkID) (points orb.MultiPoint) {
	for _, id := range links {
		link := &a.net.Links[id]
		box := link.Shape.Bound().Extend(a.net.Junctions[link.From].Point).Extend(a.net.Junctions[link.To].Point)
		points = append(points, box.Min, box.Max)
	}
	return points
}

// roadsWithin leaves out the lesser classes of a region's roads, which would make a page slow.
func (a *Atlas) roadsWithin(area orb.Bound) (roads []network.LinkID) {
	const most = 25_000
	var byClass [network.Service + 1][]network.LinkID
	for i := range a.net.Links {
		if id, link := network.LinkID(i), &a.net.Links[i]; a.Road(id) == id && area.Intersects(link.Shape.Bound()) {
			byClass[link.Class] = append(byClass[link.Class], id)
		}
	}
	for _, links := range byClass {
		if len(roads)+len(links) > most {
			break
		}
		roads = append(roads, links...)
	}
	return roads
}

// Roads must be on the page once. It has what the maps that were drawn before it need.
func (a *Atlas) Roads() template.HTML {
	var out strings.Builder
	out.WriteString(`<svg width="0" height="0" display="block" aria-hidden="true"><defs>`)
	grid := frame{a.corner, 1 / a.unit}
	for i, t := range a.tiles {
		if t.used {
			fmt.Fprintf(&out, `<path id="roads-%d" d="%s"/>`, i, grid.path(a.net, t.links, 4))
		}
	}
	return template.HTML(out.String() + "</defs></svg>")
}

// frame turns metres into a picture's coordinates, which grow downward.
type frame struct {
	corner orb.Point
	scale  float64
}

func (f frame) at(p orb.Point) orb.Point {
	return orb.Point{(p.X() - f.corner.X()) * f.scale, (f.corner.Y() - p.Y()) * f.scale}
}

// path writes links in whole coordinates, without the points that are nearer than some to the last.
func (f frame) path(net *network.Network, links []network.LinkID, nearest int) []byte {
	var out []byte
	var x, y int
	for _, id := range links {
		line := net.CentreLine(id)
		for i, p := range line {
			p = f.at(p)
			dx, dy := int(math.Round(p.X()))-x, int(math.Round(p.Y()))-y
			switch distance := max(dx, -dx) + max(dy, -dy); {
			case i == 0 && (distance > 0 || out == nil):
				out = appendPair(append(out, 'm'), dx, dy)
			case i > 0 && (distance >= nearest || i == len(line)-1):
				out = appendPair(append(out, ' '), dx, dy)
			default:
				continue
			}
			x, y = x+dx, y+dy
		}
	}
	return out
}
