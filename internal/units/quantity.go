// Package units reads and writes numbers, quantities with units, and times of day.
package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Dimension is a kind of quantity. Values are in metres and seconds.
type Dimension struct {
	noun, examples string
	factors        []factor
	compound       bool // parts may be added, as in 1h30min
}

type factor struct {
	spellings string
	size      float64
}

const foot, chain, mile, nauticalMile = 0.3048, 20.1168, 1609.344, 1852.0

// The dimensions.
var (
	Duration = Dimension{"a time", "90s, 30min or 1h30min", []factor{
		{"ms", 1e-3}, {"s sec secs second seconds", 1}, {"min m mins minute minutes", 60},
		{"h hr hrs hour hours", 3600}, {"d day days", 86400},
	}, true}
	Length = Dimension{"a length", "5m or 16ft", []factor{
		{"m meter meters metre metres", 1}, {"km kilometer kilometers kilometre kilometres", 1000}, {"ft foot feet", foot}, {"mi mile miles", mile},
	}, false}
	Speed = Dimension{"a speed", "45mph, 70km/h or 20m/s", []factor{
		{"m/s", 1}, {"m/min", 1.0 / 60}, {"km/h kph kmh kmph km/hr", 1 / 3.6}, {"mph mi/h", mile / 3600},
		{"m/h m/hr", 1.0 / 3600}, {"ft/s", foot}, {"ft/min", foot / 60}, {"ch/h ch/hr chains/h chains/hr", chain / 3600},
		{"knots knot kn kt kts", nauticalMile / 3600},
	}, false}
	Acceleration = Dimension{"an acceleration", "2.5m/s2", []factor{{"m/s2 m/s^2 m/s²", 1}, {"ft/s2 ft/s^2 ft/s²", foot}}, false}
	Rate         = Dimension{"a rate", "1200/h or 20/min", []factor{
		{"/s veh/s", 1}, {"/min veh/min", 1.0 / 60}, {"/h /hr /hour veh/h vph", 1.0 / 3600},
	}, false}
	OpticalDensity = Dimension{"an optical density", "0.1/m", []factor{{"/m", 1}, {"/km", 1e-3}, {"/ft", 1 / foot}}, false}
)

// Size returns the size of one unit, such as "min".
func (d Dimension) Size(unit string) (float64, bool) {
	for _, f := range d.factors {
		for spelling := range strings.FieldsSeq(f.spellings) {
			if strings.EqualFold(spelling, unit) {
				return f.size, true
			}
		}
	}
	return 0, false
}

// Unit reads the unit of a file's numbers, which may be a multiple: "min" or "0.01h".
func (d Dimension) Unit(text string) (float64, error) {
	if size, known := d.Size(strings.TrimSpace(text)); known {
		return size, nil
	}
	if size, err := d.Parse(text); err == nil && size >= 1e-6 && size <= 1e6 {
		return size, nil
	}
	var names []string
	for _, f := range d.factors {
		names = append(names, strings.Fields(f.spellings)[0])
	}
	return 0, fmt.Errorf("%q is not the unit of %s; write one of %s, with a factor before it if need be", text, d.noun, strings.Join(names, ", "))
}

// Parse reads a quantity. A bare number is an error, since any guess at its unit could be wrong by a factor of 60.
func (d Dimension) Parse(text string) (float64, error) {
	if _, err := Number(text); err == nil {
		return 0, fmt.Errorf("%s has no unit; write %s such as %s", text, d.noun, d.examples)
	}
	unreadable := fmt.Errorf("%q is not %s; write one such as %s", text, d.noun, d.examples)
	rest, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	total, previous := 0.0, math.Inf(1)
	for first := true; first || rest != ""; first = false {
		var digits, unit string
		digits, rest = cutBefore(rest, func(r rune) bool { return !isDecimal(r) })
		unit, rest = cutBefore(rest, func(r rune) bool { return d.compound && isDecimal(r) })
		value, err := Number(digits)
		size, known := d.Size(strings.Join(strings.Fields(unit), ""))
		if err != nil || !known || size >= previous || math.IsInf(total+value*size, 0) {
			return 0, unreadable
		}
		total, previous = total+value*size, size
	}
	if negative {
		total = -total
	}
	return total, nil
}

func isDecimal(r rune) bool { return r >= '0' && r <= '9' || r == '.' }

func cutBefore(text string, ends func(rune) bool) (before, rest string) {
	if at := strings.IndexFunc(text, ends); at >= 0 {
		return text[:at], text[at:]
	}
	return text, ""
}

// Number reads a finite decimal number. It accepts the typographic minus that comes with pasted coordinates.
func Number(text string) (float64, error) {
	plain := strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || strings.ContainsFunc(plain, func(r rune) bool { return unicode.IsLetter(r) && r != 'e' && r != 'E' }) {
		return 0, fmt.Errorf("%q is not a number; write one such as 12 or 1.5", text)
	}
	return value, nil
}

// Share reads a part of a whole, written as 0.25 or 25%.
func Share(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := Number(digits)
	if percent {
		value /= 100
	}
	if err == nil && !percent && value > 1 && value <= 100 {
		return 0, fmt.Errorf("%q is not a share; did you mean %s%%?", text, digits)
	}
	if err != nil || value < 0 || value > 1 {
		return 0, fmt.Errorf("%q is not a share; write one from 0 to 1, such as 0.25 or 25%%", text)
	}
	return value, nil
}
