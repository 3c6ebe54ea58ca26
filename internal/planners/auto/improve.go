package auto

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/units"
)

// usualRounds is where more rounds bring little.
const usualRounds = 60

// corridors are the shares of the busiest road's load from which roads are widened: the main ways out, and their feeders too.
var corridors = []float64{0.3, 0.1}

// improve returns new candidates, the most promising first.
func (s *session) improve(starts []*candidate) (found []*candidate) {
	ctx, cancel := s.until(improvingEnd)
	defer cancel()
	if len(starts[0].scores) == 0 {
		return nil
	}
	for _, c := range starts[:min(2, len(starts))] {
		if wider := s.widenedIfAllowed(c); wider != nil {
			found = append(found, wider)
		}
	}
	if s.Convergent || !s.may(Routes) && !s.may(Shelters) && !s.may(Departures) {
		return found
	}
	chains, rounds := s.newChains(starts[0]), cmp.Or(s.Iterations, usualRounds)
	var kept []*candidate
	for round := range rounds {
		isDone := inParallel(ctx, len(chains), func(i int) error { return chains[i].step(ctx, round) })
		if !isDone {
			s.remarks.Note("stopped", "by the budget, after %s", units.Count(round, "round"))
			break
		}
		chains, kept = s.review(chains, round)
	}
	return append(s.alsoWithStops(kept), found...)
}

func (s *session) widenedIfAllowed(c *candidate) *candidate {
	if !s.may(Contraflow) {
		return nil
	}
	return s.widened(c, corridors[1])
}

// review ranks the chains by their last two seeds. Once they have had time to settle, only the best two go on.
func (s *session) review(chains []*chain, round int) (goOn []*chain, order []*candidate) {
	const recent, survivors = 2, 2
	of := map[*candidate]*chain{}
	for _, c := range chains {
		copied := &candidate{name: c.name, plan: c.plan, scores: slices.Clone(c.scores[max(len(c.scores)-recent, 0):])}
		order, of[copied] = append(order, copied), c
	}
	if order = ranked(order); round >= roundsASeed {
		order = order[:min(survivors, len(order))]
		if !s.overfills(order[0].plan) {
			s.leader = order[0]
		}
	}
	for _, c := range order {
		goOn = append(goOn, of[c])
	}
	s.say("round %d, %s: %s", round+1, order[0].name, meanOf(order[0].scores).describe(s.Forecast))
	return goOn, order
}

func (s *session) newChains(from *candidate) (chains []*chain) {
	const mostSteps, shortestStep = 72, 2 * engine.Minute
	empty := newTimetable(s.setup)
	// The last few drivers set the clearance time and meet no queue, so the steps need not reach to them.
	span := max(engine.Seconds(1.3*from.scores[0].of[most])-empty.first, engine.Time(empty.slots)*empty.width+20*engine.Minute)
	every := max((span / mostSteps).RoundUp(engine.Minute), shortestStep)
	d, arrangements := newDanger(s.setup, s.fires(), empty.first, every, int(span/every)+1), [][]plans.Reversal{nil}
	if len(from.plan.Reversals) > 0 {
		arrangements[0] = from.plan.Reversals
	}
	for _, share := range corridors {
		if !s.may(Contraflow) {
			break
		} else if reversals := s.reversalsFor(from.links, share, func(network.LinkID) bool { return false }); len(reversals) > 0 && !slices.Equal(reversals, arrangements[len(arrangements)-1]) {
			arrangements = append(arrangements, reversals)
		}
	}
	for _, reversals := range arrangements {
		name := "improved " + from.name
		if len(reversals) > 0 {
			name = fmt.Sprintf("%s with %s reversed", name, units.Count(len(reversals), "link"))
		}
		chains = append(chains, s.newChain(name, from.plan, reversals, empty, d))
	}
	return chains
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
