package design

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/units"
)

func read(t *testing.T, content string) *Design {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sweep.yaml")
	if err := os.WriteFile(path, []byte("scenario: demo\n"+content), 0o666); err != nil {
		t.Fatal(err)
	}
	d, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestAGridHasEveryCombinationOnEverySeed(t *testing.T) {
	d := read(t, "seeds: [7, 3]\ngrid:\n  demand[0].vehicles: [1, 2]\n  mode: meso\n  fire:\n  - null\n  - kind: flood\n    file: 'a, b.shp'\n")
	var got, want []string
	for run := range d.Runs() {
		got = append(got, d.Describe(run))
	}
	for _, vehicles := range []int{1, 2} {
		for _, fire := range []string{"null", `{kind: flood, file: "a, b.shp"}`} {
			for _, seed := range []int{7, 3} {
				want = append(want, fmt.Sprintf("demand.0.vehicles=%d, mode=meso, fire=%s, seed %d", vehicles, fire, seed))
			}
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestDrawsAreEvenOverTheirRange(t *testing.T) {
	const draws, parts = 4000, 4
	turned := func(text string) (float64, error) { // so that north is no end
		bearing, err := units.Bearing(text)
		return math.Mod(bearing+180, 360), err
	}
	for _, c := range []struct {
		entry     string
		parse     func(string) (float64, error)
		low, high float64
	}{
		{"departure.mean: {from: 30min, to: 2h}", units.Duration.Parse, 1800, 7200},
		{"departure.mean: {from: 1h30min, to: 2h30min}", units.Duration.Parse, 5400, 9000},
		{"fire.reach: {from: 500m, to: 1km}", units.Length.Parse, 500, 1000},
		{"fire.spread.rate: {from: 36 km/h, to: 20m/s}", units.Speed.Parse, 10, 20},
		{"comms.penetration: {from: 0, to: 1}", units.Share, 0, 1},
		{"comms.penetration: {from: 10%, to: 50%}", units.Share, 0.1, 0.5},
		{"fire.ignitions.0.lon: {from: -105.12, to: -105.11}", units.Number, -105.12, -105.11},
		{"network.edits.0.lanes: {from: 1, to: 4}", units.Number, 0.5, 4.5},
		{"network.edits.0.lanes: [1, 2, 3, 4]", units.Number, 0.5, 4.5},
		{"fire.spread.wind.from: {from: NW, to: 45deg}", turned, 135, 225},
		{"fire.spread.wind.from: {from: 0deg, to: 360deg}", units.Bearing, 0, 360},
	} {
		d := read(t, fmt.Sprintf("sample:\n  count: %d\n  %s\n", draws, c.entry))
		var counts [parts]int
		for draw := range draws {
			text := d.Values(draw)[0].Text
			value, err := c.parse(text)
			share := (value - c.low) / (c.high - c.low)
			if err != nil || share < -1e-9 || share > 1+1e-9 || strings.Contains(c.entry, "lanes") && len(text) > 1 {
				t.Fatalf("%s gave %s: %v", c.entry, text, err)
			}
			counts[min(int(share*parts), parts-1)]++
		}
		// That is four deviations of a binomial count.
		if slices.Min(counts[:]) < draws/parts-110 || slices.Max(counts[:]) > draws/parts+110 {
			t.Errorf("%s: the quarters have %v", c.entry, counts)
		}
	}
}

func TestDrawsStayAsTheSweepGrows(t *testing.T) {
	const key = "departure.shape: {from: 1, to: 9}"
	small := read(t, "sample: {count: 5, "+key+"}")
	large := read(t, "grid: {mode: [meso, micro]}\nsample: {count: 9, guidance.lambda: {from: 1, to: 9}, "+key+"}")
	reseeded := read(t, "sample: {count: 5, seed: 2, "+key+"}")
	for draw := range 5 {
		want, got := small.Values(draw)[0], large.Values(9+draw)
		if got[2] != want || got[1] == want || reseeded.Values(draw)[0] == want {
			t.Errorf("draw %d was %v; it is %v in the larger sweep, and %v with another seed", draw, want, got, reseeded.Values(draw))
		}
	}
}

func TestASectionIsSetBeforeItsKeys(t *testing.T) {
	d := read(t, "grid: {fire.spread.rate: [1m/min], fire: [{kind: fire}]}")
	d.Common = []scenarios.Override{scenarios.ParseOverride("fire.reach=30m"), scenarios.ParseOverride("mode=meso")}
	var keys []string
	for _, o := range d.Variant(d.Values(0)).Overrides {
		keys = append(keys, o.Key)
	}
	if want := []string{"mode", "fire", "fire.spread.rate", "fire.reach"}; !slices.Equal(keys, want) {
		t.Errorf("got %v, want %v", keys, want)
	}
}
