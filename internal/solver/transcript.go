package solver

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// transcript follows CBC's log, the only place where it states its bound.
type transcript struct {
	partial []byte   // the line being written
	last    []string // the latest lines

	proven       float64 // the latest bound, if hasBound
	hasBound     bool
	gap          float64 // the widest absolute gap at which a search ended
	outOfTime    bool    // CBC counts some time twice, so it can stop before the limit
	refusedEarly bool    // preprocessing found the model infeasible, which it can do wrongly
	boundsCross  bool    // tightening the bounds proved the model infeasible, after which CBC 2.10 crashes
}

const (
	keptLines   = 12
	longestLine = 400
)

var (
	rootLine  = regexp.MustCompile(`^Continuous objective value is ([-+.e\d]+)`)
	boundLine = regexp.MustCompile(`^Cbc00(?:05|10)I .*best possible ([-+.e\d]+)`)
	gapLine   = regexp.MustCompile(`^Cbc0011I Exiting as integer gap of ([-+.e\d]+)`)
)

func (t *transcript) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		t.partial = append(t.partial, piece[:min(len(piece), longestLine-len(t.partial))]...)
		if piece[len(piece)-1] == '\n' {
			t.note(strings.TrimSpace(string(t.partial)))
			t.partial = t.partial[:0]
		}
	}
	return len(p), nil
}

func (t *transcript) note(line string) {
	if line == "" {
		return
	}
	t.last = append(t.last[max(0, len(t.last)+1-keptLines):], line)
	// Each figure is moved to the safe side by the most that rounding to 8 digits, or 6 at the root, can hide.
	if x, ok := find(gapLine, line); ok {
		t.gap = max(t.gap, x+5e-8*math.Abs(x))
	}
	if x, ok := find(boundLine, line); ok {
		t.proven, t.hasBound = x-5e-8*math.Abs(x), true
	}
	if x, ok := find(rootLine, line); ok {
		t.proven, t.hasBound = x-5e-6*math.Abs(x), true
	}
	t.outOfTime = t.outOfTime || strings.HasPrefix(line, "Result - Stopped on time")
	t.boundsCross = t.boundsCross || strings.HasPrefix(line, "Problem is infeasible - tightenPrimalBounds")
	t.refusedEarly = t.refusedEarly || strings.HasPrefix(line, "Pre-processing says infeasible")
}

func find(pattern *regexp.Regexp, line string) (float64, bool) {
	match := pattern.FindStringSubmatch(line)
	if match == nil {
		return 0, false
	}
	x, err := strconv.ParseFloat(match[1], 64)
	return x, err == nil && math.Abs(x) < huge
}

func (t *transcript) bound() float64 {
	if !t.hasBound {
		return -Inf
	}
	return t.proven
}

// ending returns the last lines, to follow an error message.
func (t *transcript) ending() string {
	t.note(strings.TrimSpace(string(t.partial)))
	if len(t.last) == 0 {
		return ""
	}
	return "; its log ends:\n  " + strings.Join(t.last, "\n  ")
}
