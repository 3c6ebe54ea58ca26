package results

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

// File is a result file. Write need not check the writer's errors: they stick, and are found on flushing.
type File struct {
	Name    string
	Write   func(*bufio.Writer, *Run) error
	Applies func(*Run) bool // nil for a file that every run has
}

var standardFiles = []File{
	{"vehicles.csv", writeVehicles, nil},
	{"origins.csv", writeOrigins, nil},
	{"timeline.csv", writeTimeline, nil},
	{"links.geojson", writeLinks, nil},
	{"shelters.csv", writeShelters, func(run *Run) bool { return len(run.Shelters) > 0 }},
	{"stations.csv", writeStations, func(run *Run) bool { return len(run.Stations) > 0 }},
	{"units.csv", writeUnits, func(run *Run) bool { return run.Comms != nil }},
	{"reversals.csv", writeReversals, func(run *Run) bool { return len(run.Reversals) > 0 }},
}

const summaryName = "summary.json"

// resultNames are all that a run may ever remove, whatever an earlier summary claims to have written.
var resultNames = []string{
	"vehicles.csv", "origins.csv", "timeline.csv", "links.geojson", "shelters.csv", "stations.csv", "units.csv", "reversals.csv", "report.html",
	"validation.json", "unplanned.html",
}

// Folder is where a run's results go.
type Folder struct {
	path   string
	inputs []string
	files  []File
	others []string // those that CheckOther has seen
}

// OpenFolder makes sure that the standard files and the extra ones can be written, so that no
// simulation is wasted. It refuses a folder in which a result would replace one of the run's inputs.
func OpenFolder(path string, inputs []string, extra ...File) (*Folder, error) {
	f := &Folder{path: path, inputs: inputs, files: slices.Concat(standardFiles, extra)}
	names := []string{summaryName}
	for _, file := range f.files {
		names = append(names, file.Name)
	}
	if err := CheckFolder(path, inputs, names...); err != nil {
		return nil, err
	}
	return f, nil
}

// CheckFolder is OpenFolder for files of any names.
func CheckFolder(path string, inputs []string, names ...string) error {
	err := os.MkdirAll(path, 0o777)
	if err == nil {
		var probe *os.File
		if probe, err = os.CreateTemp(path, ".probe*.tmp"); err == nil {
			err = errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
	}
	if err != nil {
		return problem.In(path, "results cannot be written here: %s; choose another folder", text.Cause(err))
	}
	for _, name := range names {
		target := filepath.Join(path, name)
		if info, err := os.Stat(target); err == nil && info.IsDir() {
			return problem.In(target, "is a folder, where a result file must go; move it, or choose another folder")
		}
		if isInput(target, inputs) {
			return problem.In(target, "is an input of this run, and a result would replace it; choose another folder")
		}
	}
	return nil
}

func isInput(path string, inputs []string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(inputs, func(input string) bool {
		info, err := os.Stat(input)
		return err == nil && os.SameFile(info, target)
	})
}

// Write commits the Set of a run.
func (f *Folder) Write(run *Run, summary Summary) error { return f.Set(run, summary).Commit() }

// Set replaces the folder's results, and removes those of an earlier run that this one does not have.
func (f *Folder) Set(run *Run, summary Summary) atomicfile.Set {
	var files []atomicfile.File
	summary.Run.Files = nil
	for _, file := range f.files {
		if file.Applies == nil || file.Applies(run) {
			summary.Run.Files = append(summary.Run.Files, file.Name)
			files = append(files, atomicfile.File{
				Path: filepath.Join(f.path, file.Name), Write: func(w *bufio.Writer) error { return file.Write(w, run) },
			})
		}
	}
	// The summary goes last, so that whoever finds a new one finds the rest too.
	files = append(files, atomicfile.File{Path: filepath.Join(f.path, summaryName), Write: func(w *bufio.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(summary)
	}})
	return atomicfile.Set{Files: files, Stale: f.stale(summary.Run.Files)}
}

// WriteAlone replaces one file, and removes the run that its earlier version came with.
func (f *Folder) WriteAlone(name string, write func(*bufio.Writer) error) error {
	set := atomicfile.Set{Files: []atomicfile.File{{Path: filepath.Join(f.path, name), Write: write}}}
	if slices.Contains(f.earlierFiles(), name) {
		set.Stale = append([]string{filepath.Join(f.path, summaryName)}, f.stale([]string{name})...)
	}
	return set.Commit()
}

// stale lists the paths of an earlier run's files, but for some names.
func (f *Folder) stale(kept []string) (paths []string) {
	earlier := f.earlierFiles()
	for _, name := range resultNames {
		if path := filepath.Join(f.path, name); slices.Contains(earlier, name) && !slices.Contains(kept, name) && !isInput(path, f.inputs) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (f *Folder) earlierFiles() (names []string) {
	summaries := []string{filepath.Join(f.path, summaryName)}
	if _, err := os.Stat(summaries[0]); err != nil { // a run may have been killed among its renames
		summaries = atomicfile.Temporaries(summaries[0])
	}
	for _, path := range summaries {
		var earlier struct{ Run Process }
		if data, err := (limits.Bytes{File: path, Most: limits.TextFile}).ReadFile(); err == nil && json.Unmarshal(data, &earlier) == nil {
			names = append(names, earlier.Run.Files...)
		}
	}
	return names
}
