package geodata

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

// sizeLimit names no file, which unreadable adds.
var sizeLimit = limits.Bytes{Most: limits.GeodataFile, Remedy: "cut it down to the area of the map"}

// file is the unpacked content of a file, and where to look for those that belong with it.
type file struct {
	folder folder
	name   string // in folder
	data   []byte
}

// folder is a directory or an archive.
type folder interface {
	names() ([]string, error)
	read(name string) ([]byte, error)
}

type directory string

func (d directory) names() ([]string, error) {
	entries, err := os.ReadDir(string(d))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

func (d directory) read(name string) ([]byte, error) {
	source, err := os.Open(filepath.Join(string(d), name))
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return sizeLimit.ReadAll(source)
}

// load also undoes gzip.
func load(from folder, name string) (file, error) {
	data, err := from.read(name)
	if packed := data; err == nil && bytes.HasPrefix(packed, []byte("\x1f\x8b")) {
		data, err = sizeLimit.Unpack(func() (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(packed)) })
	}
	return file{from, name, data}, err
}

func unreadable(path string, err error) error {
	var inPath *fs.PathError
	switch {
	case limits.Refusal(err) != nil:
		return problem.In(path, "%v", limits.Refusal(err))
	case errors.As(err, &inPath):
		return problem.In(path, "cannot be read: %s; check the path", text.Cause(err))
	}
	return problem.In(path, "is truncated or damaged (%v); download or copy it again", err)
}

// sidecar returns the file of the same name and another extension, in any letter case, or nil if there is none.
func (l *Layer) sidecar(f file, kind string) ([]byte, error) {
	names, err := f.folder.names()
	if err != nil {
		return nil, unreadable(l.Path, err)
	}
	found := ""
	for _, name := range names {
		// Where two files differ only in case, each has its own sidecars.
		if extension(name) == kind && (stem(name) == stem(f.name) || found == "" && strings.EqualFold(stem(name), stem(f.name))) {
			found = name
		}
	}
	if found == "" {
		return nil, nil
	}
	beside, err := load(f.folder, found)
	if err != nil {
		return nil, unreadable(l.Path+": its "+kind+" file", err)
	}
	return beside.data, nil
}

func stem(name string) string {
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// readPRJ takes the coordinate system from the .prj file beside a shapefile or a grid.
func (l *Layer) readPRJ(f file) error {
	data, err := l.sidecar(f, ".prj")
	content, isText := text.Decode(data)
	if content = strings.TrimRight(content, "\x00"); !isText && strings.Contains(content, "\x00") { // programs in C leave one at the end
		return problem.In(l.Path, "has a .prj file that is not text; export it again")
	}
	l.ownSystem = strings.TrimSpace(content)
	return err
}
