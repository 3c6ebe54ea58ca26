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
