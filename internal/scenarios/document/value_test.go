package document

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func shape(v Value) any {
	all := []any{v.node.kind, v.Text()}
	for _, part := range v.Parts() {
		all = append(all, part.Key(), shape(part))
	}
	return all
}

func TestAValueSurvivesBeingWrittenOnOneLine(t *testing.T) {
	pieces := []string{"a", "0.5", "-", " ", ",", ":", "#", "'", `"`, `\`, "\n", "$", "%", "{", "]", "&", "*", "é", "null", "~", "true", "---", "?", "|", "km/h"}
	rapid.Check(t, func(t *rapid.T) {
		word := strconv.Quote(strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 4).Draw(t, "word"), ""))
		for _, content := range []string{word, "a:\n  - " + word + "\n  - null\n  - b: " + word + "\n    c: []\n"} {
			first, err := Parse("first", content, true)
			if err != nil {
				t.Fatal(err)
			}
			line := Value{first.root}.YAML()
			if second, err := Parse("second", line, true); err != nil || !reflect.DeepEqual(shape(Value{first.root}), shape(Value{second.root})) {
				t.Fatalf("%q became %q: %v", content, line, err)
			}
		}
	})
}
