// Package od reads origin-destination tables: TNTP trip files, and tables with a row for each pair.
package od

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/tntp"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/text"
)

// Table holds the flows that are not zero, in the order of the file.
type Table struct {
	Path     string
	Flows    []Flow
	From, To Naming
	Warnings []string
}

// Flow is the vehicles of one pair.
type Flow struct {
	Line     int
	From, To string
	Vehicles float64
}

// Naming is what the ids of a column stand for.
type Naming uint8

// The namings.
const (
	Either Naming = iota
	Zones
	Nodes
)

// Within reports whether a flow ends where it starts.
func (f Flow) Within() bool { return f.From == f.To }

// Between sums the vehicles that leave their origin.
func (t *Table) Between() (vehicles float64) {
	for _, flow := range t.Flows {
		if !flow.Within() {
			vehicles += flow.Vehicles
		}
	}
	return vehicles
}

// Read reads a table in either format.
func Read(path string) (*Table, error) {
	file, _ := table.CutSheet(path)
	data, err := text.ReadBytes(file)
	if err != nil {
		return nil, err
	}
	t := &Table{Path: path}
	if content, _ := text.Decode(data); tntp.IsTrips(content) {
		err = t.readTNTP(content)
	} else {
		err = t.readRows()
	}
	if err == nil && t.Between() == 0 {
		err = problem.In(path, "has no trips from one place to another; add some")
	}
	if err != nil {
		return nil, err
	}
	t.warnOfRepeats()
	return t, nil
}

func (t *Table) warn(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}

func (t *Table) add(line int, from, to string, vehicles float64) {
	if vehicles > 0 {
		t.Flows = append(t.Flows, Flow{line, from, to, vehicles})
	}
}

func (t *Table) readTNTP(content string) error {
	t.From, t.To = Zones, Zones
	announced, err := tntp.ReadTrips(t.Path, content, t.add)
	var sum float64
	for _, flow := range t.Flows {
		sum += flow.Vehicles
	}
	if announced > 0 && math.Abs(sum-announced) > 0.5+1e-4*announced {
		t.warn("the flows sum to %.1f, and the file announces %.1f; check that it is whole", sum, announced)
	}
	return err
}

// headings spells out the names of an end's column, such as origin, o_zone_id and from_node.
func headings(words ...string) (names []string) {
	for _, word := range words {
		for _, kind := range []string{"", "_zone", "_taz", "_node"} {
			names = append(names, word+kind, word+kind+"_id")
		}
	}
	return names
}

var columnNames = [][]string{
	headings("origin", "orig", "o", "from"),
	headings("destination", "dest", "d", "to"),
	{"vehicles", "volume", "total", "trips", "flow", "demand", "veh", "cars", "count"},
}

func (t *Table) readRows() error {
	rows, err := table.Read(t.Path, t.warn, slices.Concat(columnNames...)...)
	if err != nil {
		return err
	}
	t.Path = rows.Path
	var columns [3]int
	for i, names := range columnNames {
		if columns[i], err = rows.Column(names...); err != nil {
			return err
		}
		if columns[i] == table.Absent {
			return problem.At(t.Path, rows.HeaderLine, "there is no column %q; the table needs origin, destination and vehicles (it has %s)",
				names[0], suggest.List(rows.Header, "and"))
		}
	}
	rows.DropTotals(columns[:2]...)
	t.From, t.To = naming(rows.Header[columns[0]]), naming(rows.Header[columns[1]])
	for _, row := range rows.Rows {
		for _, column := range columns[:2] {
			if row.Cells[column] == "" {
				return rows.Fault(row, column, "the cell is empty; fill it in or remove the row")
			}
		}
		vehicles, err := rows.Count(row, columns[2])
		if err != nil {
			return err
		}
		if vehicles < 0 {
			return rows.Fault(row, columns[2], "%s is negative; give the number of vehicles", row.Cells[columns[2]])
		}
		t.add(row.Line, table.ID(row.Cells[columns[0]]), table.ID(row.Cells[columns[1]]), vehicles)
	}
	return nil
}

// naming allows for a heading that is cut short.
func naming(heading string) Naming {
	switch key := table.Key(heading); {
	case strings.Contains(key, "zon"), strings.Contains(key, "taz"):
		return Zones
	case strings.Contains(key, "nod"):
		return Nodes
	}
	return Either
}

func (t *Table) warnOfRepeats() {
	seen := make(map[[2]string]bool, len(t.Flows))
	for _, flow := range t.Flows {
		if seen[[2]string{flow.From, flow.To}] {
			t.warn("some pairs are listed more than once, such as %s to %s on line %d; their flows are added",
				flow.From, flow.To, flow.Line)
			return
		}
		seen[[2]string{flow.From, flow.To}] = true
	}
}
