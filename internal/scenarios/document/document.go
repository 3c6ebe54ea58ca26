package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
)

// Document is a parsed file, and what has been found out about it so far.
type Document struct {
	Warnings []string
	Settings []Setting

	root     *node
	source   string
	problems []error
	unlisted int // problems beyond limits.ProblemsListed
}

// Setting is one value that decides a run.
type Setting struct {
	Key, Value string
	Default    bool // nobody gave it
	Flag       bool // it came from the command line
}

// Parse reads YAML. It fails only where nothing more can be read; lesser problems are left for Err.
// Content that no user has seen is not numbered: messages about it name no line.
func Parse(source, content string, numbered bool) (*Document, error) {
	d := &Document{source: source}
	var err error
	d.root, err = d.parse(source, content, numbered)
	return d, err
}

// IsMapping reports whether the document is a set of keys, and not empty, a list or plain text.
func (d *Document) IsMapping() bool { return d.root.kind == mapping }

// Report adds a problem, unless it is nil.
func (d *Document) Report(err error) {
	if err != nil && len(d.problems) == limits.ProblemsListed {
		d.unlisted++
	} else if err != nil {
		d.problems = append(d.problems, err)
	}
}

// Err joins all problems: the document's own in the order of their lines, then those of other files.
func (d *Document) Err() error {
	rank := func(err error) int {
		var input *problem.Input
		if errors.As(err, &input) && input.File == d.source {
			return input.Line
		}
		return 1 << 30
	}
	slices.SortStableFunc(d.problems, func(a, b error) int { return cmp.Compare(rank(a), rank(b)) })
	if d.unlisted > 0 {
		return errors.Join(errors.Join(d.problems...), problem.In(d.source, "has %d more problems; mend those above first", d.unlisted))
	}
	return errors.Join(d.problems...)
}

// Section is embedded in each struct that is decoded. It knows which keys were given, and where.
// In its methods, an empty key stands for the section as a whole.
type Section struct {
	doc    *Document
	node   *node
	path   string
	faulty *bool // a pointer, so that copies of the struct agree
}

// Given reports whether the section itself is in the document.
func (s Section) Given() bool { return s.node.kind == mapping }

// Has reports whether a key was given, be its value right or wrong.
func (s Section) Has(key string) bool { return s.child(key) != nil }

// Among returns those of the keys that were given.
func (s Section) Among(keys ...string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !s.Has(key) })
}

// Sound reports whether the section is free of problems so far. Checks that build on
// its values are skipped if not, so that one mistake gives one message.
func (s Section) Sound() bool { return !*s.faulty }

// Fail reports a problem with a key.
func (s Section) Fail(key, format string, args ...any) {
	*s.faulty = true
	s.doc.Report(s.message(key, format, args...))
}

// Check reports err, if there is one, as a problem with a key, and returns whether all is well.
// An error that names its own file is kept as it is.
func (s Section) Check(key string, err error) bool {
	if problem.IsInput(err) {
		*s.faulty = true
		s.doc.Report(err)
	} else if err != nil {
		s.Fail(key, "%v", err)
	}
	return err == nil
}

// Warn notes something about a key that may be a mistake.
func (s Section) Warn(key, format string, args ...any) {
	s.doc.Warnings = append(s.doc.Warnings, s.message(key, format, args...).Error())
}

// Assume records the value that a key has if it was not given.
func (s Section) Assume(key, format string, args ...any) {
	if !s.Has(key) {
		s.doc.Settings = append(s.doc.Settings, Setting{Key: join(s.path, key), Value: fmt.Sprintf(format, args...), Default: true})
	}
}

// Where returns the section's file and line, for others to report problems at.
func (s Section) Where() (file string, line int) { return s.node.at.source, s.node.at.line }

func (s Section) message(key, format string, args ...any) error {
	at, message := s.node.at, fmt.Sprintf(format, args...)
	if child := s.node.find(key); child != nil {
		at = child.at
	}
	if path := join(s.path, key); path != "" {
		message = path + ": " + message
	}
	return at.fault("%s", message)
}

func (s Section) child(key string) *node {
	if i := s.node.index(key); key != "" && i >= 0 && s.node.children[i].kind != null {
		return s.node.children[i]
	}
	return nil
}

func join(path, key string) string {
	if path == "" || key == "" {
		return path + key
	}
	return path + "." + key
}
