package sweep

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/evacsim/evacsim/internal/batch"
	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// Step is what became of one run.
type Step struct {
	Run     int
	Made    bool   // it was simulated just now, and not found in the store
	Failure string // empty unless it failed
}

// shared is a setting while some of its runs remain.
type shared struct {
	remaining int
	stored    func() *setting
	load      func() (*loaded, error)
}

// loaded has either a scenario or a failure.
type loaded struct {
	*setting
	scenario *scenarios.Scenario
	squares  []Square // by evacuee; only with a fire
	failure  error
}

// Run makes and stores those runs, from one number up to another, that are not stored. It tells progress of each, in order.
// A run that fails is no error: those are ctx's end, a store that cannot be written, and an input that has changed.
func (s *Sweep) Run(ctx context.Context, from, to, threads int, progress func(Step)) error {
	var mutex sync.Mutex
	open := map[int]*shared{}
	take := func(number int) *shared {
		mutex.Lock()
		defer mutex.Unlock()
		t := open[number]
		if t == nil {
			t = &shared{remaining: min(to, (number+1)*s.Seeds) - max(from, number*s.Seeds), stored: sync.OnceValue(func() *setting { return s.setting(number) })}
			t.load = sync.OnceValues(func() (*loaded, error) { return s.prepare(*t.stored()) })
			open[number] = t
		}
		if t.remaining--; t.remaining == 0 {
			delete(open, number)
		}
		return t
	}
	return batch.Run(ctx, to-from, threads, func(ctx context.Context, job, threads int) (Step, error) {
		return s.make(ctx, take((from+job)/s.Seeds), from+job, threads)
	}, func(_ int, step Step) { progress(step) })
}

func (s *Sweep) make(ctx context.Context, t *shared, run, threads int) (Step, error) {
	step, seed := Step{Run: run}, s.Seed(run)
	if s.finished(t.stored(), seed) != nil {
		return step, nil
	}
	load := t.load
	if comparison.LoadsEachSeed(s.Scenario) {
		seeded := *t.stored()
		seeded.variant.Overrides = comparison.WithSeed(seeded.variant.Overrides, seed)
		load = func() (*loaded, error) { return s.prepare(seeded) }
	}
	l, err := load()
	if err != nil || l.failure == nil && s.finished(l.setting, seed) != nil { // as when a file has been put back
		return step, err
	}
	record, failure := runRecord{Run: s.Describe(run)}, l.failure
	if failure == nil {
		failure = survive(func() error { return l.simulate(ctx, seed, threads, &record) })
	}
	if step.Made = true; failure == nil {
		return step, s.store.write(l.runName(seed), record)
	} else if ctx.Err() != nil {
		return step, ctx.Err()
	}
	step.Failure = strings.ReplaceAll(failure.Error(), "\n", "; ")
	return step, s.store.write(l.failureName(seed), failureRecord{step.Failure})
}

// survive keeps a bug that one setting uncovers from ending the others, and from doing so again at each resumption.
func survive(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a bug in evacsim: %v", cause)
		}
	}()
	return work()
}

func (s *Sweep) prepare(t setting) (*loaded, error) {
	l := &loaded{setting: &t}
	var record settingRecord
	l.failure = survive(func() (err error) {
		if l.scenario, err = s.load(t.variant); err == nil {
			record.Warnings = l.scenario.Warnings
			record.Homes, l.squares = surveyHomes(l.scenario)
		}
		return err
	})
	if l.failure == nil {
		var err error
		if record.Inputs, err = s.inputs.list(l.scenario.Inputs); err != nil {
			return nil, err
		}
		s.attach(l.setting, record)
		return l, s.store.write(recordName("settings", t.key), record)
	}
	return l, nil
}

func (l *loaded) simulate(ctx context.Context, seed uint64, threads int, record *runRecord) error {
	run, err := comparison.Simulate(ctx, l.scenario, seed, threads)
	if err == nil {
		record.Summary, record.Warnings, record.Overrun = run.Summary, run.Warnings, countLosses(run.Result, l.squares)
	}
	return err
}
