package document

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"
)

const (
	backslashes    = `in double quotes a backslash starts an escape, such as \t for a tab; write the path with /, or in single quotes`
	straightQuotes = `use straight quotes (")`
	plainNumbers   = "write numbers as 1500 or 1.5"
)

// slips are tried in order, on the line of a fault and on the line where its value began.
var slips = []struct {
	shows  *regexp.Regexp
	remedy string
}{
	{regexp.MustCompile(`^[ -]*\t`), "indent with spaces, not tabs"},
	{regexp.MustCompile(`^(<{7}|={7}|>{7})`), "settle the merge conflict, and remove its marks"},
	{regexp.MustCompile("^ *```"), "remove the ``` lines"},
	{regexp.MustCompile(`"[^"]*\\`), backslashes},
	{regexp.MustCompile(`[“”„]`), straightQuotes},
	{regexp.MustCompile(`[^"']\$\{`), "put quotes round a path with ${...}"},
	{regexp.MustCompile(`^ *(//|;)|[,{[] *//`), "start a comment with #"},
	{regexp.MustCompile(`^[ -]*\w+ *=`), "write key: value, with a colon"},
	{regexp.MustCompile(`^[ -]*\w+(:[^ ]|：)`), "put a plain colon and a space after the key"},
	{regexp.MustCompile(`^ *-[^ -]`), `put a space after the "-"`},
	{regexp.MustCompile(`^[ -]*\w+: +[^"'{[#]*: `), "put each key on a line of its own, and text with a colon in quotes"},
	{regexp.MustCompile(`'[^',]*\w'\w`), "put text with an apostrophe in double quotes"},
	{regexp.MustCompile(`: +[*&%@!|>]`), "put text that starts with a sign in quotes"},
}

func (p *parser) syntaxFault(err error) error {
	located, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return p.at(0).fault("not valid YAML: %v; check the indentation, brackets and quotes", err)
	}
	cause, line, began := located.Message, located.Mark.Line, located.ContextMark.Line
	switch last := 1 + strings.Count(strings.TrimRight(p.content, " \t\n"), "\n"); {
	case cause == errTooDeep.Error():
		return p.tooDeep(line)
	case strings.HasPrefix(cause, "unknown anchor"):
		return p.at(line).fault("%.80s; define it with & first, or put text that starts with * in quotes", strings.TrimSuffix(cause, " referenced"))
	case began > 0 && (line > last || strings.Contains(cause, "expected ':'") || strings.Contains(cause, "unexpected end")):
		line = began
	case strings.Contains(located.ContextMsg, "block"):
		began = line // a block may have begun anywhere above
	case strings.HasPrefix(cause, "mapping values"):
		began = line - 1 // a line with no key of its own runs on into this one
	case began > 0 && began < line && p.numbered:
		cause += fmt.Sprintf(", in what begins on line %d", began)
	}
	return p.at(line).fault("not valid YAML: %s; %s", cause, p.remedy(line, began))
}

func (p *parser) remedy(lines ...int) string {
	for _, line := range lines {
		written := p.line(line)
		for _, slip := range slips {
			if slip.shows.MatchString(written) {
				return slip.remedy
			}
		}
	}
	return "check the indentation, brackets and quotes"
}

func (p *parser) line(number int) string {
	for line := range strings.SplitSeq(p.content, "\n") {
		if number--; number == 0 {
			return line
		}
	}
	return ""
}
