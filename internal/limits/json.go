package limits

import (
	"io"
	"strings"
)

// JSONStream holds JSON in UTF-8 to JSONDepth, and each of its strings to Token, as it is read.
func JSONStream(file string, source io.Reader, remedy string) io.Reader {
	return &jsonStream{file: file, remedy: remedy, source: source, line: 1}
}

// CheckJSON holds JSON that is in memory to the limits of JSONStream.
func CheckJSON(file, content, remedy string) error {
	_, err := io.Copy(io.Discard, JSONStream(file, strings.NewReader(content), remedy))
	return err
}

type jsonStream struct {
	file, remedy      string
	source            io.Reader
	line, depth, run  int // run counts the bytes since the last comma
	inString, escaped bool
	refused           error
}

func (j *jsonStream) Read(p []byte) (int, error) {
	if j.refused != nil { // a decoder that only peeks drops the error, and reads again
		return 0, j.refused
	}
	n, err := j.source.Read(p)
	for _, c := range p[:n] {
		switch j.run++; {
		case j.inString:
			j.inString, j.escaped = j.escaped || c != '"', !j.escaped && c == '\\'
		case c == '"':
			j.inString = true
		case c == '\n':
			j.line++
		case c == ',':
			j.run = 0
		case c == '}' || c == ']':
			j.depth--
		case c == '{' || c == '[':
			if j.depth++; j.depth > JSONDepth {
				j.refused = TooDeep(j.file, j.line, JSONDepth, j.remedy)
				return 0, j.refused
			}
		}
	}
	if j.run > Token {
		j.refused = Refuse(j.file, j.line, "has a value that is longer", Size(Token), j.remedy)
		return 0, j.refused
	}
	return n, err
}
