package sumo

import (
	"bytes"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/xmlscan"
)

func (f *netFile) readShape(d *document) span {
	start := len(f.points)
	for text := d.required("shape"); len(text) > 0; {
		if text[0] == ' ' {
			text = text[1:]
			continue
		}
		point, rest, ok := cutPoint(text)
		if !ok {
			d.reject("shape", "a list of x,y points")
		}
		f.points, text = appendDoubling(f.points, point), rest
	}
	switch len(f.points) - start {
	case 0:
		d.reject("shape", "a list of x,y points")
	case 1:
		f.points = append(f.points, f.points[start])
	}
	return spanFrom(f.points, start)
}

// riseOf is how much higher a shape ends than it starts. A point with no z is at 0.
func riseOf(shape []byte) float32 {
	height := func(point []byte) float64 {
		if bytes.Count(point, []byte(",")) < 2 {
			return 0
		}
		if z, ok := xmlscan.Float(point[bytes.LastIndexByte(point, ',')+1:]); ok && max(z, -z) <= largest {
			return z
		}
		return 0
	}
	shape = bytes.TrimSpace(shape)
	first, _, _ := bytes.Cut(shape, []byte(" "))
	return float32(height(shape[bytes.LastIndexByte(shape, ' ')+1:]) - height(first))
}

// cutPoint reads a point up to a space, in one pass if it is a plain x,y.
func cutPoint(text []byte) (point orb.Point, rest []byte, ok bool) {
	x, rest, ok := xmlscan.CutPlainFloat(text)
	var y float64
	if ok = ok && len(rest) > 0 && rest[0] == ','; ok {
		y, rest, ok = xmlscan.CutPlainFloat(rest[1:])
	}
	if !ok || len(rest) > 0 && rest[0] != ' ' {
		text, rest, _ = bytes.Cut(text, []byte(" "))
		point, ok = parsePoint(text)
		return point, rest, ok
	}
	return orb.Point{x, y}, rest, max(x, -x, y, -y) <= largest
}

// parsePoint reads x,y or x,y,z.
func parsePoint(text []byte) (orb.Point, bool) {
	xText, rest, _ := bytes.Cut(text, []byte(","))
	yText, _, _ := bytes.Cut(rest, []byte(","))
	x, xOK := xmlscan.Float(xText)
	y, yOK := xmlscan.Float(yText)
	return orb.Point{x, y}, xOK && yOK && max(x, -x, y, -y) <= largest
}
