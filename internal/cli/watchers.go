package cli

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// watcher sees the vehicles on the road at every multiple of its interval, which is positive. It must not change the slice.
type watcher interface {
	Interval() engine.Time
	Watch(now engine.Time, positions []vehicles.Position)
}

type watchers []watcher

// join has a run call each watcher at its own interval, from a time on.
func (all watchers) join(options sim.Options, from engine.Time) sim.Options {
	if len(all) == 0 {
		return options
	}
	for _, w := range all {
		options.WatchEvery = greatestCommonDivisor(options.WatchEvery, w.Interval())
	}
	if sparing, is := all[0].(interface{ Skips(engine.Time) bool }); is && len(all) == 1 {
		options.Skips = sparing.Skips
	}
	options.Watch = func(now engine.Time, positions []vehicles.Position) {
		for _, w := range all {
			if now >= from && now%w.Interval() == 0 {
				w.Watch(now, positions)
			}
		}
	}
	return options
}

// parseInterval reads the flag that sets a watcher's interval.
func parseInterval(flag, value string, step engine.Time) (engine.Time, error) {
	seconds, err := units.Duration.Parse(value)
	if err != nil {
		return 0, problem.In("", "%s: %v", flag, err)
	}
	if interval := engine.Seconds(seconds); interval > 0 && interval%step == 0 {
		return interval, nil
	}
	return 0, problem.In("", "%s: vehicles move in steps of %vs; give a multiple of that, such as %vs", flag, step.Seconds(), (10 * step).Seconds())
}

// checkFrames refuses a file of positions that would never be finished. The flag is that of its interval.
func checkFrames(flag string, interval, until engine.Time) error {
	if until/interval > limits.Frames {
		excess := fmt.Sprintf("%s: positions every %vs for %s make more frames", flag, interval.Seconds(), formatTime(until))
		return limits.Refuse("", 0, excess, limits.Count(limits.Frames), "give a longer time, or an earlier --until")
	}
	return nil
}

func greatestCommonDivisor(a, b engine.Time) engine.Time {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
