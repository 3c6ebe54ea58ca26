package rolling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/congestion"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// traveller is a vehicle that is being planned for.
type traveller struct {
	id            vehicles.ID
	site          *site
	ready, leaves engine.Time
	route         *route // nil if it has none
	held          bool   // until the next interval
}

// assigner finds a stochastic user equilibrium for one batch after another.
type assigner struct {
	Planner
	model  *sim.Setup
	net    *network.Network
	fire   *forecast // may be nil
	now    engine.Time
	closed []bool
	room   []int // by shelter; 0 for one that is not open
	times  *congestion.Times
	sites  map[siteKey]*site
	open   map[goal]*network.Tree // on empty roads
	draws  engine.Stream
	// inertia is the share of their time that drivers who already have a route must save for it to be changed.
	inertia float64
}

func newAssigner(p Planner, model *sim.Setup, fire *forecast, now engine.Time) *assigner {
	net := model.Network
	a := &assigner{
		Planner: p, model: model, net: net, fire: fire, now: now, closed: make([]bool, len(net.Links)), times: congestion.Free(net),
		sites: map[siteKey]*site{}, open: map[goal]*network.Tree{}, draws: engine.NewStream(model.Seed, "route choice"),
	}
	for _, closure := range model.Closures {
		for _, link := range closure.Links {
			a.closed[link] = true
		}
	}
	for _, shelter := range model.Shelters {
		if shelter.Background {
			break
		} else if a.room = append(a.room, shelter.Capacity); shelter.Capacity == sim.Unlimited {
			a.room[len(a.room)-1] = math.MaxInt
		}
	}
	return a
}

// travellers lists the model's evacuees who ever leave, in order of readiness.
func (a *assigner) travellers() (all []traveller) {
	for id, trip := range a.model.Trips {
		if !trip.Background && trip.Ready != engine.Never && trip.Home.OnMap() {
			all = append(all, traveller{id: vehicles.ID(id), site: a.siteOf(siteKey{trip.Origin, none, trip.Shelter}, trip.Home), ready: trip.Ready})
		}
	}
	slices.SortStableFunc(all, func(x, y traveller) int { return cmp.Compare(x.ready, y.ready) })
	return all
}

// verdict judges an assignment under the times that it brought about.
type verdict struct {
	cost, least float64 // of its routes; and if all could take their best without changing any time
	driving     float64 // seconds
	held        int
}

func (v verdict) gap() float64 { return max(v.cost-v.least, 0) / max(v.least, 1) }

// closeEnough is the gap at which a batch is done. C-logit itself leaves a few percent.
const closeEnough = 0.05

// assign is the method of successive averages: in round k, one driver in k chooses again. It keeps the best round, and books its shelters.
func (a *assigner) assign(ctx context.Context, base *sim.Simulation, batch []traveller, progress func(string)) error {
	sites := a.gather(batch)
	a.findRoutes(sites, 0)
	a.findRoutes(sites, 1)
	a.choose(batch, 1)
	best, bestTimes, bestCost, stale := slices.Clone(batch), a.times, math.Inf(1), 0
	for round := 1; ; round++ {
		fork := base.Fork(sim.Options{})
		fork.Give(a.ordersFor(batch))
		if a.times = congestion.Measure(ctx, fork, a.now, a.Lookahead, 2*engine.Minute); ctx.Err() != nil {
			return ctx.Err()
		}
		a.findRoutes(sites, round)
		v := a.judge(batch)
		if progress != nil {
			progress(a.describe(round, batch, v))
		}
		if stale++; v.cost < bestCost {
			if v.cost < 0.99*bestCost {
				stale = 0
			}
			best, bestTimes, bestCost = slices.Clone(batch), a.times, v.cost
		}
		const mostStale = 4
		if round == a.Iterations || v.gap() < closeEnough || stale == mostStale {
			break
		}
		a.choose(batch, round+1)
	}
	copy(batch, best)
	a.times = bestTimes
	for _, t := range batch {
		if t.takesPlace() && a.room[t.route.shelter] != math.MaxInt {
			a.room[t.route.shelter] = max(a.room[t.route.shelter]-1, 0)
		}
	}
	return nil
}

func (t *traveller) takesPlace() bool { return t.route != nil && !t.held }

// gather lists a batch's sites, the most threatened first, each with the mean time at which its vehicles leave.
func (a *assigner) gather(batch []traveller) (sites []*site) {
	for _, s := range a.sites {
		s.vehicles = 0
	}
	for i := range batch {
		t := &batch[i]
		t.leaves = max(t.ready, a.now)
		if t.site.vehicles++; t.site.vehicles == 1 {
			sites, t.site.leaves = append(sites, t.site), 0
		}
		t.site.leaves += (t.leaves.Seconds() - t.site.leaves) / float64(t.site.vehicles)
	}
	a.assessRisk(sites, batch)
	return sites
}

func (a *assigner) judge(batch []traveller) (v verdict) {
	var going []*traveller
	for i := range batch {
		t := &batch[i]
		switch {
		case t.held:
			v.cost, v.least, v.held = v.cost+t.site.holdCost, v.least+min(t.site.holdCost, t.site.leastCost()), v.held+1
		case t.route != nil:
			v.cost, v.driving, going = v.cost+min(t.route.cost, blockedCost), v.driving+t.route.seconds, append(going, t)
		}
	}
	sites, problem := a.problemOf(going, a.room)
	for i, sent := range problem.Solve().Sent {
		for shelter, vehicles := range sent {
			if vehicles > 0 {
				v.least += float64(vehicles) * min(problem.Seconds[i][shelter], sites[i].holdCost)
			}
		}
	}
	return v
}

// choose has some of a batch pick a shelter, by the allocation of the room that the others leave, and a route to it.
func (a *assigner) choose(batch []traveller, round int) {
	draws, room := a.draws.For(int(a.now/engine.Second)).For(round), slices.Clone(a.room)
	var choosers []*traveller
	for i := range batch {
		t := &batch[i]
		if a.choosesAgain(t, round, draws.Uniform(2*uint64(t.id))) {
			if t.held = t.site.holdCost < t.site.leastCost(); !t.held {
				choosers = append(choosers, t)
			}
		} else if t.takesPlace() && room[t.route.shelter] != math.MaxInt {
			room[t.route.shelter] = max(room[t.route.shelter]-1, 0)
		}
	}
	sites, problem := a.problemOf(choosers, room)
	sent := problem.Solve().Sent
	for i, s := range sites {
		s.quota = sent[i]
	}
	for _, t := range choosers {
		t.route = t.site.pick(t.site.drawShelter(draws.For(int(t.id)).Uniform(0)), draws.Uniform(2*uint64(t.id)+1))
	}
}

func (a *assigner) choosesAgain(t *traveller, round int, draw float64) bool {
	const releasedAtFirst = 0.3 // all at once would only make the jam that they were held from
	switch {
	case t.held && math.IsInf(t.site.holdCost, 1):
		return true
	case t.held && round == 1:
		return draw < releasedAtFirst
	case t.held:
	case t.route == nil || t.route.cost >= blockedCost || a.room[t.route.shelter] == 0:
		return true
	case round == 1 || t.site.leastCost() > (1-a.inertia)*t.route.cost && a.inertia > 0:
		return false
	}
	return draw < 1/float64(round)
}
