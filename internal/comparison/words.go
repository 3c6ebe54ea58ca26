package comparison

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/units"
)

type unit int

const (
	plain unit = iota
	seconds
	milliseconds
	speed
	share
)

// formatNumber never rounds to 0 what is not.
func formatNumber(value float64) string {
	switch {
	case value >= 99.95:
		return units.FormatCount(int(math.Round(value)))
	case value >= 1:
		return strings.TrimSuffix(fmt.Sprintf("%.1f", value), ".0")
	case value > 0 && value < 0.001:
		return "<0.001"
	}
	return strconv.FormatFloat(value, 'g', 2, 64)
}

// format writes the size of a value.
func (u unit) format(value float64) string {
	value = math.Abs(value)
	if u == seconds && value >= 10 {
		return units.FormatDuration(value)
	}
	scale := [...]float64{plain: 1, seconds: 1, milliseconds: 1, speed: 3.6, share: 100}[u]
	return formatNumber(value*scale) + [...]string{seconds: " s", milliseconds: " ms", speed: " km/h", share: "%"}[u]
}

func (u unit) signed(value float64) string {
	text := u.format(value)
	if u == share { // a difference of shares is no share of the baseline
		text = strings.TrimSuffix(text, "%") + " points"
	}
	return sign(value) + text
}

func sign(value float64) string {
	switch {
	case value < 0:
		return "-"
	case value > 0:
		return "+"
	}
	return ""
}

// Mean words the mean over the seeds, or why there is none.
func (r Row) Mean() string {
	switch r.Missing {
	case 0:
		return r.unit.format(r.Values.Mean)
	case r.Seeds:
		return r.absent
	}
	return fmt.Sprintf("%s in %d of %d seeds", r.absent, r.Missing, r.Seeds)
}

// Range words the least and the most of any seed, if they differ.
func (r Row) Range() string {
	if r.Values == nil || r.unit.format(r.Values.Min) == r.unit.format(r.Values.Max) {
		return ""
	}
	return r.unit.format(r.Values.Min) + " to " + r.unit.format(r.Values.Max)
}

// Difference words the mean difference from the baseline, if there is one.
func (r Row) Difference() string {
	switch {
	case r.Differences == nil || r.Verdict == Identical:
		return ""
	case r.Relative == nil || r.unit == share || *r.Relative == 0:
		return r.unit.signed(r.Differences.Mean)
	}
	return r.unit.signed(r.Differences.Mean) + " (" + sign(*r.Relative) + share.format(*r.Relative) + ")"
}

// Bounds words the confidence interval of the difference, if there is one.
func (r Row) Bounds() string {
	if r.Interval == nil || r.Verdict == Identical {
		return ""
	}
	return r.unit.signed(r.Interval.Low) + " to " + r.unit.signed(r.Interval.High)
}

// Reading words the verdict.
func (r Row) Reading() string {
	switch {
	case r.IsBetter():
		return "better"
	case r.IsWorse():
		return "worse"
	}
	return map[Verdict]string{
		IsBaseline: "baseline", Undefined: "not comparable", OtherVehicles: "not comparable: other vehicles got out",
		OneSeed: "one seed cannot tell", Identical: "the same in every seed", WithinNoise: "within the noise",
	}[r.Verdict]
}

// Conclusion sets an entry against the baseline in two sentences.
type Conclusion struct {
	Name       string
	Lost, Time string
	LosesMore  bool // in the mean, whether or not that is beyond the noise
}

// Conclusions has one for each entry but the baseline.
func (c *Comparison) Conclusions() (all []Conclusion) {
	for _, e := range c.Entries[1:] {
		lost, time := c.row(e, lostFigure), c.row(e, timeFigure)
		one := Conclusion{Name: e.Name, LosesMore: lost.Differences.Mean > 0}
		switch d := lost.Differences; {
		case lost.Values.Max == 0 && d.Min == 0:
			one.Lost = "All vehicles get out in both."
		case d.Mean == 0:
			one.Lost = fmt.Sprintf("As many vehicles fail to get out: %s%s.", lost.Mean(), lost.qualifier())
		default:
			one.Lost = fmt.Sprintf("%s vehicles fail to get out: %s against %s%s.",
				choose(d.Mean, "Fewer", "MORE"), lost.Mean(), c.row(c.Baseline(), lostFigure).Mean(), lost.qualifier())
		}
		switch d := time.Differences; {
		case d == nil:
			one.Time = fmt.Sprintf("The time for 90%% cannot be compared: %s against %s.", time.Mean(), c.row(c.Baseline(), timeFigure).Mean())
		case d.Mean == 0:
			one.Time = fmt.Sprintf("90%% are out at the same time%s.", time.qualifier())
		default:
			one.Time = fmt.Sprintf("90%% are out %s %s%s.", seconds.format(d.Mean), choose(d.Mean, "sooner", "later"), time.qualifier())
		}
		all = append(all, one)
	}
	return all
}

func choose(difference float64, less, more string) string {
	if difference < 0 {
		return less
	}
	return more
}

// qualifier ends a sentence about a difference with how sure it is.
func (r Row) qualifier() string {
	switch r.Verdict {
	case OneSeed:
		return ", but one seed cannot tell a difference from chance"
	case WithinNoise:
		return ". That is within the noise: the 95% interval of the difference is " + r.Bounds()
	case Identical:
		return ""
	}
	return ". The 95% interval of the difference is " + r.Bounds()
}

// Scope says what was run.
func (c *Comparison) Scope() string {
	base := c.Baseline()
	seeds := fmt.Sprint("seed ", base.Scenario.Seed)
	if c.Seeds > 1 {
		seeds = fmt.Sprintf("seeds %d to %d", base.Scenario.Seed, base.Scenario.Seed+uint64(c.Seeds-1))
	}
	vehicles := units.Count(base.Vehicles, "vehicle")
	if base.reload != nil && c.Seeds > 1 {
		vehicles += " in its first seed,"
	}
	return fmt.Sprintf("The baseline is %q, with %s in %s mode, on %s.", base.Name, vehicles, base.Scenario.Mode, seeds)
}
