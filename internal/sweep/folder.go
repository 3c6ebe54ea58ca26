package sweep

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/gofrs/flock"
)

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
