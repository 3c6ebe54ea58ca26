package limits

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/evacsim/evacsim/internal/problem"
)

// refusal is a problem.Input that a parser can tell from damage to the file.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// Refuse reports what is past a limit, as in "homes.csv:7: has more rows than the limit of 1,000; split it".
// The line may be 0, and the file empty for a flag.
func Refuse(file string, line int, excess, limit, remedy string) error {
	return refusal{problem.At(file, line, "%s than the limit of %s; %s", excess, limit, remedy)}
}

// TooDeep refuses nesting.
func TooDeep(file string, line, most int, remedy string) error {
	return Refuse(file, line, "is nested deeper", Count(most)+" levels", remedy)
}

// TooMany refuses a count of things, which are named in the plural.
func TooMany(file string, line int, things string, most int, remedy string) error {
	return Refuse(file, line, "has more "+things, Count(most), remedy)
}

// Refusal returns the refusal that err is or wraps, and otherwise nil.
func Refusal(err error) error {
	if r, ok := errors.AsType[refusal](err); ok {
		return r
	}
	return nil
}

// Count writes a limit with commas.
func Count(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Size writes a limit in the largest unit that divides it.
func Size(bytes int64) string {
	unit, larger := "bytes", []string{"KB", "MB", "GB"}
	for ; bytes > 0 && bytes%KB == 0 && len(larger) > 0; bytes /= KB {
		unit, larger = larger[0], larger[1:]
	}
	return fmt.Sprintf("%d %s", bytes, unit)
}
