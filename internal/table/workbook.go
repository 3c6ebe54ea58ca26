package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table/xlsx"
	"github.com/evacsim/evacsim/internal/units"
)

// tab is a sheet that is not empty, and the row that would be its header.
type tab struct {
	xlsx.Sheet
	*xlsx.Grid
	header int
	named  []int // the columns that have expected names
}

func (t *Table) readWorkbook(data []byte, sheet string, expected vocabulary) error {
	book, err := xlsx.Open(t.Path, data)
	if errors.Is(err, xlsx.ErrOtherArchive) {
		return problem.In(t.Path, "is not an .xlsx workbook, but another kind (such as .ods or .xlsb) or a zip file; save it as .xlsx or CSV")
	} else if err != nil {
		return err
	}
	var tabs []tab
	var names []string
	for _, s := range book.Sheets {
		if names = append(names, s.Name); sheet != "" && !isSheet(s, sheet) {
			continue
		}
		grid, err := book.Read(s)
		if err != nil {
			return err
		}
		if len(grid.Rows) > 0 {
			tabs = append(tabs, newTab(s, grid, expected))
		}
	}
	if sheet != "" && !slices.ContainsFunc(book.Sheets, func(s xlsx.Sheet) bool { return isSheet(s, sheet) }) {
		return problem.In(t.Path, "has no sheet %q; %s", sheet, suggest.Remedy(sheet, names))
	}
	if len(tabs) == 0 {
		return nil
	}
	chosen, err := t.choose(tabs)
	if err != nil {
		return err
	}
	if sheet != "" || len(tabs) > 1 {
		t.Path += "#" + chosen.Name
	}
	return t.readTab(chosen)
}

func isSheet(s xlsx.Sheet, name string) bool {
	return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(name))
}

func newTab(s xlsx.Sheet, grid *xlsx.Grid, expected vocabulary) tab {
	top := make([][]string, min(len(grid.Rows), headerSearch+1)+1)
	for i := range len(top) - 1 {
		top[i] = rowOf(grid.Rows[i]).Cells
	}
	found, best := tab{Sheet: s, Grid: grid}, -1
	for i := range len(top) - 1 {
		if score := expected.score(top[i], top[i+1]); score > best && !repeatsAny(top[i], top[:i]) {
			best, found.header, found.named = score, i, expected.columns(top[i])
		}
	}
	return found
}

func widthOf(row xlsx.Row) int { return row.Cells[len(row.Cells)-1].Column + 1 }

func rowOf(from xlsx.Row) Row {
	row := Row{from.Number, make([]string, widthOf(from)), make([]bool, widthOf(from))}
	for _, cell := range from.Cells {
		row.Cells[cell.Column], row.Exact[cell.Column] = cell.Text, cell.IsNumber
	}
	trim(row.Cells)
	return row
}

// choose takes the one sheet that has the columns. The best of several could be last year's, or half of the homes.
func (t *Table) choose(tabs []tab) (tab, error) {
	fitting := slices.DeleteFunc(slices.Clone(tabs), func(s tab) bool { return s.Hidden || len(s.named) < 2 })
	if len(fitting) == 0 {
		fitting = tabs
	}
	if len(fitting) > 1 {
		return tab{}, problem.In(t.Path, "has the sheets %s, and it is not clear which to read; name one after the file, as in %s#%s",
			namesOf(fitting), t.Path, fitting[0].Name)
	}
	others := slices.DeleteFunc(slices.Clone(tabs), func(s tab) bool {
		return s.Grid == fitting[0].Grid || !slices.ContainsFunc(s.Rows, couldBeData)
	})
	if len(others) > 0 {
		t.warnAt(0, "is read from its sheet %q, and not from %s; to confirm or change that, name one after the file, as in %s#%[1]s",
			fitting[0].Name, namesOf(others), t.Path)
	}
	return fitting[0], nil
}

func couldBeData(row xlsx.Row) bool {
	numbers := 0
	for _, cell := range row.Cells {
		if isNumeric(cell.Text) {
			numbers++
		}
	}
	return numbers >= 2
}

func namesOf(tabs []tab) string {
	names := make([]string, len(tabs))
	for i, s := range tabs {
		names[i] = fmt.Sprintf("%q", s.Name)
	}
	return suggest.List(names, "and")
}

func (t *Table) readTab(s tab) error {
	width := 0
	for _, row := range s.Rows {
		width = max(width, widthOf(row))
	}
	if err := t.checkSize(len(s.Rows), width); err != nil {
		return err
	}
	t.Header, t.HeaderLine = rowOf(s.Rows[s.header]).Cells, s.Rows[s.header].Number
	for _, title := range s.Rows[:s.header] {
		if err := t.checkTitle(rowOf(title), s.named); err != nil {
			return err
		}
	}
	var hidden []int
	for _, row := range s.Rows[s.header+1:] {
		if err := t.addRow(rowOf(row)); err != nil {
			return err
		}
		if row.Hidden {
			hidden = append(hidden, row.Number)
		}
	}
	if hidden != nil {
		t.warnAt(hidden[0], "rows that are hidden or filtered out are read like the others (%s); delete any that should not count", units.Count(len(hidden), "row"))
	}
	t.dropNotes()
	if err := t.square(); err != nil {
		return err
	}
	t.warnOfGaps(s)
	return nil
}

// warnOfGaps points out the cells that look filled in a spreadsheet, and have no value in the file.
func (t *Table) warnOfGaps(s tab) {
	for _, merger := range s.Merged {
		if len(t.Rows) > 0 && merger.FirstRow > t.HeaderLine && merger.FirstRow < t.Rows[len(t.Rows)-1].Line {
			t.warnAt(merger.FirstRow, "of merged cells such as %.30s, all but the first are read as empty; unmerge them, and fill each in", merger.Range)
			break
		}
	}
	for _, row := range t.Rows {
		if column := slices.Index(row.Cells, xlsx.Uncomputed); column >= 0 {
			t.warnAt(row.Line, "%s: %s", t.title(column), uncomputed)
			break
		}
	}
}

const uncomputed = "the formula has no saved result; open the file in a spreadsheet, recalculate it and save it"
