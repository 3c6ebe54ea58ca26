package comparison

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/results"
)

// The names of the files that WriteRuns and WriteDifferences fill.
const (
	RunsName        = "runs.csv"
	DifferencesName = "differences.csv"
)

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
				numbers[0], numbers[1], numbers[2] = NumberCell(r.Values.Mean), NumberCell(r.Values.Min), NumberCell(r.Values.Max)
			}
			if r.Differences != nil {
				numbers[3] = NumberCell(r.Differences.Mean)
			}
			if r.Interval != nil {
				numbers[4], numbers[5] = NumberCell(r.Interval.Low), NumberCell(r.Interval.High)
			}
			if r.Relative != nil {
				numbers[6] = NumberCell(*r.Relative)
			}
			lines = append(lines, strings.Join([]string{
				r.Key, results.TextCell(e.Name), strconv.Itoa(r.Seeds), strconv.Itoa(r.Missing), strings.Join(numbers[:], ","), string(r.Verdict), strconv.FormatBool(!e.otherDrivers),
			}, ","))
		}
	}
	_, err := w.WriteString(strings.Join(lines, "\n") + "\n")
	return err
}
