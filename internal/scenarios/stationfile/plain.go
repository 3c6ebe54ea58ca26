package stationfile

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/table"
)

// usualHeadings are the columns that are recognized when the scenario names none, by the key that would name them.
// Capacity is not among those of ports, since it is as often kilowatts.
var usualHeadings = map[string][]string{
	"name":       {"name", "station_name", "site_name"},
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
	"status":     table.Statuses,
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
	headings := slices.Concat(afdcMarks, sheet.PlaceHeadings())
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
		if ends && len(words) > 0 && (isUsual || unit == "kW" || table.Key(words[len(words)-1]) == table.Key(unit)) {
			return unit
		}
	}
	return ""
}

func (r *sheetReader) plainReader(named map[string]string) func(*Row) bool {
	for _, key := range slices.Sorted(maps.Keys(usualHeadings)) {
		r.Find(key, named[key], headingsOf(key)...)
	}
	r.FindPlace(named)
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
	row.Name, row.Private = r.Cell("name"), r.Says("access", privateWords, publicWords)
	terms := map[string]string{"ports": r.Number("ports"), "forecourt": r.Number("forecourt")}
	for _, key := range slices.Sorted(maps.Keys(headingUnits)) {
		terms[key] = r.quantity(key)
	}
	maps.DeleteFunc(terms, func(_, written string) bool { return written == "" })
	if r.Says("status", closedWords, openWords) {
		row.LeftOut = notOpen
	} else if terms["ports"] == "0" {
		row.LeftOut = noPorts
	}
	for _, fuel := range strings.FieldsFunc(r.Cell("fuel"), func(r rune) bool { return strings.ContainsRune(",;|/+", r) }) {
		row.Supplies = append(row.Supplies, Supply{Fuel: strings.TrimSpace(fuel), Terms: terms})
	}
	if row.Supplies == nil {
		row.Supplies = []Supply{{Terms: terms}}
	}
	return true
}

// quantity takes a bare number's unit from its heading.
func (r *sheetReader) quantity(key string) string {
	cell := r.Cell(key)
	if cell == "" {
		return ""
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || r == ':' }) {
		return r.Quantity(key)
	}
	unit := unitOf(key, r.Header[r.Columns[key]])
	if unit == "" {
		unit = headingUnits[key][0]
		r.Fail(key, "%s has no unit; write it in each cell, as in %s%s, or in the heading, as in %s_%s", cell, cell, unit, key, strings.ToLower(unit))
		return ""
	}
	if number := r.Number(key); number != "" {
		return number + unit
	}
	return ""
}
