// Package auto is the planner that needs no choice of method. It starts from the other planners' plans, improves the best
// on mesoscopic runs with all levers at once, and confirms the result microscopically. docs/auto.md describes it.
package auto

import (
	"context"
	"fmt"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/rolling"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

const none = network.None

// Name is the planner's, in scenarios and plans.
const Name = "auto"

// Planner is its settings. Its TimeLimit is the budget.
type Planner struct {
	method.Settings
	Levers       []Lever
	MostReversed int // links
	Convergent   bool
	Window       engine.Time // for charging-routes
	// Worlds assemble the scenario for any seed: the first with its own fire, and the others with each other possible fire.
	Worlds []func(seed uint64) *sim.Setup
}

// The shares of the budget by which each stage ends. What one does not use goes to the next.
const (
	startsEnd    = 0.25
	improvingEnd = 0.62
	choosingEnd  = 0.8
	reportingEnd = 0.96
)

// session is one run of the planner.
type session struct {
	Planner
	setup           *sim.Setup
	ctx             context.Context
	began, lastSaid time.Time
	progress        func(string)
	leader          *candidate // what it returns if it is interrupted
	remarks         plans.Remarks

	fires        []*sim.Fire // by world; nil where there is none or it is not foreseen
	declarations declarations
	charging     plans.Plan // that of charging-routes, if it made one
	races        uint64     // so far, each on seeds of its own
	isCutShort   bool       // more time might bring a better plan
	mode         sim.Mode   // of choosing and reporting
}

// Optimize plans a Setup's whole evacuation.
func (p Planner) Optimize(ctx context.Context, setup *sim.Setup, progress func(string)) (plans.Plan, error) {
	s := &session{Planner: p, setup: setup, ctx: ctx, began: time.Now(), progress: progress, mode: sim.Meso}
	s.foreseeFires()
	starts, err := s.start()
	if err != nil {
		return plans.Plan{}, err
	}
	s.choose(s.improve(starts, sim.Meso), starts)
	// What is best in meso need not be in micro, so a town that is small enough goes on there.
	const runsToImprove = 50
	if winner := s.leader; s.affordableRuns() >= runsToImprove && s.mode == sim.Micro && !p.isBrief() && winner.links != nil {
		found := s.improve([]*candidate{winner}, sim.Micro)
		s.choose(found, []*candidate{winner})
	}
	s.simplify()
	s.report()
	return s.finish(), nil
}

// until returns a context that ends at a share of the budget.
func (s *session) until(share float64) (context.Context, context.CancelFunc) {
	return context.WithDeadline(s.ctx, s.began.Add(time.Duration(share*float64(s.TimeLimit))))
}

func (s *session) say(format string, args ...any) {
	s.lastSaid = time.Now()
	s.progress(fmt.Sprintf("%3.0f s  ", time.Since(s.began).Seconds()) + fmt.Sprintf(format, args...))
}

// whyStopped is the remedy for a stage that did not finish.
func (s *session) whyStopped() string {
	if s.ctx.Err() != nil {
		return "it was interrupted"
	}
	return "the budget ran out; --budget gives more"
}

func (p Planner) rolling() rolling.Planner {
	return rolling.Planner{
		Interval: 5 * engine.Minute, Lookahead: 20 * engine.Minute, Iterations: 10, Replan: p.Replan,
		Fixed: !p.may(Shelters), Forecast: p.Forecast, Phasing: p.Forecast && p.may(Departures),
	}
}
