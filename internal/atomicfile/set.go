package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Set is files that belong together. The last one vouches for the rest: it is there only while they all are.
type Set struct {
	Drafts []*Draft // which come before the Files
	Files  []File
	Stale  []string // the paths of earlier files that would not go with the new ones, if they exist
}

// Then joins two sets.
func (s Set) Then(next Set) Set {
	return Set{slices.Concat(s.Drafts, next.Drafts), slices.Concat(s.Files, next.Files), slices.Concat(s.Stale, next.Stale)}
}

// Commit writes every file under a temporary name, and only then renames them. Any failure, or a kill
// while writing, leaves what was there before. A kill among the renames leaves a part of the old set or
// a part of the new, never some of each, and the rest of both under temporary names.
func (s Set) Commit() error {
	drafts := slices.Clone(s.Drafts)
	for _, draft := range drafts {
		if err := draft.close(); err != nil {
			return unwritten(draft.path, err)
		}
	}
	for _, file := range s.Files {
		draft, err := Begin(file.Path)
		if err == nil {
			defer draft.Discard()
			if err = file.Write(draft.Writer); err == nil {
				err = draft.close()
			}
		}
		if err != nil {
			return unwritten(file.Path, err)
		}
		drafts = append(drafts, draft)
	}
	if err := swap(drafts, s.Stale); err != nil {
		return err
	}
	var folders []string
	for _, draft := range drafts {
		if folder := filepath.Dir(draft.path); !slices.Contains(folders, folder) {
			folders = append(folders, folder)
			removeAbandoned(temporariesIn(folder))
		}
	}
	return nil
}

// rename is a variable so that tests can make each call fail in turn.
var rename = os.Rename

type move struct{ from, to string }

// swap sets all the old files aside, the last first, before it brings in any new one.
func swap(drafts []*Draft, stale []string) error {
	var old []string
	if len(drafts)+len(stale) > 1 || len(drafts) == 0 { // a lone file is replaced in one step
		for _, draft := range slices.Backward(drafts) {
			old = append(old, draft.path)
		}
		old = append(old, stale...)
	}
	var done []move
	for _, path := range old {
		if info, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
			continue
		}
		aside := move{path, temporaryFor(path)}
		if err := rename(aside.from, aside.to); err != nil {
			return undo(done, path, err)
		}
		done = append(done, aside)
	}
	setAside := len(done)
	for _, draft := range drafts {
		if err := rename(draft.file.Name(), draft.path); err != nil {
			return undo(done, draft.path, err)
		}
		done = append(done, move{draft.file.Name(), draft.path})
	}
	for _, m := range done[:setAside] {
		_ = os.Remove(m.to) // a later command tries again
	}
	return nil
}

// undo takes back the moves that came before one that failed.
func undo(done []move, path string, cause error) error {
	failure := fmt.Sprintf("%s: cannot be replaced: %v; close any program that has it open", path, errors.Unwrap(cause))
	for _, m := range slices.Backward(done) {
		if err := rename(m.to, m.from); err != nil {
			return fmt.Errorf("%s; the earlier files could not all be put back, and the rest have hidden names that end in .tmp", failure)
		}
	}
	return errors.New(failure + "; no file was replaced")
}
