// Package sweep runs a design here or on a cluster, keeps every finished run, and sums them up.
//
// Each run is a file of its own, named by a digest of all that decides it. So nothing has to be listed, locked
// or held in memory to know what is done, and a result of other inputs can never be found by mistake.
package sweep

import (
	"cmp"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/evacsim/evacsim/internal/comparison"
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
