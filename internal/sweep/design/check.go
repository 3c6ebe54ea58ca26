package design

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// Check finds the mistakes that need no file but the scenario: flags that would undo the sweep, unknown keys, and values
// that are malformed whatever they are combined with. One that fails only in some company is left to fail its own runs.
func (d *Design) Check(maps *scenarios.Maps) error {
	if err := errors.Join(d.checkFlags(), d.checkPlans()); err != nil {
		return err
	}
	var found []string
	faults := func(values []Value) []string {
		v := d.Variant(values)
		v.Maps = maps
		if err := scenarios.CheckKeys(d.Scenario, v.Options); err != nil {
			return strings.Split(err.Error(), "\n")
		}
		return nil
	}
	const companies = 24
	random := rand.New(rand.NewPCG(1, 1))
	for i, axis := range d.Axes() {
		candidates := axis.Values
		if axis.Range != nil {
			candidates = []Value{axis.Range.At(0), axis.Range.At(1)}
		}
		for _, candidate := range candidates {
			var lasting []string
			for try := 0; try == 0 || try < companies && len(lasting) > 0; try++ {
				values := d.Values(random.IntN(d.Settings()))
				values[i] = candidate
				now := faults(values)
				if try == 0 {
					lasting = now
				}
				lasting = slices.DeleteFunc(lasting, func(fault string) bool { return !slices.Contains(now, fault) || slices.Contains(found, fault) })
			}
			found = append(found, lasting...)
		}
	}
	var all []error
	for _, fault := range found {
		all = append(all, problem.In("", "%s", fault))
	}
	return errors.Join(all...)
}

func (d *Design) checkPlans() error {
	for _, axis := range d.Axes() {
		if axis.Key != planKey {
			continue
		}
		for _, value := range axis.Values {
			if _, err := beside(d.File, value.Text); err != nil {
				return problem.At(d.File, axis.Line, "%s: %v", planKey, err)
			}
		}
	}
	return nil
}

func (d *Design) checkFlags() error {
	var all []error
	clash := func(flag string, axis Axis) {
		all = append(all, problem.At(d.File, axis.Line, "%s is swept, so %s cannot set it too; leave out one of them", axis.Key, flag))
	}
	for _, axis := range d.Axes() {
		for _, common := range d.Common {
			if dotted(common.Key) == axis.Key {
				clash(common.Flag, axis)
			}
		}
		choosesPlanner := axis.Key == "planner" || axis.Key == "planner.name"
		if d.Planner != "" && choosesPlanner {
			clash("--planner", axis)
		} else if d.Plan != "" && (choosesPlanner || axis.Key == planKey) {
			clash("--plan", axis)
		}
	}
	if d.Plan != "" && d.Planner != "" {
		all = append(all, problem.In("", "a plan replaces the planner; leave out --planner or --plan"))
	}
	for _, common := range d.Common {
		if d.SeedList != nil && dotted(common.Key) == "seed" {
			all = append(all, problem.In(d.File, "lists its seeds, so %s has no effect; leave it out, or give seeds as a count", common.Flag))
		}
	}
	return errors.Join(all...)
}
