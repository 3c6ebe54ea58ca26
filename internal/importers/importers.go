// Package importers reads a map file of any known format into a network.
package importers

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/gmns"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
)

// Side is the side of the road that traffic keeps to.
type Side uint8

// The sides. AutoSide works it out from the map.
const (
	AutoSide Side = iota
	LeftSide
	RightSide
)

// Options vary an import. The zero value takes the map as it is, with actuated signals.
type Options struct {
	Side         Side
	FixedSignals bool
	Edits        []Edit // applied in order
	directed.Options
}

// Load imports the map in a file, or in a folder of GMNS tables.
func Load(path string, options Options) (*network.Network, error) {
	if gmns.Is(path) {
		return loadGMNS(path, options)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, problem.In(path, "there is no such map file; check the path")
	} else if err != nil {
		return nil, problem.In(path, "the map cannot be opened (%v); check the path and its permissions", errors.Unwrap(err))
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, problem.In(path, "this is a folder; name the map file in it")
	}
	return Read(path, file, options)
}

// Read imports a map from a stream. The name is for errors, and decides the format if the content does not.
func Read(name string, r io.Reader, options Options) (*network.Network, error) {
	in, err := open(name, r)
	if err != nil {
		return nil, err
	}
	if err := refuseIdle(name, in.format.name, in.format.takes, options.Options); err != nil {
		return nil, err
	}
	switch {
	case in.format.readFinished != nil:
		return readFinished(in, options)
	case in.format.readLinks != nil:
		return readLinks(in, options)
	}
	m, err := readWith(in, in.format.read)
	if err != nil {
		return nil, err
	}
	return buildMap(name, m, options)
}

func buildMap(name string, m *layout.Map, options Options) (*network.Network, error) {
	if options.Side != AutoSide {
		m.Source.LeftHand = options.Side == LeftSide
		m.Source.Notes = slices.DeleteFunc(m.Source.Notes, layout.IsSideNote)
	}
	if err := applyEdits(name, m.Roads, options.Edits); err != nil {
		return nil, err
	}
	return layout.Build(*m, layout.Options{FixedSignals: options.FixedSignals}), nil
}

// IsMap reports whether a path names a map, by the file's content or else by its ending.
func IsMap(path string) bool {
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		if _, err := open(path, file); err == nil || limits.Refusal(err) != nil {
			return true
		}
	}
	return formatByEnding(path) != nil || gmns.Is(path)
}
