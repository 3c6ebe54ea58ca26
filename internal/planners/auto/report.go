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
	s.remarks.Note(plans.Tested, "on %s; the figures are means", runs)
	s.remarks.Note(plans.WithPlan, "%s", meanOf(chosen.scores).describe(s.Forecast))
	for _, c := range all[1:] {
		if c.name == nearest.Name {
			s.remarks.Note(plans.NoPlan, "%s", meanOf(c.scores).describe(s.Forecast))
			if len(c.scores) > 1 && s.describeChange(c, chosen) == noChange {
				s.remarks.Note("gain", "these seeds show no clear difference from having no plan")
			}
		} else {
			s.remarks.Note(plans.Without+c.name, "%s", s.describeChange(c, chosen))
		}
	}
	s.noteEmptyRoads(chosen)
	s.warnOfHolding(all)
	if len(all) < wanted {
		s.remarks.Warn("not every lever is weighed, since %s", s.whyStopped())
	}
	if len(unused) > 0 {
		s.remarks.Note(plans.NotUsed, "%s", suggest.List(unused, "and"))
	}
	if s.mode == sim.Meso {
		s.remarks.Warn("the budget is too short for microscopic runs of this size, so the plan is judged mesoscopically; validate tests it in micro")
	}
}

// noteEmptyRoads tells the user how much any better plan could still gain. No flow bound lies below it.
func (s *session) noteEmptyRoads(chosen *candidate) {
	q, plain, least := s.quickestUnder(chosen.plan), s.quickestUnder(plans.Plan{}), 0.0
	for seed := range uint64(len(chosen.scores)) {
		trips, arrivals := s.Worlds[0](s.setup.Seed+reportingSeeds+seed).Trips, []engine.Time{}
		for _, trip := range trips {
			if !trip.Home.OnMap() || trip.Ready == engine.Never {
				continue
			} else if drive := min(q.secondsFrom(trip.Home, trip.Shelter), plain.secondsFrom(trip.Home, trip.Shelter)); drive < unreachable {
				arrivals = append(arrivals, trip.Ready+engine.Seconds(float64(drive)))
			}
		}
		slices.Sort(arrivals)
		least += nineInTen(arrivals, len(trips)) / float64(len(chosen.scores))
	}
	if own := meanOf(chosen.scores).mostOfAll; !math.IsInf(own+least, 1) && least > 0 {
		s.remarks.Note("empty roads", "with no queue and no fire, nine in ten of all would be out in %s; with this plan, in %s (%+.0f%%)",
			units.FormatDuration(least), units.FormatDuration(own), 100*(own/least-1))
	}
}

// warnOfHolding says what the orders to wait cost. Fewer may be lost in all, but these people were told to stay.
func (s *session) warnOfHolding(all []*candidate) {
	held, without, remark := meanOf(all[0].scores).held, 0.0, ""
	if i := slices.IndexFunc(all, func(c *candidate) bool { return c.name == string(Departures) }); i >= 0 {
		without = meanOf(all[i].scores).held
		remark = fmt.Sprintf(", against %.0f with no order to wait", without)
	}
	if held >= without+1 && slices.ContainsFunc(all[0].plan.Groups, func(g plans.Group) bool { return g.IsScheduled() }) {
		s.remarks.Warn("the fire reaches about %s at home after they are ready%s; to hold nobody, leave departures out of planner.levers", units.Count(int(math.Round(held)), "vehicle"), remark)
	}
}

const noChange = "no clear change"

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
		return noChange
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
