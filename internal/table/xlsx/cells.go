package xlsx

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// Grid is what a sheet holds.
type Grid struct {
	Rows   []Row    // without the empty ones
	Merged []Merger // a merged cell has its value in its first row and column alone
}

// Row has the cells that are not empty, from left to right.
type Row struct {
	Number int // from 1
	Hidden bool
	Cells  []Cell
}

// Cell is a value as text: a date is in ISO 8601, and a formula is its saved result.
type Cell struct {
	Column   int // from 0
	Text     string
	IsNumber bool
}

// Uncomputed is the text of a formula that has no saved result.
const Uncomputed = "#FORMULA!"

// Merger is a range of cells that are shown as one.
type Merger struct {
	Range    string
	FirstRow int
}

// Read reads the cells of a sheet. Any failure is a problem.Input.
func (w *Workbook) Read(sheet Sheet) (*Grid, error) {
	r := &sheetReader{Workbook: w}
	return &r.grid, w.scan(sheet.part, r.visit)
}

type sheetReader struct {
	*Workbook
	grid Grid
	row  Row

	column, style      int
	kind, value        string
	inValue, isFormula bool
	inline             richText
}

func (r *sheetReader) visit(s *xmlscan.Scanner, element string) error {
	r.inline.add(s, element)
	starts := s.Kind == xmlscan.Start
	switch {
	case s.Kind == xmlscan.Text && r.inValue:
		r.value = strings.ToValidUTF8(string(s.Text), "\ufffd")
	case element == "v":
		r.inValue = starts
	case element == "f":
		r.isFormula = true
	case element == "row" && starts:
		number, _ := strconv.Atoi(string(s.Attr("r")))
		r.row, r.column = Row{Number: max(number, r.row.Number+1, 1), Hidden: isTrue(s.Attr("hidden"))}, -1
	case element == "row" && r.row.Cells != nil:
		r.grid.Rows, r.row.Cells = append(r.grid.Rows, r.row), nil
		if len(r.grid.Rows) > limits.TableRows {
			return limits.TooMany(r.path, 0, "rows", limits.TableRows, "split it")
		}
	case element == "c" && starts:
		return r.startCell(s)
	case element == "c":
		return r.endCell()
	case element == "mergeCell" && starts:
		first, _, _ := strings.Cut(string(s.Attr("ref")), ":")
		_, row := placeOf(first)
		r.grid.Merged = append(r.grid.Merged, Merger{string(s.Attr("ref")), row})
	}
	return nil
}

// placeOf reads a reference such as AB12. The column is -1 if there is none.
func placeOf(reference string) (column, row int) {
	for ; reference != "" && reference[0] >= 'A' && reference[0] <= 'Z'; reference = reference[1:] {
		column = min(column*26+int(reference[0]-'A')+1, limits.TableColumns+1)
	}
	row, _ = strconv.Atoi(reference)
	return column - 1, row
}

func (r *sheetReader) startCell(s *xmlscan.Scanner) error {
	column, _ := placeOf(string(s.Attr("r")))
	switch {
	case column < 0:
		column = r.column + 1
	case column <= r.column:
		return fmt.Errorf("the cells of row %d are out of order", r.row.Number)
	}
	if column >= limits.TableColumns {
		return limits.TooMany(r.path, r.row.Number, "columns", limits.TableColumns, "keep only those that are needed")
	}
	r.style, _ = strconv.Atoi(string(s.Attr("s")))
	r.column, r.kind, r.value, r.isFormula = column, cmp.Or(string(s.Attr("t")), "n"), "", false
	return nil
}

func (r *sheetReader) endCell() error {
	cell := Cell{Column: r.column, Text: r.value}
	switch inline := r.inline.take(); {
	case r.kind == "inlineStr":
		cell.Text = inline
	case r.isFormula && (r.value == "" && r.kind != "str" || r.value == "0" && r.uncomputed):
		cell.Text = Uncomputed
	case r.value == "":
	case r.kind == "s":
		index, err := strconv.Atoi(r.value)
		if err != nil || index < 0 || index >= len(r.shared) {
			return fmt.Errorf("a cell of row %d refers to text that is missing", r.row.Number)
		}
		cell.Text = r.shared[index]
	case r.kind == "b":
		cell.Text = strings.ToUpper(strconv.FormatBool(isTrue([]byte(r.value))))
	case r.kind == "n":
		var f format
		if r.style >= 0 && r.style < len(r.formats) {
			f = r.formats[r.style]
		}
		cell.Text, cell.IsNumber = f.apply(strings.TrimSpace(r.value), r.isFormula, r.from1904)
	}
	if strings.TrimSpace(cell.Text) != "" {
		r.row.Cells = append(r.row.Cells, cell)
	}
	return nil
}

// richText joins the runs of a string, without the guides to its pronunciation.
type richText struct {
	joined           []byte
	inText, inGuide  bool
	mayBeOnlySpacing bool // the scanner passes over text that is all white space
}

func (t *richText) add(s *xmlscan.Scanner, element string) {
	starts := s.Kind == xmlscan.Start
	switch {
	case element == "rPh":
		t.inGuide = starts
	case t.inGuide:
	case element == "t":
		if !starts && t.mayBeOnlySpacing {
			t.joined = append(t.joined, ' ')
		}
		t.inText, t.mayBeOnlySpacing = starts, starts && s.Attr("xml:space") != nil
	case s.Kind == xmlscan.Text && t.inText:
		t.joined, t.mayBeOnlySpacing = append(t.joined, s.Text...), false
	}
}

// escaped is how a workbook writes a character that XML forbids.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t *richText) take() string {
	text := strings.ToValidUTF8(string(t.joined), "\ufffd")
	if t.joined = t.joined[:0]; !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16)
		return strings.Trim(string(rune(code)), "\r\x00")
	})
}
