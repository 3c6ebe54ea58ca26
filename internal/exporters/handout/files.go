// Package handout writes what an emergency manager issues with a plan: a sheet for each zone, lists for the road crews, and GeoJSON.
package handout

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/text"
)

// subject is what the files are written from.
type subject struct {
	*briefing.Briefing
	net      *network.Network
	name     string    // the scenario's
	start    time.Time // zero with no clock
	stem     string    // of the files' names
	planFile string
	remarks  plans.Remarks
	breaches []string
}

// kind is one of the files.
type kind struct {
	suffix string
	// opening is how every version of it begins, which tells it from a user's file of the same name.
	opening string
	write   func(*subject, *bufio.Writer) error
	applies func(*subject) bool // nil for always
}

var kinds = []kind{
	{".sheets.html", sheetsOpening, (*subject).writeSheets, nil},
	{".schedule.csv", scheduleColumns[:signature], (*subject).writeSchedule, nil},
	{".reversals.csv", reversalColumns[:signature], (*subject).writeReversals, func(s *subject) bool { return len(s.Stretches) > 0 }},
	{".junctions.csv", junctionColumns[:signature], (*subject).writeJunctions, func(s *subject) bool { return len(s.Posts) > 0 }},
	{".loads.csv", loadColumns[:signature], (*subject).writeLoads, func(s *subject) bool { return len(s.remarks.Loads) > 0 }},
	{".geojson", geoJSONOpening, (*subject).writeGeoJSON, func(s *subject) bool { return s.net.Projection != nil }},
}

// Place is where the handouts of a plan go.
type Place struct {
	stem   string
	inputs []string
}

// For names the handouts in a folder after a plan's file. They never replace one of some inputs.
func For(planFile, folder string, inputs []string) Place {
	name := filepath.Base(planFile)
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".json") && extension != name {
		name = strings.TrimSuffix(name, extension)
	}
	return Place{filepath.Join(folder, name), inputs}
}

// Has reports whether a path is that of a handout.
func (p Place) Has(path string) bool {
	path, _ = filepath.Abs(path) // empty only if the working folder is gone
	stem, _ := filepath.Abs(p.stem)
	for _, k := range kinds {
		if strings.EqualFold(stem+k.suffix, path) {
			return true
		}
	}
	return false
}

// Check refuses a place where a handout would replace anything but an earlier one.
func (p Place) Check() error {
	for _, k := range kinds {
		path := p.stem + k.suffix
		if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) || p.holds(k) {
			continue
		} else if err != nil {
			return problem.In(path, "cannot be written: %s; choose another place", text.Cause(err))
		}
		return problem.In(path, "is in the way of the plan's handouts, and is an input or no earlier handout; move it, or give -o another name")
	}
	return nil
}

// holds is true if an earlier handout is there, and is no input.
func (p Place) holds(k kind) bool {
	if results.CheckFile(p.stem+k.suffix, p.inputs) != nil {
		return false
	}
	file, err := os.Open(p.stem + k.suffix)
	if err != nil {
		return false
	}
	defer file.Close()
	opening := make([]byte, len(k.opening))
	_, err = io.ReadFull(file, opening)
	return err == nil && string(opening) == k.opening
}

// Earlier lists the handouts of an earlier plan, and nothing else.
func (p Place) Earlier() (paths []string) {
	for _, k := range kinds {
		if p.holds(k) {
			paths = append(paths, p.stem+k.suffix)
		}
	}
	return paths
}

// Written says what Write made.
type Written struct {
	Paths                       []string
	Zones, Stretches, Junctions int
	OffEarth                    bool // so that there is no GeoJSON
}

// Write commits the Set of a plan.
func (p Place) Write(planned *scenarios.Planned, setup *sim.Setup, remarks plans.Remarks) (Written, error) {
	set, written, err := p.Set(planned, setup, remarks)
	if err != nil {
		return Written{}, err
	}
	return written, set.Commit()
}

// Set replaces the handouts with those of a plan that can be driven. The setup is any of its scenario's, with the plan or without.
// The remarks are its planner's, which its file does not have.
func (p Place) Set(planned *scenarios.Planned, setup *sim.Setup, remarks plans.Remarks) (atomicfile.Set, Written, error) {
	if err := p.Check(); err != nil {
		return atomicfile.Set{}, Written{}, err
	}
	declared := *setup
	declared.Network, declared.Fire = planned.Network, setup.Fire.Along(planned.Network)
	b := briefing.New(planned.Plan, &declared)
	s := &subject{
		Briefing: b, net: b.Setup.Network, name: planned.Name, start: planned.Start, stem: filepath.Base(p.stem), planFile: filepath.Base(planned.File.Path), remarks: remarks,
	}
	for _, finding := range planned.Findings {
		if finding.Severity == plans.Breach {
			s.breaches = append(s.breaches, finding.Key+": "+finding.Message)
		}
	}
	written := Written{Zones: len(b.Zones), Stretches: len(b.Stretches), Junctions: len(b.Posts), OffEarth: s.net.Projection == nil}
	var files []atomicfile.File
	for _, k := range kinds {
		if k.applies == nil || k.applies(s) {
			files = append(files, atomicfile.File{Path: p.stem + k.suffix, Write: func(w *bufio.Writer) error { return k.write(s, w) }})
			written.Paths = append(written.Paths, p.stem+k.suffix)
		}
	}
	return atomicfile.Set{Files: files, Stale: p.Earlier()}, written, nil
}
