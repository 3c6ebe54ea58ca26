package document

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
	"go.yaml.in/yaml/v4"
)

const useTables = "put long lists in tables, and name those files"

// ReadFile returns the text of a YAML file, however it was saved, and a warning if that had to be guessed. Any failure is a problem.Input.
func ReadFile(path string) (content string, warnings []string, err error) {
	data, err := limits.Bytes{File: path, Most: limits.ScenarioFile, Remedy: useTables}.ReadFile()
	if err != nil {
		return "", nil, cmp.Or(limits.Refusal(err), problem.In(path, "cannot be read: %s; check the path", text.Cause(err)))
	}
	content, guessed, isText := text.DecodeOrGuess(data)
	if !isText || strings.HasPrefix(content, `{\rtf`) {
		return "", nil, problem.In(path, "is not a text file; save it as plain text in UTF-8")
	} else if guessed != "" {
		warnings = []string{fmt.Sprintf("%s: is not in UTF-8, and is read as Windows-1252, which gives words such as %.40q; if that is garbled, save it as UTF-8", path, guessed)}
	}
	return content, warnings, nil
}

// parser reads one file, or the value of one flag.
type parser struct {
	doc      *Document
	source   string
	numbered bool
	content  string
	anchored map[*yaml.Node]extent
}

func (d *Document) parse(source, content string, numbered bool) (*node, error) {
	p := parser{doc: d, source: source, numbered: numbered, content: tidy(content), anchored: map[*yaml.Node]extent{}}
	if err := cmp.Or(p.checkLength(), p.checkCharacters()); err != nil {
		return nil, err
	}
	body, err := p.onlyDocument()
	if err != nil || body == nil {
		return &node{kind: blank, at: p.at(0)}, err
	}
	if _, err := p.measure(body, 0); err != nil {
		return nil, err
	}
	return p.convert(body)
}

// onlyDocument passes over empty ones, and returns nil if there is no other.
func (p *parser) onlyDocument() (body *yaml.Node, err error) {
	loader, err := yaml.NewLoader(strings.NewReader(p.content), yaml.WithPlugin(depthGuard{}))
	if err != nil {
		return nil, err
	}
	for {
		var part yaml.Node
		switch err := loader.Load(&part); {
		case errors.Is(err, io.EOF):
			return body, nil
		case err != nil:
			return nil, p.syntaxFault(err)
		case len(part.Content) == 0 || isBlank(part.Content[0]):
		case body != nil:
			return nil, p.at(part.Line).fault("a second YAML document starts here; remove the --- or the rest of the file")
		default:
			body = part.Content[0]
		}
	}
}

func (p *parser) at(line int) position {
	if !p.numbered {
		return position{source: p.source}
	}
	return position{p.source, line}
}

// checkLength counts the marks that bring a key or a value, since the library builds the whole tree before it can be measured.
func (p *parser) checkLength() error {
	marks := 0
	for _, mark := range []string{",", ":", "[", "{", "?", "- ", "-\t", "-\n"} {
		marks += strings.Count(p.content, mark)
	}
	if marks > limits.YAMLValues {
		return limits.TooMany(p.source, 0, "keys and values", limits.YAMLValues, useTables)
	}
	return nil
}

// depthGuard stops the library early. Aliases are left to measure, since they are not expanded for a yaml.Node.
type depthGuard struct{}

var errTooDeep = errors.New("too deep")

func (depthGuard) CheckAlias(int, int) error { return nil }

func (depthGuard) CheckDepth(depth int, _ *yaml.DepthContext) error {
	if depth > limits.YAMLDepth {
		return errTooDeep
	}
	return nil
}

func (p *parser) tooDeep(line int) error {
	return limits.TooDeep(p.source, p.at(line).line, limits.YAMLDepth, "check the brackets and the indentation")
}

// extent is that of a value with its aliases expanded.
type extent struct{ values, levels int }

// measure refuses what is past a limit before anything is expanded.
func (p *parser) measure(n *yaml.Node, depth int) (extent, error) {
	const lettersPerValue = 64 // so that aliases of a long text count for what they are
	size := extent{values: 1 + len(n.Value)/lettersPerValue}
	if n.Kind == yaml.AliasNode {
		var finished bool
		if size, finished = p.anchored[n.Alias]; !finished {
			return size, p.at(n.Line).fault("*%.60s is inside the value that it stands for; remove it", n.Value)
		}
	} else if n.Kind != yaml.ScalarNode {
		size.levels = 1
	}
	for _, child := range n.Content {
		part, err := p.measure(child, depth+1)
		if err != nil {
			return size, err
		}
		if size = (extent{size.values + part.values, max(size.levels, part.levels+1)}); size.values > limits.YAMLValues {
			return size, limits.TooMany(p.source, p.at(child.Line).line, "keys and values, with its aliases expanded,", limits.YAMLValues, "use fewer aliases")
		}
	}
	if depth+size.levels > limits.YAMLDepth {
		return size, p.tooDeep(n.Line)
	} else if n.Anchor != "" {
		p.anchored[n] = size
	}
	return size, nil
}
