package xmlscan

import (
	"bytes"

	"github.com/evacsim/evacsim/internal/limits"
)

type outcome uint8

const (
	found      outcome = iota
	skipped            // nothing to report, or a fault
	incomplete         // the token runs past the buffer, and is scanned again after a refill
)

const (
	inName = iota
	space
	delimiter
)

var classes = [256]uint8{
	' ': space, '\t': space, '\n': space, '\r': space,
	'<': delimiter, '>': delimiter, '/': delimiter, '=': delimiter, '"': delimiter, '\'': delimiter,
}

// endsPlainValue marks the bytes of an attribute's value that need a second look.
var endsPlainValue = [256]bool{'"': true, '\'': true, '&': true, '<': true, '\r': true}

const strayText = "there is text outside the root element"

func skip(data []byte, i int, class uint8) int {
	for i < len(data) && classes[data[i]] == class {
		i++
	}
	return i
}

func (s *Scanner) scan() outcome {
	data := s.buffer[s.token:]
	s.unescaped = s.unescaped[:0]
	switch {
	case len(data) < 2:
		return incomplete
	case data[0] != '<':
		return s.scanText()
	case data[1] == '/':
		return s.scanEnd(data)
	case data[1] == '?':
		return s.skipPast(data, 2, "?>")
	case data[1] == '!':
		return s.scanDeclaration(data)
	}
	return s.scanStart(data)
}

func (s *Scanner) scanStart(data []byte) outcome {
	i := skip(data, 1, inName)
	s.Kind, s.Name, s.Attrs = Start, data[1:i], s.Attrs[:0]
	i = s.scanPlainAttrs(data, i)
	for {
		if i = skip(data, i, space); i >= len(data) || data[i] == '/' && i+1 == len(data) {
			return incomplete
		}
		if data[i] == '>' || data[i] == '/' && data[i+1] == '>' {
			break
		}
		var result outcome
		if i, result = s.scanAttr(data, i); result != found {
			return result
		}
	}
	if len(s.Name) == 0 {
		return s.fail("a tag has no name")
	}
	if s.hasRoot && len(s.openStarts) == 0 {
		return s.fail("<%.40s> comes after the end of the root element", s.Name)
	}
	if len(s.openStarts) == limits.XMLDepth {
		return s.fail("<%.40s> is nested deeper than the limit of %d levels", s.Name, limits.XMLDepth)
	}
	s.hasRoot, s.selfClosing, s.pos = true, data[i] == '/', s.token+i+1
	if s.selfClosing {
		s.pos++
	} else {
		s.openStarts, s.openNames = append(s.openStarts, len(s.openNames)), append(s.openNames, s.Name...)
	}
	return found
}

// scanPlainAttrs reads attributes for as long as they are in the usual form, which takes less checking.
func (s *Scanner) scanPlainAttrs(data []byte, i int) (next int) {
	for _, special := range [...]byte{'<', '&', '\r'} {
		if length := bytes.IndexByte(data[i:], special); length >= 0 {
			data = data[:i+length]
		}
	}
	for i < len(data) && data[i] == ' ' {
		equals := skip(data, i+1, inName)
		if equals == i+1 || equals+1 >= len(data) || data[equals] != '=' || data[equals+1] != '"' {
			break
		}
		value := data[equals+2:]
		length := bytes.IndexByte(value, '"')
		if length < 0 {
			break
		}
		s.Attrs = append(s.Attrs, Attr{data[i+1 : equals], value[:length]})
		i = equals + length + 3
	}
	return i
}

func (s *Scanner) scanAttr(data []byte, start int) (next int, result outcome) {
	i := skip(data, start, inName)
	name := data[start:i]
	equals := skip(data, i, space)
	opening := skip(data, equals+1, space)
	if opening >= len(data) {
		return 0, incomplete
	}
	quote := data[opening]
	if len(name) == 0 || data[equals] != '=' || quote != '"' && quote != '\'' {
		return 0, s.fail(`an attribute of <%.40s> is not of the form name="value"`, s.Name)
	}
	plain := true
	for i = opening + 1; ; i++ {
		for i < len(data) && !endsPlainValue[data[i]] {
			i++
		}
		if i == len(data) {
			return 0, incomplete
		} else if data[i] == quote {
			break
		} else if data[i] == '<' {
			return 0, s.fail("the value of %.40s lacks its closing quote, or has a < that should be &lt;", name)
		}
		plain = false
	}
	value := data[opening+1 : i]
	if !plain {
		if value = s.unescape(value, true); s.err != nil {
			return 0, skipped
		}
	}
	s.Attrs = append(s.Attrs, Attr{name, value})
	return i + 1, found
}

func (s *Scanner) scanEnd(data []byte) outcome {
	nameEnd := skip(data, 2, inName)
	i, name := skip(data, nameEnd, space), data[2:nameEnd]
	switch {
	case i == len(data):
		return incomplete
	case data[i] != '>':
		return s.fail("the tag </%.40s lacks its >", name)
	case len(s.openStarts) == 0:
		return s.fail("</%.40s> closes nothing", name)
	case !bytes.Equal(name, s.innermost()):
		return s.fail("<%.40s> is closed by </%.40s>", s.innermost(), name)
	}
	s.openNames, s.openStarts = s.openNames[:len(s.openNames)-len(name)], s.openStarts[:len(s.openStarts)-1]
	s.Kind, s.Name, s.Attrs, s.pos = End, name, s.Attrs[:0], s.token+i+1
	return found
}

func (s *Scanner) scanText() outcome {
	if len(s.openStarts) == 0 {
		return s.fail(strayText)
	}
	length := bytes.IndexByte(s.buffer[s.pos:], '<')
	if length < 0 {
		return incomplete
	}
	return s.emitText(s.buffer[s.pos:s.pos+length], true, s.pos+length)
}

func (s *Scanner) emitText(raw []byte, hasEntities bool, next int) outcome {
	s.Kind, s.Name, s.Attrs, s.Text, s.pos = Text, nil, s.Attrs[:0], s.unescape(raw, hasEntities), next
	if s.err != nil {
		return skipped
	}
	return found
}

func (s *Scanner) skipPast(data []byte, from int, end string) outcome {
	i := bytes.Index(data[from:], []byte(end))
	if i < 0 {
		return incomplete
	}
	s.pos = s.token + from + i + len(end)
	return skipped
}

// scanDeclaration deals with comments, CDATA sections and DOCTYPE.
func (s *Scanner) scanDeclaration(data []byte) outcome {
	const comment, cdata, cdataEnd = "<!--", "<![CDATA[", "]]>"
	if bytes.HasPrefix(data, []byte(comment)) {
		return s.skipPast(data, len(comment), "-->")
	}
	if bytes.HasPrefix(data, []byte(cdata)) {
		end := bytes.Index(data, []byte(cdataEnd))
		if end < 0 {
			return incomplete
		} else if len(s.openStarts) == 0 {
			return s.fail(strayText)
		}
		return s.emitText(data[len(cdata):end], false, s.token+end+len(cdataEnd))
	}
	for i, depth := 0, 0; i < len(data); i++ {
		length := 0
		switch c := data[i]; {
		case bytes.HasPrefix(data[i:], []byte(comment)):
			length = bytes.Index(data[i+len(comment):], []byte("-->"))
			i += length + len(comment) + 2
		case c == '"' || c == '\'':
			length = bytes.IndexByte(data[i+1:], c)
			i += length + 1
		case c == '<':
			depth++
		case c == '>':
			if depth--; depth == 0 {
				s.pos = s.token + i + 1
				return skipped
			}
		}
		if length < 0 {
			break
		}
	}
	return incomplete
}
