package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/validation"
)

// printBreakdown shows the worst few of each kind; validation.json has them all.
func printBreakdown(w io.Writer, b *validation.Breakdown, plan plans.Plan) {
	const few = 5
	var lines []string
	add := func(label string, all []string) {
		for i, line := range all {
			if i == few {
				line = "and " + units.FormatCount(len(all)-few) + " more"
			}
			if lines = append(lines, fmt.Sprintf("  %-14s %s", label, line)); i == few {
				break
			}
		}
	}
	var bottlenecks, late, lost, shelters, stations, orders []string
	var rerouted []int
	for _, at := range b.Bottlenecks {
		line := fmt.Sprintf("%s (%s): %s lost", at.Name, at.Cause, vehicleHours(at.Delay))
		if len(at.Groups) > 0 {
			line += "; on the route of " + nameGroups(plan, at.Groups)
		}
		bottlenecks = append(bottlenecks, line)
	}
	for _, g := range b.Groups {
		name := nameGroups(plan, []int{g.Group})
		if g.Lost > 0 {
			lost = append(lost, fmt.Sprintf("%s: %s did not get out", name, formatMean(g.Lost)))
		}
		if g.IsLate {
			late = append(late, name+": "+lateness(g))
		}
		if g.Rerouted > 0 {
			rerouted = append(rerouted, g.Group)
		}
	}
	for _, s := range b.Shelters {
		shelters = append(shelters, fmt.Sprintf("%s turned %s away", s.Name, formatMean(s.TurnedAway)))
	}
	for _, s := range b.Stations {
		stations = append(stations, fmt.Sprintf("%s was overwhelmed in %s: %s in its queue", s.Name, units.Count(s.Seeds, "seed"), vehicleHours(s.QueueTime)))
	}
	if b.Dropped > 0 {
		orders = append(orders, formatMean(b.Dropped)+" had to drop their route, for a closure, a jam, a full shelter or lack of range")
	}
	if rerouted != nil {
		orders = append(orders, "some changed course on the way in "+nameGroups(plan, rerouted))
	}
	if b.Ignored > 0 {
		orders = append(orders, formatMean(b.Ignored)+" orders were ignored, as planner.compliance has it")
	}
	if b.Refused > 0 {
		orders = append(orders, formatMean(b.Refused)+" orders were refused, the first because "+b.Refusals[0])
	}
	add("lost", lost)
	add("bottleneck", bottlenecks)
	add("late", late)
	add("full shelter", shelters)
	add("station", stations)
	add("drivers", orders)
	if lines == nil {
		say(w, "No bottleneck, late group, full shelter, overwhelmed station or dropped route was found.")
	} else {
		say(w, "Where the plan broke down, on average:")
	}
	for _, line := range append(lines, "") {
		say(w, "%s", line)
	}
}

func vehicleHours(seconds float64) string {
	if hours := seconds / 3600; hours < 0.05 {
		return "under 0.1 vehicle-hours"
	} else if hours < 10 {
		return fmt.Sprintf("%.1f vehicle-hours", hours)
	}
	return units.Count(int(seconds/3600+0.5), "vehicle-hour")
}

func lateness(g validation.Group) string {
	var parts []string
	if g.LeftLate >= 60 {
		parts = append(parts, "left up to "+units.FormatDuration(g.LeftLate)+" late")
	}
	if g.ArrivedLate >= 60 {
		parts = append(parts, "arrived up to "+units.FormatDuration(g.ArrivedLate)+" late")
	}
	if g.NotReady > 0 {
		parts = append(parts, formatMean(g.NotReady)+" were not ready in time")
	}
	return strings.Join(parts, ", ")
}

func nameGroups(plan plans.Plan, groups []int) string {
	const few = 3
	var names []string
	for _, i := range groups[:min(len(groups), few)] {
		names = append(names, plan.NameOf(i))
	}
	if len(groups) > few {
		names = append(names, units.FormatCount(len(groups)-few)+" more")
	}
	return suggest.List(names, "and")
}
