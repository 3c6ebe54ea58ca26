package trajectories

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/text"
)

// File is a Writer whose output appears whole or not at all.
type File struct {
	*Writer
	*atomicfile.Draft
}

// Create starts a file. The caller must Discard it, whether or not it has been committed.
func Create(path string, setup *sim.Setup, interval engine.Time) (*File, error) {
	draft, err := atomicfile.Begin(path)
	if err != nil {
		return nil, fmt.Errorf("%s: cannot be written: %s; choose another place", path, text.Cause(err))
	}
	return &File{newWriter(draft.Writer, setup, interval), draft}, nil
}
