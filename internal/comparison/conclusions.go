package comparison

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/units"
)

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
