package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/validation"
)

func printRules(w io.Writer, v *validation.Validation, p *scenarios.Planned) {
	listed := 0
	for _, g := range p.Plan.Groups {
		listed += g.Vehicles
	}
	say(w, "%s: %s has %s in %s.", v.Name, p.File.Path, units.Count(listed, "vehicle"), units.Count(len(p.Plan.Groups), "group"))
	say(w, "  %-14s %s", "checked", strings.Join(v.Checked, "; "))
	for _, rule := range v.Unchecked {
		say(w, "  %-14s %s", "not checked", rule)
	}
	say(w, "  %-14s %s", "breaches", units.FormatCount(len(v.Breaches)))
	say(w, "")
}

func printSeeds(w io.Writer, v *validation.Validation) {
	say(w, "Simulated in %s mode:", v.Mode)
	row := func(label, arrived, clearance, ratio, rest string) {
		say(w, "%s", strings.TrimRight(fmt.Sprintf("  %-10s %18s  %12s  %13s  %s", label, arrived, clearance, ratio, rest), " "))
	}
	duration := func(seconds *float64) string { return orDash(seconds, units.FormatDuration) }
	times := func(ratio float64) string { return fmt.Sprintf("%.2f", ratio) }
	row("", "arrived", "last arrival", "over promised", "")
	row("promised", orDash(v.Promised.Evacuated, units.FormatCount), duration(v.Promised.Clearance), "", "")
	for _, s := range v.Seeds {
		row(fmt.Sprint("seed ", s.Seed), units.FormatCount(s.Vehicles.Arrived)+" of "+units.FormatCount(s.Vehicles.Total), duration(s.Clearance), orDash(s.Ratio, times), losses(s))
	}
	if len(v.Seeds) > 1 {
		for i, label := range []string{"mean", "least", "most"} {
			figure := func(spread *validation.Spread, format func(float64) string) string {
				return orDash(spread, func(s validation.Spread) string { return format([]float64{s.Mean, s.Min, s.Max}[i]) })
			}
			row(label, figure(v.Evacuated, formatMean), figure(v.Clearance, units.FormatDuration), figure(v.Ratio, times), "")
		}
	}
	if v.Promised.Clearance != nil && slices.ContainsFunc(v.Seeds, v.IsShort) {
		say(w, "  Where fewer arrive than promised there is no ratio: the last arrival says nothing of the rest.")
	}
	say(w, "")
}

func orDash[T any](figure *T, format func(T) string) string {
	if figure == nil {
		return "-"
	}
	return format(*figure)
}

// formatMean writes a mean count so that a fraction never reads as none or as all.
func formatMean(count float64) string {
	whole, fraction := math.Modf(count)
	if fraction == 0 {
		return units.FormatCount(int(whole))
	}
	return fmt.Sprintf("%s.%.0f", units.FormatCount(int(whole)), min(max(10*fraction, 1), 9))
}

func losses(s validation.Seed) string {
	v := s.Vehicles
	var all []string
	for i, count := range []int{v.Overrun, v.Stranded, v.Gridlocked, v.Unreachable, v.Unfinished} {
		if count > 0 {
			all = append(all, units.FormatCount(count)+" "+[]string{"overrun", "stranded", "gridlocked", "unreachable", "unfinished"}[i])
		}
	}
	if s.Ended == "until" {
		all = append(all, "stopped at the time limit, which --until sets")
	}
	return strings.Join(all, ", ")
}

// verdict is the last line. The exit status speaks only of the rules, so this must say plainly when a plan that keeps them fails.
func verdict(v *validation.Validation) string {
	if v.Verdict == validation.BreaksRules && len(v.Seeds) == 0 {
		return "RULES BROKEN: the plan cannot be driven, and was not simulated."
	}
	var facts []string
	total := v.Seeds[0].Vehicles.Total
	if most := total - int(v.Evacuated.Min); most > 0 {
		count := units.FormatCount(most)
		if least := total - int(v.Evacuated.Max); least < most {
			count = units.FormatCount(least) + " to " + count
		}
		facts = append(facts, count+" of "+units.Count(total, "vehicle")+" did not get out")
	}
	if promised := v.Promised.Evacuated; promised != nil && int(v.Evacuated.Min) < *promised {
		facts = append(facts, fmt.Sprintf("as few as %s arrived of the %s promised", formatMean(v.Evacuated.Min), units.FormatCount(*promised)))
	}
	switch r := v.Ratio; {
	case r != nil && len(v.Seeds) > 1:
		facts = append(facts, fmt.Sprintf("clearance took %.2f times as long as promised (%.2f to %.2f)", r.Mean, r.Min, r.Max))
	case r != nil:
		facts = append(facts, fmt.Sprintf("clearance took %.2f times as long as promised", r.Mean))
	case facts == nil:
		facts = append(facts, "all got out, in "+units.FormatDuration(v.Clearance.Max)+" at most")
	}
	opening := map[validation.Verdict]string{
		validation.BreaksRules:   "RULES BROKEN: as it stands,",
		validation.PromiseMissed: "PROMISE MISSED: the plan breaks no rule, but",
		validation.VehiclesLost:  "VEHICLES LOST: the plan breaks no rule, but",
		validation.NoPromise:     "No promise to test: the plan breaks no rule, and",
		validation.PromiseKept:   "Promise kept: the plan breaks no rule, and",
	}[v.Verdict]
	if v.Verdict == validation.PromiseKept && v.Ratio != nil && v.Ratio.Max > 1 {
		opening = fmt.Sprintf("Promise kept to within %.0f%%: the plan breaks no rule, and", 100*(validation.Tolerance-1))
	}
	line := opening + " " + suggest.List(facts, "and") + "."
	if r := v.Ratio; r != nil && r.Min <= validation.Tolerance && r.Max > validation.Tolerance {
		line += fmt.Sprintf(" A promise is kept only if no seed takes over %.2f times as long.", validation.Tolerance)
	}
	if slices.ContainsFunc(v.Seeds, func(s validation.Seed) bool { return s.Ended == "until" }) {
		line += " The time limit cut the simulation short."
	}
	if v.Promised.Clearance == nil && v.Verdict != validation.NoPromise {
		line += " It promises no time."
	}
	return line
}
