package snapshot

import (
	"bytes"
	"testing"
)

// FuzzSections goes behind the checksum, which would stop every variation. What is restored must save and restore unchanged.
func FuzzSections(f *testing.F) {
	var sample Archive
	sample.Keep("world", new(newWorld()))
	f.Add(sample.saved)
	f.Fuzz(func(t *testing.T, sections []byte) {
		var first, second world
		a := Archive{source: &reader{rest: sections}}
		if a.Keep("world", &first); a.Err() != nil {
			return
		}
		if err := restore(save(t, &first), &second); err != nil || FingerprintOf(&first) != FingerprintOf(&second) {
			t.Errorf("%+v came back as %+v, %v", first, second, err)
		}
	})
}

// FuzzFile seals what it is given, to reach the header's checks and the unpacking.
func FuzzFile(f *testing.F) {
	var sample Archive
	var file bytes.Buffer
	sample.Keep("world", new(newWorld()))
	if err := sample.Write(&file, ours); err != nil {
		f.Fatal(err)
	}
	f.Add(file.Bytes()[:file.Len()-len(ours)])
	f.Fuzz(func(t *testing.T, content []byte) {
		sealed := seal(bytes.Clone(content))
		if read, _, err := Read(bytes.NewReader(sealed)); err == nil && !bytes.Equal(read, sealed) {
			t.Error("the file changed as it was read")
		}
		if restore(sealed, new(world)) == nil && restore(sealed[:len(sealed)-1], new(world)) == nil {
			t.Error("a file that is cut short passes")
		}
	})
}
