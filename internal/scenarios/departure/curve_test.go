package departure

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestCurvesInvertTheirClosedForms(t *testing.T) {
	logistic := func(t float64) float64 { return 1 / (1 + math.Exp(-5*(t/600-1))) }
	for name, c := range map[string]struct {
		curve   Curve
		shareBy func(seconds float64) float64
		mean    float64
	}{
		"uniform":     {Uniform(1200), func(t float64) float64 { return t / 1200 }, 600},
		"exponential": {Gamma(600, 1), func(t float64) float64 { return 1 - math.Exp(-t/600) }, 600},
		"gamma 3":     {Gamma(600, 3), func(t float64) float64 { x := t / 200; return 1 - math.Exp(-x)*(1+x+x*x/2) }, 600},
		"gamma 0.5":   {Gamma(600, 0.5), func(t float64) float64 { return math.Erf(math.Sqrt(t / 1200)) }, 600},
		"rayleigh":    {Rayleigh(600), func(t float64) float64 { return 1 - math.Exp(-math.Pi/4*t*t/(600*600)) }, 600},
		"s-curve":     {Logistic(600, 5), func(t float64) float64 { return (logistic(t) - logistic(0)) / (logistic(1200) - logistic(0)) }, 600},
		"table":       {Table([]Point{{0, 0}, {100, 0.5}, {300, 0.5}, {500, 1}}), func(t float64) float64 { return min(t/200, 0.5) + max(t-300, 0)/400 }, 225},
	} {
		const samples = 20_000
		var sum float64
		for i := range samples {
			share := (float64(i) + 0.5) / samples
			seconds := c.curve(share)
			if sum += seconds; !(math.Abs(c.shareBy(seconds)-share) < 1e-7) {
				t.Fatalf("%s: %v are ready by %v s, want %v", name, c.shareBy(seconds), seconds, share)
			}
		}
		if math.Abs(sum/samples/c.mean-1) > 0.001 {
			t.Errorf("%s: the mean is %v, want %v", name, sum/samples, c.mean)
		}
	}
}

func TestTheRarestDrawsGiveSaneTimes(t *testing.T) {
	for _, shape := range []float64{0.2, 1, 3, 100} {
		for _, curve := range []Curve{Gamma(600, shape), Logistic(600, shape), Rayleigh(600)} {
			if early, late := curve(0.5/(1<<52)), curve(1-0.5/(1<<52)); !(early >= 0 && early < 600 && late > 600 && late < 200_000) {
				t.Errorf("shape %v: from %v s to %v s", shape, early, late)
			}
		}
	}
}

func TestATableMayStartWithAJump(t *testing.T) {
	curve := Table([]Point{{60, 0.25}, {120, 1}})
	if curve(0.1) != 60 || curve(0.625) != 90 {
		t.Errorf("got %v and %v, want 60 and 90", curve(0.1), curve(0.625))
	}
}

func TestFilesStateTheirUnits(t *testing.T) {
	want := []Point{{0, 0}, {90, 0.25}, {600, 1}}
	for content, readable := range map[string]bool{
		"time_s,share\n0,0\n90,0.25\n600,1\n":                  true,
		"Time (min);Ready %\n0;0\n1,5;25\n10;100\n":            true,
		"time,cumulative\n0s,0%\n1min30s,25%\n10 min,100%\n":   true,
		"Time, Cumulative probability\n0s,0\n90s,.25\n10m,1\n": true,
		"time,share\n0,0\n90,0.25\n600,1\n":                    false,
		"time_s,share\n0,0\n90,25\n600,100\n":                  false,
		"time_s,share\n0,0\n90,0.25\n600,0.75\n":               false,
	} {
		path := filepath.Join(t.TempDir(), "curve.csv")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadFile(path, t.Logf); slices.Equal(got, want) != readable || (err == nil) != readable {
			t.Errorf("%q gives %v, %v", content, got, err)
		}
	}
}
