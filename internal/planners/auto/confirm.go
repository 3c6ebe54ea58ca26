package auto

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// seedsToConfirm is the most that choosing, and then reporting, each take.
func (s *session) seedsToConfirm() uint64 {
	if s.isBrief() {
		return 2
	}
	return 5
}

// choose races the new candidates and the first plans microscopically, unless the budget is too short for that.
func (s *session) choose(found, starts []*candidate) {
	const survivors = 3
	mostFinalists := min(max(s.affordableRuns()/2, survivors), 14)
	if s.mode = sim.Micro; s.affordableRuns() < survivors {
		s.mode = sim.Meso
	}
	ctx, cancel := s.until(choosingEnd)
	defer cancel()
	s.races++
	var finalists []*candidate
	// The best of each kind come first, since time may run out before the rest have had a run.
	firstFound := min(len(found), 1)
	for _, c := range slices.Concat(found[:firstFound], starts[:1], found[firstFound:], starts[1:]) {
		if plan, isAllowed := s.withinLimits(c.plan); isAllowed && len(finalists) < mostFinalists && (!s.overfills(plan) || s.overfills(s.leader.plan)) {
			finalists = append(finalists, &candidate{name: c.name, plan: s.inRange(plan)})
		}
	}
	for seed := range s.seedsToConfirm() {
		if len(finalists) < 2 {
			return
		} else if finalists = ranked(s.try(ctx, finalists, choosingSeeds+s.races*s.seedsToConfirm()+seed, s.mode)); len(finalists) < 2 {
			return
		}
		s.leader = finalists[0]
		s.say("%s on %s, best of %d: %s: %s", sim.ModeNames[s.mode], units.Count(int(seed+1), "seed"), len(finalists), s.leader.name, meanOf(s.leader.scores).describe(s.Forecast))
		finalists = finalists[:max(min(survivors, len(finalists)), (len(finalists)+1)/2)]
	}
}

// simplify drops a lever that the leader does better without, if there is time to see that.
func (s *session) simplify() {
	ctx, cancel := s.until(choosingEnd)
	defer cancel()
	all := []*candidate{{name: s.leader.name, plan: s.leader.plan}}
	for _, lever := range []Lever{Routes, Departures, Contraflow} {
		if plan, wasUsed := s.without(s.leader.plan, lever); wasUsed && (!s.Convergent || s.converges(plan)) {
			all = append(all, &candidate{name: s.leader.name + ", less its " + string(lever), plan: s.inRange(plan)})
		}
	}
	const fewestSeeds = 2
	for seed := range s.seedsToConfirm() {
		if len(all) < 2 || len(s.try(ctx, all, simplifyingSeeds+seed, s.mode)) < len(all) {
			return
		} else if seed+1 >= fewestSeeds {
			s.leader = best(all)
		}
	}
}

// affordableRuns is how many microscopic runs under all fires fit into the time for choosing. It goes by the
// vehicle-seconds on the road, and not by a clock, so that the same budget makes the same choice.
func (s *session) affordableRuns() int {
	const aSecond = 12e6 // on two cores
	if len(s.leader.scores) == 0 {
		return 0
	}
	return int((choosingEnd - improvingEnd) * s.TimeLimit.Seconds() * aSecond / (1 + meanOf(s.leader.scores).driving) / float64(len(s.Worlds)))
}

// report runs the chosen plan on fresh seeds, beside no plan and beside itself without each lever.
func (s *session) report() {
	ctx, cancel := s.until(reportingEnd)
	defer cancel()
	chosen := &candidate{name: s.leader.name, plan: s.trimmed(s.inRange(s.leader.plan))}
	all, unused := []*candidate{chosen, {name: nearest.Name}}, []string{}
	for _, lever := range s.Levers {
		if plan, wasUsed := s.without(chosen.plan, lever); wasUsed {
			all = append(all, &candidate{name: string(lever), plan: plan})
		} else {
			unused = append(unused, string(lever))
		}
	}
	wanted := len(all)
	for seed := range s.seedsToConfirm() {
		done := s.try(ctx, all, reportingSeeds+seed, s.mode)
		if len(done) == 0 || done[0] != chosen {
			break
		}
		all = done
		s.say("fresh seed %d: %s", seed+1, chosen.scores[seed].describe(s.Forecast))
	}
	if s.remarks.Note("chosen", "%s", chosen.name); len(chosen.scores) == 0 {
		s.remarks.Warn("the plan is not tested on fresh seeds, nor are its levers weighed, since %s", s.whyStopped())
		return
	}
	if s.leader = chosen; s.isCutShort {
		s.remarks.Note("budget", "it ended the search, so a longer one may do better")
	}
	runs := units.Count(len(chosen.scores), "fresh seed") + " in " + sim.ModeNames[s.mode]
	if len(s.Worlds) > 1 {
		runs += ", under each of " + units.Count(len(s.Worlds), "fire")
	}
	s.remarks.Note("tested", "on %s; the figures are means", runs)
	s.remarks.Note("this plan", "%s", meanOf(chosen.scores).describe(s.Forecast))
	for _, c := range all[1:] {
		if c.name == nearest.Name {
			s.remarks.Note("no plan", "%s", meanOf(c.scores).describe(s.Forecast))
		} else {
			s.remarks.Note("no "+c.name, "%s", s.describeChange(c, chosen))
		}
	}
	if len(all) < wanted {
		s.remarks.Warn("not every lever is weighed, since %s", s.whyStopped())
	}
	if len(unused) > 0 {
		s.remarks.Note("not used", "%s", suggest.List(unused, "and"))
	}
	if s.mode == sim.Meso {
		s.remarks.Warn("the budget is too short for microscopic runs of this size, so the plan is judged mesoscopically; validate tests it in micro")
	}
}

// describeChange names the figures that differ by more than twice their standard error.
func (s *session) describeChange(c, from *candidate) string {
	var parts []string
	for figure, name := range [figures]string{"lost", "exposure", "last out", "nine in ten out", "mean trip"} {
		gap, standardError := c.behind(from, figure)
		if base := from.mean(figure); math.Abs(gap) <= max(2*standardError, 0.005*base, leastAmount[figure]) {
			continue
		} else if figure == lost || base == 0 {
			parts = append(parts, fmt.Sprintf("%s %+.4g", name, math.Round(10*gap)/10))
		} else {
			parts = append(parts, fmt.Sprintf("%s %+.1f%%", name, 100*gap/base))
		}
	}
	if parts == nil {
		return "no clear change"
	}
	return strings.Join(parts, ", ")
}

// finish has the leader promise its worst run, and none if it has had no run.
func (s *session) finish() plans.Plan {
	plan := s.trimmed(s.inRange(s.leader.plan))
	plan.Claims, plan.Remarks = plans.Claims{Planner: Name, Rules: plans.Rules{Divergent: !s.Convergent}}, s.remarks
	if s.MostReversed < math.MaxInt {
		plan.Rules.MostReversals = s.MostReversed
	}
	if len(s.leader.scores) > 0 {
		mean := meanOf(s.leader.scores)
		plan.Promised = plans.Promise{Clearance: engine.Seconds(mean.latest).RoundUp(engine.Second), Evacuated: int(mean.fewest)}
		plan.Objective = plans.Objective{Value: math.Round(mean.of[meanTrip]*mean.arrived/36) / 100, HasValue: true, Unit: "veh_h"}
		if mean.unfinished >= 1 {
			plan.Warn("about %s still at home or on the road when the run ends, and count as lost; a later until lets it plan for them", units.Count(int(mean.unfinished), "vehicle")+" are")
		}
	}
	if whole := len(slices.DeleteFunc(slices.Clone(plan.Reversals), func(r plans.Reversal) bool { return r.Lanes > 0 && r.Lanes < s.setup.Network.Links[r.Link].Lanes })); whole > 0 {
		plan.Note("one way", "all lanes lead out on %s, so a closure ahead would trap those on them", units.Count(whole, "link"))
	}
	return plan
}
