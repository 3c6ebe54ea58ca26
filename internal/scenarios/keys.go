package scenarios

import (
	"reflect"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/sumo"
)

// CheckKeys finds the problems that show without any file that the scenario names: unknown keys, and malformed values.
func CheckKeys(input string, options Options) error {
	if sumo.IsConfig(input) {
		config, err := sumo.ReadConfig(input)
		if err == nil {
			_, err = readSUMOSettings(input, config, options)
		}
		return err
	}
	options.keysOnly = true
	_, err := Load(input, options)
	return err
}

// TakesWholeNumber reports whether the key at some steps, such as shelters, 0 and capacity, refuses a fraction.
func TakesWholeNumber(steps []string) bool {
	t := reflect.TypeFor[file]()
	for _, step := range steps {
		if t.Kind() == reflect.Slice {
			if t = t.Elem(); strings.Trim(step, "0123456789") == "" {
				continue
			}
		}
		if t.Kind() != reflect.Struct {
			return false
		}
		fields := reflect.VisibleFields(t)
		i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return f.Tag.Get("yaml") == step })
		if i < 0 {
			return false
		}
		t = fields[i].Type
	}
	// Some are decoded as text, since they may be the name of a column or of a junction.
	if t == reflect.TypeFor[numberOrColumn]() && steps[len(steps)-1] == "capacity" {
		return true
	}
	return slices.Contains([]string{"vehicles", "ports", "forecourt", "node"}, steps[len(steps)-1]) || t.Kind() == reflect.Int || t.Kind() == reflect.Uint64
}
