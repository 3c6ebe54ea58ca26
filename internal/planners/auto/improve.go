package auto

import (
	"cmp"
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// usualRounds is where more rounds bring little.
const usualRounds = 60

// corridors are the shares of the busiest road's load from which roads are widened: the main ways out, and their feeders too.
var corridors = []float64{0.3, 0.1}

// improve returns new candidates, the most promising first.
func (s *session) improve(starts []*candidate, mode sim.Mode) (found []*candidate) {
	ctx, cancel := s.until(improvingEnd)
	defer cancel()
	if len(starts[0].scores) == 0 || ctx.Err() != nil {
		return nil
	}
	for _, c := range starts[:min(2, len(starts))] {
		if wider := s.widened(c); wider != nil {
			found = append(found, wider)
		}
	}
	if s.Convergent || !s.may(Routes) && !s.may(Shelters) && !s.may(Departures) {
		return found
	}
	var kept []*candidate
	for round, chains := 0, s.newChains(starts); round < cmp.Or(s.Iterations, usualRounds); round++ {
		if !inParallel(ctx, len(chains), func(i int) error { return chains[i].step(ctx, round, mode) }) {
			s.say("the budget allows no more than %s in %s", units.Count(round, "round"), sim.ModeNames[mode])
			s.isCutShort = true
			break
		}
		// Routes that have moved may be worth widening in their turn.
		if chains, kept = s.review(chains, round); slices.Contains([]int{1, 3, 6}, (round+1)/roundsASeed) && (round+1)%roundsASeed == 0 {
			chains = s.withWidened(chains, &chains[0].candidate, chains[0].timetable, chains[0].danger, corridors[1], s.hasCarriageways(chains[0].plan))
		}
	}
	return append(s.withFewerReversals(s.alsoWithStops(kept)), found...)
}

// review ranks the chains by the last two seeds that all have had. After each seed, only the best two go on,
// and from the first round where runs are dear.
func (s *session) review(chains []*chain, round int) (goOn []*chain, order []*candidate) {
	const survivors, manyRuns = 2, 30
	recent, of := 2, map[*candidate]*chain{}
	for _, c := range chains {
		recent = min(recent, len(c.scores))
	}
	for _, c := range chains {
		copied := &candidate{name: c.name, plan: s.withoutIdleCarriageways(c.plan), scores: slices.Clone(c.scores[len(c.scores)-recent:])}
		order, of[copied] = append(order, copied), c
	}
	if order = ranked(order); (round+1)%roundsASeed == 0 || s.affordableRuns() < manyRuns {
		order = order[:min(survivors, len(order))]
	}
	if round > 0 && !s.overfills(order[0].plan) && s.mode == sim.Meso {
		s.leader = order[0]
	}
	for _, c := range order {
		goOn = append(goOn, of[c])
	}
	if (round+1)%roundsASeed == 0 || time.Since(s.lastSaid) > 5*time.Second {
		s.say("round %d, %s: %s", round+1, order[0].name, meanOf(order[0].scores).describe(s.Forecast))
	}
	return goOn, order[:min(survivors, len(order))]
}

func (s *session) newChains(starts []*candidate) (chains []*chain) {
	const mostSteps, shortestStep = 72, 2 * engine.Minute
	from, empty := starts[0], newTimetable(s.setup)
	// The last few drivers set the clearance time and meet no queue, so the steps need not reach to them.
	span := max(engine.Seconds(1.3*from.scores[0].of[most])-empty.first, engine.Time(empty.slots)*empty.width+20*engine.Minute)
	every := max((span / mostSteps).RoundUp(engine.Minute), shortestStep)
	d := newDanger(s.setup, s.fires, empty.first, every, int(span/every)+1)
	chains = []*chain{s.newChain(from.plan, from.plan.Reversals, empty, d)}
	for _, share := range corridors {
		chains = s.withWidened(chains, from, empty, d, share, false)
	}
	// The booked plan is unlike the others, and may overtake them once it is improved.
	if i := slices.IndexFunc(starts, func(c *candidate) bool { return c.name == bookedName }); i > 0 {
		chains = append(chains, s.newChain(starts[i].plan, starts[i].plan.Reversals, empty, d))
	}
	return s.withWidened(chains, from, empty, d, corridors[0], true)
}

// withWidened adds a chain that goes as a candidate does, with its busy roads widened, unless one has those roads already.
func (s *session) withWidened(chains []*chain, from *candidate, t *timetable, d *danger, share float64, alsoDivided bool) []*chain {
	if !s.may(Contraflow) {
		return chains
	}
	reversals := s.reversalsFor(from.links, share, nil)
	if alsoDivided {
		reversals = s.withCarriageways(reversals, from.links, share)
	}
	if slices.ContainsFunc(chains, func(c *chain) bool { return slices.Equal(c.plan.Reversals, reversals) }) {
		return chains
	}
	return append(chains, s.newChain(from.plan, reversals, t, d))
}

// alsoWithStops adds a twin of each candidate that has the charging planner's stops.
func (s *session) alsoWithStops(all []*candidate) []*candidate {
	if !slices.ContainsFunc(s.charging.Groups, func(g plans.Group) bool { return len(g.Stops) > 0 }) {
		return all
	}
	for _, c := range all {
		all = append(all, &candidate{name: c.name + ", and charging stops", plan: s.withStops(c.plan, s.charging)})
	}
	return all
}

// withFewerReversals adds a twin of the first candidate that keeps only its busiest reversals. If that does as well, it is the better plan.
func (s *session) withFewerReversals(all []*candidate) []*candidate {
	if len(all) == 0 || len(all[0].plan.Reversals) < 2 {
		return all
	}
	plan := s.reversing(all[0].plan, s.busiestOf(all[0].plan))
	if len(plan.Reversals) == 0 || len(plan.Reversals) == len(all[0].plan.Reversals) {
		return all
	}
	return slices.Insert(all, min(2, len(all)), &candidate{name: all[0].name + ", cut to " + units.Count(len(plan.Reversals), "link"), plan: plan})
}
