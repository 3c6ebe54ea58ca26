package plans

import (
	"fmt"
	"math"

	"github.com/evacsim/evacsim/internal/network"
)

// Remarks are what a planner has to say of a plan that it has just made. They are no part of the file.
type Remarks struct {
	Facts    []Fact
	Warnings []string
	Loads    []Load
}

// Fact is a line of the plan's summary, under a label of a word or two.
type Fact struct{ Label, Text string }

// The labels of the facts that a report looks up.
const (
	Tested   = "tested"
	WithPlan = "this plan"
	Without  = "no " // and then a lever
	NoPlan   = Without + "plan"
	NotUsed  = "not used"
)

// Load is what the planner's own model sends over a link or to a station, beside what that can take, in vehicles an hour.
type Load struct {
	Link           network.LinkID // or None
	Station        int32          // or None
	Flow, Capacity float64
}

// Note adds a fact.
func (r *Remarks) Note(label, format string, args ...any) {
	r.Facts = append(r.Facts, Fact{label, fmt.Sprintf(format, args...)})
}

// Warn adds a warning.
func (r *Remarks) Warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// String says how near the value is known to be to the best. Only a bound that meets it makes it optimal.
func (o Objective) String() string {
	digits := 7 // or enough for hundredths
	if o.Value >= 1e5 {
		digits = int(math.Log10(o.Value)) + 3
	}
	value := fmt.Sprintf("%.*g %s", digits, o.Value, o.Unit)
	if !o.HasBound {
		return value
	}
	const rounding = 1e-7
	if gap := o.Value - o.Bound; gap > rounding*max(o.Value, -o.Value, 1e-9) {
		return fmt.Sprintf("%s, with a gap of %.3g%% to the proven bound of %.*g", value, 100*gap/max(o.Value, -o.Value, 1e-9), digits, o.Bound)
	}
	return value + ", proven optimal"
}
