package document

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// Value is the type of a key whose value may have any shape, and is left as it was written.
type Value struct{ node *node }

var valueType = reflect.TypeFor[Value]()

// Given is false of an absent key, and of null.
func (v Value) Given() bool { return v.node != nil && v.node.kind != null }

// IsList reports whether its Parts are the entries of a list.
func (v Value) IsList() bool { return v.node.kind == list }

// IsMapping reports whether its Parts have keys.
func (v Value) IsMapping() bool { return v.node.kind == mapping }

// Parts are the entries of a list, or the values of a mapping, in order.
func (v Value) Parts() []Value {
	parts := make([]Value, len(v.node.children))
	for i, child := range v.node.children {
		parts[i] = Value{child}
	}
	return parts
}

// Key is that of a value within a mapping.
func (v Value) Key() string { return v.node.key }

// Text is a single value without its quotes, and is empty for any other.
func (v Value) Text() string { return v.node.text }

// Line is where it starts.
func (v Value) Line() int { return v.node.at.line }

// Fault returns a problem at its line.
func (v Value) Fault(format string, args ...any) error { return v.node.at.fault(format, args...) }

// YAML writes it on one line, as Set takes it. Layout, comments and needless quotes make no difference.
func (v Value) YAML() string {
	var parts []string
	for _, part := range v.Parts() {
		if v.IsMapping() {
			parts = append(parts, Scalar(part.Key())+": "+part.YAML())
		} else {
			parts = append(parts, part.YAML())
		}
	}
	switch v.node.kind {
	case null:
		return "null"
	case list:
		return "[" + strings.Join(parts, ", ") + "]"
	case mapping:
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return Scalar(v.node.text)
}

var needsNoQuotes = regexp.MustCompile(`^-?[\pL\d_][\pL\d_./%-]*( [\pL\d_][\pL\d_./%-]*)*$`)

// Scalar writes any text as YAML.
func Scalar(text string) string {
	if needsNoQuotes.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

// Steps splits a dotted key, as Set does.
func Steps(key string) []string { return splitKey(key) }
