package program

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// words splits a command at spaces that are outside quotes. A backslash is an ordinary character, as Windows paths need,
// and so is an apostrophe within a word. A command with spaces that is the path of a file is one word.
func words(command string) (all []string, err error) {
	if strings.ContainsFunc(command, unicode.IsSpace) && isFile(command) {
		path, err := filepath.Abs(command) // or it would be sought on the PATH
		return []string{path}, err
	}
	var word strings.Builder
	var quote rune
	inWord, last := false, ' '
	for _, c := range command + " " {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			word.WriteRune(c)
		case c == '"' || c == '\'' && (!inWord || last == '='):
			quote, inWord = c, true
		case !unicode.IsSpace(c):
			word.WriteRune(c)
			inWord = true
		case inWord:
			all, inWord = append(all, word.String()), false
			word.Reset()
		}
		last = c
	}
	switch {
	case quote != 0:
		return nil, fmt.Errorf("a %c is never closed; add the other", quote)
	case len(all) == 0 || all[0] == "":
		return nil, errors.New(`it names no program; give a command, as in --controller "python3 guide.py"`)
	}
	return all, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
