package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
)

// Range is drawn from evenly. Its ends are in its Unit.
type Range struct {
	From, To float64
	Unit     string
	Whole    bool // its key takes no fractions
}

// degrees is the unit of a range of bearings, which runs clockwise and may end above 360.
const degrees = "deg"

func (d *Design) readAxis(entry document.Value, sampled bool) (Axis, error) {
	axis := Axis{Key: dotted(entry.Key()), Line: entry.Line()}
	fail := func(format string, args ...any) (Axis, error) {
		return axis, entry.Fault("%s: %s", entry.Key(), fmt.Sprintf(format, args...))
	}
	parts := entry.Parts()
	switch {
	case axis.Key == "seed" || axis.Key == "seeds":
		return fail("every setting runs on the same seeds; give them beside scenario, as in seeds: [1, 5, 9]")
	case slices.ContainsFunc(d.Axes(), func(other Axis) bool { return other.Key == axis.Key }):
		return fail("is swept twice; keep one")
	case entry.IsMapping() && !sampled:
		return fail("needs a list of values, as in [15min, 30min]; write a key within a section with dots, as in departure.mean, and put a range under sample")
	case entry.IsMapping():
		ends := map[string]string{}
		for _, part := range parts {
			ends[part.Key()] = part.Text()
		}
		if len(ends) != 2 || ends["from"] == "" || ends["to"] == "" {
			return fail("needs a list of values, or a range as in {from: 15min, to: 45min}; write a key within a section with dots, as in departure.mean")
		}
		var err error
		if axis.Range, err = readRange(ends["from"], ends["to"], scenarios.TakesWholeNumber(document.Steps(axis.Key))); err != nil {
			return fail("%v", err)
		}
		return axis, nil
	case !entry.IsList():
		parts = []document.Value{entry}
	case len(parts) == 0:
		return fail("is empty; list some values, as in [15min, 30min]")
	}
	listed := map[string]bool{}
	for _, part := range parts {
		value := Value{part.YAML(), cmp.Or(part.Text(), part.YAML())}
		if listed[value.YAML] && !sampled { // in a sample, that makes it likelier
			return fail("%s is listed twice; list it once", value.YAML)
		}
		axis.Values, listed[value.YAML] = append(axis.Values, value), true
	}
	return axis, nil
}

var quantity = regexp.MustCompile(`^([-+−]?[\d.]+(?:[eE][-+]?\d+)?)\s*([^\d\s:,][^\s]*)?$`)

// split reads a number and the unit after it, which may be none.
func split(text string) (number float64, unit string, ok bool) {
	match := quantity.FindStringSubmatch(text)
	if match == nil {
		return 0, "", false
	}
	number, err := units.Number(match[1])
	// A time such as 1h30min has no single unit.
	_, notTime := units.Duration.Parse(text)
	_, isUnit := units.Duration.Size(match[2])
	return number, match[2], err == nil && (notTime != nil || isUnit)
}

func readRange(from, to string, whole bool) (*Range, error) {
	low, lowUnit, lowOK := split(from)
	high, highUnit, highOK := split(to)
	r := &Range{low, high, lowUnit, whole}
	start, startErr := units.Bearing(from)
	end, endErr := units.Bearing(to)
	switch {
	case startErr == nil && endErr == nil && (!lowOK || !highOK || lowUnit+highUnit != ""):
		if r = (&Range{From: start, To: end, Unit: degrees}); end < start || end == start && math.Abs(high-low) == 360 {
			r.To += 360
		}
	case lowOK && highOK && lowUnit == highUnit:
	default:
		if r = convert(from, to, lowUnit); r == nil {
			return nil, fmt.Errorf("%s and %s are not numbers of one kind; write both with the same unit, as in {from: 15min, to: 45min}, or list the values", from, to)
		}
	}
	if r.To <= r.From {
		return nil, fmt.Errorf("%s is not above %s; give the lower end as from", to, from)
	} else if r.Whole && (r.From != math.Trunc(r.From) || r.To != math.Trunc(r.To)) {
		return nil, errors.New("takes whole numbers; round the ends of its range")
	}
	return r, nil
}

// convert writes two ends in the unit of the first, or returns nil if they are not of one dimension.
func convert(from, to, unit string) *Range {
	for _, dimension := range []units.Dimension{units.Length, units.Duration, units.Speed, units.Rate, units.Power, units.Mass, units.OpticalDensity} {
		low, lowErr := dimension.Parse(from)
		high, highErr := dimension.Parse(to)
		if lowErr == nil && highErr == nil {
			size, known := dimension.Size(unit)
			if !known {
				size, unit = 60, "min"
			}
			return &Range{From: low / size, To: high / size, Unit: unit}
		}
	}
	return nil
}

// draw depends on nothing but the key and its values, so more draws or more keys leave the earlier draws as they were.
func (a *Axis) draw(seed uint64, draw int) Value {
	chance := a.Chance(seed, draw)
	if a.Range == nil {
		return a.Values[int(chance*float64(len(a.Values)))]
	}
	return a.Range.At(chance)
}

// Chance is how far along its range or list a draw lies, from 0 up to 1.
func (a *Axis) Chance(seed uint64, draw int) float64 {
	return engine.NewStream(seed, "sweep "+a.Key).For(draw).Uniform(0)
}

// At is the value at a share of the way, rounded to a thousandth of the range or finer. What the table shows is thus what was run.
func (r *Range) At(share float64) Value {
	width := r.To - r.From
	// The conversion forbids a fused multiply-add, which only some processors have.
	value, decimals := r.From+float64(share*width), max(3-int(math.Floor(math.Log10(width)+1e-9)), 0)
	if r.Whole {
		value, decimals = min(r.From+math.Floor(share*(width+1)), r.To), 0
	}
	if r.Unit == degrees {
		value = math.Mod(value, 360)
	}
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return Value{document.Scalar(text + r.Unit), text + r.Unit}
}
