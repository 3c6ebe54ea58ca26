package document

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// plainTags change nothing. Any other, such as !include, asks for something that would not be done.
var plainTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!timestamp", "!!seq", "!!map", "!!merge"}

func isPlain(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Style == 0 }

func isBlank(n *yaml.Node) bool { return isPlain(n) && n.Value == "" }

// convert copies an anchor's value for each alias, so that --set can change one use of it alone.
func (p *parser) convert(from *yaml.Node) (n *node, err error) {
	n = &node{at: p.at(from.Line)}
	switch {
	case from.Style&yaml.TaggedStyle != 0 && !slices.Contains(plainTags, from.Tag):
		return nil, n.at.fault("the tag %.60s means nothing to evacsim; write the value itself, in quotes if it starts with !", from.Tag)
	case from.Kind == yaml.AliasNode:
		return p.convert(from.Alias)
	case from.Kind == yaml.MappingNode:
		err = p.fillMapping(n, from)
	case from.Kind == yaml.SequenceNode:
		err = p.fillList(n, from)
	case isBlank(from):
		n.kind = blank
	case from.Tag != "!!null":
		err = p.fillScalar(n, from)
	}
	return n, err
}

func (p *parser) fillList(n *node, from *yaml.Node) error {
	n.kind = list
	for _, entry := range from.Content {
		child, err := p.convert(entry)
		if err != nil {
			return err
		}
		n.children = append(n.children, child)
	}
	return p.checkCommas(from)
}

func (p *parser) fillMapping(n *node, from *yaml.Node) error {
	n.kind, n.inBraces = mapping, from.Style&yaml.FlowStyle != 0
	var merged []*node
	seen := map[string]position{}
	for pair := range slices.Chunk(from.Content, 2) {
		value, err := p.convertPair(pair[0], pair[1], n.inBraces)
		if err != nil {
			return err
		}
		if first, twice := seen[value.key]; twice {
			p.doc.Report(value.at.fault("%.60q is given twice%s; keep one", value.key, first.also()))
			continue
		}
		if seen[value.key] = value.at; pair[0].Tag != "!!merge" {
			n.children = append(n.children, value)
		} else if merged, err = keysToMerge(value); err != nil {
			return err
		}
	}
	for _, value := range merged {
		if _, overridden := seen[value.key]; !overridden {
			n.children, seen[value.key] = append(n.children, value), value.at
		}
	}
	return nil
}

// convertPair returns the value, with the key's name and position.
func (p *parser) convertPair(key, value *yaml.Node, inBraces bool) (*node, error) {
	if inBraces && isPlain(key) && isBlank(value) {
		key, value = partAtColon(key, value)
	}
	name, err := p.convert(key)
	if err != nil {
		return nil, err
	} else if name.kind == list || name.kind == mapping {
		return nil, name.at.fault("a key cannot be in brackets; remove them, or put the text in quotes")
	}
	n, err := p.convert(value)
	if err != nil {
		return nil, err
	}
	if n.key, n.at = name.text, p.at(key.Line); name.kind == null {
		n.key = strings.TrimSpace(key.Value)
	}
	return n, nil
}

func keysToMerge(value *node) (merged []*node, err error) {
	sources := []*node{value}
	if value.kind == list {
		sources = value.children
	}
	for _, source := range sources {
		if source.kind != mapping {
			return nil, value.at.fault("<< needs a set of keys to merge; give it an alias of one")
		}
		merged = append(merged, source.children...)
	}
	return merged, nil
}

func (p position) also() string {
	if p.line == 0 {
		return ""
	}
	return fmt.Sprintf(", first on line %d", p.line)
}
