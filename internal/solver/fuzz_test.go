package solver

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// FuzzAnswer gives any files and log as CBC's answer to: minimize x, for a whole x from 2 to 9.
func FuzzAnswer(f *testing.F) {
	m := new(Model)
	m.AtLeast("floor", 2, Term{m.Integer("x", 0, 9, 1), 1})
	numbers := binary.NativeEndian.AppendUint32(binary.NativeEndian.AppendUint32(nil, 1), 1)
	for _, x := range []float64{2, 2, 1, 2, 0} {
		numbers = binary.NativeEndian.AppendUint64(numbers, math.Float64bits(x))
	}
	f.Add([]byte("Optimal - objective value 2\n"), numbers, []byte("Continuous objective value is 2 - 0.00 seconds\n"), true)
	f.Add([]byte("Stopped on time - objective value 2\n"), numbers, []byte("Cbc0010I After 0 nodes, best possible 1.5\nResult - Stopped on time\n"), false)
	f.Add([]byte("Optimal (within gap tolerance)"), numbers, []byte("Cbc0011I Exiting as integer gap of 0.5 less than\n"), false)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, verdict, numbers, printed []byte, relax bool) {
		for name, content := range map[string][]byte{verdictFile: verdict, solutionFile: numbers} {
			if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		var log transcript
		_, _ = log.Write(printed)
		a := attempt{model: m, known: Solution{Value: Inf}}
		a.Relax = relax
		if s, err := a.read(dir, &log, false); err == nil && s.Values != nil && !(s.Values[0] > 1.99 && s.Values[0] < 9.01 && s.Bound <= s.Value) {
			t.Errorf("%+v passes", s)
		}
	})
}
