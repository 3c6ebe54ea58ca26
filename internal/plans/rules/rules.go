// Package rules checks a plan against its scenario and against its planner's problem. It shares no code with any optimizer.
package rules

import (
	"fmt"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
)

const none = network.None

// byPlanner holds the rules of each planner's own problem, by the name that its plans give.
var byPlanner = map[string]func(*checker){
	"auto":            (*checker).auto,
	"zone-schedule":   (*checker).zoneSchedule,
	"fuel-trees":      (*checker).fuelTrees,
	"charging-routes": (*checker).chargingRoutes,
	"network-design":  (*checker).networkDesign,
}

// Verdict is what a check found, and what it looked at.
type Verdict struct {
	Findings []plans.Finding
	// Checked and Unchecked name rules in plain words. The second also says why.
	Checked, Unchecked []string
}

type checker struct {
	Verdict
	plan       plans.Plan
	setup      *sim.Setup
	net        *network.Network
	assignment plans.Assignment
	byOrigin   map[string][]*plans.Group
}

// Check passes over whatever a group lacks because it could not be resolved.
func Check(plan plans.Plan, setup *sim.Setup) Verdict {
	setup = plan.Reversed(setup)
	c := &checker{plan: plan, setup: setup, net: setup.Network, assignment: plan.Assign(setup), byOrigin: map[string][]*plans.Group{}}
	for i, g := range plan.Groups {
		c.byOrigin[g.Origin] = append(c.byOrigin[g.Origin], &plan.Groups[i])
	}
	c.counts()
	c.shelters()
	c.ranges()
	c.limits()
	known := slices.Sorted(maps.Keys(byPlanner))
	if own, has := byPlanner[plan.Planner]; has {
		own(c)
	} else if meant, isNear := suggest.Nearest(plan.Planner, known); isNear {
		c.doubt("planner", "planner", "no rules are known for %.60q, so only the general ones are checked; did you mean %q?", plan.Planner, meant)
	} else if plan.Planner != "" {
		c.Unchecked = append(c.Unchecked, fmt.Sprintf("the planner's own rules, since none are known for %.60q", plan.Planner))
	}
	return c.Verdict
}

func (c *checker) report(severity plans.Severity, rule, key, format string, args ...any) {
	c.Findings = append(c.Findings, plans.Finding{Severity: severity, Rule: rule, Key: key, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) breach(rule, key, format string, args ...any) {
	c.report(plans.Breach, rule, key, format, args...)
}

func (c *checker) doubt(rule, key, format string, args ...any) {
	c.report(plans.Doubt, rule, key, format, args...)
}

// applies records whether a rule is checked or the plan relaxes it.
func (c *checker) applies(rule string, isRelaxed bool) bool {
	if isRelaxed {
		c.Unchecked = append(c.Unchecked, rule+", which the plan's rules relax")
	} else {
		c.Checked = append(c.Checked, rule)
	}
	return !isRelaxed
}

// routed lists the groups that have origins and a route.
func (c *checker) routed() (groups []int) {
	for i, g := range c.plan.Groups {
		if len(g.Links) > 0 && len(g.Origins) > 0 {
			groups = append(groups, i)
		}
	}
	return groups
}
