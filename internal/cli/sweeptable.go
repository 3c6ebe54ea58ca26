package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/evacsim/evacsim/internal/sweep"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/evacsim/evacsim/internal/units"
)

// printSweep gives, for the first points, who is lost and the time for 90%.
func printSweep(w io.Writer, s *sweep.Summary) {
	const mostRows, widestValue = 40, 48
	say(w, "%s. %s.", s.First.Name, s.Scope())
	say(w, "")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	var heading []string
	for _, axis := range s.Grid {
		heading = append(heading, text.Printable(axis.Key))
	}
	fmt.Fprintln(table, "  "+strings.Join(append(heading, "runs", "vehicles not out", "time until 90% are out"), "\t"))
	hasIntervals := false
	for _, p := range s.Shown[:min(len(s.Shown), mostRows)] {
		var cells []string
		for _, value := range p.Values {
			cells = append(cells, text.Shorten(text.Printable(value.Text), widestValue))
		}
		cells = append(cells, units.FormatCount(p.Runs))
		for _, e := range p.Estimates {
			if e.IsAlwaysShown() && e.Interval != nil && e.Max > 0 {
				cells, hasIntervals = append(cells, e.Words()+" ("+e.Bounds()+")"), true
			} else if e.IsAlwaysShown() {
				cells = append(cells, e.Words())
			}
		}
		fmt.Fprintln(table, "  "+strings.Join(cells, "\t"))
	}
	_ = table.Flush() // as with all else that is printed
	if s.Points() > mostRows {
		say(w, "  and %s, which %s has", units.Count(s.Points()-mostRows, "more point"), sweep.MeansName)
	}
	if say(w, ""); hasIntervals {
		say(w, "Each figure is a mean, with its 95%% confidence interval.")
	}
}
