package stationfile

import (
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/table"
)

// The download and the API of the Alternative Fuels Data Center name these columns differently by more than case and spaces.
var (
	fastHeadings   = []string{"EV DC Fast Count", "ev_dc_fast_num"}
	level2Headings = []string{"EV Level2 EVSE Num"}
	// afdcMarks tell an export from a plain table that has borrowed its codes for fuels.
	afdcMarks = []string{"EV DC Fast Count", "ev_dc_fast_num", "EV Level2 EVSE Num", "Groups With Access Code", "Date Last Confirmed"}
)

func (r *sheetReader) afdcReader() func(*Row) bool {
	r.find("fuel", "Fuel Type Code")
	for key, heading := range map[string]string{
		"name": "Station Name", "id": "ID", "status": "Status Code", "access": "Access Code", "groups": "Groups With Access Code",
		"restricted": "Restricted Access", "level1": "EV Level1 EVSE Num", "connectors": "EV Connector Types", "dispensers": "CNG Dispenser Num",
	} {
		r.find(key, heading)
	}
	need := func(key string, headings ...string) {
		if !r.find(key, headings...) {
			r.lacks(headings[0], "export the stations again with all their columns")
		}
	}
	need("fast", fastHeadings...)
	need("level2", level2Headings...)
	if !r.OfFeatures {
		need("lat", "Latitude")
		need("lon", "Longitude")
	}
	seen := map[string]bool{}
	return func(row *Row) bool {
		r.readAFDC(row)
		// The export of charging ports has a row for each, and the whole station's counts in every one.
		if id := table.ID(r.cell("id")); id != "" && seen[id] {
			row.LeftOut = "with the ID of an earlier row"
		} else {
			seen[id] = true
		}
		return true
	}
}

func (r *sheetReader) readAFDC(row *Row) {
	if !r.OfFeatures {
		r.readLonLat(row)
	}
	row.Name, row.TeslaOnly = r.cell("name"), table.Key(r.cell("connectors")) == "tesla"
	row.Private = r.says("access", []string{"private"}, []string{"public"}) || strings.HasPrefix(table.Key(r.cell("groups")), "private") ||
		r.says("restricted", []string{"true", "1", "yes"}, []string{"false", "0", "no"})
	count := func(key string) map[string]string {
		if ports := r.number(key); ports != "" && ports != "0" {
			return map[string]string{"ports": ports}
		}
		return nil
	}
	switch fuel := fuels.Named(r.cell("fuel")).Name; fuel {
	case "":
		r.fail("fuel", "the cell is empty; fill it in or remove the row")
	case fuels.Electric:
		for _, s := range []Supply{{fuel, Fast, count("fast")}, {fuel, Level2, count("level2")}} {
			if s.Terms != nil {
				row.Supplies = append(row.Supplies, s)
			}
		}
	case "cng":
		row.Supplies = []Supply{{Fuel: fuel, Terms: count("dispensers")}}
	default:
		row.Supplies = []Supply{{Fuel: fuel}}
	}
	switch {
	case r.says("status", closedWords, openWords):
		row.LeftOut = notOpen
	case row.Supplies == nil && count("level1") != nil:
		row.LeftOut = tooSlow
	case row.Supplies == nil:
		row.LeftOut = noPorts
	}
}
