package cli

import (
	"path/filepath"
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
	eachCase(t, func(t *testing.T, path string) { output(t, "check", path) })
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
