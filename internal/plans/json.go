package plans

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evacsim/evacsim/internal/limits"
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
	if strings.Count(content, ",")+strings.Count(content, "[")+strings.Count(content, "{") > limits.PlanValues {
		return nil, limits.TooMany(path, 0, "values", limits.PlanValues, useZones)
	}
	content = plainSpaces(content)
	if err := limits.CheckJSON(path, content, "check the brackets and quotes"); err != nil {
		return nil, err
	}
	// A decoder's tokens would misplace a fault.
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(content), new(json.RawMessage)); errors.As(err, &syntax) {
		return nil, syntaxFault(path, content, syntax)
	}
	p := parser{Decoder: json.NewDecoder(strings.NewReader(content)), content: content, line: 1}
	p.UseNumber()
	return p.value(), nil
}

// plainSpaces mends the layout of JSON that was pasted from a page. What is in quotes stays as it is.
func plainSpaces(content string) string {
	inText, escaped := false, false
	return strings.Map(func(r rune) rune {
		switch {
		case inText:
			inText, escaped = escaped || r != '"', !escaped && r == '\\'
		case r == '"':
			inText = true
		case r >= utf8.RuneSelf && unicode.In(r, unicode.Z, unicode.Cf):
			return ' '
		}
		return r
	}, content)
}

// slip is a kind of mistake. It is matched with the text around a fault, in which a NUL marks the place.
type slip struct {
	shows  *regexp.Regexp
	remedy string
}

var slips = []slip{
	{regexp.MustCompile(`,\s*\x00[]}]`), "remove the comma before the closing bracket"},
	{regexp.MustCompile(`\\(u\w*)?\x00`), "write a backslash twice"},
	{regexp.MustCompile(`\x00[/#]`), "remove the comment"},
	{regexp.MustCompile(`\x00(NaN|Inf|None)|n\x00an`), "write null for a figure that is unknown"},
	{regexp.MustCompile(`\x00(True|False|TRUE|FALSE)`), "write true and false in lower case"},
	{regexp.MustCompile(`\x00['“”„‘’]`), "use straight double quotes"},
	{regexp.MustCompile(`\d,\x00\d|\d \x00\d{3}`), "write numbers as 1500 or 1.5"},
	{regexp.MustCompile(`\b0\x00\d`), "put an id that starts with 0 in double quotes, and write a number without that 0"},
	{regexp.MustCompile(`\d\x00:`), "write a time as seconds from the start"},
	{regexp.MustCompile(`^\s*\x00`), "a plan is JSON, as in " + examplePlan},
}

func syntaxFault(path, content string, err *json.SyntaxError) error {
	const around = 200
	at := min(max(int(err.Offset)-1, 0), len(content)-1)
	line, cause := 1+strings.Count(content[:at], "\n"), err.Error()
	if letter, size := utf8.DecodeRuneInString(content[at:]); size > 1 { // the library names only its first byte
		cause = fmt.Sprintf("invalid character %q", letter)
	}
	remedy, near := "check the commas, brackets and double quotes", content[max(at-around, 0):at]+"\x00"+content[at:min(at+around, len(content))]
	if strings.Contains(cause, "unexpected end") {
		remedy = "close its brackets, or copy the file again if it was cut short"
	} else if strings.Contains(cause, "after top-level value") && content[at] == '{' {
		remedy = "a file holds one plan, so join their groups or keep one"
	} else if i := slices.IndexFunc(slips, func(s slip) bool { return s.shows.MatchString(near) }); i >= 0 {
		remedy = slips[i].remedy
	}
	return problem.At(path, line, "not valid JSON: %s; %s", cause, remedy)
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
