// Package document reads YAML into tagged structs, and collects every problem with its file and line.
package document

import (
	"slices"

	"github.com/evacsim/evacsim/internal/problem"
)

type kind uint8

const (
	null  kind = iota // written as null
	blank             // a key with nothing after it
	scalar
	list
	mapping
)

// node is a YAML value with its aliases expanded. Scalars stay text, since only
// their key decides whether 007 is a name or a number, and 07:57 a time.
type node struct {
	kind     kind
	cut      bool // a comment such as #2 follows the text, and may have been meant as part of it
	inBraces bool
	key      string // within its mapping
	text     string
	children []*node
	at       position
}

// position is a line of a file, or the command-line flag that set a value.
type position struct {
	source string
	line   int
}

func (p position) fault(format string, args ...any) error {
	return problem.At(p.source, p.line, format, args...)
}

func (n *node) index(key string) int {
	return slices.IndexFunc(n.children, func(child *node) bool { return child.key == key })
}
