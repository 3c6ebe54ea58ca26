// Package fueltrees is the fuel-trees planner, after Purba, Kontou and Vogiatzis, "Evacuation Route Planning for Alternative
// Fuel Vehicles": a tree of routes for each vehicle type, on which those who cannot reach a shelter pass a station.
package fueltrees

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Name is the planner's, in scenarios and plans.
const Name = "fuel-trees"

// Planner is its settings.
type Planner struct {
	method.Settings
	Rules      []Rule      // by type; may be nil
	Period     engine.Time // in which all the vehicles are taken to pass
	Contraflow bool
	Partial    bool // leave out the origins that lack the range for any route, and do not fail
	// Margin is the share added to the energy of every leg, if HasMargin. Otherwise each type has its usual one.
	Margin    float64
	HasMargin bool
}

// Rule is the paper's stand-in for a type's range: an origin Hops or more links from its shelter must pass a station of its Fuel.
type Rule struct {
	CountsHops bool // without it, the type has its real range, or none
	Hops       int
	PerHop     engine.Time // that each such vehicle refuels, for every link of its route
	Fuel       string
}

// Defaults returns the settings of an empty planner section, for a scenario with no fire.
func Defaults() Planner { return Planner{Period: engine.Hour} }

func (p Planner) marginOf(powertrain *energy.Powertrain) float64 {
	return method.MarginOf(powertrain, p.Margin, p.HasMargin)
}

func (p Planner) layoutOf(setup *sim.Setup) *layout {
	return newLayout(setup, cmp.Or(p.Period, engine.Hour).Seconds()/3600)
}

// task is a scenario's problem, and the parties that are no part of it.
type task struct {
	*problem
	cutOff, short  []party
	hasRivalWishes bool // some want one shelter, and there are others
}

func (p Planner) pose(setup *sim.Setup, caution float64) (t task, err error) {
	t.problem = p.newProblem(setup, p.layoutOf(setup))
	t.close(roads.ClosedAtStart(setup))
	if t.widen(func(network.LinkID) bool { return p.Contraflow }); p.Forecast && setup.Fire != nil {
		t.shunFire(0, caution)
	}
	t.openSites()
	census := method.Census(setup)
	t.hasRivalWishes = len(t.gates) > 1 && slices.ContainsFunc(census, func(p method.Party) bool { return p.Wants != none })
	t.cutOff, t.short = t.admit(t.homeParties(census))
	if len(t.short) > 0 && !p.Partial {
		return t, t.explainRange(t.short)
	}
	for index, k := range t.kinds {
		isOwn := func(p party) bool { return p.kind == int32(index) }
		if !k.CountsHops {
			continue
		} else if i := slices.IndexFunc(t.cutOff, isOwn); i >= 0 {
			return t, fmt.Errorf("no tree serves %s: no open road leads from it to a shelter; check the closures and one-way roads", t.nameOf(&t.cutOff[i]))
		} else if k.Hops == 0 && slices.ContainsFunc(t.parties, isOwn) {
			return t, fmt.Errorf("no tree serves type %q: with hops: 0, its vehicles cannot drive a single link; raise hops", setup.Types[index].Name)
		} else if err := t.checkHops(int32(index)); err != nil {
			return t, err
		}
	}
	return t, nil
}

func (p Planner) runSearch(ctx context.Context, q *problem, progress func(string)) *search {
	s := q.newSearch(ctx)
	e := s.usualEffort()
	e.rounds = cmp.Or(p.Iterations, e.rounds)
	s.run(ctx, e, progress)
	return s
}

// Model returns the first programme that the exact method would solve.
func (p Planner) Model(ctx context.Context, setup *sim.Setup) (*solver.Model, error) {
	limited, cancel := p.Limit(ctx)
	defer cancel()
	t, err := p.pose(setup, fullCaution)
	if err != nil {
		return nil, err
	}
	return &p.runSearch(limited, t.problem, func(string) {}).newOutline(cmp.Or(p.Gap, usualGap)).programme().Model, nil
}
