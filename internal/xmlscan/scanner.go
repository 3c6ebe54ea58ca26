// Package xmlscan is a streaming tokenizer for large XML files whose data is in attributes.
//
// It is many times faster than encoding/xml because it allocates nothing for a token. It checks that tags nest
// and that entities are known, but not that names are legal. It knows nothing of namespaces or DTDs.
package xmlscan

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/evacsim/evacsim/internal/limits"
)

// Kind is a kind of token.
type Kind uint8

// The kinds of token. A self-closing tag is a Start and then an End.
const (
	Start Kind = iota
	End
	Text // or a CDATA section; white space between tags is skipped
)

// Attr is an attribute, with the entities in its value replaced.
type Attr struct{ Name, Value []byte }

// Scanner reads one token at a time. The slices of a token are valid only until the next call of Next.
type Scanner struct {
	Kind  Kind
	Name  []byte // of a Start or an End
	Attrs []Attr // of a Start
	Text  []byte

	source     io.Reader
	buffer     []byte
	token, pos int // where in the buffer the current token starts, and the next
	counted    int // how much of the buffer line takes into account
	line       int
	exhausted  bool
	err        error

	openNames   []byte // of the open elements, end to end
	openStarts  []int
	selfClosing bool
	hasRoot     bool
	unescaped   []byte
}

// Error is a fault in a document.
type Error struct {
	Line      int
	Message   string
	Truncated bool // the document stops short
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

const bufferSize = 128 << 10

// New starts on a document in UTF-8, in UTF-16, or in the Latin-1 or Windows-1252 that it declares.
func New(r io.Reader) *Scanner {
	s := &Scanner{buffer: make([]byte, 0, bufferSize), line: 1}
	s.source, s.err = toUTF8(r)
	return s
}

// Next moves to the next token. It returns false at the end of the document or at a fault, which Err then returns.
func (s *Scanner) Next() bool {
	if s.selfClosing {
		s.selfClosing, s.Kind, s.Attrs = false, End, s.Attrs[:0]
		return true
	}
	for s.err == nil {
		for s.token = s.pos; s.token < len(s.buffer) && classes[s.buffer[s.token]] == space; {
			s.token++
		}
		switch s.scan() {
		case found:
			return true
		case incomplete:
			if s.exhausted {
				s.finish()
			} else {
				s.refill()
			}
		}
	}
	return false
}

// Err returns what stopped Next: an *Error, a failure of the reader, or nil at the end of a sound document.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// Line is the line on which the current token starts.
func (s *Scanner) Line() int {
	if s.token > s.counted {
		s.line += bytes.Count(s.buffer[s.counted:s.token], []byte{'\n'})
		s.counted = s.token
	}
	return s.line
}

// Depth is the number of elements around the current token: zero for the tags of the root.
func (s *Scanner) Depth() int {
	if s.Kind == Start && !s.selfClosing {
		return len(s.openStarts) - 1
	}
	return len(s.openStarts)
}

// Attr returns the value of one of a Start's attributes, or nil if it has none of that name.
func (s *Scanner) Attr(name string) []byte {
	for i := range s.Attrs {
		if string(s.Attrs[i].Name) == name {
			return s.Attrs[i].Value
		}
	}
	return nil
}

// refill keeps what is not yet scanned, and fills the rest of the buffer.
func (s *Scanner) refill() {
	s.Line()
	rest := s.buffer[s.pos:]
	if len(rest) >= limits.Token {
		s.fail("a tag, a text or a comment is longer than the limit of %s", limits.Size(limits.Token))
		return
	} else if len(rest) > cap(s.buffer)/2 {
		s.buffer = make([]byte, 0, 2*cap(s.buffer))
	}
	s.buffer = append(s.buffer[:0], rest...)
	s.counted, s.token, s.pos = s.counted-s.pos, s.token-s.pos, 0
	for len(s.buffer) < cap(s.buffer) && !s.exhausted && s.err == nil {
		n, err := s.source.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+n]
		if s.exhausted = errors.Is(err, io.EOF); !s.exhausted {
			s.err = err
		}
	}
}

func (s *Scanner) finish() {
	switch {
	case len(s.openStarts) > 0:
		s.err = &Error{s.Line(), fmt.Sprintf("the file ends before </%s>", s.innermost()), true}
	case s.token < len(s.buffer) && s.buffer[s.token] != '<':
		s.fail(strayText)
	case s.token < len(s.buffer):
		s.err = &Error{s.Line(), "the file ends in the middle of a tag", true}
	case !s.hasRoot:
		s.err = &Error{s.Line(), "the file has no XML elements", true}
	default:
		s.err = io.EOF
	}
}

func (s *Scanner) innermost() []byte { return s.openNames[s.openStarts[len(s.openStarts)-1]:] }

func (s *Scanner) fail(format string, args ...any) outcome {
	s.err = &Error{Line: s.Line(), Message: fmt.Sprintf(format, args...)}
	return skipped
}

// RootName returns the name of the first element in the start of a file, or "" if there is none.
func RootName(head []byte) string {
	if s := New(bytes.NewReader(head)); s.Next() {
		return string(s.Name)
	}
	return ""
}
