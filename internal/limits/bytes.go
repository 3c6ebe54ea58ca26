package limits

import (
	"bytes"
	"errors"
	"io"
	"os"
)

// Bytes is a limit on the size of one input. Its methods return the system's errors as they are; see Refusal.
type Bytes struct {
	File   string
	Most   int64
	Remedy string
}

// Check refuses a size that is known beforehand.
func (b Bytes) Check(size int64) error {
	if size > b.Most {
		return Refuse(b.File, 0, "is larger", Size(b.Most), b.Remedy)
	}
	return nil
}

// CheckFile refuses a source that is a file and too large.
func (b Bytes) CheckFile(source io.Reader) error { return b.Check(sizeOf(source)) }

// CheckUnpacked refuses a size that an archive declares for its content.
func (b Bytes) CheckUnpacked(size uint64) error {
	if size > uint64(b.Most) {
		return Refuse(b.File, 0, "unpacks to more", Size(b.Most), b.Remedy)
	}
	return nil
}

// Open opens the file unless it is too large. A pipe tells no size, so read the file through Reader.
func (b Bytes) Open() (*os.File, error) {
	file, err := os.Open(b.File)
	if err != nil {
		return nil, err
	}
	if err := b.CheckFile(file); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// ReadFile reads all of the file.
func (b Bytes) ReadFile() ([]byte, error) {
	file, err := os.Open(b.File)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return b.ReadAll(file)
}

// ReadAll reads all of a source. A file that is too large is refused unread.
func (b Bytes) ReadAll(source io.Reader) ([]byte, error) {
	size := sizeOf(source)
	if err := b.Check(size); err != nil {
		return nil, err
	}
	if size == 0 {
		return io.ReadAll(b.Reader(source))
	}
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := content.ReadFrom(b.Reader(source))
	return content.Bytes(), err
}

// Reader fails once the source has given too much.
func (b Bytes) Reader(source io.Reader) io.Reader {
	return &metered{source: source, check: b.Check}
}

// Unpacked is Reader for what comes out of an archive.
func (b Bytes) Unpacked(source io.Reader) io.Reader {
	return &metered{source: source, check: func(size int64) error { return b.CheckUnpacked(uint64(size)) }}
}

// sizeOf is 0 for all but a regular file.
func sizeOf(source io.Reader) int64 {
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// metered passes bytes on for as long as their number passes a check.
type metered struct {
	source io.Reader
	check  func(size int64) error
	size   int64
}

func (m *metered) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.size += int64(n)
	if refused := m.check(m.size); refused != nil {
		return 0, refused
	}
	return n, err
}
