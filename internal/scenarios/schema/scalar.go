package schema

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
)

// usualValues are by the tag unit, for a key whose description offers none.
var usualValues = map[string]string{
	"time": "30min", "length": "500m", "speed": "45mph", "acceleration": "2.5m/s2", "rate": "1200/h", "mass": "1900kg",
	"area": "0.65m2", "power": "50kW", "density": "0.1/m", "bearing": "SW", "share": "50%",
}

// The patterns catch a missing unit. Whether it is the right one is left to the loader.
const (
	withUnit = `^-?[0-9.]+ *[^0-9., ]`
	percent  = `^[0-9.]+ *%?$`
)

func unitOf(t reflect.Type, tag reflect.StructTag) string {
	if t == reflect.TypeFor[engine.Time]() {
		return "time"
	}
	return tag.Get("unit")
}

func scalar(t reflect.Type, tag reflect.StructTag, examples []string) *Schema {
	s, unit := &Schema{}, unitOf(t, tag)
	least, most := tag.Get("min"), tag.Get("max")
	switch choice, isChoice := reflect.Zero(t).Interface().(document.Choice); {
	case isChoice:
		s.Type, s.Enum, examples = "string", choice.Choices(), nil
	case t.Kind() == reflect.Bool:
		s.Type, examples = "boolean", nil
	case t.Kind() == reflect.String: // a name or an id may look like a number
		s.Type = []string{"string", "number"}
	case unit == "share":
		s.Type, s.Pattern, s.PatternHint = []string{"number", "string"}, percent, "Write a share such as 0.25 or 25%."
		s.Minimum, s.Maximum = bound(units.Share, cmp.Or(least, "0")), bound(units.Share, cmp.Or(most, "1"))
	case unit == "bearing":
		s.Type = "string"
	case unit != "":
		s.Type, s.Pattern, s.PatternHint = "string", withUnit, "Write a number and its unit, such as "+usualValues[unit]+"."
	case t.Kind() == reflect.Uint64:
		s.Type, s.Minimum = "integer", new(0.0)
	case t.Kind() == reflect.Int:
		s.Type, s.Minimum, s.Maximum = "integer", bound(units.Number, least), bound(units.Number, most)
	default:
		s.Type, s.Minimum, s.Maximum = "number", bound(units.Number, least), bound(units.Number, most)
	}
	if written := tag.Get("default"); written != "" {
		s.Default = typed(written, t)
	} else if examples == nil && unit != "" {
		examples = []string{usualValues[unit]}
	}
	for _, example := range examples {
		s.Examples = append(s.Examples, typed(example, t))
	}
	return s
}

func bound(parse func(string) (float64, error), written string) *float64 {
	if value, err := parse(written); err == nil {
		return &value
	}
	return nil
}

func typed(written string, t reflect.Type) any {
	if number := bound(units.Number, written); number != nil {
		return *number
	} else if t.Kind() == reflect.Bool {
		return written == "true"
	}
	return written
}

// limitsInWords is for quantities, whose limits no keyword can state.
func limitsInWords(field reflect.StructField) string {
	if unit := unitOf(field.Type, field.Tag); unit == "" || unit == "share" || field.Tag.Get("min") == "" {
		return ""
	}
	return " From " + field.Tag.Get("min") + " to " + field.Tag.Get("max") + "."
}

func quotedWords(description string) (words []string) {
	for pair := range slices.Chunk(strings.Split(description, "`"), 2) {
		words = append(words, pair[1:]...)
	}
	return words
}
