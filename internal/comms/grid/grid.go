// Package grid finds the points near a place, among points that come and go.
//
// Its cells are hashed, so it needs no bounds and its memory follows the number of points. A Go map of cells would
// cost more than all the rest of a frame.
package grid

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

const (
	none = -1
	few  = 8 // points that are quicker to scan than to look up
)

// Grid is plain data. Its points have small ids, such as the indexes of a pool.
type Grid struct {
	cellsPerMetre float64
	buckets       []int32  // the first member of each; a power of two
	members       []member // by id
	count         int
}

type member struct {
	at             orb.Point
	cell           uint64
	previous, next int32
	present        bool
}

// New returns an empty grid that is quickest for searches of about one radius.
func New(radius float64) Grid { return Grid{cellsPerMetre: 0.5 / radius} }

// Add files a point under an id that is not in use.
func (g *Grid) Add(id int32, at orb.Point) {
	for int(id) >= len(g.members) {
		g.members = append(g.members, member{})
	}
	if g.count++; 4*g.count > len(g.buckets) {
		g.grow()
	}
	m := &g.members[id]
	m.at, m.cell, m.present = at, cellAt(g.line(at[0]), g.line(at[1])), true
	g.link(id)
}

// Remove takes out a point that was added.
func (g *Grid) Remove(id int32) {
	m := &g.members[id]
	if m.previous == none {
		*g.bucket(m.cell) = m.next
	} else {
		g.members[m.previous].next = m.next
	}
	if m.next != none {
		g.members[m.next].previous = m.previous
	}
	m.present = false
	g.count--
}

// AppendWithin appends the ids of the points no further than radius from a place.
func (g *Grid) AppendWithin(ids []int32, at orb.Point, radius float64) []int32 {
	if g.count == 0 {
		return ids
	}
	if len(g.members) <= few {
		for id := range g.members {
			if m := &g.members[id]; m.present && planar.DistanceSquared(m.at, at) <= radius*radius {
				ids = append(ids, int32(id))
			}
		}
		return ids
	}
	box := radius + 0.001 // rounding must not leave out the cell of a point at the very edge
	east, south, north := g.line(at[0]+box), g.line(at[1]-box), g.line(at[1]+box)
	for x := g.line(at[0] - box); x <= east; x++ {
		for y := south; y <= north; y++ {
			cell := cellAt(x, y)
			for id := *g.bucket(cell); id != none; id = g.members[id].next {
				if m := &g.members[id]; m.cell == cell && planar.DistanceSquared(m.at, at) <= radius*radius {
					ids = append(ids, id)
				}
			}
		}
	}
	return ids
}

func (g *Grid) line(metres float64) int64 { return int64(math.Floor(metres * g.cellsPerMetre)) }

func cellAt(x, y int64) uint64 { return uint64(x)<<32 | uint64(uint32(y)) }

func (g *Grid) bucket(cell uint64) *int32 {
	const golden = 0x9e3779b97f4a7c15
	return &g.buckets[(cell*golden>>32)*uint64(len(g.buckets))>>32]
}

func (g *Grid) link(id int32) {
	m := &g.members[id]
	first := g.bucket(m.cell)
	m.previous, m.next = none, *first
	if *first != none {
		g.members[*first].previous = id
	}
	*first = id
}

func (g *Grid) grow() {
	g.buckets = make([]int32, max(64, 2*len(g.buckets)))
	for i := range g.buckets {
		g.buckets[i] = none
	}
	for id := range g.members {
		if g.members[id].present {
			g.link(int32(id))
		}
	}
}
