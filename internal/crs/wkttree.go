package crs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
)

// node is a keyword of well-known text and what its brackets hold. The methods of a nil node find nothing.
type node struct {
	keyword  string // in upper case
	values   []string
	children []*node
}

var errMalformed = errors.New("its text is cut short or malformed")

// parseNode reads the node at the start of some text, and returns the rest.
func parseNode(text string, depth int) (*node, string, error) {
	open := strings.IndexAny(text, "[(")
	if open < 0 {
		return nil, "", errMalformed
	} else if depth == limits.WKTDepth {
		return nil, "", fmt.Errorf("its text is nested deeper than the limit of %d levels", limits.WKTDepth)
	}
	n := &node{keyword: strings.ToUpper(strings.TrimSpace(text[:open]))}
	for rest := text[open+1:]; ; rest = rest[1:] {
		var err error
		if rest, err = n.parseItem(strings.TrimSpace(rest), depth); err != nil {
			return nil, "", err
		}
		switch rest = strings.TrimSpace(rest); {
		case strings.HasPrefix(rest, "]"), strings.HasPrefix(rest, ")"):
			return n, rest[1:], nil
		case !strings.HasPrefix(rest, ","):
			return nil, "", errMalformed
		}
	}
}

func (n *node) parseItem(text string, depth int) (rest string, err error) {
	end := strings.IndexAny(text, `[(,)]"`)
	switch {
	case end < 0:
		return "", errMalformed
	case text[0] == '"':
		value, rest, _ := strings.Cut(text[1:], `"`)
		for strings.HasPrefix(rest, `"`) { // a doubled quote is part of the text
			_, rest, _ = strings.Cut(rest[1:], `"`)
		}
		n.values = append(n.values, value)
		return rest, nil
	case text[end] == '[' || text[end] == '(':
		child, rest, err := parseNode(text, depth+1)
		n.children = append(n.children, child)
		return rest, err
	}
	n.values = append(n.values, strings.TrimSpace(text[:end]))
	return text[end:], nil
}

func (n *node) all(keywords ...string) (found []*node) {
	if n != nil {
		for _, child := range n.children {
			if slices.Contains(keywords, child.keyword) {
				found = append(found, child)
			}
		}
	}
	return found
}

func (n *node) child(keywords ...string) *node {
	if found := n.all(keywords...); found != nil {
		return found[0]
	}
	return nil
}

func (n *node) text(index int) string {
	if n == nil || index >= len(n.values) {
		return ""
	}
	return n.values[index]
}

// number is NaN if there is none.
func (n *node) number(index int) float64 {
	value, err := strconv.ParseFloat(n.text(index), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}
