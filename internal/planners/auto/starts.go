package auto

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/charging"
	"github.com/evacsim/evacsim/internal/planners/design"
	"github.com/evacsim/evacsim/internal/planners/fueltrees"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/planners/rolling"
	"github.com/evacsim/evacsim/internal/planners/zones"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// starter is another planner, set up to give a first plan.
type starter struct {
	name     string
	optimize func(context.Context, *sim.Setup, func(string)) (plans.Plan, error)
}

// starters come in the order of their promise, since time may run out before the last.
func (s *session) starters() (all []starter) {
	// All but rolling-horizon give their best so far when their time is up, which is well before the stage's.
	settings := method.Settings{Forecast: s.Forecast, TimeLimit: engine.Time(0.3 * startsEnd * float64(s.TimeLimit))}
	hasStations, mayReverse := len(s.setup.Energy.Stations) > 0 && s.setup.Energy.Powertrains != nil, s.may(Contraflow) && s.MostReversed >= len(s.setup.Network.Links)
	add := func(isWanted bool, name string, planner interface {
		Optimize(context.Context, *sim.Setup, func(string)) (plans.Plan, error)
	}) {
		if isWanted {
			all = append(all, starter{name, planner.Optimize})
		}
	}
	stops, roads, schedule, trees := charging.Planner{Objective: charging.Average, Window: s.Window, Partial: true}, design.Defaults(), zones.Defaults(), fueltrees.Defaults()
	stops.Settings, roads.Settings, schedule.Settings, trees.Settings = settings, settings, settings, settings
	if trees.Partial = true; s.isBrief() {
		stops.Iterations, stops.Forecast = 1, false
	}
	roads.Contraflow, schedule.Contraflow, schedule.MayPart = mayReverse, mayReverse, !s.Convergent
	roads.TimeLimit = 5 * settings.TimeLimit / 2 // it is often the best, and takes a core from the start
	if !s.Convergent && s.may(Routes) && s.may(Departures) {
		all = append(all, starter{bookedName, s.booked})
	}
	add(!s.Convergent, rolling.Name, s.rolling())
	add(!s.Convergent && !s.isBrief(), design.Name, roads)
	add(!s.Convergent && (!s.isBrief() || hasStations && s.may(Charging)), charging.Name, stops)
	add(s.Convergent || !s.isBrief(), zones.Name, schedule)
	add(s.Convergent || !s.isBrief(), fueltrees.Name, trees)
	return all
}

// isBrief is true of an effort too small for the planners that search for seconds, and for many seeds.
func (p Planner) isBrief() bool {
	return p.Iterations > 0 && p.Iterations <= 2*roundsASeed
}

// start returns the other planners' plans that keep to the limits, the best first.
func (s *session) start() ([]*candidate, error) {
	plain, err := nearest.Planner{}.Routes(s.setup), error(nil)
	if len(plain.Groups) == 0 || !slices.ContainsFunc(s.setup.Trips, func(t sim.Trip) bool { return method.IsPlannable(s.setup, &t) }) {
		return nil, errors.New("no vehicle is ready before the run ends and has a route to a shelter, so there is nothing to plan")
	}
	ctx, cancel := s.until(startsEnd)
	defer cancel()
	starters := s.starters()
	made, failures := make([]plans.Plan, len(starters)), make([]error, len(starters))
	inParallel(ctx, len(starters), func(i int) error {
		made[i], failures[i] = starters[i].optimize(ctx, s.setup, func(string) {})
		return nil
	})
	all := s.allowed(nil, nearest.Name, plain)
	for i, start := range starters {
		if failures[i] == nil && len(made[i].Groups) > 0 {
			if all = s.allowed(all, start.name, made[i]); start.name == charging.Name && s.may(Charging) {
				s.charging = made[i]
			}
		} else if failures[i] != nil && !errors.Is(failures[i], ctx.Err()) {
			s.say("%s has no plan: %v", start.name, failures[i])
			err = cmp.Or(err, failures[i])
		} else if s.ctx.Err() == nil {
			s.say("%s had no plan in time", start.name)
		}
	}
	if fitting := slices.DeleteFunc(slices.Clone(all), func(c *candidate) bool { return s.overfills(c.plan) }); len(fitting) > 0 {
		all = fitting
	} else if len(all) == 0 {
		return nil, cmp.Or(s.ctx.Err(), err, errors.New("no plan was found that keeps to the limits; allow more levers, or give a longer planner.time_limit"))
	}
	return s.rankStarts(all), nil
}

func (s *session) allowed(all []*candidate, name string, plan plans.Plan) []*candidate {
	plan.Claims, plan.Remarks = plans.Claims{}, plans.Remarks{}
	if plan, isAllowed := s.withinLimits(plan); isAllowed && (name == nearest.Name || !s.diverts(plan)) {
		all = append(all, &candidate{name: name, plan: plan})
	}
	return all
}

func (s *session) rankStarts(all []*candidate) []*candidate {
	ctx, cancel := s.until(improvingEnd)
	defer cancel()
	// nearest is the least likely to be the best, so it is the one to miss if time runs out.
	all = append(all[1:], all[0])
	s.leader = all[0]
	if done := s.try(ctx, all, improvingSeeds-1, sim.Meso); done != nil {
		all = done
	} else {
		return all
	}
	for _, c := range all {
		s.say("%s: %s", c.name, c.scores[0].describe(s.Forecast))
	}
	all = ranked(all)
	s.leader = all[0]
	return all
}
