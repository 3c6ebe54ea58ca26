package comparison

import (
	"math"
	"reflect"
	"strconv"
	"strings"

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
func NumberCell(value float64) string {
	return strconv.FormatFloat(math.Round(value*1e6)/1e6+0, 'f', -1, 64) // adding 0 turns -0 into 0
}

// eachField visits the single values of a summary by their dotted keys, so that a new figure needs no code here.
// Whatever lies behind a nil pointer is an empty cell.
func eachField(prefix string, t reflect.Type, v reflect.Value, visit func(key, cell string)) {
	for field := range t.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		kind, value := field.Type, reflect.Value{}
		if v.IsValid() {
			value = reflect.Indirect(v.FieldByIndex(field.Index))
		}
		if kind.Kind() == reflect.Pointer {
			kind = kind.Elem()
		}
		switch key = prefix + key; {
		case key == prefix || key == prefix+"-" || kind.Kind() == reflect.Slice || notFigures[key]:
		case kind.Kind() == reflect.Struct:
			eachField(key+".", kind, value, visit)
		case !value.IsValid():
			visit(key, "")
		case kind.Kind() == reflect.String:
			visit(key, results.TextCell(value.String()))
		case value.CanUint():
			visit(key, strconv.FormatUint(value.Uint(), 10))
		case value.CanInt():
			visit(key, strconv.FormatInt(value.Int(), 10))
		case value.CanFloat():
			visit(key, NumberCell(value.Float()))
		}
	}
}

// notFigures say nothing of a finished run, or differ between two of the same.
var notFigures = map[string]bool{"format": true, "name": true, "interrupted": true, "failure": true, "run": true}
