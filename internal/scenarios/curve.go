package scenarios

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/scenarios/departure"
)

// readCurve returns nil for a section with a problem.
func (r *reader) readCurve(d *departureSection) departure.Curve {
	if !d.Sound() {
		return nil
	}
	if !d.Has("curve") && len(d.Among("table", "file")) == 0 {
		d.Fail("", `"curve" is missing; add it, as in {curve: gamma, mean: 30min}, or give a table`)
		return nil
	}
	kind := cmp.Or(d.Curve, "table")
	takes := func(keys ...string) {
		others := slices.DeleteFunc([]string{"over", "mean", "shape", "table", "file"}, func(k string) bool { return slices.Contains(keys, k) })
		refuse(d.Section, "the "+string(kind)+" curve", others...)
	}
	needs := func(keys []string, example string) {
		if given := d.Among(keys...); len(given) == 0 {
			d.Fail("", "the %s curve needs %q; add it, as in %s: %s", kind, keys[0], keys[0], example)
		} else if len(given) > 1 {
			d.Fail("", "%s and %s say the same thing; keep one", given[0], given[1])
		}
	}
	shape := func(usual float64) float64 {
		d.Assume("shape", "%v", usual)
		return cmp.Or(d.Shape, usual)
	}
	switch kind {
	case "uniform":
		takes("over")
		needs([]string{"over"}, "1h")
		return departure.Uniform(d.Over.Seconds())
	case "gamma":
		takes("mean", "shape")
		needs([]string{"mean"}, "30min")
		return departure.Gamma(d.Mean.Seconds(), shape(3))
	case "rayleigh":
		takes("mean")
		needs([]string{"mean"}, "30min")
		return departure.Rayleigh(d.Mean.Seconds())
	case "s-curve":
		takes("mean", "over", "shape")
		needs([]string{"mean", "over"}, "30min")
		return departure.Logistic(cmp.Or(d.Mean, d.Over/2).Seconds(), shape(5))
	case "table":
		takes("table", "file")
		needs([]string{"table", "file"}, "[[0s, 0], [30min, 0.6], [2h, 1]]")
		return r.readCurveTable(d)
	}
	takes()
	return departure.Instant()
}

func (r *reader) readCurveTable(d *departureSection) departure.Curve {
	if !d.Sound() {
		return nil
	}
	if d.File != "" {
		path, found := r.tablePath(d.Section, "file", d.File)
		if !found {
			return nil
		}
		points, err := departure.ReadFile(path, warnerOf(d.Section))
		d.Check("file", err)
		return departure.Table(points)
	}
	points := make([]departure.Point, len(d.Table))
	for i, row := range d.Table {
		if len(row) != 2 {
			d.Fail("table."+strconv.Itoa(i), "a row is a time and a share, as in [30min, 0.6]; for a CSV file, use the key file")
			continue
		}
		var err error
		points[i], err = departure.Parse(row[0], row[1])
		d.Check("table."+strconv.Itoa(i), err)
	}
	if _, err := departure.Check(points); d.Sound() {
		d.Check("table", err)
	}
	return departure.Table(points)
}
