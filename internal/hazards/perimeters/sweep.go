package perimeters

import "math/bits"

// sweep follows which polygons hold a point that moves along a row.
type sweep struct {
	rings    []ring
	windings []int32  // by ring
	depths   []int32  // by polygon: 1 inside the outer ring, less 2 for each hole
	holding  []int32  // by band: its polygons that hold the point
	held     []uint64 // a bit for each band that has some
}

func newSweep(rings []ring, bands int) *sweep {
	return &sweep{rings, make([]int32, len(rings)), make([]int32, len(rings)), make([]int32, bands), make([]uint64, bands/64+1)}
}

// pass moves over a crossing, and returns the first band that holds the ground beyond.
func (s *sweep) pass(c crossing) int32 {
	ring, winding := &s.rings[c.ring/2], &s.windings[c.ring/2]
	entered := count(*winding == 0)
	*winding += 2*(c.ring%2) - 1
	if entered -= count(*winding == 0); ring.hole {
		entered *= -2
	}
	depth := &s.depths[ring.polygon]
	s.holding[ring.band] += count(*depth+entered == 1) - count(*depth == 1)
	*depth += entered
	word, bit := &s.held[ring.band/64], ring.band%64
	*word = *word&^(1<<bit) | uint64(count(s.holding[ring.band] > 0))<<bit
	for i, word := range s.held {
		if word != 0 {
			return int32(64*i + bits.TrailingZeros64(word))
		}
	}
	return unburnt
}

func count(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}
