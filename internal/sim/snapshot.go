package sim

import (
	"cmp"
	"fmt"
	"io"
	"maps"

	"github.com/evacsim/evacsim/internal/snapshot"
)

// Fork returns an independent copy that stands where this one does. It keeps the number of threads.
func (s *Simulation) Fork(options Options) *Simulation {
	fork := *s
	fork.state, fork.routes, fork.router, fork.path = snapshot.Clone(&s.state), s.routes.Fork(), nil, nil
	fork.scratch, fork.needs, fork.tanks = scratch{}, needs{}, s.tanks.Fork()
	fork.traffic = s.traffic.Fork(fork.routes, fork.tanks)
	// Trees never change, so the two can share those that exist.
	fork.guide = newGuide(s.setup)
	fork.guide.rearrange(s.net)
	fork.guide.lore, fork.guide.trees = snapshot.Clone(&s.guide.lore), maps.Clone(s.guide.trees)
	if fork.operators = forkAll(s.operators); s.radio != nil {
		fork.radio = s.radio.Fork()
	}
	fork.setOptions(options)
	return &fork
}

// Save writes all that is needed, with the Setup, to go on from here.
func (s *Simulation) Save(w io.Writer) error {
	var archive snapshot.Archive
	s.archive(&archive)
	return archive.Write(w, fingerprint(s.setup))
}

// Resume continues a saved simulation. The Setup must be the one that was saved, except for its time limit.
func Resume(setup *Setup, options Options, saved []byte) (*Simulation, error) {
	archive, err := snapshot.Open(saved, fingerprint(setup))
	if err != nil {
		return nil, err
	}
	s := newBare(setup, options)
	if s.archive(archive); archive.Err() != nil {
		return nil, archive.Err()
	}
	if now := s.queue.Now(); now > setup.Until {
		return nil, fmt.Errorf("the snapshot was saved %v s into the run, which is after its time limit; give a later one", now.Seconds())
	}
	if len(s.reversals.loans) > 0 {
		s.useArrangement()
	}
	s.setOptions(options)
	return s, nil
}

func (s *Simulation) archive(a *snapshot.Archive) {
	a.Keep("sim", &s.state)
	a.Keep("lore", &s.guide.lore)
	s.routes.Archive(a)
	s.tanks.Archive(a)
	if s.traffic.Archive(a); s.radio != nil {
		s.radio.Archive(a)
	}
	for _, operator := range s.operators {
		operator.Archive(a)
	}
}

func fingerprint(setup *Setup) snapshot.Fingerprint {
	net, planner := setup.Network, fmt.Sprintf("%#v", setup.Controller)
	for _, operator := range setup.Operators {
		planner += fmt.Sprintf("%#v", operator)
	}
	fire := cmp.Or(setup.Fire, &Fire{})
	return snapshot.FingerprintOf(
		&fire.burning, &fire.exposed, &fire.smoky, &fire.paceInSmoke, &setup.Origins,
		&net.Links, &net.Tracks, &net.Turns, &net.Signals, &planner, &setup.Mode, &setup.MicroAreas, &setup.Seed, &setup.Habits,
		&setup.Types, &setup.Shelters, &setup.Trips, &setup.Itineraries, &setup.Closures, &setup.Energy,
		&setup.Reversals, &setup.Defiance, cmp.Or(setup.Comms, &Comms{}),
	)
}
