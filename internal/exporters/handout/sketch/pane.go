package sketch

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/evacsim/evacsim/internal/units"
)

const (
	ink, land, road           = "#1b2430", "#f9f8f5", "#cdd0d2"
	shelterInk, violet        = "#0b6b4f", "#7a4fd6"
	leastSpan                 = 400 // metres
	fine                      = 4   // a line's coordinates are whole parts of a pixel, this many to each
	fontSize, charactersWidth = 10, 5.7
)

// pane is a map that is being drawn.
type pane struct {
	*Atlas
	frame
	width, height float64
	out           strings.Builder
	taken         []orb.Bound     // by labels
	named         map[string]bool // roads and nodes
}

// newPane shows some points, on the roads around them.
func (a *Atlas) newPane(title string, width, height float64, points orb.MultiPoint) *pane {
	const margin = 22
	box := points.Bound()
	scale := min((width-2*margin)/max(box.Right()-box.Left(), leastSpan), (height-2*margin)/max(box.Top()-box.Bottom(), leastSpan))
	corner := orb.Point{box.Center().X() - width/2/scale, box.Center().Y() + height/2/scale}
	p := &pane{Atlas: a, frame: frame{corner, scale}, width: width, height: height, named: map[string]bool{}}
	p.put(`<svg class="sketch" viewBox="0 0 %g %g" role="img" aria-label="%s" font-size="%d" text-anchor="middle" stroke-linecap="round" stroke-linejoin="round">`,
		width, height, escape(title), fontSize)
	p.put(`<rect width="%g" height="%g" fill="%s"/>`, width, height, land)
	shift, zoom := p.at(a.corner), a.unit*scale
	p.put(`<g transform="translate(%.1f %.1f)scale(%.7g)" fill="none" stroke="%s" stroke-width="%.4g">`, shift.X(), shift.Y(), zoom, road, min(0.6+6*scale, 2)/zoom)
	view := orb.Bound{Min: orb.Point{corner.X(), corner.Y() - height/scale}, Max: orb.Point{corner.X() + width/scale, corner.Y()}}
	for i := range a.tiles {
		if t := &a.tiles[i]; t.links != nil && t.bound.Intersects(view) {
			t.used = true
			p.put(`<use href="#roads-%d"/>`, i)
		}
	}
	p.put("</g>")
	p.taken = []orb.Bound{{Min: orb.Point{0, height - 24}, Max: orb.Point{width / 4, height}}} // the scale
	return p
}

func (p *pane) put(format string, args ...any) { fmt.Fprintf(&p.out, format, args...) }

func escape(s string) string { return html.EscapeString(text.Printable(s)) }

func appendPair(to []byte, x, y int) []byte {
	return strconv.AppendInt(append(strconv.AppendInt(to, int64(x), 10), ' '), int64(y), 10)
}

func (p *pane) sees(at orb.Point) bool {
	return at.X() >= 0 && at.X() <= p.width && at.Y() >= 0 && at.Y() <= p.height
}

// stroke draws those of some links that are in sight.
func (p *pane) stroke(links []network.LinkID, colour string, width float64) {
	view := orb.Bound{Max: orb.Point{p.width, p.height}}
	links = slices.DeleteFunc(slices.Clone(links), func(id network.LinkID) bool {
		box := p.corners([]network.LinkID{id})
		return !orb.MultiPoint{p.at(box[0]), p.at(box[1])}.Bound().Intersects(view)
	})
	if len(links) > 0 {
		d := frame{p.frame.corner, p.scale * fine}.path(p.net, links, 2*fine)
		p.put(`<path transform="scale(%g)" fill="none" stroke="%s" stroke-width="%.3g" d="%s"/>`, 1.0/fine, colour, width*fine, d)
	}
}

// claim takes room for a label, if it is in sight and free.
func (p *pane) claim(at orb.Point, halfWidth, halfHeight float64) bool {
	box := orb.Bound{Min: orb.Point{at.X() - halfWidth, at.Y() - halfHeight}, Max: orb.Point{at.X() + halfWidth, at.Y() + halfHeight}}
	if !p.sees(box.Min) || !p.sees(box.Max) || slices.ContainsFunc(p.taken, box.Intersects) {
		return false
	}
	p.taken = append(p.taken, box)
	return true
}

func halfWidthOf(label string) float64 {
	return charactersWidth*float64(utf8.RuneCountInString(label))/2 + 2
}

// name writes a label beside a point, on the first side that has room.
func (p *pane) name(at orb.Point, label, colour string) bool {
	const gap, half, longest = 8, fontSize/2 + 1, 32
	if runes := []rune(label); len(runes) > longest {
		label = string(runes[:longest-1]) + "…"
	}
	reach := halfWidthOf(label)
	for _, side := range [...]orb.Point{{reach + gap, 0}, {-reach - gap, 0}, {0, -half - gap}, {0, half + gap}} {
		if centre := (orb.Point{at.X() + side.X(), at.Y() + side.Y()}); p.claim(centre, reach, half) {
			p.put(`<text x="%.0f" y="%.0f" fill="%s" stroke="%s" stroke-width="4" paint-order="stroke">%s</text>`, centre.X(), centre.Y()+3.5, colour, land, escape(label))
			return true
		}
	}
	return false
}

// badge writes a short label on a point, if there is room.
func (p *pane) badge(at orb.Point, label, colour string) bool {
	const half = 7
	reach := max(halfWidthOf(label)+1, half)
	if !p.claim(at, reach, half) {
		return false
	}
	p.put(`<rect x="%.1f" y="%.1f" width="%.1f" height="%d" rx="%d" fill="%s" stroke="%s" stroke-width=".7"/><text x="%.1f" y="%.1f" fill="%s" font-weight="600">%s</text>`,
		at.X()-reach, at.Y()-half, 2*reach, 2*half, half, colour, ink, at.X(), at.Y()+3.5, ink, escape(label))
	return true
}

func (p *pane) dot(at orb.Point, radius float64, colour string) {
	p.put(`<circle cx="%.1f" cy="%.1f" r="%g" fill="%s" stroke="%s" stroke-width=".7"/>`, at.X(), at.Y(), radius, colour, ink)
}

// site marks a shelter or a station.
func (p *pane) site(point orb.Point, label, colour string) {
	if at := p.at(point); p.sees(at) {
		p.claim(at, 5, 5)
		p.put(`<rect x="%.0f" y="%.0f" width="10" height="10" rx="2" fill="%s" stroke="#fff"/>`, at.X()-5, at.Y()-5, colour)
		p.name(at, label, colour)
	}
}

// finish adds a scale, unless the map may be a diagram.
func (p *pane) finish() template.HTML {
	if !p.net.IsPlanning() {
		most := p.width / 5 / p.scale
		metres := math.Pow(10, math.Floor(math.Log10(most)))
		for _, step := range [...]float64{5, 2} {
			if step*metres <= most {
				metres *= step
				break
			}
		}
		p.put(`<path d="M8 %gv4h%.1fv-4" fill="none" stroke="%s"/><text x="11" y="%g" text-anchor="start" font-size="9" fill="%s">%s</text>`,
			p.height-11, metres*p.scale, ink, p.height-11, ink, units.FormatLength(metres))
	}
	return template.HTML(p.out.String() + "</svg>")
}
