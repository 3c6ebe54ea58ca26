package departure

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/units"
)

const latest = 30 * 24 * 3600

// Parse reads a point from a time with its unit and a share.
func Parse(time, share string) (Point, error) {
	seconds, err := units.Duration.Parse(time)
	if err != nil {
		return Point{}, err
	}
	if seconds < 0 || seconds > latest {
		return Point{}, fmt.Errorf("%s is out of range; give a value from 0s to 30d", time)
	}
	value, err := units.Share(share)
	return Point{seconds, value}, err
}

// Check returns the first point that keeps a table from being a curve, and why.
func Check(points []Point) (at int, err error) {
	if len(points) == 0 {
		return 0, errors.New("there are no rows; write some such as [[0s, 0], [30min, 0.6], [2h, 1]]")
	}
	for i := 1; i < len(points); i++ {
		switch {
		case points[i].Seconds < points[i-1].Seconds:
			return i, fmt.Errorf("the time goes back in row %d of the curve; put the rows in order", i+1)
		case points[i].Share < points[i-1].Share:
			return i, fmt.Errorf("the share falls in row %d of the curve; give the share of all who are ready by each time", i+1)
		}
	}
	if last := len(points) - 1; points[last].Share != 1 {
		return last, fmt.Errorf("the last share is %.6g, so some never leave; end the curve at 1, "+
			"and leave those who stay out of the demand", points[last].Share)
	}
	return 0, nil
}

// ReadFile reads a curve from a table of times and shares. The unit of time is in each cell or in the header.
func ReadFile(path string, warn table.Warner) ([]Point, error) {
	timeNames := []string{"time", "seconds", "minutes", "hours"}
	for _, unit := range []string{"s", "sec", "seconds", "min", "minutes", "h", "hours"} {
		timeNames = append(timeNames, "time_"+unit)
	}
	shareNames := []string{"share", "fraction", "cumulative", "probability", "cumulative probability", "cumulative share", "ready", "percent", "cumulative percent"}
	t, err := table.Read(path, warn, append(shareNames, timeNames...)...)
	if err != nil {
		return nil, err
	}
	timeColumn, timeErr := t.Column(timeNames...)
	shareColumn, shareErr := t.Column(shareNames...)
	if err := errors.Join(timeErr, shareErr); err != nil {
		return nil, err
	}
	if timeColumn == table.Absent || shareColumn == table.Absent {
		return nil, problem.At(t.Path, t.HeaderLine, "a departure curve needs two columns; head them time_s (or time_min, or time_h) and share")
	}
	t.DropTotals(timeColumn)
	timeUnit, shareUnit := strings.TrimPrefix(table.Key(t.Header[timeColumn]), "time"), ""
	if table.IsCutFrom(t.Header[timeColumn], "time_minutes") || table.IsCutFrom(t.Header[timeColumn], "time_seconds") {
		timeUnit = timeUnit[:len("min")]
	}
	if heading := t.Header[shareColumn]; strings.HasSuffix(table.Key(heading), "percent") || strings.Contains(heading, "%") {
		shareUnit = "%"
	}
	points := make([]Point, len(t.Rows))
	for i, row := range t.Rows {
		time, err := readTime(t, row, timeColumn, timeUnit)
		if err != nil {
			return nil, err
		}
		share := strings.Replace(row.Cells[shareColumn], ",", ".", 1)
		if !strings.HasSuffix(share, "%") {
			share += shareUnit
		}
		if points[i], err = Parse(time, share); err != nil {
			return nil, problem.At(t.Path, row.Line, "%v", err)
		}
	}
	if at, err := Check(points); err != nil {
		return nil, problem.At(t.Path, t.Rows[at].Line, "%v", err)
	}
	return points, nil
}

// stopwatch is how a spreadsheet writes a duration. With two parts, it could be hours or minutes.
var stopwatch = regexp.MustCompile(`^(\d+):([0-5]\d):([0-5]\d)$`)

// readTime rewrites a cell as a scenario would have it.
func readTime(t *table.Table, row table.Row, column int, unit string) (string, error) {
	cell := row.Cells[column]
	switch {
	case stopwatch.MatchString(cell):
		return stopwatch.ReplaceAllString(cell, "${1}h${2}min${3}s"), nil
	case strings.ContainsFunc(cell, func(r rune) bool { return unicode.IsLetter(r) && r != 'e' && r != 'E' || r == ':' }):
		return t.Quantity(row, column)
	}
	value, err := t.Count(row, column)
	return fmt.Sprintf("%.12g%s", value, unit), err
}
