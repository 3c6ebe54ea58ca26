// Package shelterfile reads lists of shelters: plain tables, and exports of FEMA's National Shelter System.
// It leaves defaults and roads to its caller.
package shelterfile

import (
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/units"
)

// File is what was read.
type File struct {
	*sheet.Reader
	Shelters []Shelter
	IsFEMA   bool
	Counts   Unit // of its capacities
}

// Shelter is one row.
type Shelter struct {
	sheet.Place
	Row       table.Row
	Name      string
	Capacity  float64
	Stated    bool    // its capacity is, as a number or as Unlimited
	Unlimited bool    // it is an exit
	Admit     float64 // vehicles a second; 0 if the file does not say
	LeftOut   string  // why nobody can use it; reads on from a count
}

// Unit is what a capacity counts, as far as its heading shows.
type Unit uint8

// The units.
const (
	Unclear Unit = iota
	Vehicles
	People
)

// MostCapacity is the largest that a shelter may have.
const MostCapacity = 100_000_000

var (
	names = []string{"name", "shelter", "shelter_name", "site_name", "facility", "facility_name"}
	// FEMA has two capacities. That for the days after a disaster allows twice the floor for each person.
	evacuation = []string{"evacuation_capacity", "evac_cap", "evac_capacity"}
	postImpact = []string{"post_impact_capacity", "post_cap"}
	capacities = [...][]string{
		Unclear:  {"capacity", "cap", "max_capacity", "total_capacity", "spaces"},
		Vehicles: {"vehicles", "vehicle_capacity", "capacity_vehicles", "cars", "parking", "parking_spaces"},
		People:   append([]string{"people", "persons", "capacity_people", "capacity_persons", "beds", "cots", "max_occupancy"}, evacuation...),
	}
	admits = []string{"admit", "admit_per_h", "admit_per_hour"}

	openWords      = []string{"open", "available", "active", "standby", "alert", "ready", "operational", "yes", "true"}
	closedWords    = []string{"closed", "full", "unavailable", "inactive", "planned", "no", "false"}
	yesWords       = []string{"yes", "y", "true", "1", "open"}
	noWords        = []string{"no", "n", "false", "0", "closed"}
	unlimitedWords = []string{"unlimited", "nolimit", "exit", "inf"}
)

// Headings are those by which the header of a table is found.
func Headings() []string {
	return slices.Concat(sheet.PlaceHeadings(), names, slices.Concat(capacities[:]...), postImpact, admits, table.Statuses)
}

// Read reads the rows. The headings that the scenario gives are in named, by key.
func Read(s sheet.Sheet, named map[string]string) *File {
	f := &File{Reader: sheet.NewReader(s), IsFEMA: slices.ContainsFunc(evacuation, s.Has) && slices.ContainsFunc(postImpact, s.Has)}
	f.FindPlace(named)
	if f.IsFEMA {
		// Its column status is the geocoder's, and shelter_status only says which were open on the day of the export.
		f.Find("name", named["name"], "shelter_name", "shelter_na", "name")
		f.Find("capacity", named["capacity"], append([]string{"evacuation"}, evacuation...)...)
		f.Find("use", "", "facility_usage_code", "facility_usage", "facility_u")
	} else {
		f.Find("name", named["name"], names...)
		f.findCapacity(named["capacity"])
		f.Find("admit", "", admits...)
		f.Find("status", "", append([]string{"shelter_status"}, table.Statuses...)...)
		f.Find("open", "", "open", "is_open")
	}
	if column, found := f.Columns["capacity"]; found {
		f.Counts = f.unitOf(f.Header[column])
	}
	f.Each(f.readRow)
	return f
}

// findCapacity prefers vehicles, which need no guess at how many people each holds.
func (f *File) findCapacity(given string) {
	if !f.Find("capacity", given, slices.DeleteFunc(slices.Clone(capacities[Vehicles]), f.isYesOrNo)...) {
		f.Find("capacity", given, slices.Concat(capacities[Unclear], capacities[People])...)
	}
}

// isYesOrNo is true of a column such as "Parking" where that only says whether there is any.
func (f *File) isYesOrNo(heading string) bool {
	column, err := f.Column(heading)
	if err != nil || column == table.Absent {
		return false
	}
	answers := 0
	for _, row := range f.Rows {
		if cell := table.Key(row.Cells[column]); slices.Contains([]string{"yes", "y", "true", "no", "n", "false"}, cell) {
			answers++
		} else if cell != "" {
			return false
		}
	}
	return answers > 0
}

func (f *File) unitOf(heading string) Unit {
	if f.IsFEMA {
		return People
	}
	for unit, usual := range capacities {
		if slices.ContainsFunc(usual, func(name string) bool { return table.Key(name) == table.Key(heading) || table.IsCutFrom(heading, name) }) {
			return Unit(unit)
		}
	}
	return Unclear
}

func (f *File) readRow() {
	s := Shelter{Row: f.Row, Name: f.Cell("name")}
	if !f.IsFEMA || f.OfFeatures || f.Cell("lat")+f.Cell("lon")+f.Cell("node") != "" {
		s.Place = f.Place()
	}
	if s.Unlimited = slices.Contains(unlimitedWords, table.Key(f.Cell("capacity"))); !s.Unlimited {
		s.Capacity, s.Stated = f.amount("capacity", MostCapacity)
	}
	s.Stated, s.Admit = s.Stated || s.Unlimited, f.readAdmit()
	switch {
	case !f.OfFeatures && f.IsTotal(f.Row):
		f.Check(f.RowFault(f.Row, "this row is a total, which would count every shelter twice; remove it"))
	case f.Says("status", closedWords, openWords), f.Says("open", noWords, yesWords):
		s.LeftOut = "marked as closed or full"
	case table.Key(f.Cell("use")) == "post":
		s.LeftOut = "for use only after a disaster"
	}
	f.Shelters = append(f.Shelters, s)
}

// amount reports whether a cell has a value. In FEMA's lists, 0 and -999 mean that it was never surveyed.
func (f *File) amount(key string, most float64) (float64, bool) {
	value, err := strconv.ParseFloat(f.Number(key), 64)
	if err != nil || f.IsFEMA && value <= 0 {
		return 0, false
	}
	if value < 0 || value > most {
		f.Fail(key, "%s is out of range; give a value from 0 to %s", f.Cell(key), units.FormatCount(int(most)))
		return 0, false
	}
	return value, true
}

func (f *File) readAdmit() float64 {
	const hour, most = 3600, 1_000_000
	if f.Cell("admit") == "" {
		return 0
	}
	var rate float64
	if table.Key(f.Header[f.Columns["admit"]]) != "admit" {
		perHour, ok := f.amount("admit", most)
		if rate = perHour / hour; !ok {
			return 0
		}
	} else if written := f.Quantity("admit"); written == "" {
		return 0
	} else if parsed, err := units.Rate.Parse(written); err == nil {
		rate = parsed
	} else {
		f.Fail("admit", "%v", err)
		return 0
	}
	if rate < 1.0/hour || rate > float64(most)/hour {
		f.Fail("admit", "%s is out of range; give a rate from 1/h to %d/h, or leave the cell empty", f.Cell("admit"), most)
	}
	return rate
}
