package cli

import (
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/validation"
)

func TestAPromiseThatOnlySomeSeedsMissIsExplained(t *testing.T) {
	for least, explained := range map[float64]bool{0.91: true, 1.06: false} {
		v := &validation.Validation{
			Verdict: validation.PromiseMissed, Seeds: make([]validation.Seed, 2),
			Evacuated: &validation.Spread{}, Ratio: &validation.Spread{Mean: (least + 1.12) / 2, Min: least, Max: 1.12},
		}
		if line := verdict(v); strings.Contains(line, "no seed takes over 1.05 times") != explained {
			t.Errorf("from %v: %s", least, line)
		}
	}
}

func TestASmallDelayIsNotRoundedToNone(t *testing.T) {
	for seconds, want := range map[float64]string{100: "under 0.1 vehicle-hours", 360: "0.1 vehicle-hours"} {
		if got := vehicleHours(seconds); got != want {
			t.Errorf("%v s are %s", seconds, got)
		}
	}
}
