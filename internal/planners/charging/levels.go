package charging

import (
	"slices"

	"github.com/evacsim/evacsim/internal/solver"
)

func scaled(terms []solver.Term, factor float64) (all []solver.Term) {
	for _, t := range terms {
		all = append(all, term(t.Var, t.Coef*factor))
	}
	return all
}

// addLevels follows a class's tank: each leg leaves no less than nothing, and each stop adds what kind.stop says.
func (c *classModel) addLevels() {
	level := c.class.level / c.kind.capacity
	leaves := c.Continuous(c.name+" level", level, level, 0)
	for leg, need := range c.needs {
		left := c.Continuous(c.name+" left", -rounding, solver.Inf, 0)
		c.Equal(c.name+" range", 0, append(scaled(need, -1), term(leaves, 1), term(left, -1))...)
		if leg+1 == len(c.needs) || len(c.arrivals[leg+1]) == 0 {
			return
		}
		leaves = c.addStop(leg+1, left, max(level, 1))
	}
}

// addStop returns the level with which a leg begins.
func (c *classModel) addStop(leg int, left solver.Var, most float64) solver.Var {
	leaves := c.Continuous(c.name+" level", 0, most, 0)
	sum := c.Equal(c.name+" stop", 0, term(leaves, -1), term(left, 1))
	var byChoice []solver.Term // 1 if the stop is one whose length the driver chooses
	for i := range c.kind.ports {
		p := &c.kind.ports[i]
		made := c.arrivals[leg][p.station]
		if made == nil {
			continue
		}
		gain, share := c.Continuous(c.name+" gain", 0, 1, 0), 1.0
		if c.AddTerm(sum, gain, 1); p.isSession {
			share = min(p.watts*p.seconds/c.kind.capacity, 1)
		} else {
			byChoice = append(byChoice, made...)
			c.AddTerm(c.time, gain, c.kind.capacity/p.watts/60)
			c.use(c.portsOf(p.station), gain, c.class.flow*c.kind.capacity/p.watts)
		}
		c.AtMost(c.name+" gain", 0, append(scaled(made, -share), term(gain, 1))...)
	}
	if byChoice == nil {
		return leaves
	}
	// The driver leaves with the most of three: what they came with, what the leg needs, and their floor.
	floor := c.kind.floor / c.kind.capacity
	c.AtLeast(c.name+" floor", 0, append(scaled(byChoice, -floor), term(leaves, 1))...)
	one := c.Equal(c.name+" reason", 0, scaled(byChoice, -1)...)
	for _, reason := range []struct {
		terms    []solver.Term
		constant float64
	}{{[]solver.Term{term(left, 1)}, 0}, {c.needs[leg], 0}, {nil, floor}} {
		holds := c.Binary(c.name+" reason", 0)
		c.AddTerm(one, holds, 1)
		c.AtMost(c.name+" reason", reason.constant+most, slices.Concat(scaled(reason.terms, -1), []solver.Term{term(leaves, 1), term(holds, most)})...)
	}
	return leaves
}
