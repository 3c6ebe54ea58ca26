// Package comparison runs several planners, plans or variants of a scenario on the same seeds, and says how they differ.
package comparison

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// Comparison is a set of entries, of which the first is the baseline, and what their runs have shown so far.
type Comparison struct {
	Entries  []*Entry
	Common   []scenarios.Override // the settings of every entry
	Inputs   []string             // the files that were read
	Warnings []string             // of the scenario and the plans
	Cautions []string             // why the entries may not be compared fairly
	// Seeds have been run for every entry, out of those Wanted.
	Seeds, Wanted int
	lines         []string // of runs.csv; all that is kept of a single run
}

// Entry is a variant that has been loaded.
type Entry struct {
	Variant
	Scenario *scenarios.Scenario
	Vehicles int                                            // in its first seed
	reload   func(seed uint64) (*scenarios.Scenario, error) // nil where Scenario serves every seed
	tally
}

// Baseline is the entry against which the others are set.
func (c *Comparison) Baseline() *Entry { return c.Entries[0] }

const nearest = "nearest"

// Load reads the scenario once for each variant, whose settings come after the common ones. Its error joins every problem that was found.
// A single variant is set against the scenario as written, and with none the scenario's planner is set against nearest.
func Load(input string, common scenarios.Options, variants []Variant) (*Comparison, error) {
	variants, err := withBaseline(input, common, variants)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Common: common.Overrides}
	var failures, warnings remarks
	for i, v := range variants {
		if slices.ContainsFunc(variants[:i], func(other Variant) bool { return other.Name == v.Name }) {
			return nil, problem.In("", "two entries are named %q; list it once, or give each its own name", v.Name)
		}
	}
	isInput := false
	for _, v := range variants {
		e, err := v.load(input, v.options(common, slices.ContainsFunc(variants, Variant.optimizes)))
		if err != nil {
			isInput = isInput || problem.IsInput(err)
			failures.add(v.Name, strings.Split(err.Error(), "\n"))
			continue
		}
		warnings.add(v.Name, e.Scenario.Warnings)
		c.Entries, c.Inputs = append(c.Entries, e), append(c.Inputs, e.Scenario.Inputs...)
	}
	var all []error
	for _, line := range failures.lines(len(variants)) {
		if all = append(all, errors.New(line)); isInput {
			all[len(all)-1] = problem.In("", "%s", line)
		}
	}
	if all != nil {
		return nil, errors.Join(all...)
	}
	c.Warnings = warnings.lines(len(variants))
	c.checkFairness()
	return c, nil
}

func withBaseline(input string, common scenarios.Options, variants []Variant) ([]Variant, error) {
	if len(variants) > 1 {
		return variants, nil
	}
	asWritten, unplanned := Variant{Name: "as written"}, Variant{Name: nearest, Planner: nearest}
	if len(variants) == 1 && (variants[0].Planner == "" || variants[0].Settings != nil) {
		return []Variant{asWritten, variants[0]}, nil
	}
	scenario, err := scenarios.Load(input, common)
	if err != nil {
		return nil, err
	}
	planner := plannerOf(scenario)
	switch {
	case len(variants) == 1 && variants[0].Planner != planner:
		return []Variant{{Name: planner}, variants[0]}, nil
	case planner == nearest:
		return nil, problem.In(input, "names no planner but %s, so there is nothing to compare; add --planner, --plan, --variant or --variants", nearest)
	}
	return []Variant{unplanned, {Name: planner}}, nil
}

func plannerOf(s *scenarios.Scenario) string {
	for _, a := range s.Assumptions {
		if a.Key == "planner.name" || a.Key == "planner" {
			return a.Value
		}
	}
	return nearest
}

// optimizes is false of a variant that has no use for a planner's settings.
func (v Variant) optimizes() bool {
	return v.Plan == "" && v.Planner != nearest && v.Planner != guidance.Name
}

// TunesPlanner reports whether a setting has no meaning once a plan replaces the planner.
func TunesPlanner(setting scenarios.Override) bool {
	key := strings.TrimSpace(setting.Key)
	return strings.HasPrefix(key, "planner.") && key != "planner.compliance"
}

// options leaves the common settings of a planner to the variants that have one, unless none has and they would be lost.
func (v Variant) options(options scenarios.Options, someOptimize bool) scenarios.Options {
	if someOptimize && !v.optimizes() {
		options.Overrides = slices.DeleteFunc(slices.Clone(options.Overrides), TunesPlanner)
	}
	options.Planner, options.Overrides = v.Planner, slices.Concat(options.Overrides, v.Settings)
	return options
}

func (v Variant) load(input string, options scenarios.Options) (e *Entry, err error) {
	e = &Entry{Variant: v}
	if LoadsEachSeed(input) {
		e.reload = func(seed uint64) (*scenarios.Scenario, error) {
			seeded := options
			seeded.Overrides = WithSeed(options.Overrides, seed)
			return LoadOne(input, v.Plan, seeded)
		}
	}
	e.Scenario, err = LoadOne(input, v.Plan, options)
	return e, err
}

// remarks are messages, each with the entries that it concerns, so that one about the scenario is not repeated for each.
type remarks struct {
	order   []string
	entries map[string][]string
}

func (r *remarks) add(entry string, messages []string) {
	if r.entries == nil {
		r.entries = map[string][]string{}
	}
	for _, message := range messages {
		if r.entries[message] == nil {
			r.order = append(r.order, message)
		}
		r.entries[message] = slices.Compact(append(r.entries[message], fmt.Sprintf("%q", entry)))
	}
}

func (r *remarks) lines(entries int) (lines []string) {
	for _, message := range r.order {
		if names := r.entries[message]; len(names) < entries {
			message = "in " + strings.Join(names, ", ") + ": " + message
		}
		lines = append(lines, message)
	}
	return lines
}
