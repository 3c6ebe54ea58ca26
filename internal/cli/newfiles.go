package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

// checkNewFiles refuses to replace what the user may have edited.
func checkNewFiles(force bool, paths ...string) error {
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case path == "" || os.IsPathSeparator(path[len(path)-1]) || err == nil && !info.Mode().IsRegular():
			return problem.In("", "%q is not the name of a file; give one with -o", path)
		case err == nil && !force:
			return problem.In(path, "already exists; choose another name with -o, or replace it with --force")
		}
	}
	return nil
}

// checkNoInputLost refuses to write a plan or a snapshot over what, by its ending, is some other run's scenario, map or table.
func checkNoInputLost(path string) error {
	endings := []string{".yaml", ".yml", ".csv", ".xlsx", ".geojson", ".shp", ".kml", ".sumocfg"}
	ending := strings.ToLower(filepath.Ext(path))
	// A map may end in .json, but so does every plan.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && (importers.IsMap(path) && ending != ".json" || slices.Contains(endings, ending)) {
		return problem.In(path, "looks like a scenario, a map or a table, and would be replaced; choose another name")
	}
	return nil
}

func makeFolder(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return unwritableFolder(folder, err)
	}
	return nil
}

func unwritableFolder(folder string, err error) error {
	return problem.In(folder, "files cannot be written here: %s; choose another folder", text.Cause(err))
}

// writeNewFiles writes files that share a folder, which it makes if need be.
func writeNewFiles(files ...atomicfile.File) error {
	if err := makeFolder(filepath.Dir(files[0].Path)); err != nil {
		return err
	}
	return atomicfile.Write(files...)
}

func beginNewFile(path string) (*atomicfile.Draft, error) {
	if err := makeFolder(filepath.Dir(path)); err != nil {
		return nil, err
	}
	draft, err := atomicfile.Begin(path)
	if err != nil {
		return nil, unwritableFolder(filepath.Dir(path), err)
	}
	return draft, nil
}
