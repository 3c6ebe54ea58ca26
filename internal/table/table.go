// Package table reads tables as spreadsheets and people save them: delimited text, and Excel's workbooks.
package table

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

// Table is a header and the rows below it, without the empty ones. Cells are trimmed.
type Table struct {
	Path       string // with the sheet's name, where a workbook has several
	Header     []string
	HeaderLine int
	Rows       []Row
	OfFeatures bool // its rows are the features of a layer, and their lines are their numbers

	delimiter rune // 0 in a workbook or a layer
	swallowed bool // a cell holds what looks like a row
	marks     map[int]decimalMark
	warn      Warner
	warned    map[string]bool
}

// Row has one cell for each column.
type Row struct {
	Line  int
	Cells []string
	Exact []bool // by column: the file stores a number there and not text, so a point in it is decimal; nil for none
}

func (r Row) isExact(column int) bool { return column < len(r.Exact) && r.Exact[column] }

// Warner is told of whatever is guessed or left out, in whole sentences.
type Warner func(format string, args ...any)

// OfFeatures returns a table with no rows yet, for the properties of a layer.
func OfFeatures(path string, warn Warner, fields []string) *Table {
	return &Table{Path: path, Header: fields, OfFeatures: true, warn: warn}
}

// Read reads a table, whose path may end in # and the name of a sheet. Its header is the row that has the most of
// the expected column names. Any failure is a problem.Input.
func Read(path string, warn Warner, expected ...string) (*Table, error) {
	t, err := ReadOptional(path, warn, expected...)
	switch {
	case err != nil:
		return nil, err
	case t.HeaderLine == 0:
		return nil, problem.In(t.Path, "is empty; it needs a header and at least one row")
	case len(t.Rows) == 0:
		return nil, problem.At(t.Path, t.HeaderLine, "there are no rows below the header; add some")
	}
	return t, nil
}

// ReadOptional is Read for a table that may have no rows, or no header either.
func ReadOptional(path string, warn Warner, expected ...string) (*Table, error) {
	file, sheet := CutSheet(path)
	data, err := text.ReadBytes(file)
	if err != nil {
		return nil, err
	}
	t := &Table{Path: file, warn: warn}
	return t, t.parse(data, sheet, newVocabulary(expected))
}

// parse goes by the content, since many a file named .xls is text.
func (t *Table) parse(data []byte, sheet string, expected vocabulary) error {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return t.readWorkbook(data, sheet, expected)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return problem.In(t.Path, "is an old Excel workbook (.xls), or has a password; save it as .xlsx or CSV, with no password")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return problem.In(t.Path, "is packed with gzip; unpack it")
	}
	content, guessed, isText := text.DecodeOrGuess(data)
	switch start := strings.ToLower(strings.TrimSpace(content[:min(len(content), 100)])); {
	case !isText:
		return problem.In(t.Path, "has a zero byte on line %d, so it is neither text nor an Excel workbook; save it as CSV or .xlsx",
			1+strings.Count(content[:max(strings.IndexByte(content, 0), 0)], "\n"))
	case slices.ContainsFunc([]string{"<?xml", "<html", "<!doctype", "<table"}, func(tag string) bool { return strings.HasPrefix(start, tag) }):
		return problem.In(t.Path, "is a web page or XML, and not a table; open it in a spreadsheet, and save it as CSV or .xlsx")
	case sheet != "":
		return problem.In(t.Path, "is text, and has no sheets; remove #%s", sheet)
	case guessed != "":
		t.warnAt(0, "is not in UTF-8, and is read as Windows-1252, which gives words such as %.40q; if that is garbled, save it as CSV UTF-8", guessed)
	}
	return t.readDelimited(content, expected)
}

var workbookExtensions = []string{".xlsx", ".xlsm"}

// IsFile reports whether a name is plainly that of a table, which Read takes or else says how to convert.
func IsFile(path string) bool {
	file, _ := CutSheet(path)
	extension := strings.ToLower(filepath.Ext(file))
	return slices.Contains(workbookExtensions, extension) || slices.Contains([]string{".csv", ".tsv", ".xls", ".xlsb", ".ods"}, extension)
}

// CutSheet parts a path such as town.xlsx#Homes into a file and a sheet, which is "" if it names none.
func CutSheet(path string) (file, sheet string) {
	for at, r := range path {
		// A sheet's name has no slash, and a folder's may have a #.
		if r == '#' && slices.Contains(workbookExtensions, strings.ToLower(filepath.Ext(path[:at]))) && !strings.ContainsAny(path[at:], `/\`) {
			return path[:at], path[at+1:]
		}
	}
	return path, ""
}

// warnAt gives each warning once. The line may be 0.
func (t *Table) warnAt(line int, format string, args ...any) {
	message := t.Path + " " + fmt.Sprintf(format, args...)
	if line > 0 && t.OfFeatures {
		message = problem.In(t.Path, "feature %d: %s", line, fmt.Sprintf(format, args...)).Error()
	} else if line > 0 {
		message = problem.At(t.Path, line, format, args...).Error()
	}
	if t.warned == nil {
		t.warned = map[string]bool{}
	}
	if !t.warned[message] {
		t.warned[message] = true
		t.warn("%s", message)
	}
}

// Fault reports a problem with one cell.
func (t *Table) Fault(row Row, column int, format string, args ...any) error {
	return t.RowFault(row, "%s: %s", t.title(column), fmt.Sprintf(format, args...))
}

// RowFault reports a problem with a row as a whole.
func (t *Table) RowFault(row Row, format string, args ...any) error {
	if t.OfFeatures {
		return problem.In(t.Path, "feature %d: %s", row.Line, fmt.Sprintf(format, args...))
	}
	return problem.At(t.Path, row.Line, format, args...)
}

func (t *Table) title(column int) string {
	if t.OfFeatures {
		return fmt.Sprintf("the field %q", t.Header[column])
	}
	return fmt.Sprintf("column %q", t.Header[column])
}
