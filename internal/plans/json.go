package plans

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
)

// value is a JSON value that knows its line, which encoding/json does not keep.
type value struct {
	token    json.Token // for a list or an object, its opening bracket
	key      string     // within its object
	line     int
	children []*value
}

const listToken, objectToken = json.Delim('['), json.Delim('{')

type parser struct {
	*json.Decoder
	content      string
	offset, line int
}

func parse(path, content string) (*value, error) {
	if strings.TrimSpace(content) == "" {
		return nil, problem.In(path, "is empty; a plan is JSON, as in %s", examplePlan)
	}
	// This also bounds the depth, and a decoder's tokens would misplace a fault.
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(content), new(json.RawMessage)); errors.As(err, &syntax) {
		return nil, syntaxFault(path, content, syntax)
	}
	p := parser{Decoder: json.NewDecoder(strings.NewReader(content)), content: content, line: 1}
	p.UseNumber()
	return p.value(), nil
}

func syntaxFault(path, content string, err *json.SyntaxError) error {
	at := min(max(int(err.Offset)-1, 0), len(content)-1)
	before, rest := strings.TrimSpace(content[:at]), content[at:]
	remedy := "check the commas, brackets and double quotes"
	switch {
	case strings.HasSuffix(before, ",") && (rest[0] == ']' || rest[0] == '}'):
		remedy = "remove the comma before the closing bracket"
	case rest[0] == '/' || rest[0] == '#':
		remedy = "remove the comment"
	case strings.HasPrefix(rest, "NaN") || strings.HasPrefix(rest, "Infinity") || strings.HasPrefix(rest, "None"):
		remedy = "write null for a figure that is unknown"
	case rest[0] == '\'' || strings.HasPrefix(rest, "“") || strings.HasPrefix(rest, "”"):
		remedy = "use straight double quotes"
	case before == "":
		remedy = "a plan is JSON, as in " + examplePlan
	}
	return problem.At(path, 1+strings.Count(content[:at], "\n"), "not valid JSON: %v; %s", err, remedy)
}

// next cannot fail, since the syntax has been checked.
func (p *parser) next() json.Token {
	token, _ := p.Token()
	end := int(p.InputOffset())
	p.line, p.offset = p.line+strings.Count(p.content[p.offset:end], "\n"), end
	return token
}

func (p *parser) value() *value {
	v := &value{token: p.next()}
	if v.line = p.line; v.token != listToken && v.token != objectToken {
		return v
	}
	for p.More() {
		if v.token == listToken {
			v.children = append(v.children, p.value())
			continue
		}
		key, _ := p.next().(string)
		line := p.line
		child := p.value()
		child.key, child.line = key, line
		v.children = append(v.children, child)
	}
	p.next()
	return v
}
