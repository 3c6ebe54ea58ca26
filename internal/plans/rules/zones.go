package rules

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

const usualPeriod = engine.Minute

func (c *checker) zoneSchedule() {
	relaxed := c.plan.Rules
	c.oneGroupAZone(c.applies("one path a zone", relaxed.Divergent && relaxed.Preemptive), c.applies("one start and rate a zone", relaxed.Preemptive))
	if c.applies("paths that meet never part", relaxed.Divergent) {
		c.converge("convergence", c.routed(), `paths that meet may not part, so send both the same way, or set "rules": {"convergent": false}`)
	}
	for i, g := range c.plan.Groups {
		if g.Rate == 0 && g.Vehicles > 0 {
			c.breach("schedule", plans.GroupKey(i, ""), `a zone leaves at a constant rate, and this group has none; add "rate_per_h"`)
		}
	}
	if !c.net.HasCapacities {
		c.Unchecked = append(c.Unchecked, "link capacity in every period, since the map states no capacities")
	} else if c.applies("link capacity in every period", relaxed.OverCapacity) {
		c.linkCapacities(cmp.Or(relaxed.Period, usualPeriod).Seconds())
	}
}

// oneGroupAZone lets groups share an origin only where the zone may have several starts and rates.
func (c *checker) oneGroupAZone(onePath, oneSchedule bool) {
	firsts := map[sim.OriginID]int{}
	for i, g := range c.plan.Groups {
		first := i
		for _, origin := range g.Origins {
			if earlier, met := firsts[origin]; met {
				first = earlier
			} else {
				firsts[origin] = i
			}
		}
		switch other := &c.plan.Groups[first]; {
		case first == i:
		case onePath && g.Links != nil && other.Links != nil && !slices.Equal(g.Links, other.Links):
			c.breach("one-path", plans.GroupKey(i, "nodes"), "a zone has one path, and %s gives this zone another; keep one", c.plan.NameOf(first))
		case oneSchedule:
			c.breach("schedule", plans.GroupKey(i, ""), `a zone has one start and one rate, and %s gives it those already; merge the two, or set "rules": {"preemptive": true}`, c.plan.NameOf(first))
		}
	}
}

// stream is a group's vehicles as they enter one link, at a steady rate between two times that are counted in periods.
type stream struct {
	group              int
	from, until, level float64 // level is vehicles a period
}

// linkCapacities follows the planner's model, in which a link takes its free-flow time rounded up to whole periods.
func (c *checker) linkCapacities(period float64) {
	const slack = 1e-6 // for lengths and capacities that are kept in single precision
	streams := map[network.LinkID][]stream{}
	for _, i := range c.routed() {
		g := &c.plan.Groups[i]
		if g.Rate == 0 {
			continue
		}
		from, level := g.Start.Seconds()/period, g.Rate*period/3600
		for _, id := range g.Links {
			streams[id] = append(streams[id], stream{i, from, from + float64(g.Vehicles)/level, level})
			seconds := float64(c.net.Links[id].Length / c.net.Links[id].Speed)
			if c.net.IsPlanning() {
				seconds = c.net.Stated[id].Seconds
			}
			from += math.Ceil(seconds / period * (1 - slack))
		}
	}
	for _, id := range slices.Sorted(maps.Keys(streams)) {
		at, load, largest := busiest(streams[id])
		if capacity := float64(c.net.Links[id].Capacity) * period; capacity > 0 && load > capacity*(1+slack) {
			c.breach("capacity", plans.GroupKey(largest, "rate_per_h"),
				"with the other groups, %.6g vehicles enter %s in the period of %s that starts at %s, and its capacity is %.6g; lower a rate, or start later",
				load, c.net.Describe(id), units.FormatDuration(period), units.FormatDuration(at*period), capacity)
		}
	}
}

// busiest finds the first period with the most vehicles, and the group that has the most in it.
// The load changes only in a period in which a stream starts or ends, and in the one after.
func busiest(streams []stream) (period, load float64, largest int) {
	var candidates []float64
	for _, s := range streams {
		candidates = append(candidates, math.Floor(s.from), math.Floor(s.from)+1, math.Floor(s.until))
	}
	slices.Sort(candidates)
	slices.SortStableFunc(streams, func(a, b stream) int { return cmp.Compare(a.from, b.from) })
	var flowing []stream
	for _, p := range slices.Compact(candidates) {
		for ; len(streams) > 0 && streams[0].from < p+1; streams = streams[1:] {
			flowing = append(flowing, streams[0])
		}
		flowing = slices.DeleteFunc(flowing, func(s stream) bool { return s.until <= p })
		sum, most, group := 0.0, 0.0, 0
		for _, s := range flowing {
			share := s.level * (min(s.until, p+1) - max(s.from, p))
			if sum += share; share > most {
				most, group = share, s.group
			}
		}
		if sum > load*(1+1e-9) {
			period, load, largest = p, sum, group
		}
	}
	return period, load, largest
}
