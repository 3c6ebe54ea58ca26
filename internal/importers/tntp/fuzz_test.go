package tntp

import (
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
)

func FuzzTrips(f *testing.F) {
	f.Add("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 130.5\n<END OF METADATA>\n~ a remark\nOrigin 1\n 1 : 0.0; 2 : 100.0;\nOrigin 2\n 1, 30.5;\n")
	f.Fuzz(func(t *testing.T, content string) {
		_, err := ReadTrips("trips.tntp", content, func(line int, origin, destination string, flow float64) {
			if line < 1 || origin == "" || destination == "" || !(flow >= 0) || math.IsInf(flow, 0) {
				t.Errorf("line %d: %v from %q to %q", line, flow, origin, destination)
			}
		})
		if err != nil && !problem.IsInput(err) {
			t.Error(err)
		}
	})
}
