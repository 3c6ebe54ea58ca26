package stationfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/table"
)

// tags are OpenStreetMap's. One that cannot be read counts as absent, since the user cannot be asked to mend the map.
type tags map[string]string

// FromOSM interprets the stations of an OpenStreetMap file.
func FromOSM(path string, found []osm.Station) *File {
	f := &File{Path: path, Kind: OSM}
	for _, s := range found {
		row := Row{Label: s.ID, Place: sheet.Place{LonLat: s.LonLat, Placed: s.Placed}}
		tags(s.Tags).read(&row)
		f.Rows = append(f.Rows, row)
	}
	return f
}

func tagsOf(s sheet.Sheet, row table.Row) tags {
	t := tags{}
	for i, cell := range row.Cells {
		if cell != "" {
			t[s.Header[i]] = cell
		}
	}
	return t
}

// readTagged reads a layer that was made of OpenStreetMap data, and passes over its other features.
func (r *sheetReader) readTagged(row *Row) bool {
	t := tagsOf(r.Sheet, r.Row)
	t.read(row)
	return osm.IsStation(t["amenity"])
}

func (t tags) read(row *Row) {
	row.Name = cmp.Or(t["name"], t["brand"], t["operator"], row.Label)
	forCars := cmp.Or(t["motorcar"], t["motor_vehicle"], t["car"])
	row.Private = slices.Contains(privateWords, t["access"]) && (t["access"] != "no" || forCars == "") || slices.Contains(privateWords, forCars)
	if t["amenity"] == "fuel" {
		row.Supplies = t.pumps()
	} else {
		row.Supplies, row.TeslaOnly = t.chargers(), t.isTeslaOnly()
	}
	forOthers := t.isYes("bicycle") || t.isYes("scooter") || t.isYes("boat")
	switch {
	case t.isYes("disused") || t.isYes("abandoned") || t.isYes("construction") || t.isYes("proposed") || t["opening_hours"] == "closed" ||
		slices.Contains([]string{"closed", "broken", "out_of_order", "non-operational"}, t["operational_status"]):
		row.LeftOut = notOpen
	case forCars == "no" || forCars == "" && forOthers && t["amenity"] != "fuel" && !t.hasSockets(fastSockets, level2Sockets),
		t["amenity"] == "fuel" && row.Supplies == nil:
		row.LeftOut = "not for cars"
	case t["capacity"] == "0":
		row.LeftOut = noPorts
	case row.Supplies == nil:
		row.LeftOut = tooSlow
	}
}

func (t tags) isYes(key string) bool { return t[key] != "" && t[key] != "no" && t[key] != "0" }

// count is 0 for what is no plausible number of ports.
func (t tags) count(key string) int {
	if n, err := strconv.Atoi(table.ID(strings.TrimSpace(t[key]))); err == nil && n > 0 && n <= 1000 {
		return n
	}
	return 0
}

func (t tags) capacity() int { return cmp.Or(t.count("capacity:motorcar"), t.count("capacity")) }

func portTerms(ports int) map[string]string {
	if ports == 0 {
		return map[string]string{}
	}
	return map[string]string{"ports": strconv.Itoa(ports)}
}

// fuelKeys follow "fuel:", and each stands for all that start with it.
var fuelKeys = []struct {
	fuel string
	keys []string
}{
	{fuels.Gasoline, []string{"octane_", "gasoline", "petrol", "e5", "e10"}},
	{fuels.Diesel, []string{"diesel", "GTL_diesel", "biodiesel"}},
	{"e85", []string{"e85", "ethanol"}},
	{"lpg", []string{"lpg"}},
	{"cng", []string{"cng"}},
	{"lng", []string{"lng"}},
	{fuels.Hydrogen, []string{"h70", "h35", "h2", "LH2", "hydrogen"}},
}

// says reports whether any tag that starts with one of some keys affirms it, and whether any denies it.
func (t tags) says(prefix string, keys []string) (yes, no bool) {
	for tag := range t {
		if slices.ContainsFunc(keys, func(key string) bool { return strings.HasPrefix(tag, prefix+key) }) {
			yes, no = yes || t.isYes(tag), no || !t.isYes(tag)
		}
	}
	return yes, no
}

// pumps takes gasoline and diesel for granted, since mappers tag the unusual fuels first, unless only gases are tagged.
func (t tags) pumps() (supplies []Supply) {
	liquid, _ := t.says("fuel:", slices.Concat(fuelKeys[0].keys, fuelKeys[1].keys, fuelKeys[2].keys))
	other, _ := t.says("fuel:", []string{"lpg", "cng", "lng", "h70", "h35", "h2", "LH2", "hydrogen", "HGV_diesel"})
	ordinary := t["fuel:others"] != "no" && (liquid || !other)
	for _, f := range fuelKeys {
		usual := f.fuel == fuels.Gasoline || f.fuel == fuels.Diesel
		if yes, no := t.says("fuel:", f.keys); yes || usual && ordinary && !no {
			supplies = append(supplies, Supply{Fuel: f.fuel})
		}
	}
	for i := range supplies {
		// The capacity counts all pumps, of which few have an unusual fuel.
		if supplies[i].Fuel == fuels.Gasoline || i == 0 {
			supplies[i].Terms = portTerms(t.capacity())
		}
	}
	return supplies
}
