package document

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// oneLine returns what was read, or the problems.
func oneLine(content string) (string, error) {
	d, err := Parse("f", content, true)
	if err != nil {
		return "", err
	}
	return Value{d.root}.YAML(), d.Err()
}

func TestEveryEncodingReadsAlike(t *testing.T) {
	const plain = "# Zürich\nname: “Zürich”\nlist:\n  - 1\n"
	windows := strings.ReplaceAll(plain, "\n", "\r\n")
	western, _ := charmap.Windows1252.NewEncoder().String(windows)
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(plain)
	path := filepath.Join(t.TempDir(), "s.yaml")
	for _, saved := range []string{plain, "\ufeff" + windows, strings.ReplaceAll(plain, "\n", "\r"), windows + "\x1a", western, little, big} {
		if err := os.WriteFile(path, []byte(saved), 0o666); err != nil {
			t.Fatal(err)
		}
		content, warnings, err := ReadFile(path)
		if got, _ := oneLine(content); err != nil || got != "{name: Zürich, list: [1]}" || (warnings != nil) != (saved == western) {
			t.Errorf("%q reads as %s: %v, %q", saved, got, err, warnings)
		}
	}
}

func TestWhatHasOneMeaningIsRead(t *testing.T) {
	for content, want := range map[string]string{
		"a: no\nb: 08:30\nc: 007\nd: 1.10\ne: 1e3\nf: 2018-11-08": `{a: no, b: "08:30", c: 007, d: 1.10, e: 1e3, f: 2018-11-08}`,
		"a:\t1\t# note\n\t\nb: {c:\t2,\td: x\ty}":                 `{a: 1, b: {c: 2, d: "x\ty"}}`,
		"a:\n\u00a0\u00a0b:\u202f1\n\u2003\u2003c:\u3000本\u3000町": `{a: {b: 1, c: "本\u3000町"}}`,
		"\u200ba: \u202ax\ufeff\u2028b: 2":                        "{a: x, b: 2}",
		"“a”: [“x y”, „z“, ‘O’Neil’, ‘Aiea, “Old” Road, '“q”']":   `{a: [x y, z, "O’Neil", "‘Aiea", "“Old” Road", "“q”"]}`,
		"a:\n  – –121.6\n  •\tb":                                  "{a: [-121.6, b]}",
		`[C:\new\town.osm, 'C:\new\t.osm', "C:\\t.osm", "a\tb"]`:  `["C:\\new\\town.osm", "C:\\new\\t.osm", "C:\\t.osm", "a\tb"]`,
		"{a:1, b:08:30, c:null, d: [1,2,3], e: [0.1,0.2, 0.3]}":   `{a: 1, b: "08:30", c: null, d: [1, 2, 3], e: [0.1, 0.2, 0.3]}`,
		"{\n\t\"a\":\"\\ud83d\\ude00\\/\",\n\t\"b\":[1,],\n}":     `{a: "😀/", b: [1]}`,
		"%YAML 1.2\n---\na: !!str 1\n...\n---\n# nothing":         "{a: 1}",
		"---\n---\na: ~":            "{a: null}",
		"a:\n-\nb: 1":               `{a: [""], b: 1}`,
		"a: |\n  x\nb: >\n  y\n  z": "{a: x, b: y z}",
		"a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {z: 3, <<: [*a, *b]}": "{a: {x: 1, y: 1}, b: {y: 2, z: 2}, c: {z: 3, x: 1, y: 1}}",
	} {
		if got, err := oneLine(content); got != want || err != nil {
			t.Errorf("%q reads as %s (%v), want %s", content, got, err, want)
		}
	}
}

func TestTheRestIsRefusedAtItsLine(t *testing.T) {
	// Each follows two sound lines.
	for _, c := range []struct {
		content string
		line    int
		want    string
	}{
		{"a:\n\tb: 1", 4, "indent with spaces, not tabs"},
		{"a:\n  b: 1\n\tc: 2", 5, "indent with spaces, not tabs"},
		{"a:\n  -\tb: 1", 4, "indent with spaces, not tabs"},
		{"a:\n    b: 1\n  c: 2\nd: 1", 5, "check the indentation"},
		{`a: "C:\Users\me\town.osm"`, 3, "write the path with /"},
		{`a: "data\town.osm"`, 3, "write the path with /"},
		{`a: "data\Paradise.osm.pbf"`, 3, "write the path with /"},
		{"a: \"data\\\"\nb: 1", 3, "write the path with /"},
		{"a: {b: “Main St, North”}", 3, "use straight quotes"},
		{"a: “Gate: north”", 3, "use straight quotes"},
		{"a: “Route #9”", 3, "use straight quotes"},
		{"a: [0,5, 1,5]", 3, "0,5 may be one number or two"},
		{"a: [1,000]", 3, "1,000 may be one number or two"},
		{"a: [[30min, 0,6]]", 3, "0,6 may be one number or two"},
		{"a: 1\nx: 2", 4, `"x" is given twice, first on line 1`},
		{"a: &a {b: 1}\nc:\n  <<: *a\n  <<: *a", 6, `"<<" is given twice`},
		{"---\n---\na: 1", 4, "a second YAML document"},
		{"a: !include b.yaml", 3, "the tag !include means nothing"},
		{"a: *b", 3, "define it with & first"},
		{"a: &a [*a]", 3, "*a is inside the value"},
		{"<<: 1", 3, "<< needs a set of keys"},
		{"a: {{ name }}", 3, "a key cannot be in brackets"},
		{"a: {b: 1\nc: 2", 4, "in what begins on line 3"},
		{"a: 'b\nc: 2\n", 3, "check the indentation, brackets and quotes"},
		{"a:1\nb: 2", 3, "a space after the key"},
		{"a = 1\nb: 2", 3, "with a colon"},
		{"a:\n  - b: 1\n  -b: 2", 5, `a space after the "-"`},
		{"a: Gate: north", 3, "text with a colon in quotes"},
		{"a: 'O'Neil'", 3, "an apostrophe"},
		{"a: {b: ${DATA}/c}", 3, "put quotes round a path"},
		{"// note\na: 1", 3, "start a comment with #"},
		{"```\n", 3, "remove the ```"},
		{"<<<<<<< HEAD\na: 1", 3, "merge conflict"},
		{"a: b\vc", 3, `unprintable character "\v"`},
	} {
		_, err := oneLine("x: 1\ny: 2\n" + c.content)
		if !problem.IsInput(err) || !strings.HasPrefix(err.Error(), fmt.Sprintf("f:%d: ", c.line)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want line %d and %s", c.content, err, c.line, c.want)
		}
	}
}

type sample struct {
	Section
	Name     string  `yaml:"name"`
	Vehicles string  `yaml:"vehicles" count:"true"`
	Ports    int     `yaml:"ports"`
	Admit    float64 `yaml:"admit" unit:"rate"`
	Open     bool    `yaml:"open"`
}

func TestDoubtfulValues(t *testing.T) {
	for content, want := range map[string]string{
		"vehicles: 1.000":        "f:1: vehicles: the point in 1.000 may part thousands or decimals; write 1000, or else a whole number",
		"ports: 2.000":           "f:1: ports: the point in 2.000 may part thousands or decimals; write 2000, or else a whole number",
		"admit: 1.200/h":         "f:1: admit: the point in 1.200/h is read as a decimal point; if it parts thousands, write 1200/h",
		"name: Gate #2":          `f:1: name: is read as "Gate", since # starts a comment; if the number after it is part of the text, put all of it in quotes`,
		"{ports: 1,500}":         `f:1: unknown key "500"; a comma ends a value, so write numbers as 1500 or 1.5`,
		"{name: Main St, North}": `f:1: unknown key "North"; a comma ends a value, so put text that has one in quotes`,
		`{name:"a"}`:             `f:1: unknown key "name:\"a\""; put a space after the colon`,
		"name.first: a":          `f:1: unknown key "name.first"; dots are for --set; in the file, write it inside "name"`,
		"name: Gate # 2\nopen: No\nports: 2.0 #3\nadmit: 1.25/s": "",
	} {
		d, _ := Parse("f", content, true)
		d.Decode(new(sample))
		got := strings.Join(d.Warnings, "\n")
		if err := d.Err(); err != nil {
			got += err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestTruths(t *testing.T) {
	for written, want := range map[string]bool{"True": true, "yes": true, "ON": true, "FALSE": false, "no": false, "Off": false} {
		d, _ := Parse("f", "open: "+written, true)
		var s sample
		if d.Decode(&s); s.Open != want || d.Err() != nil {
			t.Errorf("%s is %v: %v", written, s.Open, d.Err())
		}
	}
}

// Sweeps hand values on as text, so whatever is read must read the same when it is written again.
func FuzzValuesSurviveWriting(f *testing.F) {
	for _, seed := range []string{"a: [1,2, {b:c}]\nd: &x “e”\nf: *x", "- \"\\t\\u00a0\"\n- ~\n- |\n  x\n- <<: {a: 1}", "? a\n: 'b''c' #1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		first, err := oneLine(content)
		if err != nil && !problem.IsInput(err) {
			t.Fatalf("%v is not marked as bad input", err)
		} else if err != nil || len(first) > 1000 { // YAML has a limit on the length of a key
			return
		}
		if second, err := oneLine(first); second != first && !strings.Contains(fmt.Sprint(err), backslashes) {
			t.Errorf("%s reads as %s: %v", first, second, err)
		}
	})
}
