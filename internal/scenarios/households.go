package scenarios

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// usualHeadings are the columns that are recognized when the scenario names none, by the key that would name them.
var usualHeadings = map[string][]string{
	"lat": table.Lat.Headings(),
	"lon": table.Lon.Headings(),
	"households": {"households", "hh", "homes", "dwellings", "housing_units", "num_households", "n_households", "household_count",
		"number_of_households", "no_of_households", "total_households"},
	"vehicles": {"vehicles", "veh", "cars", "num_vehicles", "n_vehicles", "num_cars", "vehicle_count", "car_count",
		"number_of_vehicles", "number_of_cars", "no_of_vehicles", "no_of_cars", "total_vehicles", "total_cars"},
}

// householdTable is a table of homes, with the indexes of the columns that are read.
type householdTable struct {
	*table.Table
	*group
	lat, lon, householdColumn, vehicleColumn int
	rowFaults
}

func (r *reader) readHouseholds(g *group) {
	if strings.HasSuffix(strings.ToLower(g.File), ".tntp") {
		g.Fail("file", "this key is for a table of homes; give a table of trips with od")
		return
	}
	if g.File == "" {
		return
	}
	path, found := r.tablePath(g.Section, "file", g.File)
	if !found {
		return
	}
	expected := []string{string(g.Lat), string(g.Lon), string(g.Households), string(g.Vehicles)}
	for _, headings := range usualHeadings {
		expected = append(expected, headings...)
	}
	rows, err := table.Read(path, warnerOf(g.Section), expected...)
	if !g.Check("file", err) {
		return
	}
	t := &householdTable{Table: rows, group: g, rowFaults: rowFaults{section: g.Section, path: rows.Path}}
	if t.findColumns(); !g.Sound() {
		return
	}
	t.DropTotals(t.lat, t.lon)
	places := t.readRows()
	switch {
	case r.net == nil || !g.Sound():
	case r.net.Projection == nil:
		g.Check("file", locate.ErrNoCoordinates)
	default:
		r.locateSites(g, &t.rowFaults, places)
	}
}

func (t *householdTable) findColumns() {
	t.lat, t.lon = t.column("lat", t.Lat), t.column("lon", t.Lon)
	t.householdColumn, t.vehicleColumn = t.column("households", t.Households), t.column("vehicles", t.Vehicles)
	if t.vehicleColumn != table.Absent && t.Has("vehicles_per_household") {
		t.Warn("vehicles_per_household", "is used, and the table's column %q is not", t.Header[t.vehicleColumn])
		t.vehicleColumn = table.Absent
	}
	for i, column := range []int{t.lat, t.lon, t.householdColumn, t.vehicleColumn} {
		if column != table.Absent {
			t.Assume([]string{"lat", "lon", "households", "vehicles"}[i], "the column %q", t.Header[column])
		}
	}
	if t.vehicleColumn == table.Absent && t.householdColumn == table.Absent {
		t.assumeOneEach("row", "column", t.Header)
	} else if t.vehicleColumn == table.Absent {
		t.warnOfUnreadVehicles("column", t.Header)
	}
}

// Headings that may count vehicles, and households.
var (
	vehicleHint   = regexp.MustCompile(`(?i)veh|(^|[^a-z])(cars?|autos?)($|[^a-z])`)
	householdHint = regexp.MustCompile(`househ|hh|dwell|unit|count|total|weight|homes|houses|housing|autos|pop|people|persons|residents`)
)

func isID(heading string) bool { return strings.HasSuffix(table.Key(heading), "id") }

// warnOfUnreadVehicles keeps a count of vehicles under an unusual heading from giving way to one for each household.
func (g *group) warnOfUnreadVehicles(column string, headings []string) {
	for _, heading := range headings {
		if !g.Has("vehicles_per_household") && vehicleHint.MatchString(heading) && !isID(heading) {
			g.Warn("file", "the %s %q is not read; if it counts vehicles, add vehicles: %[2]q", column, heading)
		}
	}
}

// assumeOneEach warns of any heading that suggests that a row or a point is more than one household.
func (g *group) assumeOneEach(row, column string, headings []string) {
	g.Assume("households", "one for each %s", row)
	for _, heading := range headings {
		key := strings.NewReplacer("county", "", "country", "", "popup", "").Replace(table.Key(heading))
		if !isID(heading) && (householdHint.MatchString(key) || vehicleHint.MatchString(heading)) {
			g.Warn("file", "each %s is taken as one household; if the %s %q counts households or vehicles, name it with that key", row, column, heading)
		}
	}
}

func (t *householdTable) column(key string, named numberOrColumn) int {
	var column int
	var err error
	if axis, isAxis := map[string]table.Axis{"lat": table.Lat, "lon": table.Lon}[key]; isAxis {
		column, err = t.Coordinate(axis, string(named))
	} else {
		column, err = t.Named(string(named), usualHeadings[key]...)
	}
	if !t.Check(key, err) || column != table.Absent {
		return column
	}
	if _, err := units.Number(string(named)); err == nil {
		t.Fail(key, "with a table, this names a column and is not a number; %s", suggest.Remedy("", t.Header))
	} else if named != "" {
		t.Fail(key, "%s has no column %q; %s", t.Path, named, suggest.Remedy(string(named), t.Header))
	} else if origin, _ := t.Column("origin", "o_zone_id", "orig_taz"); key == "lat" && origin != table.Absent {
		t.Fail("file", "this key is for a table of homes; give a table of trips with od")
	} else if key == "lat" || key == "lon" {
		t.Fail("file", "%s has no column %q; name the right one with %s: (it has %s)", t.Path, key, key, suggest.List(t.Header, "and"))
	}
	return table.Absent
}

// readRows fills in the group's sites, and returns the longitude and latitude of each.
func (t *householdTable) readRows() []orb.Point {
	defer t.reportTheRest()
	perHousehold, prefix := 0.0, cmp.Or(t.Name, tableStem(t.Path))
	if t.vehicleColumn == table.Absent {
		perHousehold = t.perHousehold()
	}
	var counter rounder
	places := make([]orb.Point, len(t.Rows))
	for i, row := range t.Rows {
		place, err := t.LonLat(row, t.lon, t.lat)
		if t.IsTotal(row) {
			err = t.RowFault(row, "this row is a total, which would count every home twice; remove it")
		}
		t.reject(err)
		households := t.count(row, t.householdColumn, 1)
		vehicles := t.count(row, t.vehicleColumn, households*perHousehold)
		places[i] = place
		t.sites = append(t.sites, site{
			name: fmt.Sprintf("%s#%d", prefix, i+1), line: row.Line, vehicles: counter.add(vehicles), households: households,
		})
	}
	t.vehicles = counter.total
	return places
}

func (t *householdTable) count(row table.Row, column int, otherwise float64) float64 {
	if column == table.Absent {
		return otherwise
	}
	value, err := t.Count(row, column)
	if value < 0 || value > limits.Vehicles {
		value, err = 0, t.Fault(row, column, "%s is out of range; give a value from 0 to %d", row.Cells[column], limits.Vehicles)
	}
	t.reject(err)
	return value
}
