package comparison

import (
	"bufio"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/results"
)

// The names of the files that WriteRuns and WriteDifferences fill.
const (
	RunsName        = "runs.csv"
	DifferencesName = "differences.csv"
)

func numberCell(value float64) string {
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
			visit(key, numberCell(value.Float()))
		}
	}
}

// notFigures say nothing of a finished run, or differ between two of the same.
var notFigures = map[string]bool{"format": true, "name": true, "interrupted": true, "failure": true, "run": true}

func runLine(entry string, s *summary) string {
	return results.TextCell(entry) + "," + strings.Join(SummaryCells(s), ",")
}

// WriteRuns writes a row for each seed and entry, with the figures of its summary.
func (c *Comparison) WriteRuns(w *bufio.Writer) error {
	_, err := w.WriteString("entry," + strings.Join(SummaryColumns(), ",") + "\n" + strings.Join(c.lines, "\n") + "\n")
	return err
}

// WriteDifferences writes a row for each figure and entry.
func (c *Comparison) WriteDifferences(w *bufio.Writer) error {
	lines := []string{"figure,entry,seeds,missing,mean,min,max,difference,low95,high95,relative,verdict,same_drivers"}
	for f := range Figures {
		for _, e := range c.Entries {
			r := c.row(e, f)
			var numbers [7]string
			if r.Values != nil {
				numbers[0], numbers[1], numbers[2] = numberCell(r.Values.Mean), numberCell(r.Values.Min), numberCell(r.Values.Max)
			}
			if r.Differences != nil {
				numbers[3] = numberCell(r.Differences.Mean)
			}
			if r.Interval != nil {
				numbers[4], numbers[5] = numberCell(r.Interval.Low), numberCell(r.Interval.High)
			}
			if r.Relative != nil {
				numbers[6] = numberCell(*r.Relative)
			}
			lines = append(lines, strings.Join([]string{
				r.Key, results.TextCell(e.Name), strconv.Itoa(r.Seeds), strconv.Itoa(r.Missing), strings.Join(numbers[:], ","), string(r.Verdict), strconv.FormatBool(!e.otherDrivers),
			}, ","))
		}
	}
	_, err := w.WriteString(strings.Join(lines, "\n") + "\n")
	return err
}
