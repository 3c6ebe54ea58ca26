package table

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
)

// statedDelimiter is the first line that Excel understands.
var statedDelimiter = regexp.MustCompile(`^"?(?i:sep)=([^\pL\pN"\n\x{fffd}])"?[,;\t]*\n`)

func (t *Table) readDelimited(content string, expected vocabulary) error {
	candidates := ",;\t|"
	if stated := statedDelimiter.FindStringSubmatch(content); stated != nil {
		candidates, content = stated[1], content[len(stated[0])-1:]
	}
	above := t.findHeader(content, candidates, expected)
	if t.HeaderLine == 0 {
		return nil
	}
	// What stands above the header is cut off, since a title need not obey the rules of quoting.
	if err := t.readRows(content[len(above):]); err != nil {
		return err
	}
	number, named := 0, expected.columns(t.Header)
	for line := range strings.Lines(above) {
		if number++; !isBlank(line) {
			if err := t.checkTitle(Row{Line: number, Cells: readLoosely(line, t.delimiter)}, named); err != nil {
				return err
			}
		}
	}
	t.dropNotes()
	if err := t.checkWidths(); err != nil {
		return err
	}
	return t.square()
}

func isBlank(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune(`,;|"`, r) })
}

func newReader(content string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = delimiter, -1, !unicode.IsSpace(delimiter)
	return reader
}

// readLoosely returns the cells of the first row, whatever its quotes.
func readLoosely(content string, delimiter rune) []string {
	const longest = 16 * limits.TableColumns
	reader := newReader(content[:min(len(content), longest)], delimiter)
	reader.LazyQuotes = true
	cells, _ := reader.Read() // a line that cannot be read has no cells
	return trim(cells)
}

// findHeader tries each delimiter on the first lines, and returns what stands above the best.
func (t *Table) findHeader(content, delimiters string, expected vocabulary) (above string) {
	type start struct{ line, offset int }
	var starts []start
	next := start{line: 1}
	for line := range strings.Lines(content) {
		if !isBlank(line) {
			if starts = append(starts, next); len(starts) > headerSearch {
				break
			}
		}
		next = start{next.line + 1, next.offset + len(line)}
	}
	best := -1
	for _, delimiter := range delimiters {
		rows := make([][]string, len(starts)+1)
		for i, s := range starts {
			rows[i] = readLoosely(content[s.offset:], delimiter) // a heading in quotes may have several lines
		}
		for i, s := range starts {
			below, lastLine := i+1, s.line+strings.Count(strings.Join(rows[i], ""), "\n")
			for below < len(starts) && starts[below].line <= lastLine {
				below++
			}
			if score := expected.score(rows[i], rows[below]); score > best && !repeatsAny(rows[i], rows[:i]) {
				best, t.delimiter, t.HeaderLine, above = score, delimiter, s.line, content[:s.offset]
			}
		}
	}
	return above
}

func (t *Table) readRows(content string) error {
	reader, cellCount := newReader(content, t.delimiter), 0
	for {
		from := reader.InputOffset()
		if err := t.checkLine(content[from:]); err != nil {
			return err
		}
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		var line int
		if malformed, found := errors.AsType[*csv.ParseError](err); found {
			written := content[from:reader.InputOffset()]
			// A mark inside a cell, as in 12" main, is harmless. One that opens a cell could swallow all the rows after it.
			if line, cells = malformed.StartLine, readLoosely(written, t.delimiter); !errors.Is(err, csv.ErrBareQuote) || t.leavesQuoteOpen(written) {
				return problem.At(t.Path, t.HeaderLine+line-1, `a quotation mark is out of place; put the whole cell in quotes, and write a mark inside it as ""`)
			}
		} else if err != nil {
			return problem.In(t.Path, "cannot be read: %v; save it as CSV", err)
		} else {
			line, _ = reader.FieldPos(0)
		}
		t.warnOfSwallowedRows(cells, t.HeaderLine+line-1)
		if cellCount += len(cells); cellCount > limits.TableCells {
			return t.checkSize(cellCount, 1)
		}
		if t.Header == nil {
			t.Header = trim(cells)
		} else if err := t.addRow(Row{Line: t.HeaderLine + line - 1, Cells: trim(cells)}); err != nil {
			return err
		}
	}
}

// warnOfSwallowedRows looks for a row inside a cell. Two lone quotation marks, as for ditto, make valid CSV of all between them.
func (t *Table) warnOfSwallowedRows(cells []string, line int) {
	for _, cell := range cells {
		if _, rest, runsOn := strings.Cut(cell, "\n"); runsOn && t.Header != nil && !t.swallowed {
			next, _, _ := strings.Cut(rest, "\n")
			if inner := readLoosely(next, t.delimiter); numbersIn(inner) >= 2 || len(inner) == len(t.Header) && numbersIn(inner) > 0 {
				t.swallowed = true
				t.warnAt(line, "a quotation mark makes %.60q part of a cell, and not a row; if it is a row, remove that mark and any like it", next)
			}
		}
	}
}

// checkLine refuses the next line before its cells have taken any memory.
func (t *Table) checkLine(rest string) error {
	line, _, _ := strings.Cut(strings.TrimLeft(rest, "\n"), "\n")
	if len(line) < limits.TableColumns {
		return nil
	}
	unquoted, columns := true, 1
	for part := range strings.SplitSeq(line, `"`) {
		if unquoted {
			columns += strings.Count(part, string(t.delimiter))
		}
		unquoted = !unquoted
	}
	return t.checkSize(1, columns)
}

// leavesQuoteOpen reports whether a row that is read loosely would run on into the next line.
func (t *Table) leavesQuoteOpen(written string) bool {
	const probe = "\x00" // which no text has
	cells := readLoosely(strings.TrimRight(written, "\n")+"\n"+probe, t.delimiter)
	return len(cells) == 0 || strings.HasSuffix(cells[len(cells)-1], probe) || len(written) > 8*limits.TableColumns
}

// checkWidths refuses a row that a delimiter inside a cell has shifted. Empty cells at the end can hide that, so
// a row is also refused if it is oddly long and has what could be the halves of a number.
func (t *Table) checkWidths() error {
	named := len(filled(t.Header))
	// Some programs end every row but the header with a delimiter.
	endsAll := slices.ContainsFunc(t.Rows, func(row Row) bool { return !hasSplitNumber(row.Cells, true) }) &&
		!slices.ContainsFunc(t.Rows, func(row Row) bool { return len(row.Cells) != len(t.Rows[0].Cells) })
	for _, row := range t.Rows {
		width, most := len(filled(row.Cells)), len(t.Header)
		switch mayBeSplit := t.delimiter == ',' && len(row.Cells) > named && hasSplitNumber(row.Cells, false); {
		case mayBeSplit && width > named:
			most = named
		case mayBeSplit && !endsAll:
			width = len(row.Cells)
		}
		if width > most {
			return problem.At(t.Path, row.Line, "this row has %d cells, but the header has %d; put quotes round any cell that holds %q",
				width, most, t.delimiter)
		}
	}
	return nil
}

// hasSplitNumber reports whether two neighbours could be the halves of 1,500, or also of 1,5.
func hasSplitNumber(cells []string, onlyThousands bool) bool {
	for i := 1; i < len(cells); i++ {
		if isDigits(cells[i]) && isDigits(strings.TrimPrefix(cells[i-1], "-")) && (!onlyThousands || couldBeGrouped(cells[i-1]+","+cells[i])) {
			return true
		}
	}
	return false
}
