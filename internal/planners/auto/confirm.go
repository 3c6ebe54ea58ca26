package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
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
		if len(finalists) == mostFinalists {
			break
		}
		if plan, isAllowed := s.withinLimits(c.plan); isAllowed && (!s.overfills(plan) || s.overfills(s.leader.plan)) {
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
