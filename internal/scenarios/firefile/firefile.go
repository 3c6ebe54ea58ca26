// Package firefile makes a hazard of a geographic file: it tells what the shapes mean, and lays them on a network's plane.
package firefile

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/firetime"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// The ways to read a file's shapes.
const (
	Perimeters = "perimeters" // each time's outline holds all that has burnt, and the front moves steadily between them
	Patches    = "patches"    // each shape appears whole at its time
	Snapshots  = "snapshots"  // each time's shapes replace those before
)

// Source is a file, and what a scenario says of it.
type Source struct {
	Path, CRS string
	Net       *network.Network // it must have a projection; if nil, the file is only checked for being readable
	// Section takes the problems, warnings and assumptions, and Key is the one in it that names the file.
	Section document.Section
	Key     string
}

// Options say what a fire file means. A zero value leaves that to be found out.
type Options struct {
	ReadAs      string
	Recedes     bool // it is a flood or a plume, which can leave the ground that it has reached
	PointRadius float64
	Time        firetime.Options
	TimeSection document.Section
	Extent      hazards.Extent
}

type reading struct {
	Source
	Options
	last float64
}

// Read returns a file's hazard and its last time in seconds, or nil once it has reported why there is none.
func Read(source Source, options Options) (hazard hazards.Hazard, last float64) {
	r := &reading{Source: source, Options: options}
	hazard = r.read()
	return hazard, r.last
}

func (r *reading) read() hazards.Hazard {
	r.Time.Notes = r.TimeSection
	r.Time.FindEnd = r.ReadAs == Snapshots || r.ReadAs == "" && r.Recedes
	layer, placer, ok := r.open()
	if !ok {
		return nil
	}
	if layer.Raster != nil {
		return r.fromRaster(layer.Raster, placer)
	}
	r.adaptFARSITE(layer)
	shapes, ok := r.shapes(layer, placer, r.Time.FindEnd)
	if !ok {
		return nil
	}
	grid := isGrid(shapes)
	times, err := firetime.Read(layer, grid, r.Time)
	if !r.TimeSection.Check("", err) {
		return nil
	}
	return r.fromShapes(r.timed(shapes, times, grid), grid, times.Until != nil)
}

func (s Source) layer() (*geodata.Layer, error) {
	if table.IsFile(s.Path) {
		return sheet.Points(s.Path, func(format string, args ...any) { s.Section.Warn(s.Key, format, args...) })
	}
	return geodata.Read(s.Path)
}

func (s Source) open() (*geodata.Layer, placer, bool) {
	layer, err := s.layer()
	if !s.Section.Check(s.Key, err) {
		return nil, placer{}, false
	}
	system, err := layer.System(s.CRS)
	if errors.Is(err, geodata.ErrNoSystem) && s.Net != nil {
		err = problem.In(s.Path, "has projected coordinates, such as %s, and names no coordinate system; %s", layer.Sample(), suggestSystem(s.Net, layer))
	}
	for _, warning := range layer.Warnings {
		s.Section.Warn(s.Key, "%s", warning)
	}
	return layer, placer{s.Net, system}, s.Section.Check(s.Key, err) && s.Net != nil
}

func (s Source) shapes(layer *geodata.Layer, p placer, keepEmpty bool) ([]shape, bool) {
	total := len(layer.Features)
	shapes, empty, far, err := p.place(layer, keepEmpty)
	if err != nil {
		s.Section.Fail(s.Key, "%s %v", s.Path, err)
	}
	s.leftOut(empty, total, "for having no geometry")
	s.leftOut(far, total, "for lying over "+units.FormatLength(Farthest)+" from the map")
	return shapes, err == nil
}

func (s Source) leftOut(count, total int, reason string) {
	if count > 0 {
		s.Section.Warn(s.Key, "leaves out %s of %s %s", units.FormatCount(count), units.Count(total, "feature"), reason)
	}
}

// timed returns the shapes that have a time, in order of it.
func (r *reading) timed(shapes []shape, times firetime.Times, grid bool) []shape {
	for i := range shapes {
		if shapes[i].from, shapes[i].until = times.From[i], math.Inf(1); times.Until != nil {
			shapes[i].until = times.Until[i]
		}
	}
	total := len(shapes)
	shapes = slices.DeleteFunc(shapes, func(s shape) bool { return math.IsNaN(s.from) })
	if grid {
		r.Section.Assume("cells", "%s of %s have no time, and are never reached", units.FormatCount(total-len(shapes)), units.FormatCount(total))
	} else {
		r.leftOut(total-len(shapes), total, "for having no time")
	}
	timed := len(shapes)
	shapes = slices.DeleteFunc(shapes, func(s shape) bool { return s.until == s.from })
	r.leftOut(timed-len(shapes), total, "for ending as they begin")
	slices.SortStableFunc(shapes, func(a, b shape) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.until, b.until)) })
	return shapes
}

// describe records what the file holds, and warns if nothing in it happens during the run.
func (r *reading) describe(contents string, first, last float64, hasEnds bool) {
	if r.last = last; first == last {
		r.Section.Assume("contents", "%s, %s", contents, firetime.Relative(first))
	} else {
		r.Section.Assume("contents", "%s, the first %s and the last %s", contents, firetime.Relative(first), firetime.Relative(last))
	}
	switch {
	case last < 0:
		r.Section.Warn(r.Key, "its last time is %s, so nothing spreads during the run; check start and time.origin", firetime.Relative(last))
	case first == last && !hasEnds:
		r.Section.Warn(r.Key, "has only one time, so all of it appears %s and never spreads; if a field says when each shape ends, name it as time.end", firetime.Relative(first))
	}
}

// Barriers returns the polygons and lines of a file of ground that cannot burn.
func Barriers(s Source) (areas orb.MultiPolygon, lines []orb.LineString) {
	layer, placer, ok := s.open()
	if !ok {
		return nil, nil
	}
	if layer.Raster != nil {
		s.Section.Fail(s.Key, "%s is a raster; give polygons or lines, as gdal_polygonize makes", s.Path)
		return nil, nil
	}
	shapes, ok := s.shapes(layer, placer, false)
	points := 0
	for _, shape := range shapes {
		if areas = append(areas, shape.polygons...); len(shape.points) > 0 {
			points++
		}
		for _, line := range shape.lines {
			lines = append(lines, line)
		}
	}
	if ok && len(areas)+len(lines) == 0 {
		s.Section.Fail(s.Key, "%s has only points, which stop no fire; give polygons or lines", s.Path)
	}
	s.leftOut(points, len(shapes), "for being points")
	return areas, lines
}
