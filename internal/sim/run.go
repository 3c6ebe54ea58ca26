package sim

import (
	"context"

	"github.com/evacsim/evacsim/internal/engine"
)

// Run simulates from where it stands until nothing more can happen, the time limit, or the context's end. It is then spent.
func (s *Simulation) Run(ctx context.Context) *Result {
	defer s.traffic.Close() // the last sample may start its threads again
	return s.finish(s.RunUntil(ctx, s.setup.Until))
}

// RunUntil handles everything up to a time, that time included, and reports TimeLimit if there is more
// to come. Stopping changes nothing, so the simulation can be forked or saved, and then run on.
func (s *Simulation) RunUntil(ctx context.Context, until engine.Time) (Ending, engine.Time) {
	defer s.traffic.Close()
	until = min(until, s.setup.Until)
	for !s.settled() {
		if s.failure != nil {
			return Failed, s.queue.Now()
		}
		due, onAir, next := s.traffic.Due(), s.radioDue(), s.queue.Peek()
		if now := min(due, onAir, next.At); now > s.nextWatch && s.nextWatch <= until {
			s.watch()
			continue
		} else if now > until {
			return TimeLimit, until
		}
		if onAir <= min(due, next.At) {
			s.advanceRadio(min(due-1, next.At-1, s.nextWatch, until) + 1)
			continue
		}
		if due < next.At || due == next.At && next.Kind >= patrols {
			now, notices := s.traffic.Advance(min(next.At-1, onAir-1, s.nextWatch, until) + 1)
			s.queue.AdvanceTo(now)
			for _, notice := range notices {
				s.heed(notice)
			}
			continue
		}
		if s.handle(s.queue.Next()); next.Kind == sample && ctx.Err() != nil {
			if s.nextWatch == next.At {
				s.watch()
			}
			return Interrupted, next.At
		}
	}
	if s.nextWatch == s.queue.Now() {
		s.watch()
	}
	return Settled, s.queue.Now()
}

// watch shows the watcher the roads, once all that happens at its time has happened.
func (s *Simulation) watch() {
	now, every := s.nextWatch, max(s.options.WatchEvery, s.setup.Habits.Step)
	if s.nextWatch += every; s.options.Skips != nil && s.options.Skips(now) {
		return
	}
	wasEmpty := len(s.positions) == 0
	if s.positions = s.traffic.AppendPositions(s.positions[:0], now); s.traffic.Busy() || !wasEmpty {
		s.options.Watch(now, s.positions)
	}
}

func (s *Simulation) settled() bool {
	switch {
	case int(s.arrived+s.overrun) == s.evacuees:
		return true
	case s.pending > 0 || s.fire.threatened > 0 || s.failure != nil || s.awaitsOperator() || s.reversals.hasNews:
		return false
	}
	// An order may have set traffic moving since the last sample.
	return !s.traffic.Busy() && !s.isClearing() || s.frozen && s.queue.Now()-s.traffic.LastMotion() > s.frozenAfter
}
