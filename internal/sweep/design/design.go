// Package design says which runs a sweep consists of. It reads the sweep file, and works out any run from its number.
package design

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/document"
)

// Design is a grid of points, times a sample of draws, times seeds. A point and a draw make a setting, and settings and
// runs are numbered from 0 in that order. It is saved as JSON for the tasks of a cluster.
type Design struct {
	File     string // the sweep file
	Scenario string
	Grid     []Axis
	Sample   []Axis
	Draws    int // 1 with no sample
	DrawSeed uint64
	// SeedList may be nil, and the seeds then count up from FirstSeed.
	SeedList  []uint64
	Seeds     int
	FirstSeed uint64
	Warnings  []string `json:"-"` // about the sweep file

	// These come from the command line, and hold for every setting.
	Common        []scenarios.Override
	Planner, Plan string
	Vehicles      int
}

// Axis is a key of the scenario, with either Values or a Range.
type Axis struct {
	Key    string
	Line   int
	Values []Value
	Range  *Range
}

// Value is one that a key can take.
type Value struct {
	YAML string
	Text string // as people read it: a single value has no quotes
}

// planKey is no key of a scenario. It names a plan file, which replaces the planner.
const planKey = "plan"

// Points is the number of combinations of the grid's values.
func (d *Design) Points() int {
	points := 1
	for _, axis := range d.Grid {
		points *= len(axis.Values)
	}
	return points
}

// Settings is the number of variants of the scenario.
func (d *Design) Settings() int { return d.Points() * d.Draws }

// Runs is the number of simulations.
func (d *Design) Runs() int { return d.Settings() * d.Seeds }

// IsSampled reports whether the draws are random.
func (d *Design) IsSampled() bool { return len(d.Sample) > 0 }

// Seed is that of a run.
func (d *Design) Seed(run int) uint64 {
	if d.SeedList != nil {
		return d.SeedList[run%d.Seeds]
	}
	return d.FirstSeed + uint64(run%d.Seeds)
}

// Axes are those of the grid, and then those of the sample.
func (d *Design) Axes() []Axis { return slices.Concat(d.Grid, d.Sample) }

// Values has a setting's value for each of the Axes. The grid's last key changes fastest, and every point has the same draws.
func (d *Design) Values(setting int) []Value {
	values := make([]Value, len(d.Grid), len(d.Grid)+len(d.Sample))
	point := setting / d.Draws
	for i, axis := range slices.Backward(d.Grid) {
		values[i], point = axis.Values[point%len(axis.Values)], point/len(axis.Values)
	}
	for _, axis := range d.Sample {
		values = append(values, axis.draw(d.DrawSeed, setting%d.Draws))
	}
	return values
}

// Describe words a run.
func (d *Design) Describe(run int) string {
	var parts []string
	axes := d.Axes()
	for i, value := range d.Values(run / d.Seeds) {
		parts = append(parts, axes[i].Key+"="+value.Text)
	}
	return strings.Join(append(parts, fmt.Sprint("seed ", d.Seed(run))), ", ")
}

// Variant is all that makes a setting of the scenario.
type Variant struct {
	scenarios.Options
	Plan string // a path; may be empty
}

// Variant applies a section before the keys within it, whatever their order and whoever gave them, so that none is lost.
func (d *Design) Variant(values []Value) Variant {
	v := Variant{scenarios.Options{Planner: d.Planner, Vehicles: d.Vehicles}, d.Plan}
	var swept, refinements []scenarios.Override
	for i, axis := range d.Axes() {
		if axis.Key != planKey {
			swept = append(swept, scenarios.Override{Flag: fmt.Sprintf("%s:%d", d.File, axis.Line), Key: axis.Key, Value: values[i].YAML})
		} else if values[i].YAML != "null" {
			v.Plan, _ = beside(d.File, values[i].Text) // Check reports the error
		}
	}
	slices.SortStableFunc(swept, func(a, b scenarios.Override) int { return strings.Count(a.Key, ".") - strings.Count(b.Key, ".") })
	for _, common := range d.Common {
		if slices.ContainsFunc(swept, func(o scenarios.Override) bool { return strings.HasPrefix(dotted(common.Key), o.Key+".") }) {
			refinements = append(refinements, common)
		} else {
			v.Overrides = append(v.Overrides, common)
		}
	}
	if v.Overrides = slices.Concat(v.Overrides, swept, refinements); v.Plan != "" {
		v.Planner = ""
	}
	return v
}

// dotted writes demand[0].vehicles as demand.0.vehicles.
func dotted(key string) string { return strings.Join(document.Steps(key), ".") }
