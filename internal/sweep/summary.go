package sweep

import (
	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/units"
)

// A Summary holds no more than these, so that it does not grow with the sweep. The tables hold everything.
const (
	mostPoints   = 200
	mostMaps     = 12
	mostRemarks  = 20 // failures, and warnings
	mostDots     = 600
	dottedPoints = 6
)

// Summary is what people are shown of a sweep.
type Summary struct {
	*Sweep
	Shown []Point // the first of the grid
	Dots  []Dot   // the first draws of the first points
	// Everywhere is over all runs. It is empty if none had a fire.
	Everywhere []Neighbourhood
	Failures   []Failure // the first
	Remarks    []string  // the first warnings of the settings

	Finished, Failed int
	CutShort         int // runs that reached the time limit with vehicles unfinished
	Refused          int // runs in which orders of the plan were refused

	warned        int // runs whose planner did
	firstWarnings string
	nonZero       [figureCount]bool
}

// Point is one combination of the grid's values, over all its draws and seeds.
type Point struct {
	Number         int // from 1
	Values         []design.Value
	Runs, Failed   int
	Estimates      [figureCount]Estimate
	Neighbourhoods []Neighbourhood // only for the first few
}

// Dot is one draw at one point, over its seeds.
type Dot struct {
	Point, Draw int // from 0
	Estimates   [figureCount]Estimate
}

// Failure is an error, and the runs that had it.
type Failure struct {
	First string // describes the first of them
	Runs  int
	Error string
}

// Which words the runs.
func (f Failure) Which() string {
	if f.Runs == 1 {
		return f.First
	}
	return f.First + ", and " + units.Count(f.Runs-1, "more run")
}

// Figures lists the places in Estimates of those that are not 0 or undefined throughout.
func (s *Summary) Figures() (shown []int) {
	for f := range comparison.Figures {
		if s.nonZero[f] || comparison.Figures[f].IsAlwaysShown() {
			shown = append(shown, f)
		}
	}
	return shown
}

// Cautions say why the figures may mislead.
func (s *Summary) Cautions() (lines []string) {
	if s.CutShort > 0 {
		lines = append(lines, "the time limit cut "+units.Count(s.CutShort, "run")+" short, whose unfinished vehicles count as not out; --until sets the limit")
	}
	if s.Refused > 0 {
		lines = append(lines, "the simulation refused orders in "+units.Count(s.Refused, "run")+`, and so did not follow the whole plan; "evacsim run" lists them`)
	}
	if s.warned > 0 {
		lines = append(lines, "the planner warned in "+units.Count(s.warned, "run")+", first in "+s.firstWarnings)
	}
	return lines
}

// Scope words the size of the design.
func (s *Sweep) Scope() string {
	scope := units.Count(s.Runs(), "run") + ": "
	if len(s.Grid) > 0 {
		scope += units.Count(s.Points(), "grid point") + " by "
	}
	if s.IsSampled() {
		scope += units.Count(s.Draws, "random draw") + " by "
	}
	return scope + units.Count(s.Seeds, "seed")
}
