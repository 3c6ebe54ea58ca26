package osm

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
	"runtime"
	"slices"
	"sync"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
)

// The reader is our own because osmpbf, the usual one, panics on files with plain nodes, takes some
// truncations for the end of the file, and needs zlib's headers wherever cgo is on.

// IsPBF reports whether a file that starts with head is OSM PBF.
func IsPBF(head []byte) bool {
	return len(head) > 4 && bytes.HasPrefix(head[4:], []byte("\n\tOSMHeader"))
}

// largestHeader is the format's limit.
const largestHeader = 64 * limits.KB

// The numbers of fields.
const (
	headerType, headerBlobSize  = 1, 3
	blobRaw, blobSize, blobZlib = 1, 2, 3
	blobLZMA, blobZstd          = 4, 7 // and other methods between them
	requiredFeature             = 4
)

var errBlock = errors.New("a block is malformed")

// pbfBlock is one block of a file, and then what was in it.
type pbfBlock struct {
	kind string
	blob []byte
	extract
	err error
}

// ReadPBF reads OSM PBF.
func ReadPBF(name string, r io.Reader) (*layout.Map, error) {
	return collector(collectPBF).roads(name, r)
}

func collectPBF(name string, r io.Reader, wanted subject) (*extract, error) {
	blocks, err := decodeBlocks(name, r, wanted)
	for _, block := range slices.Backward(blocks) {
		if block.err != nil {
			err = block.err
		}
	}
	switch {
	case problem.IsInput(err):
		return nil, err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, problem.In(name, "the map is truncated: the PBF file ends in the middle of a block; download or copy it again")
	case err != nil:
		return nil, problem.In(name, "the PBF file is damaged (%v); download or copy it again", err)
	}
	x := &extract{subject: wanted}
	layout.Together(func() {
		x.nodes = joined(blocks, func(x *extract) []node { return x.nodes })
		x.inlineNodes = joined(blocks, func(x *extract) []node { return x.inlineNodes })
	}, func() {
		x.taggedNodes = joined(blocks, func(x *extract) []element { return x.taggedNodes })
		x.ways = joined(blocks, func(x *extract) []element { return x.ways })
		x.relations = joined(blocks, func(x *extract) []element { return x.relations })
		x.deletedWays = joined(blocks, func(x *extract) []int64 { return x.deletedWays })
	})
	return x, nil
}

func joined[T any](blocks []*pbfBlock, part func(*extract) []T) []T {
	size := 0
	for _, block := range blocks {
		size += len(part(&block.extract))
	}
	all := network.MakeLarge[T](0, size+size/64) // with room for the copies of nodes at barriers
	for _, block := range blocks {
		all = append(all, part(&block.extract)...)
	}
	return all
}

// decodeBlocks decodes on every core. Its own error is one of reading, after the blocks that it returns.
func decodeBlocks(name string, r io.Reader, wanted subject) (blocks []*pbfBlock, err error) {
	work := make(chan *pbfBlock, runtime.GOMAXPROCS(0))
	spent := make(chan []byte, 2*cap(work)+1) // room for every blob that can be in use
	var decoders sync.WaitGroup
	for range cap(work) {
		decoders.Go(func() {
			d := blockDecoder{file: name, out: extract{subject: wanted}}
			var unpacked bytes.Buffer
			for block := range work {
				block.err = block.decode(&d, &unpacked)
				spent <- block.blob
				block.blob = nil
			}
		})
	}
	defer decoders.Wait()
	defer close(work)
	for packed, unpacked := int64(0), int64(0); ; {
		var buffer []byte
		if len(spent) > 0 {
			buffer = <-spent
		}
		block, err := readBlock(r, buffer)
		if errors.Is(err, io.EOF) {
			return blocks, nil
		} else if err != nil {
			return blocks, err
		}
		size := unpackedSize(block.blob)
		if size > limits.PBFBlock {
			return blocks, limits.Refuse(name, 0, "has a block that unpacks to more", limits.Size(limits.PBFBlock), "download or copy it again")
		}
		packed, unpacked = packed+int64(len(block.blob)), unpacked+int64(size)
		if err := limits.CheckGrowth(name, packed, unpacked); err != nil {
			return blocks, err
		}
		blocks = append(blocks, block)
		work <- block
	}
}

// readBlock reuses a buffer for the blob, if it is large enough.
func readBlock(r io.Reader, buffer []byte) (*pbfBlock, error) {
	var prefix [4]byte
	if _, err := io.ReadFull(r, prefix[:]); err != nil {
		return nil, err
	}
	header, err := readPart(r, nil, uint64(binary.BigEndian.Uint32(prefix[:])), largestHeader)
	if err != nil {
		return nil, err
	}
	blob, err := readPart(r, buffer, lastField(header, headerBlobSize).number, limits.PBFBlock)
	return &pbfBlock{kind: string(lastField(header, headerType).data), blob: blob}, err
}

func readPart(r io.Reader, buffer []byte, size, limit uint64) ([]byte, error) {
	if size == 0 || size >= limit {
		return nil, errBlock
	}
	part := slices.Grow(buffer[:0], int(size))[:size]
	_, err := io.ReadFull(r, part)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return part, err
}

func (b *pbfBlock) decode(d *blockDecoder, unpacked *bytes.Buffer) error {
	content, err := unpack(d.file, b.blob, unpacked)
	switch {
	case err != nil:
		return err
	case b.kind == "OSMData":
		return d.decode(content, &b.extract)
	case b.kind == "OSMHeader":
		known := []string{"OsmSchema-V0.6", "DenseNodes", "HistoricalInformation", "LocationsOnWays"}
		for f := range fields(content) {
			if f.id == requiredFeature && !slices.Contains(known, string(f.data)) {
				return problem.In(d.file, "this PBF file needs the unknown feature %q; rewrite it with osmium cat", f.data)
			}
		}
		return nil
	}
	// The format allows other kinds, but nobody writes them: this is a damaged name, and skipping it would lose roads.
	return errBlock
}

// unpackedSize is the size that a blob declares, or else the most that it is allowed.
func unpackedSize(blob []byte) uint64 {
	return cmp.Or(lastField(blob, blobSize).number, min(uint64(len(blob))*limits.PackingRatio, limits.PBFBlock))
}

func unpack(file string, blob []byte, unpacked *bytes.Buffer) ([]byte, error) {
	for f := range fields(blob) {
		switch {
		case f.id == blobRaw:
			return f.data, nil
		case f.id == blobZlib:
			unpacker, err := zlib.NewReader(bytes.NewReader(f.data))
			if err != nil {
				return nil, errBlock
			}
			unpacked.Reset()
			most := int64(unpackedSize(blob))
			if n, err := unpacked.ReadFrom(io.LimitReader(unpacker, most+1)); err != nil || n > most {
				return nil, errBlock
			}
			return unpacked.Bytes(), nil
		case f.id >= blobLZMA && f.id <= blobZstd:
			return nil, problem.In(file, "this PBF file is damaged or is not compressed with zlib; rewrite it with osmium cat")
		}
	}
	return nil, errBlock
}
