package rules

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// counts sets the vehicles that the plan lists against those that there are.
func (c *checker) counts() {
	a := c.assignment
	c.Checked = append(c.Checked, "vehicles against demand")
	spare, total := make([]int, len(c.setup.Origins)), len(a.Uncovered)
	for _, id := range a.Uncovered {
		spare[c.setup.Trips[id].Origin]++
	}
	a.Each(func(int, int, vehicles.ID) { total++ })
	c.surplus(slices.Clone(spare))
	if promised := c.plan.Promised.Evacuated; promised > total {
		c.breach("vehicles", "promised.evacuated", "%s are promised, and the scenario has %s; check that the plan was made for this scenario",
			units.Count(promised, "vehicle"), units.FormatCount(total))
	}
	if a.Extra > 0 {
		c.doubt("vehicles", "", "seed %d deals the types to the origins otherwise than the plan lists them; groups grow by %s of their own type, and others shrink by as many",
			c.setup.Seed, units.Count(a.Extra, "vehicle"))
	}
	// The vehicles of a group whose origin is unknown would be reported a second time.
	if len(a.Uncovered) > 0 && !slices.ContainsFunc(c.plan.Groups, func(g plans.Group) bool { return g.Origins == nil }) {
		c.doubt("vehicles", "", "no group covers %s of %s (from %s); they drive to the nearest shelter, or to their own if the scenario gives one",
			units.FormatCount(len(a.Uncovered)), units.Count(total, "vehicle"), c.originsWith(spare))
	}
}

// surplus reports each origin and type once. A place that is empty only because the seed dealt another type is no breach.
func (c *checker) surplus(spare []int) {
	type class struct {
		origin string
		kind   int32
	}
	listed, missing := map[class]int{}, map[class]int{}
	for i, g := range c.plan.Groups {
		unfilled := c.assignment.Unfilled[i]
		for k := 0; g.Dealt && unfilled > 0 && k < len(g.Origins); k++ {
			excused := min(unfilled, spare[g.Origins[k]])
			unfilled, spare[g.Origins[k]] = unfilled-excused, spare[g.Origins[k]]-excused
		}
		listed[class{g.Origin, g.Type}] += g.Vehicles
		missing[class{g.Origin, g.Type}] += unfilled
	}
	for i, g := range c.plan.Groups {
		key, ofType := class{g.Origin, g.Type}, ""
		if g.Type != none {
			ofType = fmt.Sprintf(" of type %q", c.setup.Types[g.Type].Name)
		}
		if g.Origins != nil && missing[key] > 0 {
			c.breach("vehicles", plans.GroupKey(i, "vehicles"), "the plan lists %s%s for this origin, which is %s more than it has left; list fewer",
				units.Count(listed[key], "vehicle"), ofType, units.FormatCount(missing[key]))
		}
		delete(missing, key)
	}
}

func (c *checker) originsWith(counts []int) string {
	const few = 3
	var names []string
	for id, count := range counts {
		if count > 0 {
			names = append(names, fmt.Sprintf("%q", c.setup.Origins[id].Name))
		}
	}
	if len(names) > few {
		names = append(names[:few:few], units.Count(len(names)-few, "more origin"))
	}
	return suggest.List(names, "and")
}

func (c *checker) shelters() {
	c.Checked = append(c.Checked, "shelter capacities")
	sent := make([]int, len(c.setup.Shelters))
	for _, g := range c.plan.Groups {
		if g.Shelter != none {
			sent[g.Shelter] += g.Vehicles
		}
	}
	for id, shelter := range c.setup.Shelters {
		if shelter.Capacity != sim.Unlimited && sent[id] > shelter.Capacity {
			first := slices.IndexFunc(c.plan.Groups, func(g plans.Group) bool { return g.Shelter == sim.ShelterID(id) })
			c.breach("shelter", plans.GroupKey(first, "shelter"), "the plan sends %s in all to %q, which has room for %s; send the rest elsewhere",
				units.Count(sent[id], "vehicle"), shelter.Name, units.FormatCount(shelter.Capacity))
		}
	}
	diverted := 0
	c.assignment.Each(func(group, _ int, id vehicles.ID) {
		if own, planned := c.setup.Trips[id].Shelter, c.plan.Groups[group].Shelter; own != none && planned != none && own != planned {
			diverted++
		}
	})
	if diverted > 0 {
		c.doubt("shelter", "", "the plan sends %s to another shelter than the scenario does", units.Count(diverted, "vehicle"))
	}
}

// limits holds a plan to those that it states.
func (c *checker) limits() {
	used := map[sim.ShelterID]bool{}
	for _, g := range c.plan.Groups {
		if g.Shelter != none && g.Vehicles > 0 {
			used[g.Shelter] = true
		}
	}
	check := func(key, noun string, count, most int) {
		if most == 0 {
			return
		} else if c.Checked = append(c.Checked, "at most "+units.Count(most, noun)); count > most {
			c.breach("limit", "rules."+key, "the plan has %s; use fewer, or raise the limit", units.Count(count, noun))
		}
	}
	check("max_shelters", "shelter", len(used), c.plan.Rules.MostShelters)
	check("max_reversals", "reversal", len(c.plan.Reversals), c.plan.Rules.MostReversals)
}
