// Package validation simulates a plan on several seeds, and sets what it promised against what happened.
package validation

import (
	"bufio"
	"encoding/json"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// FileName is that of the file that Write fills.
const FileName = "validation.json"

// Tolerance is the ratio of simulated to promised clearance up to which a promise counts as kept.
const Tolerance = 1.05

// Verdict is the answer in one word.
type Verdict string

// The verdicts. Each leaves out the cases of those above it.
const (
	BreaksRules   Verdict = "breaks_rules"
	PromiseMissed Verdict = "promise_missed"
	VehiclesLost  Verdict = "vehicles_lost" // as promised, or with no promise
	NoPromise     Verdict = "no_promise"
	PromiseKept   Verdict = "promise_kept"
)

// Validation is validation.json. A nil figure is undefined.
type Validation struct {
	Format    int       `json:"format"`
	Name      string    `json:"name"`
	Planner   string    `json:"planner"`
	Mode      string    `json:"mode"`
	Verdict   Verdict   `json:"verdict"`
	Breaches  []Finding `json:"breaches"`
	Warnings  []Finding `json:"warnings"`
	Checked   []string  `json:"checked"`
	Unchecked []string  `json:"unchecked"`
	Promised  Promised  `json:"promised"`
	// The rest is empty for a plan that cannot be driven.
	Seeds     []Seed     `json:"seeds"`
	Clearance *Spread    `json:"clearance_s"`
	Ratio     *Spread    `json:"ratio"`
	Evacuated *Spread    `json:"evacuated"`
	Breakdown *Breakdown `json:"breakdown"`
}

// Finding is a breach or a warning.
type Finding struct {
	Rule    string `json:"rule"`
	Key     string `json:"key"`
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// Promised is the plan's own forecast.
type Promised struct {
	Clearance *float64 `json:"clearance_s"`
	Evacuated *int     `json:"evacuated"`
}

// Seed is the outcome of one simulation.
type Seed struct {
	Seed      uint64           `json:"seed"`
	Ended     string           `json:"ended"`
	Vehicles  results.Outcomes `json:"vehicles"`
	Uncovered int              `json:"uncovered"`
	Clearance *float64         `json:"clearance_s"`
	ETE90     *float64         `json:"ete90_s"`
	// Ratio is nil if fewer arrived than were promised, since leaving vehicles behind makes the last arrival earlier.
	Ratio *float64 `json:"ratio"`
}

// Spread sums up a figure that every seed has.
type Spread struct {
	Mean float64 `json:"mean"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
}

// New holds what can be said of a plan without simulating it.
func New(p *scenarios.Planned) *Validation {
	v := &Validation{
		Format: 1, Name: p.Name, Planner: p.Plan.Planner, Mode: p.Mode, Verdict: BreaksRules, Breaches: []Finding{}, Warnings: []Finding{},
		Checked: p.Checked, Unchecked: append([]string{}, p.Unchecked...), Seeds: []Seed{},
	}
	for _, f := range p.Findings {
		list := &v.Breaches
		if f.Severity == plans.Doubt {
			list = &v.Warnings
		}
		*list = append(*list, Finding{f.Rule, f.Key, p.File.Line(f), f.Message})
	}
	if promise := p.Plan.Promised; promise.Clearance > 0 {
		v.Promised.Clearance = new(promise.Clearance.Seconds())
	}
	if promise := p.Plan.Promised; promise.Evacuated > 0 {
		v.Promised.Evacuated = &promise.Evacuated
	}
	return v
}

// IsShort reports whether fewer arrived than were promised. A promise of a time alone is one for every vehicle.
func (v *Validation) IsShort(s Seed) bool {
	if v.Promised.Evacuated != nil {
		return s.Vehicles.Arrived < *v.Promised.Evacuated
	}
	return v.Promised.Clearance != nil && s.Vehicles.Arrived < s.Vehicles.Total
}

func (v *Validation) conclude() {
	for i, s := range v.Seeds {
		if v.Promised.Clearance != nil && s.Clearance != nil && !v.IsShort(s) {
			v.Seeds[i].Ratio = new(round(*s.Clearance / *v.Promised.Clearance))
		}
	}
	v.Clearance = v.spread(func(s Seed) *float64 { return s.Clearance })
	v.Ratio = v.spread(func(s Seed) *float64 { return s.Ratio })
	v.Evacuated = v.spread(func(s Seed) *float64 { return new(float64(s.Vehicles.Arrived)) })
	switch {
	case len(v.Breaches) > 0:
		v.Verdict = BreaksRules
	case slices.ContainsFunc(v.Seeds, v.IsShort) || v.Ratio != nil && v.Ratio.Max > Tolerance:
		v.Verdict = PromiseMissed
	case int(v.Evacuated.Min) < v.Seeds[0].Vehicles.Total:
		v.Verdict = VehiclesLost
	case v.Promised == Promised{}:
		v.Verdict = NoPromise
	default:
		v.Verdict = PromiseKept
	}
}

// spread is nil unless every seed has the figure: a mean over the others would leave out the worst.
func (v *Validation) spread(of func(Seed) *float64) *Spread {
	var all []float64
	var sum float64
	for _, s := range v.Seeds {
		figure := of(s)
		if figure == nil {
			return nil
		}
		all, sum = append(all, *figure), sum+*figure
	}
	return &Spread{round(sum / float64(len(all))), slices.Min(all), slices.Max(all)}
}

func round(figure float64) float64 { return math.Round(figure*1000) / 1000 }

// Write writes the validation as JSON.
func (v *Validation) Write(w *bufio.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}
