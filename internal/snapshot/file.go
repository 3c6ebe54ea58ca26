package snapshot

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A file is the magic line, the format, the stamp, the fingerprint, the packed sections, and a checksum of all that.
const (
	title  = "evacsim snapshot"
	magic  = title + "\n"
	format = 1

	formatAt      = len(magic)
	stampAt       = formatAt + 4
	fingerprintAt = stampAt + 8
	sectionsAt    = fingerprintAt + sha256.Size
)

func newHeader(of Fingerprint) []byte {
	header := make([]byte, sectionsAt)
	copy(header, magic)
	binary.BigEndian.PutUint32(header[formatAt:], format)
	copy(header[fingerprintAt:], of[:])
	return header
}

func seal(content []byte) []byte {
	checksum := sha256.Sum256(content)
	return append(content, checksum[:]...)
}

// Stamp records in a file that Archive.Write made the time up to which its run was taken. The state
// alone does not tell, since its clock stands at the last event.
func Stamp(file []byte, nanoseconds int64) []byte {
	binary.BigEndian.PutUint64(file[stampAt:], uint64(nanoseconds))
	return seal(file[:len(file)-sha256.Size])
}

// Read returns a sound file and its stamp. It reads no further than the start of anything else.
func Read(r io.Reader) (file []byte, stamp int64, err error) {
	if err := sizeLimit.CheckFile(r); err != nil {
		return nil, 0, err
	}
	var content bytes.Buffer
	_, err = content.ReadFrom(io.LimitReader(r, int64(len(title))))
	if err == nil && content.String() == title {
		_, err = content.ReadFrom(sizeLimit.Reader(r))
	}
	if file = content.Bytes(); err == nil {
		err = check(file)
	}
	if err != nil {
		return nil, 0, err
	}
	return file, int64(binary.BigEndian.Uint64(file[stampAt:])), nil
}

func check(file []byte) error {
	end, begun := len(file)-sha256.Size, min(len(file), len(title))
	sealed := end >= sectionsAt && sha256.Sum256(file[:end]) == [sha256.Size]byte(file[end:])
	switch {
	case len(file) == 0:
		return errors.New("the file is empty; give a snapshot that --save wrote")
	case string(file[:begun]) != title[:begun]:
		return errors.New("this is not an evacsim snapshot; give a file that --save wrote")
	case len(file) >= stampAt && bytes.HasPrefix(file, []byte(magic)) && binary.BigEndian.Uint32(file[formatAt:]) > format:
		// Another format may be sealed in another way, so a wrong checksum does not prove damage.
		return fmt.Errorf("the snapshot has format %d%s, but this version of evacsim reads only format %d; install a newer version",
			binary.BigEndian.Uint32(file[formatAt:]), map[bool]string{false: " or is damaged"}[sealed], format)
	case !sealed || binary.BigEndian.Uint32(file[formatAt:]) != format:
		return damaged(errors.New("it is cut short or altered"))
	}
	return nil
}

func damaged(cause error) error {
	return fmt.Errorf("the snapshot is damaged (%w); copy it again, or run the scenario from its start", cause)
}
