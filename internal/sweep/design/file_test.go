package design

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
)

func TestAmbiguousSweepsAreRefused(t *testing.T) {
	var keys strings.Builder
	for i := range limits.SweepKeys + 1 {
		fmt.Fprintf(&keys, "k%d: 1, ", i)
	}
	for content, want := range map[string]string{
		"grid:\n  demand.0.vehicles: [1,500, 2,500]":     "s:3: 1,500 may be one number or two",
		"grid:\n  mode: [meso]\n  mode: [micro]":         `s:4: "mode" is given twice`,
		"sample:\n  count: 5\n  a: {from: 0,2, to: 0,8}": "s:4: a: needs a list of values, or a range",
		"seeds: 1.000":                  "s:2: seeds: the point in 1.000 may part thousands",
		"grid: {" + keys.String() + "}": "s:2: grid: has more keys than the limit of 1,000",
	} {
		if _, err := parse("s", "scenario: demo\n"+content); !problem.IsInput(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", content, err, want)
		}
	}
}

func TestAGuessedEncodingIsAWarning(t *testing.T) {
	if d := read(t, "grid: {name: [Caf\xe9]}"); d.Values(0)[0].Text != "Café" || len(d.Warnings) != 1 {
		t.Errorf("read %v, with the warnings %q", d.Values(0), d.Warnings)
	}
}

func FuzzSweepFile(f *testing.F) {
	f.Add("seeds: [7, 3]\ngrid:\n  demand[0].vehicles: [1, 2]\n  plan: [null, a.json]\n  fire: [{kind: flood}]")
	f.Add("seeds: 2\nsample: {count: 9, seed: 2, departure.mean: {from: 30min, to: 2h}, mode: [meso, micro]}")
	f.Add("sample: {count: 3, fire.spread.wind.from: {from: NW, to: 45deg}, network.edits.0.lanes: {from: 1, to: 4}, a: {from: -1e9, to: 1e308}}")
	f.Fuzz(func(t *testing.T, content string) {
		d, err := parse("s", "scenario: demo\n"+content)
		if err != nil {
			if !problem.IsInput(err) {
				t.Errorf("%v is not marked as bad input", err)
			}
			return
		} else if d.Runs() < 1 || d.Runs() > limits.SweepRuns {
			t.Fatalf("it has %d runs", d.Runs())
		}
		for _, run := range []int{0, d.Runs() - 1} {
			values := d.Values(run / d.Seeds)
			d.Variant(values)
			for i, axis := range d.Axes() {
				if text := values[i].Text; axis.Range != nil && (strings.HasPrefix(text, "NaN") || strings.HasPrefix(text, "+Inf")) {
					t.Errorf("a run is %s", d.Describe(run))
				}
			}
		}
	})
}
