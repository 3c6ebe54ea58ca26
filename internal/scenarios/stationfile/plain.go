package stationfile

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/table"
)

// usualHeadings are the columns that are recognized when the scenario names none, by the key that would name them.
// Capacity is not among those of ports, since it is as often kilowatts.
var usualHeadings = map[string][]string{
	"name":       {"name", "station_name", "site_name"},
	"lat":        table.Latitudes,
	"lon":        table.Longitudes,
	"node":       {"node", "node_id"},
	"fuel":       {"fuel", "fuels", "fuel_type", "fuel_type_code"},
	"ports":      {"ports", "num_ports", "n_ports", "port_count", "number_of_ports", "stalls", "chargers", "num_chargers", "plugs", "pumps", "dispensers"},
	"power":      {"power", "max_power", "port_power", "output", "kw"},
	"rate":       {"rate"},
	"session":    {"session"},
	"handling":   {"handling"},
	"forecourt":  {"forecourt"},
	"site_power": {"site_power"},
	"opens":      {"opens"},
	"closes":     {"closes"},
	"access":     {"access", "access_code"},
	"status":     {"status", "status_code"},
}

var (
	powerUnits = []string{"kW", "MW", "W"}
	timeUnits  = []string{"min", "minutes", "s", "seconds", "h", "hours"}
	// headingUnits are those that may end the heading of a key's column.
	headingUnits = map[string][]string{
		"power": powerUnits, "site_power": powerUnits, "rate": {"mph", "mi/h", "km/h", "kph"},
		"session": timeUnits, "handling": timeUnits, "opens": timeUnits, "closes": timeUnits,
	}
)

func headingsOf(key string) []string {
	headings := slices.Clone(usualHeadings[key])
	for _, unit := range headingUnits[key] {
		for _, heading := range usualHeadings[key] {
			headings = append(headings, heading+unit)
		}
	}
	return headings
}

// Headings are those by which the header of a table is found.
func Headings() []string {
	headings := slices.Clone(afdcMarks)
	for key := range usualHeadings {
		headings = append(headings, headingsOf(key)...)
	}
	return headings
}

// unitOf returns the unit that ends a heading, or "". A short one must stand apart, or else "flow" would be in watts.
func unitOf(key, heading string) string {
	words := strings.FieldsFunc(heading, func(r rune) bool { return !unicode.IsLetter(r) && r != '/' })
	for _, unit := range headingUnits[key] {
		stem, ends := strings.CutSuffix(table.Key(heading), table.Key(unit))
		isUsual := slices.ContainsFunc(usualHeadings[key], func(usual string) bool { return table.Key(usual) == stem })
		if ends && (isUsual || unit == "kW" || table.Key(words[len(words)-1]) == table.Key(unit)) {
			return unit
		}
	}
	return ""
}

func (r *sheetReader) plainReader(named map[string]string) func(*Row) bool {
	for _, key := range slices.Sorted(maps.Keys(usualHeadings)) {
		if heading, isNamed := named[key]; isNamed {
			r.find(key, heading)
		} else if !r.OfFeatures || key != "lat" && key != "lon" && key != "node" {
			r.find(key, headingsOf(key)...)
		}
	}
	_, hasLat := r.columns["lat"]
	_, hasLon := r.columns["lon"]
	_, hasNode := r.columns["node"]
	switch {
	case r.OfFeatures || r.file.Faults != nil:
	case hasLat && hasLon && named["node"] == "":
		delete(r.columns, "node")
	case hasNode:
		delete(r.columns, "lat")
		delete(r.columns, "lon")
	case hasLat:
		r.lacks("lon", "name the right one with lon:")
	default:
		r.lacks("lat", "name the right ones with lat: and lon:, or with node:")
	}
	for key, column := range r.columns {
		r.file.Columns[key] = r.Header[column]
	}
	return r.readPlain
}

var (
	openWords   = []string{"open", "e", "available", "operational", "active", "existing", "inservice", "live", "yes", "true"}
	closedWords = []string{"closed", "p", "t", "planned", "proposed", "unavailable", "temporarilyunavailable", "outofservice", "inactive", "underconstruction", "no", "false"}
	publicWords = []string{"public", "yes", "customers", "permissive", "destination", "designated"}
	// privateWords serve OpenStreetMap's access tags too.
	privateWords = []string{"private", "no", "restricted", "employees", "residents", "permit", "military", "delivery", "fleet"}
)

func (r *sheetReader) readPlain(row *Row) bool {
	row.Name, row.Private = r.cell("name"), r.says("access", privateWords, publicWords)
	if _, byNode := r.columns["node"]; byNode {
		if row.Node, row.Placed = table.ID(r.cell("node")), true; row.Node == "" {
			r.fail("node", "the cell is empty; fill it in or remove the row")
		}
	} else if !r.OfFeatures {
		r.readLonLat(row)
	}
	terms := map[string]string{"ports": r.number("ports"), "forecourt": r.number("forecourt")}
	for _, key := range slices.Sorted(maps.Keys(headingUnits)) {
		terms[key] = r.quantity(key)
	}
	maps.DeleteFunc(terms, func(_, written string) bool { return written == "" })
	if r.says("status", closedWords, openWords) {
		row.LeftOut = notOpen
	} else if terms["ports"] == "0" {
		row.LeftOut = noPorts
	}
	for _, fuel := range strings.FieldsFunc(r.cell("fuel"), func(r rune) bool { return strings.ContainsRune(",;|/+", r) }) {
		row.Supplies = append(row.Supplies, Supply{Fuel: strings.TrimSpace(fuel), Terms: terms})
	}
	if row.Supplies == nil {
		row.Supplies = []Supply{{Terms: terms}}
	}
	return true
}

// decimalComma does not match 1,500 kW, which is then refused.
var decimalComma = regexp.MustCompile(`^(\d+),(\d\d?\D)`)

// quantity takes a bare number's unit from its heading.
func (r *sheetReader) quantity(key string) string {
	cell := r.cell(key)
	if cell == "" || strings.ContainsFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || r == ':' }) {
		return decimalComma.ReplaceAllString(cell, "$1.$2")
	}
	unit := unitOf(key, r.Header[r.columns[key]])
	if unit == "" {
		unit = headingUnits[key][0]
		r.fail(key, "%s has no unit; write it in each cell, as in %s%s, or in the heading, as in %s_%s", cell, cell, unit, key, strings.ToLower(unit))
		return ""
	}
	if number := r.number(key); number != "" {
		return number + unit
	}
	return ""
}
