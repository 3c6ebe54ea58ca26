package geodata

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (l *Layer) setJSONProperties(f Feature, o *jsonObject) error {
	members := o.Properties
	if members == nil {
		members = o.Attributes
	}
	if isNull(members) || string(members) == "[]" { // the latter is how PHP and R write an empty object
		return nil
	}
	if members[0] != '{' {
		return errors.New("its properties are not an object; export the file again")
	}
	decoder := json.NewDecoder(bytes.NewReader(members))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var name json.Token
		var value json.RawMessage
		if name, err = decoder.Token(); err == nil {
			err = decoder.Decode(&value)
			l.setJSONProperty(f, fmt.Sprint(name), value)
		}
	}
	return err
}

func (l *Layer) setJSONProperty(f Feature, name string, value json.RawMessage) {
	text := jsonText(value)
	if earlier, repeated := f.Properties[name]; repeated && earlier != strings.TrimSpace(text) && text != "" {
		l.warnOnce("gives a feature the same field twice, and the later value is read; if that is wrong, remove it")
	}
	if l.setProperty(f, name, text); text != "" && value[0] == '"' {
		l.markAsText(name)
	}
}

func (l *Layer) markAsText(field string) {
	if l.isText == nil {
		l.isText = map[string]bool{}
	}
	l.isText[field] = true
}

// HoldsText reports whether the file stores a field as text and not as numbers, so that 1.500 may not be one and a half.
func (l *Layer) HoldsText(field string) bool { return l.isText[field] }

// joinSpellings makes one field of those that differ only in letter case, as they do in files that were merged.
// They stay apart if any feature has two of them.
func (l *Layer) joinSpellings() {
	first, usual := map[string]string{}, map[string]string{}
	for _, field := range l.Fields {
		if earlier, taken := first[strings.ToLower(field)]; taken {
			usual[field], usual[earlier] = earlier, earlier
		} else {
			first[strings.ToLower(field)] = field
		}
	}
	if len(usual) == 0 {
		return
	}
	apart := map[string]bool{}
	for _, f := range l.Features {
		seen := map[string]bool{}
		for field := range f.Properties {
			apart[usual[field]] = apart[usual[field]] || seen[usual[field]]
			seen[usual[field]] = true
		}
	}
	isJoined := func(field string) bool { return usual[field] != "" && usual[field] != field && !apart[usual[field]] }
	for _, f := range l.Features {
		for field, value := range f.Properties {
			if isJoined(field) {
				delete(f.Properties, field)
				if f.Properties[usual[field]] = value; l.isText[field] {
					l.markAsText(usual[field])
				}
			}
		}
	}
	l.Fields = slices.DeleteFunc(l.Fields, isJoined)
}

func isNull(value json.RawMessage) bool { return len(value) == 0 || string(value) == "null" }

func jsonText(value json.RawMessage) string {
	var text string
	switch {
	case isNull(value):
		return ""
	case value[0] == '"' && json.Unmarshal(value, &text) == nil:
		return text
	}
	return withoutExponent(string(value))
}

// withoutExponent writes out a number such as 1.5416871e12, and leaves any other text alone.
func withoutExponent(text string) string {
	if !strings.ContainsAny(text, "eE") {
		return text
	}
	if value, err := strconv.ParseFloat(text, 64); err == nil && value > -1e21 && value < 1e21 {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return text
}
