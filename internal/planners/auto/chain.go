package auto

import (
	"context"
	"fmt"
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/congestion"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// chain improves a timetable on one arrangement of the roads. Each round moves some drivers to the ways that would have
// been best in the last runs, and keeps that only if a simulation agrees.
type chain struct {
	candidate // its scores are the last on each of its seeds
	session   *session
	*timetable
	*costs
	share  float64 // of the drivers who choose again
	roads  *quickest
	fields map[string]*field // of this round, by their shelters
	room   []int             // by shelter
}

func (s *session) newChain(from plans.Plan, reversals []plans.Reversal, empty *timetable, d *danger) *chain {
	name := "its own plan"
	if len(reversals) > 0 {
		name += " with " + units.Count(len(reversals), "link") + " reversed"
	}
	c := &chain{candidate: candidate{name: name, plan: plans.Plan{Reversals: reversals}}, session: s, share: 0.15}
	c.roads = s.quickestUnder(c.plan)
	c.timetable = empty.following(s.reversing(from, reversals), c.roads)
	c.shareCarriageways(c.roads.setup.Network)
	c.costs, c.plan.Groups = &costs{danger: d, net: c.roads.setup.Network}, c.groups(c.roads.setup)
	return c
}

// roundsASeed is few enough that no plan is fitted to one set of drivers. The first round on a seed only measures.
const roundsASeed = 5

// step does a round. If time runs out, the chain stays as it was.
func (c *chain) step(ctx context.Context, round int, mode sim.Mode) error {
	isNewSeed, plan, table := round%roundsASeed == 0, c.plan, c.timetable
	if !isNewSeed {
		c.timetable = table.clone()
		c.price(outlooks[(round-1-round/roundsASeed)%len(outlooks)])
		c.move(ctx, round)
	}
	times, outcome, err := c.measure(ctx, improvingSeeds+uint64(round/roundsASeed), mode)
	switch {
	case err != nil:
		c.plan, c.timetable = plan, table
	case isNewSeed:
		c.scores = append(c.scores, outcome)
		c.learn(times, 0.5)
	case outcome.harm() < c.scores[len(c.scores)-1].harm():
		c.scores[len(c.scores)-1], c.share = outcome, min(1.3*c.share, 0.4)
		c.learn(times, 0.6)
	default:
		// What went wrong still tells which roads fill easily.
		c.plan, c.timetable, c.share = plan, table, max(0.7*c.share, 0.03)
		c.learn(times, 0.25)
	}
	return err
}

// measure runs the plan under each fire, and returns the means.
func (c *chain) measure(ctx context.Context, seed uint64, mode sim.Mode) (times *congestion.Times, outcome score, err error) {
	var scores []score
	for world := range c.session.Worlds {
		model, err := c.session.model(trial{seed, world, mode}, c.plan)
		if err != nil {
			return nil, outcome, err
		}
		run, from, every := sim.New(model, sim.Options{Threads: 1}), engine.Seconds(c.from), engine.Seconds(c.every)
		run.RunUntil(ctx, from)
		times = blend(times, congestion.Measure(ctx, run, from, engine.Time(len(c.near))*every, every), 1/float32(world+1))
		result := run.Run(ctx)
		if scores = append(scores, scoreOf(result)); world == 0 {
			c.links = result.Links
		}
	}
	return times, meanOf(scores), ctx.Err()
}

// move has a share of the drivers choose again. A small origin does so for all its slots at once, which keeps its orders few.
func (c *chain) move(ctx context.Context, round int) {
	c.fields, c.room = map[string]*field{}, roomIn(c.session.setup.Shelters)
	for _, g := range c.plan.Groups {
		c.room[g.Shelter] -= g.Vehicles
	}
	draws := engine.NewStream(c.session.setup.Seed, "auto").For(round)
	for i := range c.parties {
		p := &c.parties[i]
		for index := 0; index < len(p.ways) && p.ways[0] != nil && ctx.Err() == nil; index++ {
			isOverfull := c.room[p.ways[index].shelter] < 0
			if draws.For(i).Uniform(uint64(index*min(p.portions-1, 1))) < c.share || isOverfull {
				c.chooseAgain(p, index, isOverfull)
			}
		}
	}
	c.plan.Groups, c.fields = c.groups(c.roads.setup), nil
}

func roomIn(shelters []sim.Shelter) (room []int) {
	for _, shelter := range shelters {
		if room = append(room, shelter.Capacity); shelter.Capacity == sim.Unlimited {
			room[len(room)-1] = math.MaxInt / 2
		}
	}
	return room
}

func (c *chain) chooseAgain(p *party, index int, must bool) {
	setup, size, ready := c.session.setup, p.sizeOf(index), c.middleOf(index/p.portions)
	home, present := setup.Origins[p.origin].Place, p.ways[index]
	costOf := func(w *way) float64 {
		leaves := max(w.start, ready)
		return (leaves - ready).Seconds() + c.of(w, home, setup.Shelters[w.shelter].Place, leaves.Seconds())
	}
	c.room[present.shelter] += size
	// A change must be worth more than the noise in the times.
	const leastShare, leastSeconds = 0.03, 15
	if other := c.bestWay(p, home, ready, max(size, 1), present.shelter); other != nil && (must || costOf(other) < costOf(present)*(1-leastShare)-leastSeconds) {
		p.ways[index] = other
	}
	c.room[p.ways[index].shelter] -= size
}

func (c *chain) bestWay(p *party, home network.Place, ready engine.Time, size int, present sim.ShelterID) *way {
	s, goal := c.session, p.wants
	if goal == none && !s.may(Shelters) {
		goal = present
	}
	f := c.fieldTo(goal, size)
	if f == nil {
		return nil
	}
	leaves := ready
	_, _, least := f.setOff(home, ready.Seconds())
	// Nobody is held once the fire is near, or for so long that it may be.
	for wait := engine.Seconds(c.every); s.may(Departures) && wait <= engine.Hour && (ready+wait).Seconds()+lead < c.homes[p.origin]; wait *= 2 {
		if _, _, cost := f.setOff(home, (ready + wait).Seconds()); cost+holdFactor*float32(wait.Seconds()) < least {
			leaves, least = ready+wait, cost+holdFactor*float32(wait.Seconds())
		}
	}
	w := f.wayFrom(home, leaves.Seconds())
	if w != nil && !s.may(Routes) {
		w = c.roads.from(home, w.shelter)
	}
	if w != nil && leaves > ready {
		w.start = leaves.RoundUp(engine.Minute)
	}
	return w
}

// holdFactor makes a second at home count for more than one on the road, since an order to wait must be worth giving.
const holdFactor = 1.2

// fieldTo leads to one shelter or, with None, to all, as far as they have room for some more. It is nil if none has.
func (c *chain) fieldTo(goal sim.ShelterID, size int) *field {
	var open []sim.ShelterID
	for id, room := range c.room {
		if (goal == sim.ShelterID(id) || goal == none && !c.session.setup.Shelters[id].Background) && room >= size {
			open = append(open, sim.ShelterID(id))
		}
	}
	key := fmt.Sprint(open)
	if c.fields[key] == nil && len(open) > 0 {
		var targets []network.Target
		for _, id := range open {
			targets = append(targets, c.roads.targetsOf(id)...)
		}
		c.fields[key] = c.newField(targets, c.roads.closed)
	}
	return c.fields[key]
}
