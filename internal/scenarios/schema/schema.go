// Package schema writes a JSON Schema for the structs that document.Decode fills.
package schema

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios/document"
)

// Draft is the version of JSON Schema that most editors know.
const Draft = "http://json-schema.org/draft-07/schema#"

// Schema has the keywords that are used here. Nothing refers to anything else, since editors then lose descriptions.
type Schema struct {
	Draft       string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Type        any                `json:"type,omitempty"` // a name, or a list of them
	Enum        []string           `json:"enum,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	PatternHint string             `json:"patternErrorMessage,omitempty"` // an extension of VS Code's, which others pass over
	Minimum     *float64           `json:"minimum,omitempty"`
	Maximum     *float64           `json:"maximum,omitempty"`
	Default     any                `json:"default,omitempty"`
	Examples    []any              `json:"examples,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Properties  map[string]*Schema `json:"properties,omitempty"`
	Others      any                `json:"additionalProperties,omitempty"` // false, or a *Schema
	Items       *Schema            `json:"items,omitempty"`
	MinItems    int                `json:"minItems,omitempty"`
	Contains    *Schema            `json:"contains,omitempty"`
	AnyOf       []*Schema          `json:"anyOf,omitempty"`
	AllOf       []*Schema          `json:"allOf,omitempty"`
	If          *Schema            `json:"if,omitempty"`
	Then        *Schema            `json:"then,omitempty"`
	Else        *Schema            `json:"else,omitempty"`
}

// Descriptions are by the name of a struct, and then by key. Those of an embedded struct hold unless the outer one has its own.
// Where a key takes free text or a number, the words in backquotes are offered as its values.
type Descriptions map[string]map[string]string

// Of returns the schema of a struct, and the keys that lack a description, as struct.key.
func Of(t reflect.Type, descriptions Descriptions) (s *Schema, undescribed []string) {
	g := generator{descriptions, map[string]bool{}}
	s = g.section(t)
	return s, slices.Sorted(maps.Keys(g.undescribed))
}

type generator struct {
	descriptions Descriptions
	undescribed  map[string]bool
}

func (g generator) section(t reflect.Type) *Schema {
	s := &Schema{Type: "object", Properties: map[string]*Schema{}, Others: false}
	var shortForms []*Schema
	for _, field := range reflect.VisibleFields(t) {
		key := field.Tag.Get("yaml")
		if field.Tag.Get("short") != "" {
			shortForms = append(shortForms, g.value(field.Type, field.Tag, nil))
		}
		if key == "" {
			continue
		}
		description := g.describe(t, field)
		s.Properties[key] = g.value(field.Type, field.Tag, quotedWords(description))
		s.Properties[key].Description = strings.ReplaceAll(description, "`", "") + limitsInWords(field)
		if unless := field.Tag.Get("unless"); unless != "" {
			s.AllOf = append(s.AllOf, &Schema{If: having(document.Steps(unless)), Else: &Schema{Required: []string{key}}})
		} else if field.Tag.Get("required") != "" {
			s.Required = append(s.Required, key)
		}
	}
	if shortForms != nil {
		return &Schema{AnyOf: append(shortForms, s)}
	}
	return s
}

func (g generator) describe(t reflect.Type, field reflect.StructField) string {
	key := field.Tag.Get("yaml")
	for _, index := range field.Index[:len(field.Index)-1] {
		if _, own := g.descriptions[t.Name()][key]; !own {
			t = t.Field(index).Type
		} else {
			break
		}
	}
	description := g.descriptions[t.Name()][key]
	if description == "" {
		g.undescribed[fmt.Sprint(t.Name(), ".", key)] = true
	}
	return description
}

func (g generator) value(t reflect.Type, tag reflect.StructTag, examples []string) *Schema {
	switch t.Kind() {
	case reflect.Struct:
		return g.section(t)
	case reflect.Map:
		return &Schema{Type: "object", Others: g.value(t.Elem(), tag, nil)}
	case reflect.Slice:
		entry := g.value(t.Elem(), tag, examples)
		list := &Schema{Type: "array", Items: entry}
		if tag.Get("required") != "" {
			list.MinItems = 1
		} else if tag.Get("short") == "" {
			list.Type = []string{"array", "null"} // as when all its entries are commented out
		}
		if tag.Get("single") != "" || t.Elem().Kind() == reflect.String {
			return &Schema{AnyOf: []*Schema{list, entry}}
		}
		return list
	}
	return scalar(t, tag, examples)
}

// having matches what has a dotted key, in which an index stands for any entry.
func having(steps []string) *Schema {
	if len(steps) == 0 {
		return &Schema{}
	} else if _, err := strconv.Atoi(steps[0]); err == nil {
		return &Schema{Type: "array", Contains: having(steps[1:])}
	}
	return &Schema{Type: "object", Required: steps[:1], Properties: map[string]*Schema{steps[0]: having(steps[1:])}}
}

// Vary has a section take only some of its keys, by the value of the key that chooses. Editors then offer only those.
// The keys under "" hold while that key is absent.
func (s *Schema) Vary(chooser string, keys map[string][]string) {
	all := s.Properties
	s.Properties, s.Others = map[string]*Schema{chooser: all[chooser]}, nil
	for _, choice := range slices.Sorted(maps.Keys(keys)) {
		variant := &Schema{Properties: map[string]*Schema{}, Others: false}
		for _, key := range keys[choice] {
			variant.Properties[key] = all[key]
		}
		variant.Properties[chooser] = &Schema{}
		if chosen := having([]string{chooser}); choice == "" {
			s.AllOf = append(s.AllOf, &Schema{If: chosen, Else: variant})
		} else {
			chosen.Properties[chooser].Enum = []string{choice}
			s.AllOf = append(s.AllOf, &Schema{If: chosen, Then: variant})
		}
	}
}
