package comparison

import (
	"reflect"

	"github.com/evacsim/evacsim/internal/results"
)

// SummaryColumns are the columns of a table of runs that come from a summary.
func SummaryColumns() []string {
	keys := []string{Figures[lostFigure].Key}
	eachField("", reflect.TypeFor[summary](), reflect.Value{}, func(key, _ string) { keys = append(keys, key) })
	return keys
}

// SummaryCells are a run's cells in the SummaryColumns.
func SummaryCells(s *results.Summary) []string {
	cells := []string{NumberCell(float64(lost(s)))}
	eachField("", reflect.TypeFor[summary](), reflect.ValueOf(*s), func(_, cell string) { cells = append(cells, cell) })
	return cells
}

// NumberCell writes a figure for a table.
func NumberCell(value float64) string { return numberCell(value) }

// Of is the figure of a run, or nil if it lacks it.
func (f *Figure) Of(s *results.Summary) *float64 { return f.of(s) }

// Format words a value that is not negative.
func (f *Figure) Format(value float64) string { return f.unit.format(value) }

// Absent says why a run may lack the figure.
func (f *Figure) Absent() string { return f.absent }

// IsAlwaysShown is true of the two figures that lead any answer: who is lost, and the time for 90%.
func (f *Figure) IsAlwaysShown() bool { return f == &Figures[lostFigure] || f == &Figures[timeFigure] }
