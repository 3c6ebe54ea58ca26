package comms

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Cell counts the beacons that vehicles sent from one square, and how many of those have been delivered.
type Cell struct {
	Bound           orb.Bound
	Sent, Delivered int64
}

type coverage struct {
	indexOf map[uint64]int32
	cells   []coverageCell
}

type coverageCell struct {
	column, row     int32
	sent, delivered int64
}

// countSent returns the index of the cell, so that a delivery needs no second look-up.
func (c *coverage) countSent(at orb.Point, side float64) int32 {
	column, row := int32(math.Floor(at[0]/side)), int32(math.Floor(at[1]/side))
	key := uint64(column)<<32 | uint64(uint32(row))
	index, known := c.indexOf[key]
	if !known {
		index = int32(len(c.cells))
		c.indexOf[key], c.cells = index, append(c.cells, coverageCell{column: column, row: row})
	}
	c.cells[index].sent++
	return index
}

// Coverage lists the squares from which any beacon was sent, by rows from the south-west.
func (n *Network[Up, Down]) Coverage() []Cell {
	cells, side := make([]Cell, len(n.coverage.cells)), n.config.CoverageCell
	for i, c := range n.coverage.cells {
		x, y := float64(c.column)*side, float64(c.row)*side
		cells[i] = Cell{orb.Bound{Min: orb.Point{x, y}, Max: orb.Point{x + side, y + side}}, c.sent, c.delivered}
	}
	slices.SortFunc(cells, func(a, b Cell) int {
		return cmp.Or(cmp.Compare(a.Bound.Min[1], b.Bound.Min[1]), cmp.Compare(a.Bound.Min[0], b.Bound.Min[0]))
	})
	return cells
}
