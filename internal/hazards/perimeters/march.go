package perimeters

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
)

// march times one part after another. Ground burns when the front has covered the same share of its way
// to the next perimeter as has passed of the interval. The ways are the shortest ones inside the part.
type march struct {
	rows  *rows
	part  *part
	slots []int32 // by grid node: its place in nodes, or 0 if no cell beside it holds any of the part
	nodes []node  // the first is a dummy
	order []int32 // by rising distance
	queue engine.Queue

	ends    []float32 // west and east, by run of the part
	pockets []pocket  // the first stands for all open ground
}

type node struct {
	at        int
	point     orb.Point
	old, next shore // the borders with older ground, and with ground that burns later or never
	distance  float64
	way       float64 // the whole length of the way that passes here
	pocket    int32
	fixed     bool
	done      bool
}

// shore is the nearest point of a border in the cells around a node.
type shore struct {
	point   orb.Point
	squared float64
}

var far = math.Inf(1)

func (m *march) shares(p *part, runs []placedRun) []float32 {
	m.part, m.order = p, m.order[:0]
	m.slots = slices.Grow(m.slots[:0], p.columns*p.rows)[:p.columns*p.rows]
	m.nodes = append(m.nodes[:0], node{distance: far})
	attached := m.trace(runs)
	m.seed(attached, m.rows.runs[runs[0].id].part)
	m.advance()
	deepest := m.rows.step / 4
	if attached {
		m.measureWays()
	} else if len(m.order) > 0 {
		deepest = max(deepest, m.nodes[m.order[len(m.order)-1]].distance)
	}
	shares := make([]float32, len(m.slots))
	for i := 1; i < len(m.nodes); i++ {
		n := &m.nodes[i]
		share := 1 - n.distance/deepest
		if attached {
			share = n.distance / n.way
		}
		// Nodes outside the part extrapolate, which is wild where the way is nearly nothing.
		shares[n.at], m.slots[n.at] = float32(min(max(share, -8), 8)), 0
	}
	return shares
}

// trace makes the nodes and finds their shores. It reports whether the part touches older ground.
func (m *march) trace(runs []placedRun) (attached bool) {
	step := m.rows.step
	border := func(other int32, west, east, y float64) {
		if band := m.rows.runs[other].band; band != m.part.band {
			attached = attached || band < m.part.band
			m.offer(band < m.part.band, west, east, y)
		}
	}
	// The runs lie far apart in memory, and a loop this tight waits for many at once.
	m.ends = m.ends[:0]
	for _, run := range runs {
		m.ends = append(m.ends, m.rows.runs[run.id].from, m.rows.runs[run.id+1].from)
	}
	for i, run := range runs {
		west, east, y := float64(m.ends[2*i]), float64(m.ends[2*i+1]), m.rows.y(int(run.row))
		m.rows.hint = run.id - m.rows.starts[run.row]
		m.cover(west, y-step/2, east, y+step/2)
		border(run.id-1, west, west, y)
		border(run.id+1, east, east, y)
		for side := -1; side <= 1; side += 2 {
			m.rows.eachBetween(int(run.row)+side, west, east, func(other int32, from, to float64) {
				// A short piece is a stair of a sloping border, which the runs' ends place more exactly.
				if to-from > step {
					border(other, from+step/2, to-step/2, y+float64(side)*step/2)
				}
			})
		}
	}
	return attached
}

// cover makes the corners of the cells that a box meets.
func (m *march) cover(west, south, east, north float64) {
	p := m.part
	first, last := p.index(west, 0), p.index(east, 0)+1
	for row, top := p.index(south, 1), p.index(north, 1)+1; row <= top; row++ {
		for at := row*p.columns + first; at <= row*p.columns+last; at++ {
			if m.slots[at] == 0 {
				if len(m.nodes) == cap(m.nodes) {
					m.nodes = slices.Grow(m.nodes, len(m.nodes)) // append alone would grow by quarters, and copy each node four times
				}
				m.slots[at] = int32(len(m.nodes))
				m.nodes = append(m.nodes, node{at: at, point: p.pointOf(at), old: shore{squared: far}, next: shore{squared: far}, distance: far})
			}
		}
	}
}

// offer shows a level piece of border to the corners of its cells, which a run has covered.
func (m *march) offer(old bool, west, east, y float64) {
	p := m.part
	first, last, bottom := p.index(west, 0), p.index(east, 0)+1, p.index(y, 1)
	for row := bottom; row <= bottom+1; row++ {
		for _, slot := range m.slots[row*p.columns+first : row*p.columns+last+1] {
			n := &m.nodes[slot]
			s, x := &n.next, n.point[0]
			if old {
				s = &n.old
			}
			if x < west {
				x = west
			} else if x > east {
				x = east
			}
			if dx, dy := x-n.point[0], y-n.point[1]; dx*dx+dy*dy < s.squared {
				s.point[0], s.point[1], s.squared = x, y, dx*dx+dy*dy
			}
		}
	}
}

// seed starts from the older ground, or in a separate part inward from its edge. Distances behind the start are negative.
func (m *march) seed(attached bool, own int32) {
	m.queue.AdvanceTo(0)
	for i := 1; i < len(m.nodes); i++ {
		n := &m.nodes[i]
		start := n.next
		if attached {
			start = n.old
		}
		if start.squared == far {
			continue
		}
		n.distance = math.Sqrt(start.squared)
		if under := m.rows.at(n.point); under.band < m.part.band || !attached && (under.band != m.part.band || under.part != own) {
			n.distance = -n.distance
		}
		n.fixed = n.distance <= m.part.cell // farther off, a nearer shore may lie in another cell
		m.schedule(int32(i))
	}
}

// schedule offsets distances, since the queue takes no negative times.
func (m *march) schedule(slot int32) {
	const perMetre = 1e6
	m.queue.Schedule(max(engine.Time((m.nodes[slot].distance+2*m.part.cell)*perMetre), m.queue.Now()), 0, slot)
}

func (m *march) beside(n *node, offset int) *node { return &m.nodes[m.slots[n.at+offset]] }

// advance is the fast marching method.
func (m *march) advance() {
	cell, up := m.part.cell, m.part.columns
	lower := func(n *node, offset int) float64 {
		least := far
		for _, other := range [2]*node{m.beside(n, -offset), m.beside(n, offset)} {
			if other.done && other.distance < least {
				least = other.distance
			}
		}
		return least
	}
	for m.queue.Len() > 0 {
		slot := m.queue.Next().Index
		if m.nodes[slot].done {
			continue
		}
		m.nodes[slot].done, m.order = true, append(m.order, slot)
		for _, offset := range [4]int{-1, 1, -up, up} {
			next := m.slots[m.nodes[slot].at+offset]
			n := &m.nodes[next]
			if next == 0 || n.done || n.fixed {
				continue
			}
			a, b := lower(n, 1), lower(n, up)
			distance := min(a, b) + cell
			if gap := a - b; math.Abs(gap) < cell {
				distance = (a + b + math.Sqrt(2*cell*cell-gap*gap)) / 2
			}
			if distance < n.distance {
				n.distance = distance
				m.schedule(next)
			}
		}
	}
}
