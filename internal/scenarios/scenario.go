// Package scenarios reads and checks whatever a user can run, and assembles simulations from it.
package scenarios

import (
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Scenario is an input that has been read and checked. Nothing changes it, so runs with many seeds can share one.
type Scenario struct {
	Name        string
	Mode        string
	Seed        uint64
	Start       time.Time // zero when the scenario has no clock
	Network     *network.Network
	Inputs      []string // the files that were read
	Warnings    []string
	Guesses     []string // in plain words; only a bare map has any
	Assumptions []Assumption

	// These two are set only for a SUMO configuration.
	Begin    engine.Time                  // what SUMO's clock reads at time 0
	LaneName func(network.TrackID) string // as in the network's file

	demand   plans.Demand
	fire     *sim.Fire // that of every Setup
	assemble func(seed uint64) *sim.Setup
}

// Assumption is one setting that decides a run.
type Assumption struct {
	Key, Value string
	Basis      Basis
}

// Basis says where a setting came from.
type Basis string

// The bases.
const (
	Given   Basis = "given"
	Default Basis = "default"
	Guess   Basis = "guess"
)

// Setup assembles the simulation for a seed, which decides departure times, vehicle types and drivers, but not homes.
func (s *Scenario) Setup(seed uint64) *sim.Setup { return s.assemble(seed) }

// With returns a copy whose every Setup has a change made to it. The change must replace the slices that it alters, since Setups share them.
func (s *Scenario) With(change func(*sim.Setup)) *Scenario {
	changed := *s
	changed.assemble = func(seed uint64) *sim.Setup {
		setup := s.assemble(seed)
		change(setup)
		return setup
	}
	return &changed
}
