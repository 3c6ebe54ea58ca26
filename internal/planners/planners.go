// Package planners is the registry of optimizers.
package planners

import (
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/sim"
)

// Guidance plans as nearest does, and has a scenario add the controller of package guidance.
const Guidance = "guidance"

var registry = map[string]func() sim.Controller{
	"nearest": func() sim.Controller { return nearest.Planner{} },
	Guidance:  func() sim.Controller { return nearest.Planner{} },
}

// Names lists the planners in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(registry)) }

// New returns the planner of a name, if there is one.
func New(name string) (sim.Controller, bool) {
	create, known := registry[name]
	if !known {
		return nil, false
	}
	return create(), true
}
