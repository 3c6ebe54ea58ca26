package control

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/units"
)

// Controller is a user's. Each run, and each fork of one, asks a Fork of its own.
type Controller interface {
	Control(*View) ([]Order, error)
	Fork() Controller
}

// Check reports why a scenario cannot be given a controller with some interval.
func Check(scenario *scenarios.Scenario, interval engine.Time) error {
	switch {
	case scenario.LaneName != nil:
		return errors.New("the vehicles of a SUMO configuration follow their own routes and take no orders; control a scenario file instead")
	case interval < 100*engine.Millisecond || interval > 24*engine.Hour:
		return fmt.Errorf("the controller's interval of %vs is out of range; give one from 0.1s to 24h", interval.Seconds())
	}
	return nil
}

// Add returns a copy of a scenario in which a controller is asked at time 0 and after each interval. Both must pass Check.
func Add(scenario *scenarios.Scenario, controller Controller, interval engine.Time) *scenarios.Scenario {
	return scenario.With(func(setup *sim.Setup) {
		setup.Operators = append(slices.Clip(setup.Operators), &operator{controller: controller, interval: interval, setup: setup})
	})
}

// operator is a sim.Poller.
type operator struct {
	controller Controller
	interval   engine.Time
	setup      *sim.Setup
	known      *Map  // made when first asked, once every change has been made to the Setup
	sources    []int // of the last batch
}

func (o *operator) Fork() sim.Operator {
	fork := *o
	fork.controller = o.controller.Fork()
	return &fork
}

func (o *operator) Archive(*snapshot.Archive) {
	panic("a run with a user's controller cannot be saved, and whoever adds one must refuse to")
}

func (o *operator) Interval() engine.Time { return o.interval }

func (o *operator) Control(of sim.View) ([]sim.Order, error) {
	if o.known == nil || o.known.net != of.Network() {
		o.known = mapOn(of.Network(), o.setup)
	}
	view := newView(of, o.known)
	for _, refusal := range of.Refusals() {
		view.Refusals = append(view.Refusals, Refusal{o.sources[refusal.Index], refusal.Reason})
	}
	orders, err := o.controller.Control(view)
	if err != nil {
		return nil, fmt.Errorf("the controller failed at %s of simulated time: %w", units.FormatDuration(view.Now.Seconds()), err)
	}
	b := o.known.translate(orders)
	o.sources = b.sources
	return b.orders, nil
}
