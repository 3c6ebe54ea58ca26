package sweep

import (
	"os"
	"testing"
)

// FuzzStore varies a stored record. Its digest must let nothing else pass for it.
func FuzzStore(f *testing.F) {
	s := store(f.TempDir())
	stored := runRecord{Run: "seed 1"}
	stored.Summary.Vehicles.Total = 30
	if err := s.write("run.json", stored); err != nil {
		f.Fatal(err)
	}
	content, _ := os.ReadFile(s.path("run.json"))
	f.Add(content)
	f.Fuzz(func(t *testing.T, content []byte) {
		if err := os.WriteFile(s.path("run.json"), content, 0o666); err != nil {
			t.Fatal(err)
		}
		var read runRecord
		if s.read("run.json", &read) == nil && digest(read) != digest(stored) {
			t.Errorf("%+v passes", read)
		}
	})
}
