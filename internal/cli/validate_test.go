package cli

import (
	"io"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// A script can tell only success from failure and from bad input, so this pins the status of a breach.
func TestABreachExitsWithOne(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/plans.txtar")
	if t.Chdir(t.TempDir()); err == nil {
		err = txtar.Write(archive, ".")
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{
		"validate s.yaml impossible.json", "run s.yaml --plan impossible.json", "validate s.yaml good.json --seeds 1 --set demand.0.vehicles=90",
	} {
		if status := Main(strings.Fields(command), io.Discard, io.Discard); status != exitFailure {
			t.Errorf("%s: exit status %d", command, status)
		}
	}
}

func TestAMeanCountNeverRoundsToNoneOrAll(t *testing.T) {
	for count, want := range map[float64]string{0: "0", 0.01: "0.1", 1999.99: "1,999.9", 2000: "2,000", 2.44: "2.4"} {
		if got := formatMean(count); got != want {
			t.Errorf("%v: got %s, want %s", count, got, want)
		}
	}
}
