package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// cancelAtPlanning cancels when planning is announced.
type cancelAtPlanning struct{ cancel func() }

func (i cancelAtPlanning) Write(line []byte) (int, error) {
	if strings.HasPrefix(string(line), "Searching") {
		i.cancel()
	}
	return len(line), nil
}

func TestAnInterruptedDemoLeavesAnEarlierPairWhole(t *testing.T) {
	folder := t.TempDir()
	if status := Main([]string{"demo", "--vehicles", "20", "--mode", "meso", "--no-report", "-o", folder}, io.Discard, io.Discard); status != 0 {
		t.Fatalf("exit status %d", status)
	}
	summaries := func() (both string) {
		for _, side := range []string{".", "planned"} {
			content, err := os.ReadFile(filepath.Join(folder, side, "summary.json"))
			if err != nil {
				t.Fatal(err)
			}
			both += string(content)
		}
		return both
	}
	before, demo := summaries(), demoCommand()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	demo.SetArgs([]string{"--vehicles", "30", "-o", folder})
	demo.SetOut(io.Discard)
	demo.SetErr(cancelAtPlanning{cancel})
	if err := demo.ExecuteContext(ctx); err == nil || !strings.Contains(err.Error(), "nothing was written") || summaries() != before {
		t.Errorf("error %v, with the summaries\n%s", err, summaries())
	}
}
