package auto

import (
	"cmp"
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

const bookedName = "its own booked plan"

// booked is a plan in which nobody queues on the road or meets the fire. The rounds do not reach
// such a plan from the others, since they move a few drivers at a time and hold none for long.
func (s *session) booked(ctx context.Context, setup *sim.Setup, _ func(string)) (plans.Plan, error) {
	empty := newTimetable(setup)
	d := newDanger(setup, s.fires, empty.first, engine.Hour, 0) // booking takes only the homes' times from it
	var reversals []plans.Reversal
	if s.may(Contraflow) {
		// Booking as if every road were twice as wide shows which ones should be.
		const twice, feeders = 2, 0.05
		trial, links := s.newChain(plans.Plan{}, nil, empty, d), make([]sim.LinkResult, len(s.setup.Network.Links))
		trial.book(ctx, twice)
		for id, drivers := range driversByLink(trial.plan) {
			links[id].Vehicles = int32(drivers)
		}
		reversals = s.withCarriageways(s.reversalsFor(links, feeders, nil), links, corridors[1])
	}
	c := s.newChain(plans.Plan{}, reversals, empty, d)
	c.book(ctx, 1)
	return c.plan, ctx.Err()
}

// request is a portion of a party that waits for its way.
type request struct {
	party *party
	index int
	ready engine.Time
}

// book goes through time. Those who are ready take the quickest way that has room all along it, and the others wait at home.
// Those whom the fire nears first go first. Whoever gets no way keeps the one that they had.
func (c *chain) book(ctx context.Context, width float64) {
	declared, _ := c.session.declared(c.plan.Reversals)
	s, lastOf := newScout(newLedger(c.roads, declared.fires, c.first, width)), map[*party]*way{}
	var waiting []request
	for now, coming := c.first, c.requests(); len(coming)+len(waiting) > 0 && now < min(s.setup.Until, s.end) && ctx.Err() == nil; now += bookingStep {
		before := len(waiting)
		for ; len(coming) > 0 && coming[0].ready < now+bookingStep; coming = coming[1:] {
			waiting = append(waiting, coming[0])
		}
		if len(waiting) > before {
			slices.SortStableFunc(waiting, func(a, b request) int { return cmp.Compare(c.homes[a.party.origin], c.homes[b.party.origin]) })
		}
		refused := map[*party]bool{}
		waiting = slices.DeleteFunc(waiting, func(r request) bool {
			refused[r.party] = refused[r.party] || !c.serve(s, r, max(now, r.ready), lastOf)
			return !refused[r.party]
		})
	}
	c.plan.Groups = c.groups(s.setup)
}

func (t *timetable) requests() (all []request) {
	for i := range t.parties {
		p := &t.parties[i]
		for index := 0; index < len(p.ways) && p.ways[0] != nil; index++ {
			all = append(all, request{p, index, t.middleOf(index / p.portions)})
		}
	}
	slices.SortStableFunc(all, func(a, b request) int { return cmp.Compare(a.ready, b.ready) })
	return all
}

// serve reports whether a request need wait no longer.
func (c *chain) serve(s *scout, r request, leaves engine.Time, lastOf map[*party]*way) bool {
	p, at := r.party, leaves.Seconds()
	home, goal, found := s.setup.Origins[p.origin].Place, p.wants, lastOf[p]
	if goal == none && !c.session.may(Shelters) {
		goal = p.ways[r.index].shelter
	}
	// The neighbours' way will do while it is fresh and open, which keeps the orders few.
	const fresh = 30 * engine.Minute
	if found == nil || leaves >= found.start+fresh || s.room[found.shelter] <= 0 || !s.passes(found, home, at, s.isOpen) {
		if found = s.find(home, goal, at); found != nil && s.circles(found, home) {
			found = nil
		}
	}
	if found == nil {
		// Nobody is held until the fire is at the door.
		return at <= c.burnt[p.origin] && c.burnt[p.origin] < at+lead
	}
	s.take(found, home, at, p.sizeOf(r.index))
	lastOf[p], p.ways[r.index] = found, &way{links: found.links, shelter: found.shelter}
	if leaves > r.ready {
		p.ways[r.index].start = leaves
	}
	return true
}
