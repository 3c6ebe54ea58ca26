// Package sumo reads the files of the SUMO traffic simulator: configurations, networks, routes and additional files.
package sumo

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// document reads one XML file. It keeps the first fault and then reads no further, so that its users need not check each value.
type document struct {
	*xmlscan.Scanner
	path  string
	size  int // of the file, or zero where that is not known
	fault error
}

func readFile(path string, read func(*document)) error {
	limit := limits.Bytes{File: path, Most: limits.StreamedFile, Remedy: "cut the scenario down"}
	file, err := limit.Open()
	if limits.Refusal(err) != nil {
		return err
	} else if errors.Is(err, fs.ErrNotExist) {
		return problem.In(path, "there is no such file; check the path")
	} else if err != nil {
		return problem.In(path, "the file cannot be read (%v); check its permissions", errors.Unwrap(err))
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	source := limit.Reader(buffered)
	size := 0
	if head, _ := buffered.Peek(2); string(head) == "\x1f\x8b" {
		if source, err = limit.Unpacking(buffered, func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }); err != nil {
			return damaged(path, err)
		}
	} else if info, err := file.Stat(); err == nil {
		size = int(min(info.Size(), largest))
	}
	return readStream(path, source, size, read)
}

func readStream(path string, source io.Reader, size int, read func(*document)) error {
	d := &document{Scanner: xmlscan.New(source), path: path, size: size}
	if d.Next() {
		read(d)
	}
	for d.fault == nil && d.Next() {
		continue // to find a fault after the last element that was wanted
	}
	var syntax *xmlscan.Error
	switch err := d.Err(); {
	case errors.As(err, &syntax) && syntax.Truncated:
		return problem.At(path, syntax.Line, "the file is truncated (%s); copy or generate it again", syntax.Message)
	case syntax != nil:
		return problem.At(path, syntax.Line, "this is not well-formed XML (%s); mend the line", syntax.Message)
	case err != nil:
		return damaged(path, err)
	}
	return d.fault
}

func damaged(path string, cause error) error {
	if refused := limits.Refusal(cause); refused != nil {
		return refused
	}
	return problem.In(path, "the file is truncated or damaged (%v); copy or generate it again", cause)
}

// child moves to the next element directly inside the one at a depth, and reports whether there is one.
func (d *document) child(depth int) bool {
	for d.fault == nil && d.Next() {
		if d.Kind == xmlscan.Start && d.Depth() == depth+1 {
			return true
		}
		if d.Kind == xmlscan.End && d.Depth() == depth {
			break
		}
	}
	return false
}

func (d *document) is(name string) bool { return string(d.Name) == name }

func (d *document) fail(format string, args ...any) {
	if d.fault == nil {
		d.fault = problem.At(d.path, d.Line(), format, args...)
	}
}

// refuse fails on more of some things than a limit allows.
func (d *document) refuse(things string, most int, remedy string) {
	if d.fault == nil {
		d.fault = limits.Refuse(d.path, d.Line(), "the scenario has more "+things, limits.Count(most), remedy)
	}
}

func (d *document) reject(attribute, expected string) {
	d.fail("%s=%q of <%s> is not %s; correct it", attribute, d.Attr(attribute), d.Name, expected)
}

func (d *document) has(attribute string) bool { return d.Attr(attribute) != nil }

func (d *document) text(attribute string) string { return string(d.Attr(attribute)) }

func (d *document) required(attribute string) []byte {
	value := d.Attr(attribute)
	if value == nil {
		d.fail("<%s> has no %s; add it", d.Name, attribute)
	}
	return value
}

// Limits on numbers, far beyond any real file, that keep arithmetic finite.
const (
	largest = 1e9
	tiniest = 1e-3
)

// number returns an attribute from low to largest, or a fallback where it is absent.
func (d *document) number(attribute string, fallback, low float64) float64 {
	value := d.Attr(attribute)
	if value == nil {
		return fallback
	}
	x, ok := xmlscan.Float(value)
	switch {
	case ok && x >= low && x <= largest:
		return x
	case low == tiniest:
		d.reject(attribute, "a positive number")
	case low == 0:
		d.reject(attribute, "a number of zero or more")
	default:
		d.reject(attribute, "a number")
	}
	return fallback
}

func (d *document) flag(attribute string, fallback bool) bool {
	if value := d.Attr(attribute); value != nil {
		return isTrue(value)
	}
	return fallback
}

func isTrue(value []byte) bool {
	switch string(bytes.ToLower(value)) {
	case "1", "true", "yes", "on", "x", "t":
		return true
	}
	return false
}

func (d *document) time(attribute string, fallback engine.Time) engine.Time {
	value := d.Attr(attribute)
	if value == nil {
		return fallback
	}
	t, ok := parseTime(value)
	if !ok {
		d.reject(attribute, "a time in seconds or as h:m:s")
	}
	return t
}

// parseTime reads seconds, h:m:s or d:h:m:s.
func parseTime(text []byte) (engine.Time, bool) {
	seconds, ok := xmlscan.Float(text)
	if parts := bytes.Count(text, []byte(":")) + 1; parts == 3 || parts == 4 {
		seconds, ok = 0, true
		for i, part := range bytes.Split(text, []byte(":")) {
			x, isNumber := xmlscan.Float(part)
			seconds, ok = seconds+x*[]float64{86400, 3600, 60, 1}[i+4-parts], ok && isNumber
		}
	}
	if !ok || seconds < -largest || seconds > largest {
		return 0, false
	}
	return engine.Seconds(seconds), true
}

// source is a place in a file, kept for a fault that shows only later.
type source struct {
	path string
	line int
}

func (d *document) here() source { return source{d.path, d.Line()} }

func (s source) fault(format string, args ...any) error {
	return problem.At(s.path, s.line, format, args...)
}

// Tally counts, by kind, what a file has and evacsim does not model.
type Tally map[string]int

func (t Tally) element(d *document) { t[fmt.Sprintf("<%s>", d.Name)]++ }

// Add adds another tally to this one.
func (t Tally) Add(other Tally) {
	for kind, count := range other {
		t[kind] += count
	}
}
