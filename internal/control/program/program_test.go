package program

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestWords(t *testing.T) {
	spaced := filepath.Join(t.TempDir(), "my guide's")
	if err := os.WriteFile(spaced, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for command, want := range map[string][]string{
		"  python3\tguide.py --fast ":               {"python3", "guide.py", "--fast"},
		`"C:\Program Files\py.exe" C:\a\b.py C:\c\`: {`C:\Program Files\py.exe`, `C:\a\b.py`, `C:\c\`},
		`C:\O'Neil\guide.exe O'Hara`:                {`C:\O'Neil\guide.exe`, "O'Hara"},
		`guide 'say "hi"' "it's" --in='a b' ""`:     {"guide", `say "hi"`, "it's", "--in=a b", ""},
		`guide $HOME *.py; rm | x`:                  {"guide", "$HOME", "*.py;", "rm", "|", "x"},
		spaced:                                      {spaced},
		`guide 'open`:                               nil,
		`"" guide`:                                  nil,
		" ":                                         nil,
	} {
		if got, err := words(command); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s gives %q and %v, want %q", command, got, err, want)
		}
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		value float64
		parts int64
		want  string
	}{
		{0, 10, "0"}, {12.34, 10, "12.3"}, {9.96, 10, "10"}, {1_999_999, 1, "1999999"},
		{0.0305, 10_000, "0.0305"}, {0.5, 10_000, "0.5"}, {0.00004, 10_000, "0"}, {1.001, 10_000, "1.001"},
	} {
		if got := string(appendRounded(nil, c.value, c.parts, true)); got != c.want {
			t.Errorf("%v in parts of %d is %s, want %s", c.value, c.parts, got, c.want)
		}
	}
}
