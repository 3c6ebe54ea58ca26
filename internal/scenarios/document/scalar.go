package document

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// Choice is a string type with a fixed set of values.
type Choice interface{ Choices() []string }

// pointed matches a number whose point parts thousands in much of the world, and a unit after it.
var pointed = regexp.MustCompile(`^([1-9]\d{0,2})\.(\d{3})([^\d.eE%].*)?$`)

// doubtOf says how a value that was read may differ from what was meant.
func doubtOf(n *node, tag reflect.StructTag, target reflect.Value) string {
	if parts := pointed.FindStringSubmatch(n.text); parts != nil && tag.Get("unit") != "" && strings.HasSuffix(parts[2], "00") {
		return fmt.Sprintf("the point in %s is read as a decimal point; if it parts thousands, write %s", n.text, strings.Join(parts[1:], ""))
	} else if _, err := units.Number(n.text); n.cut && err != nil && target.Type() == reflect.TypeFor[string]() {
		return fmt.Sprintf("is read as %.60q, since # starts a comment; if the number after it is part of the text, put all of it in quotes", n.text)
	}
	return ""
}

var truths = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

func setScalar(text string, tag reflect.StructTag, target reflect.Value) error {
	if parts := pointed.FindStringSubmatch(text); parts != nil && parts[3] == "" && (target.Kind() == reflect.Int || tag.Get("count") != "") {
		return fmt.Errorf("the point in %s may part thousands or decimals; write %s%s, or else a whole number", text, parts[1], parts[2])
	}
	switch target.Kind() {
	case reflect.String:
		if choice, ok := target.Interface().(Choice); ok && !slices.Contains(choice.Choices(), text) {
			return fmt.Errorf("unknown value %q; %s", text, suggest.Remedy(text, choice.Choices()))
		}
		target.SetString(text)
	case reflect.Bool:
		truth, known := truths[strings.ToLower(text)]
		if !known {
			return fmt.Errorf("unknown value %q; use true or false", text)
		}
		target.SetBool(truth)
	case reflect.Uint64:
		value, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return fmt.Errorf("%q is not a whole number of 0 or more; write one such as 7", text)
		}
		target.SetUint(value)
	default:
		return setNumber(text, tag, target)
	}
	return nil
}

func setNumber(text string, tag reflect.StructTag, target reflect.Value) error {
	isTime := target.Type() == reflect.TypeFor[engine.Time]()
	parse := parsers[tag.Get("unit")]
	if isTime {
		parse = units.Duration.Parse
	}
	value, err := Bounded(text, parse, tag.Get("min"), tag.Get("max"))
	switch {
	case err != nil:
		return err
	case isTime:
		target.SetInt(int64(engine.Seconds(value)))
	case target.CanFloat():
		target.SetFloat(value)
	case value != math.Trunc(value):
		return fmt.Errorf("%s is not a whole number; round it", text)
	default:
		target.SetInt(int64(value))
	}
	return nil
}

// parsers are by the tag unit.
var parsers = map[string]func(string) (float64, error){
	"": units.Number, "share": units.Share, "bearing": units.Bearing,
	"length": units.Length.Parse, "speed": units.Speed.Parse, "acceleration": units.Acceleration.Parse, "rate": units.Rate.Parse,
	"mass": units.Mass.Parse, "area": units.Area.Parse, "power": units.Power.Parse, "density": units.OpticalDensity.Parse,
}

// Bounded parses a number that must lie between two limits, which are written the same way. Empty limits are none.
func Bounded(text string, parse func(string) (float64, error), least, most string) (float64, error) {
	value, err := parse(text)
	if err != nil {
		return 0, err
	}
	low, lowErr := parse(least)
	high, highErr := parse(most)
	if lowErr == nil && value < low || highErr == nil && value > high {
		return 0, fmt.Errorf("%s is out of range; give a value from %s to %s", text, least, most)
	}
	return value, nil
}
