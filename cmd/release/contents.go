package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	program         = "cmd/evacsim"
	versionVariable = "github.com/evacsim/evacsim/internal/results.released"
)

// shipped are the files and folders that go beside the program: the manual, and the examples that it names.
var shipped = []string{"LICENSE", "README.md", "docs", "examples/python/guide.py", "examples/go/main.go", "example_test.go"}

type file struct {
	name       string // with slashes
	content    []byte
	executable bool
}

// toolchain is the go command in a checkout, building for one kind of machine.
type toolchain struct{ source, system, processor string }

func (t toolchain) run(args ...string) (string, error) {
	var complaints strings.Builder
	command := exec.Command("go", args...)
	// The last two keep a setting of the builder's from barring older processors.
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.processor, "GOAMD64=v1", "GOARM64=v8.0")
	command.Dir, command.Stderr = t.source, &complaints
	printed, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &complaints)
	}
	return strings.TrimSpace(string(printed)), nil
}

func (r release) contents(tools toolchain) ([]file, error) {
	binary, err := tools.build(r.version)
	if err != nil {
		return nil, err
	}
	credits, err := tools.notices()
	if err != nil {
		return nil, err
	}
	manual, err := readAll(r.source, shipped)
	return append([]file{binary, credits}, manual...), err
}

func (t toolchain) build(version string) (file, error) {
	binary := file{name: "evacsim", executable: true}
	if t.system == "windows" {
		binary.name += ".exe"
	}
	scratch, err := os.MkdirTemp("", "evacsim-release")
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, binary.name)
	if _, err := t.run("build", "-trimpath", "-ldflags=-s -w -X "+versionVariable+"="+version, "-o", path, "./"+program); err != nil {
		return file{}, err
	}
	binary.content, err = os.ReadFile(path)
	return binary, err
}

// readAll reads some files, and all that is in some folders but for hidden files.
func readAll(folder string, names []string) (files []file, err error) {
	root := os.DirFS(folder)
	for _, name := range names {
		err := fs.WalkDir(root, name, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
				return err
			}
			content, err := fs.ReadFile(root, path)
			files = append(files, file{name: path, content: content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
