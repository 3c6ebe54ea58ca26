package document

import (
	"encoding/json"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
)

// This file is for what keyboards, word processors and web pages make of YAML. What has one meaning is read, and the rest is refused.

var (
	// unseen are no-break spaces, characters of no width, and line ends that only some editors show.
	unseen = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\u2060", "", "\ufeff", "", "\u00ad", "", "\u202a", "", "\u202c", "",
		"\u2028", "\n", "\u2029", "\n", "\u0085", "\n", "\r\n", "\n", "\r", "\n")
	wideSpaces = regexp.MustCompile(`(?m)(?:^|[:,-])\pZ*[^\PZ ]\pZ*`)
	bullet     = regexp.MustCompile(`(?m)^( *)[–—−•][ \t]`)
	// The library refuses two things that YAML 1.2 has: its own number, and JSON's escape for a letter beyond 16 bits.
	version       = regexp.MustCompile(`(?m)^%YAML 1\.2\b`)
	surrogatePair = regexp.MustCompile(`(?i)\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}`)
)

// tidy keeps every line where an editor shows it.
func tidy(content string) string {
	if strings.ContainsFunc(content, func(r rune) bool { return r >= utf8.RuneSelf || r == '\r' }) {
		content = wideSpaces.ReplaceAllStringFunc(unseen.Replace(content), func(spaces string) string {
			return strings.Map(func(r rune) rune {
				if unicode.IsSpace(r) {
					return ' '
				}
				return r
			}, spaces)
		})
		content = bullet.ReplaceAllString(content, "$1- ")
	}
	if strings.Contains(content, "%YAML") {
		content = version.ReplaceAllString(content, "%YAML 1.1")
	}
	return surrogatePair.ReplaceAllStringFunc(content, func(pair string) (letter string) {
		if json.Unmarshal([]byte(`"`+pair+`"`), &letter) != nil {
			return pair
		}
		return letter
	})
}

// checkCharacters finds those that the library refuses without saying where.
func (p *parser) checkCharacters() error {
	if !utf8.ValidString(p.content) {
		return p.at(0).fault("has letters that are not UTF-8; type it again, or put it in the file")
	}
	at := strings.IndexFunc(p.content, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xfffe || r == 0xffff })
	if at < 0 {
		return nil
	}
	return p.at(1+strings.Count(p.content[:at], "\n")).fault("has the unprintable character %.1q; remove it, or save the file as UTF-8", p.content[at:])
}

var (
	// A lone ‘ or ’ may start a name, as in ‘Aiea.
	curlyQuoted  = regexp.MustCompile(`^(?:[“”„]([^“”]*)[“”"]|[‘’‚](.*)[‘’])$`)
	curlyOpened  = regexp.MustCompile(`^[“”„][^“”"]*$`)
	dashedNumber = regexp.MustCompile(`^[‐‑–—](\d)`)
	// escapedPath has what \t, \n, \P and the like turn into, and ends as a file's name does.
	escapedPath = regexp.MustCompile(`(?s)[\pC\x{2028}\x{2029}].*\.[A-Za-z][A-Za-z\d]{1,6}$`)
)

func (p *parser) fillScalar(n *node, from *yaml.Node) error {
	n.kind, n.text = scalar, strings.TrimSpace(from.Value)
	switch {
	case from.Style&yaml.DoubleQuotedStyle != 0 && strings.ContainsFunc(from.Value, isEscaped) && escapedPath.MatchString(from.Value):
		return n.at.fault("%s", backslashes)
	case !isPlain(from):
	case n.text != "" && n.text[0] < utf8.RuneSelf:
		n.cut = len(from.LineComment) > 1 && unicode.IsDigit(rune(from.LineComment[1]))
	case curlyOpened.MatchString(n.text):
		return n.at.fault("%.60s has a curly quote that is not closed before a comma, colon or #; %s", n.text, straightQuotes)
	default:
		n.text = dashedNumber.ReplaceAllString(strings.TrimSpace(curlyQuoted.ReplaceAllString(n.text, "$1$2")), "-$1")
	}
	return nil
}

func isEscaped(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) }

var keyAndValue = regexp.MustCompile(`^([A-Za-z_][\w.]*):([^\s"'&*!].*)$`)

// partAtColon reads {lanes:2}, which to YAML is one key with no value.
func partAtColon(key, value *yaml.Node) (*yaml.Node, *yaml.Node) {
	parts := keyAndValue.FindStringSubmatch(key.Value)
	if parts == nil {
		return key, value
	}
	name, text := *key, *key
	if name.Value, text.Value = parts[1], parts[2]; text.Value == "null" {
		text.Tag = "!!null"
	}
	return &name, &text
}

var (
	wholePart    = regexp.MustCompile(`^[-+−]?\d+$`)
	fractionPart = regexp.MustCompile(`^\d+(?:[^\d.:]|$)`)
	paddedPart   = regexp.MustCompile(`^0\d`)
)

// checkCommas refuses [0,5, 1,5] and [1,000], which to YAML have twice the entries. [1,2,3] is taken as it stands.
func (p *parser) checkCommas(list *yaml.Node) error {
	var left, right *yaml.Node
	suspect := false
	for i := 1; i < len(list.Content); i++ {
		a, b := list.Content[i-1], list.Content[i]
		switch isTight := b.Column == a.Column+utf8.RuneCountInString(a.Value)+1; {
		case !isPlain(a) || !isPlain(b) || a.Line != b.Line:
		case !isTight:
			suspect = true
		case left == nil && wholePart.MatchString(a.Value) && fractionPart.MatchString(b.Value):
			left, right = a, b
			suspect = suspect || paddedPart.MatchString(b.Value) && !paddedPart.MatchString(a.Value)
		}
	}
	if left == nil || !suspect {
		return nil
	}
	return p.at(left.Line).fault("%.20s,%.20s may be one number or two; %s, and put a space after each comma of a list", left.Value, right.Value, plainNumbers)
}
