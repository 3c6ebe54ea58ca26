// Package table reads delimited text as spreadsheets and people save it.
package table

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/evacsim/evacsim/internal/units"
)

// Table is a header and the rows below it, without the empty ones. Cells are trimmed.
type Table struct {
	Path       string
	Header     []string
	HeaderLine int
	Rows       []Row
	OfFeatures bool // its rows are the features of a layer, and their lines are their numbers
	delimiter  rune
	marks      map[int]decimalMark // by column, once known
}

// Row has one cell for each column.
type Row struct {
	Line  int
	Cells []string
}

// OfFeatures returns a table with no rows yet, for the properties of a layer.
func OfFeatures(path string, fields []string) *Table {
	return &Table{Path: path, Header: fields, OfFeatures: true, delimiter: ',', marks: map[int]decimalMark{}}
}

// headerSearch is how many rows of title and notes may stand above the header.
const headerSearch = 20

// Read reads a table. Its header is the first row that has the most of the expected column names.
func Read(path string, expected ...string) (*Table, error) {
	t, err := ReadOptional(path, expected...)
	switch {
	case err != nil:
		return nil, err
	case t.HeaderLine == 0:
		return nil, problem.In(path, "is empty; it needs a header and at least one row")
	case len(t.Rows) == 0:
		return nil, problem.At(path, t.HeaderLine, "there are no rows below the header; add some")
	}
	return t, nil
}

// ReadOptional is Read for a table that may have no rows, or no header either.
func ReadOptional(path string, expected ...string) (*Table, error) {
	content, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	delimiter, headerLine := findHeader(content, expected)
	if headerLine == 0 {
		return &Table{Path: path}, nil
	}
	t := &Table{Path: path, HeaderLine: headerLine, delimiter: delimiter, marks: map[int]decimalMark{}}
	// What stands above the header is cut off, since a title need not obey the rules of quoting.
	for line := 1; line < headerLine; line++ {
		var title string
		if title, content, _ = strings.Cut(content, "\n"); looksLikeData(title, delimiter) {
			return nil, problem.At(path, line, "this row of numbers stands above the header on line %d; move it below, or remove it", headerLine)
		}
	}
	if err := t.readRows(newReader(content, delimiter)); err != nil {
		return nil, err
	}
	return t, nil
}

func looksLikeData(line string, delimiter rune) bool {
	numbers := 0
	for cell := range strings.SplitSeq(line, string(delimiter)) {
		if _, err := units.Number(strings.Replace(strings.Trim(cell, `" `), ",", ".", 1)); err == nil {
			numbers++
		}
	}
	return numbers >= 2
}

func newReader(content string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
	return reader
}

// findHeader tries each delimiter on the first lines. With no expected name in sight, the widest row wins.
func findHeader(content string, expected []string) (delimiter rune, headerLine int) {
	best, number := 0, 0
	for line := range strings.Lines(content) {
		if number++; strings.TrimFunc(line, isFiller) == "" {
			continue
		}
		for _, candidate := range ",;\t|" {
			reader := newReader(line, candidate)
			reader.LazyQuotes = true
			cells, _ := reader.Read() // a line that cannot be read has no cells, and loses
			score := 0
			for _, cell := range cells {
				if slices.ContainsFunc(expected, func(name string) bool { return sameName(name, cell) }) {
					score += 10_000
				} else if strings.ContainsFunc(cell, unicode.IsLetter) {
					score++
				}
			}
			if score > best || headerLine == 0 {
				best, delimiter, headerLine = score, candidate, number
			}
		}
		if number >= headerLine+headerSearch {
			break
		}
	}
	return delimiter, headerLine
}

func isFiller(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }

func (t *Table) readRows(reader *csv.Reader) error {
	for {
		cells, err := reader.Read()
		var malformed *csv.ParseError
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.As(err, &malformed):
			// Lenient quoting would let one stray mark swallow all the rows after it.
			return problem.At(t.Path, t.HeaderLine+malformed.StartLine-1,
				`a quotation mark is out of place; put the whole cell in quotes, and write a mark inside it as ""`)
		case err != nil:
			return err
		}
		line, _ := reader.FieldPos(0)
		if err := t.addRow(t.HeaderLine+line-1, cells); err != nil {
			return err
		}
	}
}

func (t *Table) addRow(line int, cells []string) error {
	for i := range cells {
		cells[i] = strings.TrimFunc(cells[i], func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	switch {
	case len(cells) == 0, slices.Equal(cells, t.Header): // files joined end to end repeat the header
	case t.Header == nil:
		t.Header = cells
	case len(cells) > len(t.Header):
		return problem.At(t.Path, line, "this row has %d cells, but the header has %d; put quotes round any cell that holds %q",
			len(cells), len(t.Header), t.delimiter)
	default:
		t.Rows = append(t.Rows, Row{line, append(cells, make([]string, len(t.Header)-len(cells))...)})
	}
	return nil
}
