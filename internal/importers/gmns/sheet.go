package gmns

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
)

// sheet reads a table's cells by the names of their columns. Its first fault sticks, and ends each.
type sheet struct {
	*table.Table
	row     table.Row
	columns map[string]int
	err     error
}

// each visits the rows of one of the network's tables. A table that is absent has none.
func (r *reader) each(name string, required []string, visit func(*sheet)) error {
	path := fileIn(r.folder, name)
	if err := r.checkTwins(name); path == "" || err != nil {
		return err
	}
	read := table.ReadOptional
	if name == nodeFile || name == linkFile {
		read = table.Read
	}
	expected := required
	if name == nodeFile {
		expected = slices.Concat(required, table.Lat.Headings(), table.Lon.Headings())
	}
	rows, err := read(path, r.Warn, expected...)
	if err != nil {
		return err
	}
	r.Source.Files = append(r.Source.Files, path)
	s := &sheet{Table: rows, columns: map[string]int{}}
	for _, column := range required {
		if len(s.Rows) > 0 && name != configFile && s.column(column) == table.Absent {
			return cmp.Or(s.err, problem.At(s.Path, s.HeaderLine, "there is no column %q; add it (the table has %s)", column, suggest.List(s.Header, "and")))
		}
	}
	if len(s.Rows) > 0 && name != configFile {
		s.DropTotals(s.column(required[0]))
	}
	for i := 0; i < len(s.Rows) && s.err == nil; i++ {
		s.row = s.Rows[i]
		visit(s)
	}
	return s.err
}

var axes = map[string]table.Axis{"x_coord": table.Lon, "y_coord": table.Lat}

func (s *sheet) column(name string) int {
	column, known := s.columns[name]
	if !known {
		var err error
		column, err = s.Column(name)
		if axis, isAxis := axes[name]; isAxis && column == table.Absent && err == nil {
			column, err = s.Coordinate(axis, "")
		}
		s.columns[name], s.err = column, cmp.Or(s.err, err)
	}
	return column
}

func (s *sheet) fail(name, format string, args ...any) {
	if s.err == nil {
		s.err = s.Fault(s.row, s.column(name), format, args...)
	}
}

// cell returns "" for a value that is missing, however the program that wrote the file marks that.
func (s *sheet) cell(name string) string {
	column := s.column(name)
	if column == table.Absent || table.IsMissing(s.row.Cells[column]) {
		return ""
	}
	return s.row.Cells[column]
}

func (s *sheet) text(name string) string { return table.Text(s.cell(name)) }

func (s *sheet) id(name string) string { return table.ID(s.cell(name)) }

func (s *sheet) word(name string) string { return strings.ToLower(s.id(name)) }

// key reads an id that must be there.
func (s *sheet) key(name string) string {
	id := s.id(name)
	if id == "" {
		s.fail(name, "the cell is empty; fill it in or remove the row")
	}
	return id
}

func (s *sheet) number(name string) (value float64, given bool) {
	if s.cell(name) == "" {
		return 0, false
	}
	value, err := s.Count(s.row, s.column(name))
	if s.err = cmp.Or(s.err, err); math.Abs(value) > directed.LargestNumber {
		s.fail(name, "%s is out of range; correct it", s.cell(name))
	}
	return value, true
}

func (s *sheet) amount(name string, otherwise float64) float64 {
	value, given := s.number(name)
	if value < 0 {
		s.fail(name, "%s is negative; correct it, or leave the cell empty", s.cell(name))
	}
	if !given {
		return otherwise
	}
	return value
}

func (s *sheet) flag(name string, otherwise bool) bool {
	switch s.word(name) {
	case "1", "true", "t", "yes", "y":
		return true
	case "0", "false", "f", "no", "n":
		return false
	case "":
	default:
		s.fail(name, "%q is neither true nor false; write one of them", s.cell(name))
	}
	return otherwise
}
