package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/text"
)

func printComparison(w io.Writer, c *comparison.Comparison) {
	figures := slices.DeleteFunc(c.Rows(), func(rows []comparison.Row) bool { return !rows[0].Main })
	cells := func(r comparison.Row) [5]string {
		return [5]string{text.Printable(r.Entry.Name), r.Mean(), r.Difference(), r.Bounds(), r.Reading()}
	}
	heading := [5]string{"", "mean", "difference", "95% interval", ""}
	var widths [5]int
	widen := func(line [5]string) {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	widen(heading)
	for _, r := range slices.Concat(figures...) {
		widen(cells(r))
	}
	printLine := func(line [5]string) {
		say(w, "%s", strings.TrimRight(fmt.Sprintf("  %-*s  %*s  %*s  %*s  %s", widths[0], line[0], widths[1], line[1], widths[2], line[2], widths[3], line[3], line[4]), " "))
	}
	say(w, "%s. %s", c.Baseline().Scenario.Name, c.Scope())
	say(w, "")
	printLine(heading)
	for _, rows := range figures {
		if label := rows[0].Label; rows[0].OfArrived && slices.ContainsFunc(figures[0], func(lost comparison.Row) bool { return lost.Values.Max > 0 }) {
			say(w, "%s, of those that got out", label)
		} else {
			say(w, "%s", label)
		}
		for _, r := range rows {
			printLine(cells(r))
		}
	}
	say(w, "")
	for _, one := range c.Conclusions() {
		say(w, "%s, against %s:", one.Name, c.Baseline().Name)
		say(w, "  %s", one.Lost)
		say(w, "  %s", one.Time)
	}
	say(w, "")
}
