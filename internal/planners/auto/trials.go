package auto

import (
	"context"
	"runtime"
	"slices"

	"github.com/evacsim/evacsim/internal/batch"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Each stage has seeds of its own, far from those that a user runs, so that no plan is judged on drivers that it was fitted to.
const (
	improvingSeeds   = 1000
	choosingSeeds    = 2000
	simplifyingSeeds = 2500
	reportingSeeds   = 3000
)

// trial is a set of drivers and a fire.
type trial struct {
	seed  uint64 // added to the scenario's
	world int
	mode  sim.Mode
}

// candidate is a plan, and how it did in the trials of the present stage.
type candidate struct {
	name   string
	plan   plans.Plan
	scores []score
	links  []sim.LinkResult // of its first trial
}

// model is what the planner can foresee of a trial, under a plan. It knows how many drivers obey, but not which.
func (s *session) model(t trial, plan plans.Plan) (*sim.Setup, error) {
	model, world := plans.Foreseeable(s.setup), s.Worlds[t.world](s.setup.Seed+t.seed)
	model.Seed, model.Trips, model.Origins, model.Mode, model.Defiance, model.Controller = world.Seed, world.Trips, world.Origins, t.mode, s.setup.Defiance, plan
	roads, err := s.declared(plan.Reversals)
	model.Network, model.Fire = roads.net, roads.fires[t.world]
	return model, err
}

// inParallel does some jobs on all cores, and reports whether all were done before the context ended.
func inParallel(ctx context.Context, count int, work func(job int) error) bool {
	err := batch.Run(ctx, count, runtime.GOMAXPROCS(0), func(_ context.Context, job, _ int) (struct{}, error) {
		return struct{}{}, work(job)
	}, func(int, struct{}) {})
	return err == nil && ctx.Err() == nil
}

// try runs each candidate under every fire on one seed, adds the mean to its scores, and returns them all. If time runs out,
// it returns those that were done if this is their first seed, and otherwise adds nothing and returns nil.
func (s *session) try(ctx context.Context, all []*candidate, seed uint64, mode sim.Mode) (done []*candidate) {
	worlds := len(s.Worlds)
	scores, isRun := make([]score, len(all)*worlds), make([]bool, len(all)*worlds)
	inParallel(ctx, len(scores), func(job int) error {
		c := all[job/worlds]
		model, err := s.model(trial{seed, job % worlds, mode}, c.plan)
		if err != nil {
			return err
		}
		result := sim.New(model, sim.Options{Threads: 1}).Run(ctx)
		if scores[job], isRun[job] = scoreOf(result), result.Ending < sim.Interrupted; job%worlds == 0 && isRun[job] && c.links == nil {
			c.links = result.Links
		}
		return nil
	})
	if slices.Contains(isRun, false) && len(all[0].scores) > 0 {
		return nil
	}
	for i, c := range all {
		if !slices.Contains(isRun[i*worlds:][:worlds], false) {
			c.scores, done = append(c.scores, meanOf(scores[i*worlds:][:worlds])), append(done, c)
		}
	}
	return done
}
