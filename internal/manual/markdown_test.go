package manual

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The languages of examples that have no fence to name one.
const (
	shell  = "sh"
	inline = "inline"
	saved  = "file " // and its name
)

// example is one command, or one fenced block of another language.
type example struct {
	line           int
	language, text string
}

var (
	fence      = regexp.MustCompile("^( *)```+ *(\\w*)")
	saveAs     = regexp.MustCompile("[Ss]ave this as `([^`]+)`:$")
	inlineCode = regexp.MustCompile("`([^`]+)`")
	isCommand  = regexp.MustCompile(`^(evacsim|(\w+=\w+ )*go (test|run|install|doc)) `)
	listItem   = regexp.MustCompile(`^ *([-*]|\d+\.) `)
)

func examplesIn(markdown string) (examples []example) {
	lines := strings.Split(strings.ReplaceAll(markdown, "\r\n", "\n"), "\n")
	continued := false
	command := func(i int) {
		text, continues := strings.CutSuffix(strings.TrimSpace(lines[i]), `\`)
		if continued {
			examples[len(examples)-1].text += text
		} else if text != "" && text[0] != '#' {
			examples = append(examples, example{i + 1, shell, text})
		}
		continued = continues
	}
	inParagraph := false
	for i := 0; i < len(lines); i++ {
		switch opening := fence.FindStringSubmatch(lines[i]); {
		case opening != nil:
			block := example{line: i + 1, language: opening[2]}
			isShell := slices.Contains([]string{"", shell, "bash"}, block.language)
			for i++; i < len(lines) && !fence.MatchString(lines[i]); i++ {
				if block.text += strings.TrimPrefix(lines[i], opening[1]) + "\n"; isShell {
					command(i)
				}
			}
			if name := saveAs.FindStringSubmatch(lines[max(block.line-3, 0)]); name != nil {
				block.language = saved + name[1]
			}
			if inParagraph = false; !isShell {
				examples = append(examples, block)
			}
		case !inParagraph && (strings.HasPrefix(lines[i], "    ") || strings.HasPrefix(lines[i], "\t")) && !listItem.MatchString(lines[i]):
			command(i)
		default:
			inParagraph = strings.TrimSpace(lines[i]) != "" && lines[i][0] != '#'
			for _, span := range inlineCode.FindAllStringSubmatch(lines[i], -1) {
				if isCommand.MatchString(span[1]) {
					examples = append(examples, example{i + 1, inline, strings.ReplaceAll(span[1], `\|`, "|")})
				}
			}
		}
	}
	return examples
}

var (
	word   = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`)
	quoted = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
)

// split reads a line as a shell does, up to its comment. It is not plain if a shell would do more than remove quotes.
func split(line string) (words []string, plain bool) {
	plain = true
	for _, w := range word.FindAllString(line, -1) {
		if w[0] == '#' {
			break
		}
		plain = plain && !strings.ContainsAny(quoted.ReplaceAllString(w, ""), "|&;<>()$`*?[]{}\\")
		words = append(words, quoted.ReplaceAllString(w, "$1$2"))
	}
	return words, plain
}

func TestEveryFormOfExampleIsFound(t *testing.T) {
	page := "# Title\n    first\n\nRun `evacsim demo`, not `demo`,\n    and go on.\n\n    second \\\n      --flag\n\n" +
		"1. Then:\n   ```yaml\n   a:\n     b: 1\n   ```\n```sh\n# why\nthird\n```\n"
	want := []example{{2, shell, "first"}, {4, inline, "evacsim demo"}, {7, shell, "second --flag"}, {11, "yaml", "a:\n  b: 1\n"}, {17, shell, "third"}}
	if got := examplesIn(page); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
	if words, plain := split(`run --set 'a={b: "c"}' x="y z"  # it's so`); !plain || !slices.Equal(words, []string{"run", "--set", `a={b: "c"}`, "x=y z"}) {
		t.Errorf("got %q, %v", words, plain)
	}
	if _, plain := split("run --set a=[1]"); plain {
		t.Error("a pattern passes for a plain word")
	}
}
