package document

import (
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
)

// Set gives a dotted key, such as demand.0.vehicles, a YAML value; null removes the key.
// An index one past the end of a list adds an entry. Messages about the value name the flag.
func (d *Document) Set(flag, key, value string) {
	at := position{source: flag}
	replacement, err := d.parse(flag, value, false)
	if err != nil {
		d.Report(err)
		return
	}
	steps := splitKey(key)
	if slices.Contains(steps, "") || replacement.kind == blank {
		d.Report(at.fault("write it as dotted.key=value, such as departure.mean=45min; the value null removes a key"))
		return
	}
	if len(steps) > limits.YAMLDepth {
		d.Report(limits.TooDeep(flag, 0, limits.YAMLDepth, "check the key"))
		return
	}
	parent := d.root
	for depth, step := range steps {
		index, err := parent.locate(step, strings.Join(steps[:depth], "."), at)
		if err != nil {
			d.Report(err)
			return
		}
		last := depth == len(steps)-1
		switch {
		case replacement.kind == null && index == len(parent.children):
			// It is left for Decode, which tells a key that is merely absent from a misspelt one.
			if parent.kind == list {
				d.Report(at.fault("there is no entry %s to remove; entries count from 0", step))
				return
			}
			parent.children = append(parent.children, &node{kind: null, key: step, at: at})
			return
		case replacement.kind == null && last:
			parent.children = slices.Delete(parent.children, index, index+1)
			return
		case index == len(parent.children):
			parent.children = append(parent.children, &node{kind: blank, key: step, at: at})
		}
		if last {
			replacement.key, parent.children[index] = step, replacement
		}
		parent = parent.children[index]
	}
}

// Text returns the scalar at a dotted key, or "" if there is none.
func (d *Document) Text(key string) string {
	if n := d.root.find(key); n != nil {
		return n.text
	}
	return ""
}

// find returns the node at a dotted key, or nil.
func (n *node) find(key string) *node {
	for _, step := range splitKey(key) {
		index, err := strconv.Atoi(step)
		if n.kind != list || err != nil {
			index = n.index(step)
		}
		if step == "" || index < 0 || index >= len(n.children) {
			return nil
		}
		n = n.children[index]
	}
	return n
}

// splitKey reads demand[0].vehicles as demand.0.vehicles.
func splitKey(key string) []string {
	return strings.Split(strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(key), "]", ""), "[", "."), ".")
}

// locate returns the index of a child, or the number of children for one that is yet to be added.
func (n *node) locate(step, path string, at position) (int, error) {
	index, err := strconv.Atoi(step)
	if n.kind == null || n.kind == blank {
		if n.kind = mapping; err == nil {
			n.kind = list
		}
	}
	switch {
	case n.kind == scalar:
		return 0, at.fault("%s is a single value and has no %q; set %s itself", path, step, path)
	case n.kind == mapping:
		if index = n.index(step); index < 0 {
			index = len(n.children)
		}
	case err != nil || index < 0 || index > len(n.children):
		return 0, at.fault("%s is a list of %d; follow it with an index from 0, or with %d to add an entry",
			path, len(n.children), len(n.children))
	}
	return index, nil
}
