// Package sheet lets a table and a geographic file stand in for each other.
package sheet

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/paulmach/orb"
)

// Sheet is a table, or the properties of a layer.
type Sheet struct {
	*table.Table
	Shapes []orb.Geometry // by row, in degrees; nil for a table
}

// OfLayer has a row for each feature.
func OfLayer(layer *geodata.Layer, warn table.Warner) Sheet {
	return OfFields(layer, warn, layer.Fields)
}

// OfFields is OfLayer for some of its fields.
func OfFields(layer *geodata.Layer, warn table.Warner, fields []string) Sheet {
	s := Sheet{Table: table.OfFeatures(layer.Path, warn, fields)}
	for _, f := range layer.Features {
		row := table.Row{Line: f.Number, Cells: make([]string, len(fields)), Exact: make([]bool, len(fields))}
		for i, field := range fields {
			row.Cells[i] = f.Properties[field]
			row.Exact[i] = !layer.HoldsText(field) && !strings.Contains(row.Cells[i], ",")
		}
		s.Rows, s.Shapes = append(s.Rows, row), append(s.Shapes, f.Geometry)
	}
	return s
}

// Points reads a table as a layer with a point for each row. Its numbers are rewritten with a decimal point.
func Points(path string, warn table.Warner) (*geodata.Layer, error) {
	t, err := table.Read(path, warn, append(table.Lat.Headings(), table.Lon.Headings()...)...)
	if err != nil {
		return nil, err
	}
	lat, latErr := t.Coordinate(table.Lat, "")
	lon, lonErr := t.Coordinate(table.Lon, "")
	if err := cmp.Or(latErr, lonErr); err != nil {
		return nil, err
	}
	if lat == table.Absent || lon == table.Absent {
		return nil, problem.At(t.Path, t.HeaderLine, "a table of points needs the columns lat and lon; head them so (it has %s)", suggest.List(t.Header, "and"))
	}
	t.DropTotals(lat, lon)
	layer, columns := &geodata.Layer{Path: t.Path}, []int(nil)
	for column, heading := range t.Header {
		if first, err := t.Named(heading); heading != "" && err != nil {
			return nil, err
		} else if first == column && column != lat && column != lon {
			layer.Fields, columns = append(layer.Fields, heading), append(columns, column)
		}
	}
	for i, row := range t.Rows {
		at, err := t.LonLat(row, lon, lat)
		if err != nil {
			return nil, err
		}
		f := geodata.Feature{Number: i + 1, Geometry: at, Properties: map[string]string{}}
		for _, column := range columns {
			if value := property(t, row, column); value != "" {
				f.Properties[t.Header[column]] = value
			}
		}
		layer.Features = append(layer.Features, f)
	}
	return layer, nil
}

// property spells out both readings of a number that is in doubt, so that it is refused only if it is needed.
func property(t *table.Table, row table.Row, column int) string {
	cell := row.Cells[column]
	if !strings.ContainsAny(cell, ".,") {
		return table.Text(cell)
	}
	if value, err := t.Count(row, column); err == nil {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return cell + " (or " + strings.Replace(cell, ".", "", 1) + "?)"
	}
	return table.Text(cell)
}
