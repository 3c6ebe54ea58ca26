package results

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// What other packages need to write files that agree with the standard ones.

// VehicleName is a vehicle's id in vehicles.csv.
func VehicleName(setup *sim.Setup, id vehicles.ID) string {
	if setup.Itineraries != nil {
		return setup.Itineraries[id].Name
	}
	return strconv.Itoa(int(id))
}

// TextCell makes a user's text a cell of a CSV file that no spreadsheet runs as a formula.
func TextCell(s string) string { return encodeText(s) }

// AppendNumberCell appends a rounded number and the comma after it.
func AppendNumberCell(line []byte, value float64, decimals int) []byte {
	return row(line).number(value, decimals)
}

// CheckFile refuses a path, chosen by the user for a file, that is not a plain file or is an input.
func CheckFile(path string, inputs []string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return problem.In(path, "is a folder; give the name of a file")
	}
	// Renaming would replace a device or a pipe, and not write to it.
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || filepath.Dir(path) == "/dev") {
		return problem.In(path, "is not a plain file; give the name of one")
	}
	if isInput(path, inputs) {
		return problem.In(path, "is an input of this run, and would be replaced; choose another name")
	}
	return nil
}

// CheckOther is CheckFile for a further file of a run, which may not be a result or another such file either.
func (f *Folder) CheckOther(path string) error {
	if err := CheckFile(path, f.inputs); err != nil {
		return err
	}
	absolute, _ := filepath.Abs(path) // empty only if the working folder is gone, and then nothing can be written
	if slices.Contains(f.others, absolute) {
		return problem.In(path, "is named for two files; give each its own name")
	}
	f.others = append(f.others, absolute)
	own, ownErr := os.Stat(f.path)
	parent, parentErr := os.Stat(filepath.Dir(path))
	name := strings.ToLower(filepath.Base(path)) // as some file systems see it
	if ownErr == nil && parentErr == nil && os.SameFile(own, parent) && (name == summaryName || slices.Contains(resultNames, name)) {
		return problem.In(path, "is one of the standard results; choose another name")
	}
	return nil
}
