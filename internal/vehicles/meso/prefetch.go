package meso

import (
	"unsafe"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// prefetchFrom is about the number of pending events whose lanes and vehicles fill the processor's own cache.
const prefetchFrom = 500

// prefetch asks the processor for what a queue's next events will read, which on a large map is seldom in its cache.
// Each read of an event gives the address of the next, so an event takes one step at each call, as it comes nearer.
// Where a step does not apply, item 0 stands in, which is cheaper than a branch.
func (m *Model) prefetch(queue *engine.Queue) {
	next := queue.Foresee(7)
	if e := next[0]; e.Kind == roomDue || e.Kind == drivewayDue {
		fetch(&m.links[e.Index], &m.net.Links[e.Index])
	}

	id := m.laneOf(next[1])
	fetch(&m.lanes[id], &m.net.Tracks[id])

	l := &m.lanes[m.laneOf(next[2])]
	fetch(&m.travelers[max(l.head, 0)], &m.links[l.owner])
	fetch(&m.travelers[max(l.lastQueued, 0)], &m.holes[l.lastHole])

	t := m.headOf(next[3])
	fetch(&m.travelers[max(t.behind, 0)], &m.net.Tracks[max(t.onward, 0)])
	fetch(&m.routes.Hops[t.hop], &m.clearAt[max(t.onward, 0)])

	t = m.headOf(next[4])
	connector := &m.net.Tracks[max(t.onward, 0)]
	fetch(&m.lanes[max(connector.Exit, 0)], &m.net.Tracks[max(connector.Exit, 0)])
	fetch(&m.links[connector.Link], &m.net.Links[connector.Link])
	fetch(&m.junctions[connector.Junction], m.nextHop(t))

	t = m.headOf(next[5])
	exit := &m.lanes[max(m.net.Tracks[max(t.onward, 0)].Exit, 0)]
	fetch(&m.travelers[max(exit.tail, 0)], &m.holes[exit.firstHole])
	fetch(&m.routes.Plans[m.nextHop(t).Plan0], &m.links[exit.cause])

	plan := &m.routes.Plans[m.nextHop(m.headOf(next[6])).Plan0]
	fetch(&m.net.Tracks[max(plan.Connector, 0)], plan)
}

// laneOf is the first lane that an event will serve.
func (m *Model) laneOf(e engine.Event) network.TrackID {
	switch e.Kind {
	case laneDue:
		return network.TrackID(e.Index)
	case roomDue:
		return max(m.links[e.Index].firstWaiter-1, 0)
	}
	return 0
}

func (m *Model) headOf(e engine.Event) *traveler {
	return &m.travelers[max(m.lanes[m.laneOf(e)].head, 0)]
}

func (m *Model) nextHop(t *traveler) *vehicles.Hop {
	return &m.routes.Hops[max(m.routes.Hops[t.hop].Next, 0)]
}

// fetch takes two values at once, to share the cost of calling assembly. The first may span three cache lines, and the second two.
func fetch[A, B any](a *A, b *B) {
	fetchLines(unsafe.Pointer(a), unsafe.Sizeof(*a)-1, unsafe.Pointer(b), unsafe.Sizeof(*b)-1)
}
