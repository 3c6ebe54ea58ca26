package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/table/xlsx"
	"github.com/evacsim/evacsim/internal/units"
)

const (
	averageWords = `average|mean`
	totalWords   = `(grand |sub-? ?)?totals?|sum|summe|gesamt|insgesamt|totale|totaal|suma|somme|` + averageWords
)

var (
	totalAlone   = regexp.MustCompile(`^(?i:` + totalWords + `)\s*:?$`)
	averageLabel = regexp.MustCompile(`^(?i:` + averageWords + `)`)
	totalLabel   = regexp.MustCompile(`^(?i:(` + totalWords + `)\b.*|.*\btotals?:?)$`)
	noteStart    = regexp.MustCompile(`^(?i:[#*]+ |©|(sources?|notes?|quelle|fuente)\s*:|(exported|generated|printed|created|prepared|updated)\b)`)
)

func numbersIn(cells []string) (count int) {
	for _, cell := range cells {
		if isNumeric(cell) {
			count++
		}
	}
	return count
}

func (r Row) text() string {
	return strings.Join(slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" }), ", ")
}

// dropNotes leaves out the lines of prose below a table, and comments within it.
func (t *Table) dropNotes() {
	last := len(t.Rows) - 1
	for last > 0 && len(filled(t.Header)) > 1 && t.Rows[last].isNote() {
		last--
	}
	if last < 0 {
		return
	}
	lastLine := t.Rows[last].Line
	t.drop("a note", func(row Row) bool {
		return row.Line > lastLine || strings.HasPrefix(row.Cells[0], "# ") && row.isNote()
	})
}

func (r Row) isNote() bool {
	cells := filled(r.Cells)
	first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	isProse := strings.ContainsFunc(cells[first], unicode.IsLetter) && strings.Contains(cells[first], " ")
	return isProse && first == len(cells)-1 || noteStart.MatchString(cells[first]) && numbersIn(cells) < 2
}

// DropTotals leaves out the rows that sum up others. The keys are the columns that place a row, such as its
// coordinates: a row that has them all is no total, even if it is a filling station of that name.
func (t *Table) DropTotals(keys ...int) {
	if t.OfFeatures || len(t.Rows) < 2 {
		return
	}
	lastLine := t.Rows[len(t.Rows)-1].Line
	t.drop("a total", func(row Row) bool {
		placed := false
		for _, key := range keys {
			cell := row.Cells[key]
			if cell != "" && cell[0] > '9' && totalAlone.MatchString(cell) {
				return true
			}
			placed = placed || cell != "" && (cell[0] <= '9' && isNumeric(cell) || !totalLabel.MatchString(cell))
		}
		if placed && row.Line == lastLine && t.IsTotal(row) { // a sum that was dragged along the whole row
			return len(t.Rows) > 2 && !slices.ContainsFunc(keys, func(key int) bool { return !t.isSum(row, key) })
		}
		return !placed && (row.mentionsTotal() || row.Line == lastLine && t.sumsTheRest(row))
	})
}

// IsTotal reports whether a row calls itself a total. Its label is its first word, since further on such a word is
// a value: assessors rate most houses as Average, and damage may be Total.
func (t *Table) IsTotal(r Row) bool {
	label := slices.IndexFunc(r.Cells, func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) })
	if label < 0 || !totalAlone.MatchString(r.Cells[label]) {
		return false
	}
	if !averageLabel.MatchString(r.Cells[label]) {
		return true
	}
	// A row of averages starts with its label, and is the last and only one.
	return len(filled(r.Cells[:label])) == 0 && r.Line == t.Rows[len(t.Rows)-1].Line &&
		!slices.ContainsFunc(t.Rows[:len(t.Rows)-1], func(other Row) bool { return other.Cells[label] == r.Cells[label] })
}

// mentionsTotal is the looser test for a row that has no place.
func (r Row) mentionsTotal() bool {
	first := slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
	return totalLabel.MatchString(r.Cells[first]) ||
		slices.ContainsFunc(r.Cells, func(cell string) bool { return totalLabel.MatchString(cell) && !averageLabel.MatchString(cell) })
}

// sumsTheRest recognizes a last row of sums that has no label. One row above it proves nothing.
func (t *Table) sumsTheRest(last Row) bool {
	for column, cell := range last.Cells {
		if cell != "" && cell != xlsx.Uncomputed && !t.isSum(last, column) {
			return false
		}
	}
	return len(t.Rows) > 2
}

// isSum takes one point or comma as decimal, and else asks the table, so that coordinates need no evidence.
func (t *Table) isSum(last Row, column int) bool {
	for _, read := range []func(Row) float64{
		func(row Row) float64 { value, _, _ := anyNumber(row.Cells[column]); return value },
		func(row Row) float64 { value, _ := t.Count(row, column); return value },
	} {
		var sum float64
		for _, row := range t.Rows[:len(t.Rows)-1] {
			sum += read(row)
		}
		if sum != 0 && math.Abs(read(last)-sum) <= 1e-6*math.Abs(sum) {
			return true
		}
	}
	return false
}

// drop warns of the rows that it leaves out, and leaves at least one.
func (t *Table) drop(kind string, unwanted func(Row) bool) {
	var dropped []Row
	for _, row := range t.Rows {
		if unwanted(row) {
			dropped = append(dropped, row)
		}
	}
	if len(dropped) == 0 || len(dropped) == len(t.Rows) {
		return
	}
	others := ""
	if len(dropped) > 1 {
		others = fmt.Sprintf(", with %s like it", units.Count(len(dropped)-1, "more row"))
	}
	t.warnAt(dropped[0].Line, "%.60q is taken as %s and left out%s", dropped[0].text(), kind, others)
	t.Rows = slices.DeleteFunc(t.Rows, func(row Row) bool {
		found := len(dropped) > 0 && dropped[0].Line == row.Line
		if found {
			dropped = dropped[1:]
		}
		return found
	})
}
