package table

import (
	"slices"
	"strings"
)

// decimalMark is '.' or ','.
type decimalMark byte

const unknownMark decimalMark = 0

// evidence is what cells show of their decimal mark.
type evidence struct {
	points, commas bool
	// A format with three decimals would write 800 as 800.000, and one without would write 1.500 as 1.5.
	// So a column that has both forms has marks between thousands, or was typed by hand.
	wholeNumbers, endInZero bool
}

func (t *Table) evidenceOf(column int, withUnits bool) (e evidence) {
	inDegrees := slices.ContainsFunc(slices.Concat(Lat.degrees, Lon.degrees), func(name string) bool { return sameName(name, t.Header[column]) })
	for _, row := range t.Rows {
		cell := row.Cells[column]
		if withUnits {
			cell = withoutUnit(cell)
		}
		if !inDegrees && !row.isExact(column) && couldBeGrouped(cell) {
			e.endInZero = e.endInZero || strings.HasSuffix(cell, "0")
		} else if value, mark, ok := anyNumber(cell); ok && !row.isExact(column) {
			e.points, e.commas = e.points || mark == '.', e.commas || mark == ','
			e.wholeNumbers = e.wholeNumbers || mark == unknownMark && value != 0
		}
	}
	return e
}

// markOf is asked with a row whose cell is in doubt. The cells of the same column settle it best.
func (t *Table) markOf(row Row, column int) decimalMark {
	if mark, known := t.marks[column]; known {
		return mark
	}
	mark := unknownMark
	switch own := t.evidenceOf(column, true); {
	case own.points && own.commas:
	case own.points:
		mark = '.'
	case own.commas:
		mark = ','
	default:
		mark = t.markOfOthers(row, column, own)
	}
	if t.marks == nil {
		t.marks = map[int]decimalMark{}
	}
	t.marks[column] = mark
	return mark
}

// markOfOthers trusts decimal points only where commas part the cells, since coordinates are pasted with
// points into tables of every country.
func (t *Table) markOfOthers(row Row, column int, own evidence) decimalMark {
	var points, commas bool
	for other := range t.Header {
		e := t.evidenceOf(other, false)
		points, commas = points || e.points, commas || e.commas
	}
	has := func(mark decimalMark) bool {
		return slices.ContainsFunc(t.Rows, func(r Row) bool {
			cell := withoutUnit(r.Cells[column])
			return couldBeGrouped(cell) && !r.isExact(column) && strings.IndexByte(cell, byte(mark)) >= 0
		})
	}
	mark, reason := decimalMark('.'), "other columns have decimal points"
	switch {
	case commas && !points:
		mark, reason = ',', "other columns have decimal commas"
	case commas || t.delimiter != ',' && !t.OfFeatures, !points && has(','):
		return unknownMark
	case !points:
		reason = "nothing shows that a point stands between thousands"
	}
	if has(mark) && own.wholeNumbers && own.endInZero {
		return unknownMark
	}
	if cell := row.Cells[column]; strings.IndexByte(cell, byte(mark)) < 0 {
		t.warnAt(row.Line, "%s: %s is read as %s, since %s", t.title(column), cell, cell[:len(cell)-4]+cell[len(cell)-3:], reason)
	} else if !points && own.endInZero {
		t.warnAt(row.Line, "%s: %s is read as a number with three decimals, since %s", t.title(column), cell, reason)
	}
	return mark
}
