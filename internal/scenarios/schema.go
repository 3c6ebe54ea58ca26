package scenarios

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/scenarios/schema"
	"go.yaml.in/yaml/v4"
)

//go:embed descriptions.yaml
var descriptions []byte

// Schema returns the JSON Schema of a scenario file. It has the keys and the kinds of their values, but not the rules between them.
func Schema() ([]byte, error) {
	root, _, err := describeFile()
	if err != nil {
		return nil, err
	}
	var written bytes.Buffer
	encoder := json.NewEncoder(&written)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err = encoder.Encode(root)
	return written.Bytes(), err
}

func describeFile() (root *schema.Schema, undescribed []string, err error) {
	var described schema.Descriptions
	if err := yaml.Load(descriptions, &described); err != nil {
		return nil, nil, err
	}
	root, undescribed = schema.Of(reflect.TypeFor[file](), described)
	root.Draft, root.Title = schema.Draft, fmt.Sprint("evacsim scenario, format ", format)
	keys := map[string][]string{}
	for name, planner := range plannerReaders {
		keys[name] = slices.Concat(everyPlannersKeys, planner.keys)
	}
	keys[""] = keys[auto.Name] // which is what the plan command then uses
	root.Properties["planner"].Vary("name", keys)
	return root, undescribed, nil
}
