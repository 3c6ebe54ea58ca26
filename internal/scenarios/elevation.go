package scenarios

import (
	"cmp"
	"math"

	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

type elevationSection struct {
	document.Section
	Path string `short:"scalar"`
	File string `yaml:"file" required:"heights.asc"`
	CRS  string `yaml:"crs"`
	Unit string `yaml:"unit"`
}

// readElevation gives each link the rise between its junctions, so that no loop gains or loses height.
func (r *reader) readElevation() {
	heights := r.junctionHeights(&r.file.Network.Elevation)
	if heights == nil {
		return
	}
	const steepest, noise = 0.3, 10 // metres by which a coarse grid may be out
	var uncovered, steep int
	for i := range r.net.Links {
		link := &r.net.Links[i]
		rise := heights[link.To] - heights[link.From]
		if math.IsNaN(rise) {
			uncovered++
			continue
		}
		link.Grade = float32(rise) / link.Length
		if run := planar.Distance(r.net.Junctions[link.From].Point, r.net.Junctions[link.To].Point); math.Abs(rise) > noise+steepest*max(run, float64(link.Length)) {
			steep++
		}
	}
	n, links := &r.file.Network, units.Count(len(r.net.Links), "link")
	if uncovered == len(r.net.Links) {
		n.Fail("elevation", "the grid has no heights under the map's roads; check that both cover the same place, and the grid's crs")
	} else if uncovered > 0 {
		n.Warn("elevation", "the grid does not cover %s of the %s, which stay as the map has them: level, unless it gives grades", units.FormatCount(uncovered), links)
	}
	if steep > 0 {
		n.Warn("elevation", "the grid makes %s of the %s steeper than 30%%; check its unit, and its mark for no data", units.FormatCount(steep), links)
	}
}

// junctionHeights returns metres, or NaN where the grid has none. It returns nil if there is no grid to read.
func (r *reader) junctionHeights(e *elevationSection) []float64 {
	written := cmp.Or(e.Path, e.File)
	if written == "" {
		return nil
	}
	e.Assume("unit", "m")
	unit, err := units.Length.Unit(cmp.Or(e.Unit, "m"))
	path, found := r.path(e.Section, "file", written)
	if !e.Check("unit", err) || !found {
		return nil
	}
	layer, err := geodata.Read(path)
	if err == nil && layer.Raster == nil {
		err = problem.In(path, "is not a grid; give heights as an ESRI ASCII grid, as gdal_translate -of AAIGrid writes")
	}
	if !e.Check("file", err) {
		return nil
	}
	system, err := layer.System(e.CRS)
	for _, warning := range layer.Warnings {
		e.Warn("file", "%s", warning)
	}
	if !e.Check("file", err) || r.net == nil {
		return nil
	}
	if r.net.Projection == nil {
		e.Fail("", "this map has no latitudes and longitudes to place a grid by; set network.crs, or remove this")
		return nil
	}
	heights := make([]float64, len(r.net.Junctions))
	for i, j := range r.net.Junctions {
		heights[i] = unit * heightAt(layer.Raster, system.FromLonLat(r.net.Projection.ToLonLat(j.Point)))
	}
	return heights
}

// heightAt interpolates between the middles of cells, since steps from cell to cell would be cliffs on short links.
func heightAt(grid *geodata.Raster, p orb.Point) float64 {
	x, y := (p[0]-grid.Corner[0])/grid.CellWidth, (p[1]-grid.Corner[1])/grid.CellHeight
	if inside := x >= 0 && y >= 0 && x <= float64(grid.Columns) && y <= float64(grid.Rows); !inside {
		return math.NaN()
	}
	var sum, weights float64
	for row := max(int(y-0.5), 0); row <= min(int(y+0.5), grid.Rows-1); row++ {
		for column := max(int(x-0.5), 0); column <= min(int(x+0.5), grid.Columns-1); column++ {
			if value := float64(grid.Values[row*grid.Columns+column]); !math.IsNaN(value) {
				weight := (1 - math.Abs(x-0.5-float64(column))) * (1 - math.Abs(y-0.5-float64(row)))
				sum, weights = sum+weight*value, weights+weight
			}
		}
	}
	return sum / weights
}
