package osm

import (
	"encoding/binary"
	"iter"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

func (d *blockDecoder) sumDeltas(deltas []uint64) []int64 {
	values := d.idPool.take(len(deltas))
	var sum int64
	for i, delta := range deltas {
		sum += protowire.DecodeZigZag(delta)
		values[i] = sum
	}
	return values
}

func (d *blockDecoder) hasOneEach(ids ...int) bool {
	for _, id := range ids {
		if len(d.columns[id]) != 1 {
			d.err = errBlock
			return false
		}
	}
	return true
}

func (d *blockDecoder) isInteresting(key uint64) bool {
	return key >= uint64(len(d.strings)) || d.interesting[key]
}

func (d *blockDecoder) text(index uint64) string {
	if index >= uint64(len(d.strings)) {
		d.err = errBlock
		return ""
	}
	if d.made[index] == "" {
		d.made[index] = string(d.strings[index])
	}
	return d.made[index]
}

// readColumn reads a repeated field of numbers, packed or not.
func (d *blockDecoder) readColumn(f field) {
	if int(f.id) >= len(d.columns) {
		return
	}
	column := slices.Grow(d.columns[f.id], len(f.data)/2)
	if f.data == nil {
		column = append(column, f.number)
	}
	for rest := f.data; len(rest) > 0; {
		number, length := binary.Uvarint(rest)
		if length <= 0 {
			d.err = errBlock
			break
		}
		column, rest = append(column, number), rest[length:]
	}
	d.columns[f.id] = column
}

// checked is fields, but notes a malformed message as the block's fault.
func (d *blockDecoder) checked(message []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for f := range fields(message) {
			if f.id == 0 {
				d.err = errBlock
			}
			if d.err != nil || !yield(f) {
				return
			}
		}
	}
}
