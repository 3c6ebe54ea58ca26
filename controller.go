package evacsim

import (
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
)

// Controller gives orders during a run. No method will be added to it.
type Controller interface {
	// Control is called at time 0 and after each interval, while the simulation waits. The orders of time 0 are a
	// plan that all drivers know, with or without a radio. An error or a panic ends the run with the results so far.
	Control(view *View) (Orders, error)
	// Fork returns a controller that goes on from this one's state, and shares with it nothing that either changes.
	// Each run starts with a fork of the one that the scenario was given, and each Simulation.Fork makes another.
	// Runs that start at once call it at once.
	Fork() Controller
}

// ControllerFunc is a Controller with no state. Whatever the function does keep is shared by all runs and forks.
type ControllerFunc func(view *View) (Orders, error)

// Control calls f.
func (f ControllerFunc) Control(view *View) (Orders, error) { return f(view) }

// Fork returns f itself.
func (f ControllerFunc) Fork() Controller { return f }

// WithController returns a copy of the scenario that has a controller besides its planner. A scenario takes only one.
// The interval is simulated time, from 0.1 s to 24 h.
func (s *Scenario) WithController(controller Controller, interval time.Duration) (*Scenario, error) {
	switch err := control.Check(s.loaded, engine.Time(interval)); {
	case err != nil:
		return nil, err
	case controller == nil:
		return nil, errors.New("the controller is nil")
	case s.controlled:
		return nil, errors.New("the scenario already has a controller; add this one to the original, or call one from the other")
	}
	return &Scenario{control.Add(s.loaded, &guard{user: controller}, engine.Time(interval)), true}, nil
}

// WithReversible returns a copy of the scenario in which Orders.Reverse may name some links. No link's id changes.
// A one-way road gains an opposite link at the end of the Map's list, which has no lanes until it is given some.
func (s *Scenario) WithReversible(links ...int) (*Scenario, error) {
	loaded, err := control.WithReversible(s.loaded, links)
	if err != nil {
		return nil, err
	}
	return &Scenario{loaded, s.controlled}, nil
}

// guard stands between a run and a user's controller, and turns its panics into errors.
type guard struct {
	user   Controller
	known  *Map
	broken error // by Fork, which cannot report it
}

func (g *guard) Fork() control.Controller {
	fork := *g
	if g.broken == nil {
		fork.broken = recovering(func() error {
			if fork.user = g.user.Fork(); fork.user == nil {
				return errors.New("its Fork returned nil")
			}
			return nil
		})
	}
	return &fork
}

func (g *guard) Control(view *control.View) ([]control.Order, error) {
	if g.broken != nil {
		return nil, g.broken
	}
	if g.known == nil || g.known.inner != view.Map {
		g.known = newMap(view.Map)
	}
	var orders Orders
	public := newView(view, g.known)
	err := recovering(func() (err error) {
		orders, err = g.user.Control(public)
		return err
	})
	return orders.list, err
}

func recovering(call func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &panicked{value, debug.Stack()}
		}
	}()
	return call()
}

// panicked keeps the stack out of its message, which goes into results that must be the same for every run.
type panicked struct {
	value any
	stack []byte
}

func (p *panicked) Error() string { return fmt.Sprintf("panic: %v", p.value) }

func (p *panicked) Unwrap() error {
	err, _ := p.value.(error)
	return err
}

// withStack adds to a controller's failure where it panicked, if it did.
func withStack(failure error) error {
	if p, is := errors.AsType[*panicked](failure); is {
		return fmt.Errorf("%w\n\n%s", failure, p.stack)
	}
	return failure
}
