package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// Axis is latitude or longitude, and the headings by which every table may give it.
type Axis struct {
	Key              string // in a scenario
	degrees, general []string
	hemispheres      string // the positive one first
}

// The axes.
var (
	Lat = Axis{
		"lat", strings.Fields("lat latitude lat_dd lat_deg latitude_dd latitude_deg latitude_degrees decimal_latitude lat_wgs84 gps_lat intptlat latitud breitengrad"),
		strings.Fields("y point_y y_coord y_coordinate coord_y centroid_y northing"), "NS",
	}
	Lon = Axis{
		"lon", strings.Fields("lon longitude lng long lon_dd long_dd lon_deg longitude_dd longitude_deg longitude_degrees decimal_longitude lon_wgs84 gps_lon intptlon longitud längengrad"),
		strings.Fields("x point_x x_coord x_coordinate coord_x centroid_x easting"), "EW",
	}
)

// The usual headings of other columns that several kinds of table have.
var (
	Nodes    = []string{"node", "node_id"}
	Statuses = []string{"status", "status_code"}
)

// Headings returns all the usual ones.
func (a Axis) Headings() []string { return slices.Concat(a.degrees, a.general) }

// Coordinate finds the column of an axis, as Named does. Latitude goes before Y, since an export from a GIS
// has both, and its Y is often in metres.
func (t *Table) Coordinate(axis Axis, given string) (int, error) {
	column, err := t.Named(given, axis.degrees...)
	if given != "" || err != nil {
		return column, err
	}
	other, err := t.Column(axis.general...)
	if column == Absent {
		return other, err
	}
	const about100m = 0.001
	for i := 0; i < len(t.Rows) && other != Absent; i++ {
		row := t.Rows[i]
		used, _ := t.degrees(row, column, axis)
		if unused, err := t.degrees(row, other, axis); err == nil && math.Abs(unused) <= 180 && math.Abs(used-unused) > about100m {
			t.warnAt(row.Line, "%s is read, and %s gives another place; if that is the right one, name it with %s:", t.title(column), t.title(other), axis.Key)
			break
		}
	}
	return column, nil
}

// LonLat reads a row's place from two columns.
func (t *Table) LonLat(row Row, lonColumn, latColumn int) (orb.Point, error) {
	lat, latErr := t.degrees(row, latColumn, Lat)
	lon, lonErr := t.degrees(row, lonColumn, Lon)
	return orb.Point{lon, lat}, cmp.Or(latErr, lonErr)
}

// sexagesimal matches 39.75° N, W 121 36.5 and 39°45'00"N, once any decimal comma is a point.
var sexagesimal = regexp.MustCompile(`^([NSEW]|[-−])? *(\d{1,3}(?:\.\d+)?)(?:[°º ] *(?:(\d\d?(?:\.\d+)?)(?:['′’ ] *(?:(\d\d?(?:\.\d+)?) *(?:["″”]|'')?)?)?)?)? *([NSEW])?$`)

// degrees reads a latitude or a longitude. It stays below 1000, so that one comma in it can only be a decimal mark.
// Projected coordinates are returned as they are, for the caller to explain.
func (t *Table) degrees(row Row, column int, axis Axis) (float64, error) {
	cell := row.Cells[column]
	plain := strings.Replace(cell, ",", ".", 1)
	if value, ok := plainNumber(plain); ok {
		return value, nil
	}
	m := sexagesimal.FindStringSubmatch(strings.ToUpper(plain))
	if m == nil {
		return t.Count(row, column)
	}
	var parts [3]float64
	for i := range parts {
		parts[i], _ = strconv.ParseFloat(m[i+2], 64)
	}
	side, value := m[1]+m[5], parts[0]+parts[1]/60+parts[2]/3600
	switch {
	case m[1] != "" && m[5] != "", max(parts[1], parts[2]) >= 60, m[3] != "" && strings.Contains(m[2], "."), m[4] != "" && strings.Contains(m[3], "."):
		return 0, t.Fault(row, column, "%q is not an angle; write decimal degrees, such as -121.6", cell)
	case side == "", side == axis.hemispheres[:1]:
		return value, nil
	case side == "-", side == "−", side == axis.hemispheres[1:]:
		return -value, nil
	}
	return 0, t.Fault(row, column, "%q belongs in the other column; latitude and longitude are swapped", cell)
}
