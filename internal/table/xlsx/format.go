package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// format is as much of a cell's number format as changes what the number means. Rounding for display does not.
type format struct {
	kind   formatKind
	digits int // to which zeros pad a whole number, such as an id
}

type formatKind uint8

const (
	plain formatKind = iota
	percent
	date
	clock
)

// builtInFormat follows ECMA-376, part 1, 18.8.30, with its East Asian formats.
func builtInFormat(id int) format {
	switch {
	case id == 9, id == 10:
		return format{kind: percent}
	case id >= 18 && id <= 21, id == 32, id == 33, id >= 45 && id <= 47:
		return format{kind: clock}
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return format{kind: date}
	}
	return format{}
}

var (
	// decoration is literal text, padding, and a colour, condition or locale.
	decoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	elapsed    = regexp.MustCompile(`\[(h+|m+|s+)\]`)
)

func formatOf(code string) format {
	code = decoration.ReplaceAllString(elapsed.ReplaceAllString(strings.ToLower(code), "h"), "")
	switch code, _, _ = strings.Cut(code, ";"); {
	case strings.ContainsAny(code, "yd"):
		return format{kind: date}
	case strings.ContainsAny(code, "hs"):
		return format{kind: clock}
	case strings.Contains(code, "%"):
		return format{kind: percent}
	case strings.Trim(code, "0") == "":
		return format{digits: min(len(code), 30)}
	}
	return format{}
}

// apply writes a stored number as text, and reports whether that is a plain number.
func (f format) apply(stored string, computed, from1904 bool) (text string, isNumber bool) {
	const day, lastDay = 24 * 3600, 2_958_466
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(value) < 1e21) {
		return stored, false
	}
	seconds, isTime := int64(math.Round(value*day)), (f.kind == date || f.kind == clock) && value >= 0 && value < lastDay
	switch {
	case isTime && (value < 1 || f.kind == clock && value < 366):
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), false
	case isTime:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return strings.TrimSuffix(time.Unix(epoch.Unix()+seconds, 0).UTC().Format("2006-01-02T15:04:05"), "T00:00:00"), false
	case f.kind == percent:
		return strconv.FormatFloat(asShown(100*value), 'f', -1, 64) + "%", false
	case strings.Trim(stored, "0123456789") == "": // a long id keeps all its digits
		return strings.Repeat("0", max(f.digits-len(stored), 0)) + stored, true
	case computed:
		value = asShown(value)
	}
	return strconv.FormatFloat(value, 'f', -1, 64), true
}

// asShown rounds to a spreadsheet's fifteen digits, so that shares which sum to 1 there do so here.
func asShown(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
	return rounded
}
