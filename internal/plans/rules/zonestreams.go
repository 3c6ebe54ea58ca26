package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// singlePrecision is the slack for the lengths and capacities that are kept so.
const singlePrecision = 1e-6

// stream is a group's vehicles as they enter one link or shelter, at a steady rate between two times that are counted in periods.
type stream struct {
	group              int
	from, until, level float64 // level is vehicles a period
}

// freeSeconds is a link's time with no traffic. A street's includes the quickest turn at its end.
func (c *checker) freeSeconds(id network.LinkID) float64 {
	if c.net.IsPlanning() {
		return c.net.Stated[id].Seconds
	}
	seconds := c.net.Links[id].Length / c.net.Links[id].Speed
	if !c.net.IsDormant(id) {
		if turns := c.net.Plain().TurnsFrom(id); len(turns) > 0 {
			seconds += slices.MinFunc(turns, func(a, b network.Turn) int { return cmp.Compare(a.Seconds, b.Seconds) }).Seconds
		}
	}
	return float64(seconds)
}

// streams follows the planner's model. A planning network's link takes its time rounded up to whole periods. A street takes
// it rounded up to whole seconds, and is entered in the period in which those before it add up.
func (c *checker) streams(period float64) (links map[network.LinkID][]stream, shelters map[sim.ShelterID][]stream) {
	links, shelters = map[network.LinkID][]stream{}, map[sim.ShelterID][]stream{}
	step := 1.0
	if c.net.IsPlanning() {
		step = period
	}
	for i, g := range c.plan.Groups {
		if g.Rate == 0 || g.Origins == nil {
			continue
		}
		steps, level := 0.0, g.Rate*period/3600
		here := func() stream {
			from := g.Start.Seconds()/period + math.Floor(steps/(period/step))
			return stream{i, from, from + float64(g.Vehicles)/level, level}
		}
		for _, id := range g.Links {
			links[id] = append(links[id], here())
			steps += math.Ceil(c.freeSeconds(id) / step * (1 - singlePrecision))
		}
		if g.Shelter != none && c.setup.Shelters[g.Shelter].Interval > 0 {
			shelters[g.Shelter] = append(shelters[g.Shelter], here())
		}
	}
	return links, shelters
}

// withinCapacity takes vehicles a second, or 0 for no limit.
func (c *checker) withinCapacity(streams []stream, name string, perSecond, period float64) {
	at, load, largest := busiest(streams)
	if capacity := perSecond * period; capacity > 0 && load > capacity*(1+singlePrecision) {
		c.breach("capacity", plans.GroupKey(largest, "rate_per_h"),
			"with the other groups, %.6g vehicles enter %s in the period of %s that starts at %s, and its capacity is %.6g; lower a rate, or start later",
			load, name, units.FormatDuration(period), units.FormatDuration(at*period), capacity)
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
