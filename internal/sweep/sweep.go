// Package sweep runs a design here or on a cluster, keeps every finished run, and sums them up.
//
// Each run is a file of its own, named by a digest of all that decides it. So nothing has to be listed, locked
// or held in memory to know what is done, and a result of other inputs can never be found by mistake.
package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/gofrs/flock"
)

// Sweep is a design, and the folder of its results.
type Sweep struct {
	*design.Design
	Folder string
	// First is the first setting that could be loaded. It gives the sweep its name and the report its roads.
	First    *scenarios.Scenario
	Warnings []string // of the folder

	inputs *inputs
	store  store
	maps   *scenarios.Maps
	lock   *flock.Flock

	callersNames []string
	hadTables    bool // so that a file of a result's name is no file of the user's own
}

func newSweep(d *design.Design, folder string) (*Sweep, error) {
	in, err := newInputs(d.Scenario)
	return &Sweep{Design: d, Folder: folder, inputs: in, store: store(filepath.Join(folder, storeName)), maps: new(scenarios.Maps)}, err
}

// Load checks a design as far as that is quick, and writes nothing.
func Load(d *design.Design, folder string) (*Sweep, error) {
	s, err := newSweep(d, folder)
	if err == nil {
		err = d.Check(s.maps)
	}
	if err == nil {
		err = s.loadFirst()
	}
	if err == nil { // now, since the map is kept as it was just read
		_, err = s.inputs.list(s.First.Inputs)
	}
	if err != nil {
		return nil, err
	}
	d.FirstSeed = s.First.Seed
	return s, nil
}

// loadFirst tries settings from all over the design, and gives up only if there seems to be none that loads.
func (s *Sweep) loadFirst() error {
	const mostTries, mostAlike = 200, 20
	order := []int{0}
	for random := rand.New(rand.NewPCG(1, 1)); len(order) < min(s.Settings(), mostTries); {
		if setting := random.IntN(s.Settings()); !slices.Contains(order, setting) {
			order = append(order, setting)
		}
	}
	var first error
	for try, alike := 0, true; try < len(order) && (try < mostAlike || !alike); try++ {
		var err error
		if s.First, err = s.load(s.Variant(s.Values(order[try]))); err == nil {
			return nil
		}
		first = cmp.Or(first, err)
		alike = alike && err.Error() == first.Error()
	}
	return first
}

func (s *Sweep) load(v design.Variant) (*scenarios.Scenario, error) {
	v.Maps = s.maps
	return comparison.LoadOne(s.Scenario, v.Plan, v.Options)
}

// Open claims the folder until Close, or until the process ends in any way. The names are those of the caller's own files in it.
func (s *Sweep) Open(names ...string) error {
	s.callersNames = names
	names = append(slices.Clip(names), RunsName, MeansName, NeighbourhoodsName)
	if err := results.CheckFolder(s.Folder, append(slices.Clip(s.First.Inputs), s.File), names...); err != nil {
		return err
	} else if err := results.CheckFolder(string(s.store), nil); err != nil {
		return err
	}
	s.lock = flock.New(s.store.path("lock"), flock.SetPermissions(0o666))
	if locked, err := s.lock.TryLock(); err != nil { // as on some clusters' file systems
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s cannot be locked, so start no second sweep in it: %v", s.Folder, err))
	} else if !locked {
		return fmt.Errorf("%s: another sweep is at work in this folder; wait for it, or choose another folder with -o", s.Folder)
	}
	_, err := os.Stat(filepath.Join(s.Folder, MeansName))
	s.hadTables = err == nil
	entries, _ := os.ReadDir(s.Folder) // what a killed command left is only clutter, so errors do not matter
	for _, entry := range entries {
		for _, name := range names {
			if isDraft, _ := filepath.Match("."+name+".*.tmp", entry.Name()); isDraft {
				_ = os.Remove(filepath.Join(s.Folder, entry.Name()))
			}
		}
	}
	return s.noteChanges()
}

// Close gives up the folder.
func (s *Sweep) Close() {
	if s.lock != nil {
		_ = s.lock.Close()
	}
}

// identity has the digests of what all the runs of one command share.
type identity struct {
	Program  string `json:"program"`
	Scenario string `json:"scenario"`
	Design   string `json:"design"`
}

func (s *Sweep) identity() identity {
	shape := *s.Design
	shape.File, shape.Scenario, shape.Grid, shape.Sample = "", "", slices.Clone(s.Grid), slices.Clone(s.Sample)
	for _, axes := range [][]design.Axis{shape.Grid, shape.Sample} {
		for i := range axes {
			axes[i].Line = 0
		}
	}
	return identity{s.inputs.program, s.inputs.scenario, digest(shape)}
}

const notUsed = ", so the runs that were stored before are kept but not used"

// noteChanges only tells the user why runs are made again. The names of the records are what keeps old ones out.
func (s *Sweep) noteChanges() error {
	const name = "sweep.json"
	var before identity
	switch err := s.store.read(name, &before); {
	case errors.Is(err, errNewer):
		return problem.In(s.Folder, "holds the runs of a newer version of evacsim; use that version, or choose another folder with -o")
	case err != nil:
	case before.Program != s.inputs.program:
		s.Warnings = append(s.Warnings, "this is another build of evacsim than last swept in "+s.Folder+notUsed)
	case before.Scenario != s.inputs.scenario:
		s.Warnings = append(s.Warnings, s.Scenario+" has changed since the last sweep in "+s.Folder+notUsed)
	case before != s.identity():
		s.Warnings = append(s.Warnings, "the settings or seeds have changed since the last sweep in "+s.Folder+", so only the stored runs that still apply are used")
	}
	return s.store.write(name, s.identity())
}
