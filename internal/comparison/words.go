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
