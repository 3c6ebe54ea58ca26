package document

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Locate resolves a path that is written in a file of some folder. It fills in each ${NAME} from the environment,
// and reads \ as / if nothing exists otherwise, since the file may have been written on Windows.
func Locate(folder, written string) (string, error) {
	var expanded strings.Builder
	for rest := written; rest != ""; {
		before, after, found := strings.Cut(rest, "${")
		name, tail, closed := strings.Cut(after, "}")
		value := os.Getenv(name)
		if found && !closed {
			return "", fmt.Errorf("%s lacks a closing }; write a variable as ${NAME}", written)
		} else if found && value == "" {
			return "", fmt.Errorf("the environment variable %s is not set; set it, or write the path out", name)
		}
		expanded.WriteString(before + value)
		rest = tail
	}
	path := within(folder, expanded.String())
	if slashed := within(folder, strings.ReplaceAll(expanded.String(), `\`, "/")); !Exists(path) && Exists(slashed) {
		return slashed, nil
	}
	return path, nil
}

// Exists reports whether there is a file or a folder at a path.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func within(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	// A folder reached through a link has another parent than its name suggests.
	if real, err := filepath.EvalSymlinks(folder); err == nil && strings.HasPrefix(filepath.Clean(path), "..") {
		return filepath.Join(real, path)
	}
	return filepath.Join(folder, path)
}
