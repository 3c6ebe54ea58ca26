package snapshot

import (
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/evacsim/evacsim/internal/limits"
)

// sizeLimit names no file, since a snapshot may come from a stream.
var sizeLimit = limits.Bytes{Most: limits.Snapshot, Remedy: "run the scenario from its start"}

// Fingerprint tells one scenario from another.
type Fingerprint [sha256.Size]byte

// FingerprintOf digests the plain data that some pointers point to.
func FingerprintOf(pointers ...any) Fingerprint {
	digest := sha256.New()
	var encoded []byte
	for _, pointer := range pointers {
		encoded = columnOf(reflect.ValueOf(pointer).Elem()).appendTo(encoded[:0])
		digest.Write(encoded)
	}
	return Fingerprint(digest.Sum(nil))
}

// Archive either saves or restores. One list of Keep calls serves both, so the two cannot drift apart.
type Archive struct {
	saved  []byte
	source *reader // nil when saving
}

// Keep saves the plain data that a pointer points to, or fills it in.
func (a *Archive) Keep(section string, pointer any) {
	c := columnOf(reflect.ValueOf(pointer).Elem())
	if a.source == nil {
		a.saved = c.appendTo(appendString(a.saved, section))
		return
	}
	if found := a.source.text(); found != section {
		a.source.fail(fmt.Errorf("it has %q where %q belongs", found, section))
	}
	a.source.read(c)
}

// Err is the first fault found in restoring.
func (a *Archive) Err() error {
	if a.source == nil || a.source.err == nil {
		return nil
	}
	// The checksum was right, so the file is as it was written.
	return fmt.Errorf("the snapshot was saved by a version of evacsim that this one cannot follow (%w); resume with that version, or run the scenario from its start", a.source.err)
}

// Write stores what a saving archive has kept. The zero Archive is one that saves.
func (a *Archive) Write(w io.Writer, of Fingerprint) error {
	if int64(len(a.saved)) > limits.Snapshot { // it could never be resumed
		return fmt.Errorf("the state of the run is larger than the limit of %s for a snapshot; run it without saving", limits.Size(limits.Snapshot))
	}
	file := bytes.NewBuffer(newHeader(of))
	packer, err := flate.NewWriter(file, flate.BestSpeed)
	if err != nil {
		return err
	}
	if _, err := packer.Write(a.saved); err != nil {
		return err
	}
	if err := packer.Close(); err != nil {
		return err
	}
	_, err = w.Write(seal(file.Bytes()))
	return err
}

// Open checks a file, and returns an archive that restores from it.
func Open(file []byte, of Fingerprint) (*Archive, error) {
	if err := check(file); err != nil {
		return nil, err
	}
	if Fingerprint(file[fingerprintAt:]) != of {
		return nil, errors.New("the snapshot belongs to another scenario; resume with the same files, seed, mode and settings that saved it")
	}
	sections, err := sizeLimit.Unpack(func() (io.ReadCloser, error) {
		return flate.NewReader(bytes.NewReader(file[sectionsAt : len(file)-sha256.Size])), nil
	})
	if limits.Refusal(err) != nil {
		return nil, err
	} else if err != nil {
		return nil, damaged(err)
	}
	return &Archive{source: &reader{rest: sections}}, nil
}
