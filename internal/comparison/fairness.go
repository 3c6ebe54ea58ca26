package comparison

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb/planar"
)

func (c *Comparison) caution(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !slices.Contains(c.Cautions, line) {
		c.Cautions = append(c.Cautions, line)
	}
}

// checkFairness looks in each entry's first seed for differences that its name may hide.
func (c *Comparison) checkFairness() {
	baseline := c.Baseline()
	base := baseline.Scenario.Setup(baseline.Scenario.Seed)
	for _, e := range c.Entries {
		setup := e.Scenario.Setup(e.Scenario.Seed)
		e.Vehicles = scenarios.Evacuees(setup)
		if how := otherDrivers(setup, base); how != "" {
			e.otherDrivers = true
			c.caution("%q does not have the same drivers as %q: %s", e.Name, baseline.Name, how)
		}
		if e.Name == e.Planner && e.Planner != guidance.Name && len(setup.Operators) > 0 {
			c.caution("the scenario's guidance is on beside every planner; to see the planners alone, add --set guidance=null")
		}
		if setup.Defiance != base.Defiance && results.Controlled(setup) && results.Controlled(base) {
			c.caution("%.0f%% of drivers obey orders in %q and %.0f%% in %q; --set planner.compliance sets it for all",
				100*(1-setup.Defiance), e.Name, 100*(1-base.Defiance), baseline.Name)
		}
	}
}

// otherDrivers says how the drivers of two setups differ, if they do.
func otherDrivers(a, b *sim.Setup) string {
	count := scenarios.Evacuees(a)
	if other := scenarios.Evacuees(b); count != other {
		return fmt.Sprintf("it has %s against %s", units.Count(count, "vehicle"), units.FormatCount(other))
	} else if a.Seed != b.Seed {
		return fmt.Sprintf("its seeds start at %d against %d", a.Seed, b.Seed)
	}
	var moved, retimed, retyped int
	for i := range count {
		switch x, y := &a.Trips[i], &b.Trips[i]; {
		case !sameOrigin(&a.Origins[x.Origin], &b.Origins[y.Origin]):
			moved++
		case x.Ready != y.Ready:
			retimed++
		case a.Types[x.Type].Name != b.Types[y.Type].Name:
			retyped++
		}
	}
	var ways []string
	for i, drivers := range []int{moved, retimed, retyped} {
		if drivers > 0 {
			ways = append(ways, [...]string{"home", "time to leave", "type of vehicle"}[i]+" differs for "+units.FormatCount(drivers))
		}
	}
	if ways == nil {
		return ""
	}
	return "the " + strings.Join(ways, ", the ") + " of " + units.FormatCount(count)
}

// sameOrigin allows for an edit of the roads, which may renumber the links and shift a kerb.
func sameOrigin(a, b *sim.Origin) bool {
	const nearby = 100 // metres
	return a.Name == b.Name && planar.Distance(a.Home, b.Home) < nearby
}
