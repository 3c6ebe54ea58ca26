package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
)

// headerSearch is how many rows of title and notes may stand above the header.
const headerSearch = 100

// vocabulary is the column names that a reader expects.
type vocabulary struct {
	names []string
	keys  map[string]bool
}

func newVocabulary(names []string) vocabulary {
	v := vocabulary{names, map[string]bool{}}
	for _, name := range names {
		v.keys[Key(name)] = Key(name) != ""
	}
	return v
}

// columns returns those of a row whose cells are expected names.
func (v vocabulary) columns(cells []string) (found []int) {
	for i, cell := range cells {
		if v.keys[Key(cell)] || slices.ContainsFunc(v.names, func(name string) bool { return IsCutFrom(cell, name) }) {
			found = append(found, i)
		}
	}
	return found
}

// score says how like a header a row is, given the row below it. Expected names count most, and double over numbers,
// since a title may have such words too. With none in sight, the row with the most words wins.
func (v vocabulary) score(cells, below []string) (score int) {
	const perName = 2 * limits.TableColumns
	for _, column := range v.columns(cells) {
		if score += perName; column < len(below) && isNumeric(below[column]) {
			score += perName
		}
	}
	for _, cell := range cells {
		if strings.ContainsFunc(cell, unicode.IsLetter) {
			score++
		}
	}
	return score
}

// repeatsAny reports whether a row is the same as an earlier one, which is then the header if either is.
func repeatsAny(cells []string, earlier [][]string) bool {
	return slices.ContainsFunc(earlier, func(other []string) bool { return slices.Equal(cells, other) })
}

// checkTitle refuses a row above the header that would pass for data below it.
func (t *Table) checkTitle(title Row, named []int) error {
	numbers := 0
	for column, cell := range title.Cells {
		if isNumeric(cell) && (len(named) < 2 || slices.Contains(named, column)) {
			numbers++
		}
	}
	if numbers >= 2 {
		return problem.At(t.Path, title.Line, "this row of numbers stands above the header on line %d; move it below, or remove it", t.HeaderLine)
	}
	return nil
}

// trim takes the space, and marks that cannot be seen, from the ends of each cell.
func trim(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimFunc(cells[i], func(r rune) bool { return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) })
	}
	return cells
}

// filled cuts off the empty cells at the end.
func filled(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// addRow passes over an empty row, and over the header that files joined end to end repeat.
func (t *Table) addRow(row Row) error {
	switch cells := filled(row.Cells); {
	case len(cells) == 0, slices.Equal(cells, filled(t.Header)):
	case len(t.Rows) == limits.TableRows:
		return limits.TooMany(t.Path, row.Line, "rows", limits.TableRows, "split it")
	default:
		t.Rows = append(t.Rows, row)
	}
	return nil
}

func (t *Table) checkSize(rows, columns int) error {
	if columns > limits.TableColumns {
		return limits.TooMany(t.Path, t.HeaderLine, "columns", limits.TableColumns, "keep only those that are needed")
	}
	if int64(rows)*int64(columns) > limits.TableCells {
		return limits.TooMany(t.Path, 0, "cells", limits.TableCells, "keep only the rows and columns that are needed")
	}
	return nil
}

// square gives the header and every row one width: that of the last column that has anything in it.
func (t *Table) square() error {
	width := len(filled(t.Header))
	for _, row := range t.Rows {
		width = max(width, len(filled(row.Cells)))
	}
	if err := t.checkSize(len(t.Rows), width); err != nil {
		return err
	}
	fit := func(cells []string) []string {
		return append(cells, make([]string, max(width-len(cells), 0))...)[:width]
	}
	t.Header = fit(t.Header)
	for i := range t.Rows {
		t.Rows[i].Cells = fit(t.Rows[i].Cells)
	}
	return nil
}
