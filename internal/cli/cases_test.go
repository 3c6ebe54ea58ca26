package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
)

func eachCase(t *testing.T, test func(t *testing.T, path string)) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "cases"), "*.yaml"))
	if len(paths) == 0 {
		testenv.Missing(t, "../shared/cases/*.yaml")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path)
		})
	}
}

func TestEveryCaseIsReadAsWritten(t *testing.T) {
	want := map[string]string{
		"paradise.yaml":             "16,172 vehicles from",
		"anaheim-zones.yaml":        "38,343 vehicles from 80 origins to 5 shelters",
		"anaheim-charging.yaml":     "11,600 vehicles from",
		"sioux-falls-one-fuel.yaml": "356,600 vehicles from 23 origins to 1 shelter",
	}
	eachCase(t, func(t *testing.T, path string) {
		if got := output(t, "check", path); !strings.Contains(got, want[filepath.Base(path)]) || strings.Contains(got, "unreachable") {
			t.Error(got)
		}
	})
}

// Only a fire may keep anyone from getting out.
func TestSlowEveryCaseRunsAsWritten(t *testing.T) {
	testenv.Slow(t)
	eachCase(t, func(t *testing.T, path string) {
		s, printed := run(t, path)
		if v := s.Vehicles; v.Arrived < v.Total*3/4 || v.Unfinished+v.Gridlocked > 0 || v.Arrived < v.Total && v.Overrun == 0 {
			t.Errorf("%+v\n%s", v, printed)
		}
	})
}
