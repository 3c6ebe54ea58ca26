// Package atomicfile writes sets of files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"syscall"

	"github.com/evacsim/evacsim/internal/text"
)

// File is one file to write. Its Write need not check the writer's errors: they stick, and are found on flushing.
type File struct {
	Path  string
	Write func(*bufio.Writer) error
}

// Of returns a File with a fixed content.
func Of(path string, content []byte) File {
	return File{path, func(w *bufio.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// Write commits some files as a Set.
func Write(files ...File) error { return Set{Files: files}.Commit() }

// Draft is a file that is written bit by bit under a temporary name. Its writer's errors stick, and Commit returns them.
type Draft struct {
	*bufio.Writer
	path string
	file *os.File
}

// Begin starts a file. The caller must Discard it, whether or not it has been committed.
func Begin(path string) (*Draft, error) {
	removeAbandoned(Temporaries(path)) // first, since they may be what fills the disk
	file, err := os.OpenFile(temporaryFor(path), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &Draft{bufio.NewWriterSize(file, 64<<10), path, file}, nil
}

// Commit gives the file its name.
func (d *Draft) Commit() error { return Set{Drafts: []*Draft{d}}.Commit() }

// Discard removes what is left under the temporary name. The error that led here is the one to report, so it has none.
func (d *Draft) Discard() {
	_ = d.file.Close()
	_ = os.Remove(d.file.Name())
}

// close waits for the disk only if there is an earlier file to lose.
func (d *Draft) close() error {
	err := d.Flush()
	if earlier, absent := os.Lstat(d.path); err == nil && absent == nil {
		if earlier.IsDir() {
			err = errors.New("it is a folder")
		} else if err = d.file.Sync(); errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
			err = nil // some file systems cannot
		}
	}
	return cmp.Or(err, d.file.Close())
}

func unwritten(path string, cause error) error {
	return fmt.Errorf("%s: cannot be written: %s; no file was replaced", path, text.Cause(cause))
}
