package comparison

import (
	"bufio"
	"encoding/csv"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// made is a run of 100 vehicles whose times are all the same, and undefined if that is 0. Which were lost is told by who.
func made(time float64, lost int, who byte) outcome {
	o := outcome{curves: [curveCount][]int{{0}, {0}, {0}}, arrivals: [32]byte{who}}
	o.summary = summary{Vehicles: results.Outcomes{Total: 100, Arrived: 100 - lost}, ETE90: given(time > 0, time), MeanEvacuation: given(time > 0, time)}
	return o
}

func TestVerdicts(t *testing.T) {
	const meanFigure = timeFigure + 3
	base := []outcome{made(1000, 1, 1), made(2000, 1, 1), made(3000, 1, 1)}
	for name, test := range map[string]struct {
		runs       []outcome
		time, mean Verdict
		words      string
	}{
		"pairing sees a gain far below the spread of the seeds": {
			[]outcome{made(990, 1, 1), made(1989, 1, 1), made(2988, 1, 1)}, Lower, Lower, "11 s sooner. The 95% interval of the difference is -13 s to -8.5 s."},
		"a loss":       {[]outcome{made(1100, 1, 1), made(2110, 1, 1), made(3120, 1, 1)}, Higher, Higher, "1 min 50 s later."},
		"noise":        {[]outcome{made(900, 1, 1), made(2050, 1, 1), made(2990, 1, 1)}, WithinNoise, WithinNoise, "20 s sooner. That is within the noise"},
		"no change":    {base, Identical, Identical, "As many vehicles fail to get out: 1. 90% are out at the same time."},
		"one seed":     {[]outcome{made(500, 1, 1)}, OneSeed, OneSeed, "one seed cannot tell"},
		"never in one": {[]outcome{made(500, 1, 1), made(0, 31, 2), made(500, 1, 1)}, Undefined, Undefined, "not reached in 1 of 3 seeds against 33 min 20 s"},
		"more lost":    {[]outcome{made(900, 5, 2), made(1900, 6, 2), made(2900, 7, 2)}, Lower, OtherVehicles, "MORE vehicles fail to get out: 6 against 1."},
		"others lost":  {[]outcome{made(900, 1, 1), made(1900, 1, 2), made(2900, 1, 1)}, Lower, OtherVehicles, "As many vehicles"},
	} {
		c := &Comparison{Entries: []*Entry{{}, {}}}
		for i, run := range test.runs {
			c.addSeed([]outcome{base[i], run})
		}
		time, mean, one := c.row(c.Entries[1], timeFigure), c.row(c.Entries[1], meanFigure), c.Conclusions()[0]
		if words := one.Lost + " " + one.Time; time.Verdict != test.time || mean.Verdict != test.mean || !strings.Contains(words, test.words) {
			t.Errorf("%s: %s and %s: %s", name, time.Verdict, mean.Verdict, words)
		}
		if (time.Values == nil) != (test.time == Undefined) || mean.IsBetter() != (test.mean == Lower) || mean.IsWorse() != (test.mean == Higher) {
			t.Errorf("%s: %+v and %+v", name, time, mean)
		}
	}
}

func TestSmallFiguresNeverReadAsNone(t *testing.T) {
	for value, want := range map[float64]string{0: "0", 0.0004: "<0.001", 0.04: "0.04", 0.999: "1", 8.26: "8.3", 99.96: "100", 12345: "12,345"} {
		if got := formatNumber(value); got != want {
			t.Errorf("%v: got %s, want %s", value, got, want)
		}
	}
	if cell := NumberCell(-1e-9); cell != "0" {
		t.Errorf("almost nothing is written as %s", cell)
	}
}

func TestParseVariant(t *testing.T) {
	for written, want := range map[string]string{
		"as it is":                           "as it is|",
		"a: seed=2; demand[0].vehicles = 9;": "a||seed=2|demand[0].vehicles=9",
		"b:name=x; y;; comms={relay: 1}":     "b||name=x; y|comms={relay: 1}",
		"comms={relay: 1}":                   "comms={relay: 1}||comms={relay: 1}",
		`c: plan=C:\p.json; until=08:00`:     `c|C:\p.json|until=08:00`,
	} {
		v, err := ParseVariant(written)
		got := v.Name + "|" + v.Plan
		for _, setting := range v.Settings {
			got += "|" + setting.Key + "=" + setting.Value
		}
		if err != nil || got != want {
			t.Errorf("%s: got %s and %v, want %s", written, got, err, want)
		}
	}
}

func loadDemo(t *testing.T, written ...string) *Comparison {
	t.Helper()
	var variants []Variant
	for _, text := range written {
		v, _ := ParseVariant(text)
		variants = append(variants, v)
	}
	c, err := Load(scenarios.Demo, scenarios.Options{Vehicles: 300, Overrides: []scenarios.Override{scenarios.ParseOverride("mode=meso")}}, variants)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestOtherDriversAreNoticed(t *testing.T) {
	c := loadDemo(t, "base", "same: fire=null; mode=micro", "demand.0={lat: 38.62, lon: -120.72, vehicles: 300}", "seed=9", "departure.mean=1h", "fleet.0.share=0.5; fleet.1.share=0.5")
	want := []string{"the home differs for 300 of 300", "its seeds start at 9 against 1", "the time to leave differs for 300 of 300", "the type of vehicle differs for "}
	if !slices.EqualFunc(c.Cautions, want, strings.Contains) {
		t.Errorf("the cautions are %q", c.Cautions)
	}
}

func TestTheFilesAndCurvesAreThoseOfSingleRuns(t *testing.T) {
	c := loadDemo(t, "calm: fire=null")
	if err := c.Run(t.Context(), 3, 2, func(*Entry, *summary) {}); err != nil {
		t.Fatal(err)
	}
	var file strings.Builder
	w := bufio.NewWriter(&file)
	if err := c.WriteRuns(w); err != nil || w.Flush() != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(file.String())).ReadAll()
	if err != nil || len(rows) != 7 {
		t.Fatalf("%d rows, and %v", len(rows), err)
	}
	for i, e := range c.Entries {
		var byHalfHour, atTheEnd float64
		for seed := range 3 {
			run := &results.Run{Result: sim.New(e.Scenario.Setup(uint64(1+seed)), sim.Options{}).Run(t.Context())}
			s, row := results.Summarize(run), rows[1+2*seed+i]
			cell := func(key string) string { return row[slices.Index(rows[0], key)] }
			if cell("entry") != e.Name || cell("ete90_s") != NumberCell(*s.ETE90) || cell("lost") != NumberCell(float64(lost(&s))) || (cell("fire.kind") == "") != (i == 1) {
				t.Errorf("%s with seed %d has the row %v", e.Name, 1+seed, row)
			}
			for _, v := range run.Vehicles {
				if v.Outcome == sim.Arrived && v.Arrive <= 180*sim.SampleInterval {
					byHalfHour++
				}
			}
			atTheEnd += float64(s.Vehicles.Arrived)
		}
		for step, want := range map[int]float64{180: byHalfHour / 3, 1 << 20: atTheEnd / 3} {
			if got, _, _ := e.Bands[Arrived].At(step); math.Abs(got-want) > 1e-9 {
				t.Errorf("%s has %v out at step %d, want %v", e.Name, got, step, want)
			}
		}
	}
}
