package limits

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
)

func TestTheLimitPassesAndOneByteMoreDoesNot(t *testing.T) {
	limit := Bytes{filepath.Join(t.TempDir(), "a.csv"), 2 * KB, "split it"}
	if _, err := limit.ReadFile(); !errors.Is(err, fs.ErrNotExist) || Refusal(err) != nil {
		t.Errorf("a missing file: %v", err)
	}
	for _, size := range []int{0, 2048, 2049} {
		content := strings.Repeat("x", size)
		if err := os.WriteFile(limit.File, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		for _, way := range []struct {
			excess string
			read   func() ([]byte, error)
		}{
			{"is larger", limit.ReadFile},
			{"is larger", func() ([]byte, error) { return limit.ReadAll(strings.NewReader(content)) }},
			{"unpacks to more", func() ([]byte, error) { return io.ReadAll(limit.Unpacked(strings.NewReader(content))) }},
		} {
			data, err := way.read()
			if size <= 2048 {
				if err != nil || string(data) != content {
					t.Errorf("%d bytes: read %d, %v", size, len(data), err)
				}
				continue
			}
			want := limit.File + ": " + way.excess + " than the limit of 2 KB; split it"
			if refused := Refusal(fmt.Errorf("parsing: %w", err)); !problem.IsInput(refused) || refused.Error() != want {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

func TestJSONStream(t *testing.T) {
	deepest := strings.Repeat("[", JSONDepth)
	for content, want := range map[string]string{
		deepest + `"[{\"[\\"]` + "[":      "", // brackets in strings do not count
		deepest + "\n{":                   "a.json:2: is nested deeper than the limit of 200 levels; mend it",
		`["` + strings.Repeat("x", Token): "a.json:1: has a value that is longer than the limit of 64 MB; mend it",
	} {
		source := JSONStream("a.json", strings.NewReader(content), "mend it")
		_, _ = io.Copy(io.Discard, source)
		if _, err := source.Read(make([]byte, 1)); want == "" && !errors.Is(err, io.EOF) || want != "" && fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
