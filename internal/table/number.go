package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/table/xlsx"
	"github.com/evacsim/evacsim/internal/units"
)

// Count reads a number that may have a decimal comma, and marks between its thousands. Whether 1,234 is one or a
// thousand is settled by the rest of the table, and is an error where that does not settle it.
func (t *Table) Count(row Row, column int) (float64, error) {
	cell := row.Cells[column]
	if couldBeGrouped(cell) && !row.isExact(column) {
		mark := t.markOf(row, column)
		if mark == unknownMark {
			return 0, t.Fault(row, column, "%s could have a decimal mark or a mark between thousands; "+
				"write thousands with no mark, and fractions with other than three decimals", cell)
		}
		if at := len(cell) - 4; decimalMark(cell[at]) != mark {
			cell = cell[:at] + cell[at+1:]
		}
	}
	value, _, ok := anyNumber(cell)
	switch {
	case ok:
		return value, nil
	case cell == "":
		return 0, t.Fault(row, column, "the cell is empty; fill it in or remove the row")
	case cell == xlsx.Uncomputed:
		return 0, t.Fault(row, column, uncomputed)
	}
	return 0, t.Fault(row, column, "%.40q is not a number; correct it or remove the row", cell)
}

// beforeUnit matches the number of a quantity such as 7,4 kW.
var beforeUnit = regexp.MustCompile(`^(\d[\d.,'’ \x{a0}\x{202f}]*\d)([ \x{a0}\x{202f}]*[\pL/%].*)$`)

// Quantity rewrites a cell that has a unit as a scenario would have it.
func (t *Table) Quantity(row Row, column int) (string, error) {
	m := beforeUnit.FindStringSubmatch(row.Cells[column])
	if m == nil || isDigits(m[1]) {
		return row.Cells[column], nil
	}
	row.Cells = slices.Clone(row.Cells)
	row.Cells[column] = m[1]
	if m[2] == "%" { // which stays below 1000
		row.Exact = slices.Repeat([]bool{true}, column+1)
	}
	value, err := t.Count(row, column)
	if err != nil && strings.Contains(m[1], ",") {
		return m[0], nil // no quantity has a comma, and its reader knows best what to write instead
	}
	return strconv.FormatFloat(value, 'f', -1, 64) + strings.TrimSpace(m[2]), err
}

// withoutUnit returns the number of a quantity, and any other cell as it is.
func withoutUnit(cell string) string {
	if cell != "" && cell[0] <= '9' && strings.ContainsAny(cell, ".,") && !isNumeric(cell) {
		if m := beforeUnit.FindStringSubmatch(cell); m != nil {
			return m[1]
		}
	}
	return cell
}

func plainNumber(cell string) (float64, bool) {
	if cell == "" || cell[0] > '9' && !strings.HasPrefix(cell, "−") || strings.Contains(cell, "_") {
		return 0, false
	}
	value, err := units.Number(cell)
	return value, err == nil
}

// grouped matches a sign, digits in groups (of two in India, but for the last), and a fraction.
var grouped = regexp.MustCompile(`^([-+−]?)([1-9]\d{0,2}(?:(?:[.,'’ \x{a0}\x{202f}\x{2009}]\d{3})+|(?:,\d\d)+,\d{3}))([.,]\d+)?$`)

// anyNumber reads a cell whose one point or comma, if it has only one, is decimal. It returns the decimal mark that the cell implies.
func anyNumber(cell string) (value float64, mark decimalMark, ok bool) {
	if value, ok = plainNumber(strings.Replace(cell, ",", ".", 1)); ok {
		if at := strings.IndexAny(cell, ".,"); at >= 0 {
			mark = decimalMark(cell[at])
		}
		return value, mark, true
	}
	m := grouped.FindStringSubmatch(cell)
	if m == nil {
		return 0, unknownMark, false
	}
	sign, whole, fraction := m[1], m[2], m[3]
	groups := strings.FieldsFunc(whole, func(r rune) bool { return r < '0' || r > '9' })
	between := []rune(whole)[len(groups[0])]
	if last := len(whole) - 4; fraction == "" && len(groups) > 2 && rune(whole[last]) != between && strings.IndexByte(".,", whole[last]) >= 0 {
		whole, fraction, groups = whole[:last], whole[last:], groups[:len(groups)-1] // as in 1,234.567
	}
	if strings.Join(groups, string(between)) != whole || strings.ContainsRune(fraction, between) {
		return 0, unknownMark, false
	}
	if mark = map[rune]decimalMark{'.': ',', ',': '.'}[between]; fraction != "" {
		mark, fraction = decimalMark(fraction[0]), "."+fraction[1:]
	}
	value, ok = plainNumber(sign + strings.Join(groups, "") + fraction)
	return value, mark, ok
}

func isNumeric(cell string) bool {
	_, _, ok := anyNumber(cell)
	return ok
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// couldBeGrouped matches any sign, one to three digits, a point or comma, and three digits.
func couldBeGrouped(cell string) bool {
	cell = strings.TrimLeft(cell, "-+−")
	at := strings.IndexAny(cell, ".,")
	return at >= 1 && at <= 3 && len(cell) == at+4 && cell[0] != '0' && isDigits(cell[:at]) && isDigits(cell[at+1:])
}
