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
	r.Find("fuel", "", "Fuel Type Code")
	for _, column := range [][2]string{
		{"name", "Station Name"}, {"id", "ID"}, {"status", "Status Code"}, {"access", "Access Code"}, {"groups", "Groups With Access Code"},
		{"restricted", "Restricted Access"}, {"level1", "EV Level1 EVSE Num"}, {"connectors", "EV Connector Types"}, {"dispensers", "CNG Dispenser Num"},
	} {
		r.Find(column[0], "", column[1])
	}
	need := func(key string, headings ...string) {
		if !r.Find(key, "", headings...) {
			r.Lacks(headings[0], "export the stations again with all their columns")
		}
	}
	need("fast", fastHeadings...)
	need("level2", level2Headings...)
	r.FindPlace(nil)
	seen := map[string]bool{}
	return func(row *Row) bool {
		r.readAFDC(row)
		// The export of charging ports has a row for each, and the whole station's counts in every one.
		if id := table.ID(r.Cell("id")); id != "" && seen[id] {
			row.LeftOut = "with the ID of an earlier row"
		} else {
			seen[id] = true
		}
		return true
	}
}

func (r *sheetReader) readAFDC(row *Row) {
	row.Name, row.TeslaOnly = r.Cell("name"), table.Key(r.Cell("connectors")) == "tesla"
	row.Private = r.Says("access", []string{"private"}, []string{"public"}) || strings.HasPrefix(table.Key(r.Cell("groups")), "private") ||
		r.Says("restricted", []string{"true", "1", "yes"}, []string{"false", "0", "no"})
	count := func(key string) map[string]string {
		if ports := r.Number(key); ports != "" && ports != "0" {
			return map[string]string{"ports": ports}
		}
		return nil
	}
	switch fuel := fuels.Named(r.Cell("fuel")).Name; fuel {
	case "":
		r.Fail("fuel", "the cell is empty; fill it in or remove the row")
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
	case r.Says("status", closedWords, openWords):
		row.LeftOut = notOpen
	case row.Supplies == nil && count("level1") != nil:
		row.LeftOut = tooSlow
	case row.Supplies == nil:
		row.LeftOut = noPorts
	}
}
