package limits

import (
	"bytes"
	"io"
)

// Unpack returns all that an archive holds, and calls open twice. The first pass only
// measures, so that an archive which hides its size is refused with no memory spent on it.
func (b Bytes) Unpack(open func() (io.ReadCloser, error)) ([]byte, error) {
	pass := func(to io.Writer) (int64, error) {
		source, err := open()
		if err != nil {
			return 0, err
		}
		defer source.Close()
		return io.Copy(to, b.Unpacked(source))
	}
	size, err := pass(io.Discard)
	if err != nil {
		return nil, err
	}
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = pass(content)
	return content.Bytes(), err
}

// Unpacking streams what an unpacker makes of a source, within the limit and PackingRatio.
func (b Bytes) Unpacking(source io.Reader, unpacker func(io.Reader) (io.Reader, error)) (io.Reader, error) {
	packed := &metered{source: source, check: b.Check}
	unpacked, err := unpacker(packed)
	if err != nil {
		return nil, err
	}
	return b.Unpacked(&metered{source: unpacked, check: func(size int64) error { return CheckGrowth(b.File, packed.size, size) }}), nil
}

// CheckGrowth holds what has been read of a packed file to PackingRatio.
func CheckGrowth(file string, packed, unpacked int64) error {
	if unpacked > max(FreelyUnpacked, PackingRatio*packed) {
		return Refuse(file, 0, "unpacks to more", Count(PackingRatio)+" times its size", "if it is sound, give it uncompressed")
	}
	return nil
}
