// Package text reads text files however they were saved, and makes users' text safe to print.
package text

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ReadFile returns a file as UTF-8 with \n line ends. Any failure is a problem.Input.
func ReadFile(path string) (string, error) {
	data, err := ReadBytes(path)
	if err != nil {
		return "", err
	}
	decoded, ok := Decode(data)
	if !ok {
		return "", problem.In(path, "is not a text file; save it as plain text in UTF-8")
	}
	return decoded, nil
}

// ReadBytes is ReadFile for a caller that does its own decoding.
func ReadBytes(path string) ([]byte, error) {
	data, err := limits.Bytes{File: path, Most: limits.TextFile, Remedy: "split it"}.ReadFile()
	if err != nil {
		return nil, cmp.Or(limits.Refusal(err), problem.In(path, "cannot be read: %s; check the path", Cause(err)))
	}
	return data, nil
}

// Cause words a file system's error alike on every system, and without the path.
func Cause(err error) string {
	var inPath *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "no such file"
	case errors.As(err, &inPath):
		return inPath.Err.Error()
	}
	return err.Error()
}

// Decode converts Unicode, or else Windows-1252, to UTF-8 with \n line ends. It reports false for binary data.
func Decode(data []byte) (string, bool) {
	decoded, _, ok := DecodeOrGuess(data)
	return decoded, ok
}

// DecodeOrGuess also returns the first word that was taken for Windows-1252, if any: no file says which code page it has.
func DecodeOrGuess(data []byte) (decoded, guessed string, ok bool) {
	if from := wideEncoding(data); from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", "", false
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return string(data), "", false
	}
	decoded = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a") // DOS ends a file with Ctrl-Z
	decoded = strings.ReplaceAll(strings.ReplaceAll(decoded, "\r\n", "\n"), "\r", "\n")
	if !utf8.ValidString(decoded) {
		decoded, guessed = fromWestern(decoded)
	}
	return decoded, guessed, true
}

// fromWestern keeps what is UTF-8 in a line that is mostly so, since files that were joined or pasted into have some of each.
func fromWestern(content string) (decoded, firstWord string) {
	var all strings.Builder
	for line := range strings.Lines(content) {
		if utf8.ValidString(line) {
			all.WriteString(line)
			continue
		}
		valid := strings.ToValidUTF8(line, "")
		mixed := len(valid)-utf8.RuneCountInString(valid) > 2*(len(line)-len(valid))
		start, guessedAt := all.Len(), -1
		for len(line) > 0 {
			r, size := utf8.DecodeRuneInString(line)
			if line[0] >= utf8.RuneSelf && (size == 1 || !mixed) {
				if r, size = charmap.Windows1252.DecodeByte(line[0]), 1; guessedAt < 0 {
					guessedAt = all.Len() - start
				}
			}
			all.WriteRune(r)
			line = line[size:]
		}
		if firstWord == "" {
			firstWord = wordAt(all.String()[start:], guessedAt)
		}
	}
	return all.String(), firstWord
}

func wordAt(line string, at int) string {
	const between = " \t\n,;|\""
	end := at + strings.IndexAny(line[at:]+"\n", between)
	return line[strings.LastIndexAny(line[:at], between)+1 : end]
}

// wideEncoding returns nil for text of single bytes. UTF-16 without a byte-order mark shows by the zero half of its
// digits, commas and line ends, which text in any script has.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	unmarked := func(half int) bool { return zeros[half] > max(4*zeros[1-half], len(head)/16, 1) }
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}), bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), bytes.HasPrefix(data, []byte{0xfe, 0xff}), unmarked(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case unmarked(0):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// Printable replaces the characters that could steer a terminal or break a line.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return utf8.RuneError
		}
		return r
	}, s)
}
