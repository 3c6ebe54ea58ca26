package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

func warnOfPromise(w io.Writer, p *scenarios.Planned, setup *sim.Setup) {
	if total, promised := scenarios.Evacuees(setup), p.Plan.Promised.Evacuated; promised > 0 && promised < total {
		say(w, "warning: the planner itself expects that %s of %s will not get out", units.FormatCount(total-promised), units.Count(total, "vehicle"))
	}
	if hasLaterEvents(setup) {
		say(w, "warning: no planner foresees the scenario's events, so the promise and the figures leave them out; validate shows what they do")
	}
	foresees := slices.ContainsFunc(p.Assumptions, func(a scenarios.Assumption) bool {
		return a.Key == "planner.forecast" && a.Value == "true"
	})
	if setup.Fire != nil && !foresees {
		say(w, "warning: the planner does not foresee the fire, so neither the plan nor its promise allows for it")
	}
}

// warnOfUnsafeShelters names those to which a plan sends people, and which the fire reaches at any time. The promise counts them as out.
func warnOfUnsafeShelters(w io.Writer, plan plans.Plan, setup *sim.Setup) {
	for id, vehicles := range sentTo(plan, setup) {
		if setup.Fire == nil || vehicles == 0 || !results.MayHoldPeople(setup, sim.ShelterID(id)) {
			continue
		}
		shelter := &setup.Shelters[id]
		if at := setup.Fire.Reaches(shelter.Point(setup.Network)); at != engine.Never {
			say(w, "warning: the plan sends %s to %s, which the %s reaches after %s; remove that shelter unless it is safe to stay in",
				units.Count(vehicles, "vehicle"), shelter.Name, setup.Fire.Kind, units.FormatDuration(at.Seconds()))
		}
	}
}

func sentTo(plan plans.Plan, setup *sim.Setup) []int {
	sent := make([]int, len(setup.Shelters))
	for _, g := range plan.Groups {
		sent[g.Shelter] += g.Vehicles
	}
	return sent
}

func hasLaterEvents(setup *sim.Setup) bool {
	return len(setup.Reversals) > 0 || slices.ContainsFunc(setup.Closures, func(c sim.Closure) bool { return c.From > 0 }) ||
		slices.ContainsFunc(setup.Energy.Stations, func(s stations.Station) bool { return len(s.Outages) > 0 })
}

func printPlan(w io.Writer, p *scenarios.Planned, setup *sim.Setup) {
	var used []string
	listed := 0
	for id, vehicles := range sentTo(p.Plan, setup) {
		if listed += vehicles; vehicles > 0 {
			name := setup.Shelters[id].Name
			if strings.TrimRight(name, "0123456789") != name {
				name += " with" // or its number would run into the count
			}
			used = append(used, name+" "+units.FormatCount(vehicles))
		}
	}
	const mostNamed = 8
	shelters := fmt.Sprintf("%d of %d", len(used), len(scenarios.Refuges(setup)))
	if len(used) > 0 && len(used) <= mostNamed {
		shelters += ": " + strings.Join(used, ", ")
	}
	promised := "no time"
	if clearance := p.Plan.Promised.Clearance; clearance > 0 {
		promised = "the last arrival after " + units.FormatDuration(clearance.Seconds())
	}
	if evacuated := p.Plan.Promised.Evacuated; evacuated > 0 {
		promised += fmt.Sprintf(", with %s of %s out", units.FormatCount(evacuated), units.FormatCount(scenarios.Evacuees(setup)))
	}
	say(w, "%s: %s has %s in %s.", p.Name, p.File.Path, units.Count(listed, "vehicle"), units.Count(len(p.Plan.Groups), "group"))
	say(w, "  %-14s %s", "planner", p.Plan.Planner)
	if p.Plan.Objective.HasValue {
		say(w, "  %-14s %s", "objective", p.Plan.Objective)
	}
	say(w, "  %-14s %s", "shelters used", shelters)
	say(w, "  %-14s %s", "promised", promised)
}
