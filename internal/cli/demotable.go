package cli

import (
	"io"

	"github.com/evacsim/evacsim/internal/report"
)

func printPair(w io.Writer, pair *report.Pair) {
	say(w, "")
	say(w, "%s: %s", pair.Unplanned.Run.Name, pair.Scope())
	say(w, "")
	const row = "  %-22s %16s %16s"
	say(w, row, "", "no plan", "with the plan")
	for _, figure := range pair.Figures() {
		say(w, row, figure.Label, figure.Values[0], figure.Values[1])
	}
	say(w, "")
	if caution := pair.Caution(); caution != "" {
		say(w, "%s", caution)
	}
	say(w, "%s", pair.Reversed())
	if levers := pair.Levers(); levers != nil {
		say(w, "What changes on fresh seeds if one lever is taken away:")
		for _, lever := range levers {
			say(w, "  %-14s %s", lever.Label, lever.Text)
		}
	}
	say(w, "")
}
