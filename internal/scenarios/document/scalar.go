package document

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// Choice is a string type with a fixed set of values.
type Choice interface{ Choices() []string }

func setScalar(text string, tag reflect.StructTag, target reflect.Value) error {
	switch target.Kind() {
	case reflect.String:
		if choice, ok := target.Interface().(Choice); ok && !slices.Contains(choice.Choices(), text) {
			return fmt.Errorf("unknown value %q; %s", text, suggest.Remedy(text, choice.Choices()))
		}
		target.SetString(text)
	case reflect.Bool:
		if text != "true" && text != "false" {
			return fmt.Errorf("unknown value %q; use true or false", text)
		}
		target.SetBool(text == "true")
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
