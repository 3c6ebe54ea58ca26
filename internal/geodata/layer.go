// Package geodata reads the files of geographic information systems: GeoJSON, shapefiles, KML and ESRI ASCII grids.
package geodata

import (
	"fmt"
	"math"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/paulmach/orb"
)

// Layer is what one file holds.
type Layer struct {
	Path     string
	Fields   []string  // property names in the file's order
	Features []Feature // in the file's order
	Raster   *Raster   // nil but for a grid, which has no Features
	Warnings []string  // whole sentences

	ownSystem string // as the file words it; empty if it names none
	hasField  map[string]bool
	isText    map[string]bool // by field
}

// Feature is a shape and what the file says of it.
type Feature struct {
	// Geometry is in the file's coordinates, and nil if there is none. Rings are closed, and a polygon's outer
	// ring comes before its holes. Only parts of mixed kinds make an orb.Collection, which holds no other collection.
	Geometry   orb.Geometry
	Properties map[string]string // null and blank ones are absent; numbers keep their digits
	Number     int               // counted from 1, for messages
}

// Raster is a grid of values.
type Raster struct {
	Columns, Rows         int
	Corner                orb.Point // the lower left corner of the lower left cell
	CellWidth, CellHeight float64
	Values                []float32 // row by row from the south; NaN for no data
}

// newFeature returns the feature that will be the layer's next.
func (l *Layer) newFeature() Feature {
	return Feature{Properties: map[string]string{}, Number: len(l.Features) + 1}
}

func (l *Layer) addField(name string) {
	if l.hasField == nil {
		l.hasField = map[string]bool{}
	}
	if !l.hasField[name] {
		l.hasField[name], l.Fields = true, append(l.Fields, name)
	}
}

func (l *Layer) setProperty(f Feature, name, value string) {
	l.addField(name)
	if value = strings.TrimSpace(strings.TrimRight(value, "\x00")); value != "" {
		f.Properties[name] = value
	}
}

func (l *Layer) warn(format string, args ...any) {
	l.Warnings = append(l.Warnings, l.Path+" "+fmt.Sprintf(format, args...))
}

// Fault reports a problem with one feature.
func (l *Layer) Fault(f Feature, format string, args ...any) error {
	return problem.In(l.Path, "feature %d: %s", f.Number, fmt.Sprintf(format, args...))
}

// Bound returns the box around all that the layer holds, and false if it holds nothing.
func (l *Layer) Bound() (orb.Bound, bool) {
	if r := l.Raster; r != nil {
		far := orb.Point{r.Corner[0] + float64(r.Columns)*r.CellWidth, r.Corner[1] + float64(r.Rows)*r.CellHeight}
		return orb.Bound{Min: r.Corner, Max: far}, true
	}
	box := orb.Bound{Min: orb.Point{math.Inf(1), math.Inf(1)}, Max: orb.Point{math.Inf(-1), math.Inf(-1)}}
	for _, f := range l.Features {
		if f.Geometry != nil {
			b := f.Geometry.Bound()
			box.Min = orb.Point{min(box.Min[0], b.Min[0]), min(box.Min[1], b.Min[1])}
			box.Max = orb.Point{max(box.Max[0], b.Max[0]), max(box.Max[1], b.Max[1])}
		}
	}
	return box, !box.IsEmpty()
}
