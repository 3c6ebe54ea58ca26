package engine

import (
	"math/bits"
	"slices"
)

// Kind says what an event means. Of two events at one instant, the lower kind comes first.
type Kind uint8

// Event is a value, not a closure, so that a queue can be copied and saved.
type Event struct {
	At    Time
	Kind  Kind
	Index int32 // the vehicle, shelter or other thing that the kind refers to
}

// before is 1 if e comes before other, and else 0. It orders by content alone, since the order of scheduling would
// differ between thread counts. One long subtraction spares the heap a branch that the processor cannot predict.
func (e *Event) before(other *Event) int {
	_, borrow := bits.Sub64(e.rank(), other.rank(), 0)
	_, borrow = bits.Sub64(uint64(e.At), uint64(other.At), borrow)
	return int(borrow)
}

func (e *Event) rank() uint64 { return uint64(e.Kind)<<32 | uint64(uint32(e.Index)) }

// Queue is the clock and its pending events. The zero value is an empty queue at time 0.
type Queue struct {
	now  Time
	near []Event // the earliest, from last to first; empty unless Foresee is used
	heap []Event // the rest. It is not container/heap, whose interface allocates for every event.
}

// Now is the time of the last event taken.
func (q *Queue) Now() Time { return q.now }

// Len is the number of pending events.
func (q *Queue) Len() int { return len(q.near) + len(q.heap) }

// NextTime is the time of the earliest pending event, or Never.
func (q *Queue) NextTime() Time {
	if q.Len() == 0 {
		return Never
	}
	return q.Peek().At
}

// Peek returns the earliest pending event. The queue must not be empty.
func (q *Queue) Peek() Event {
	if len(q.near) > 0 {
		return q.near[len(q.near)-1]
	}
	return q.heap[0]
}

// Foresee returns at least count of the earliest pending events, from last to first. The queue must hold as many.
func (q *Queue) Foresee(count int) []Event {
	for len(q.near) < count {
		q.near = append(q.near, Event{})
		copy(q.near[1:], q.near)
		q.near[0] = q.pop()
	}
	return q.near
}

// AdvanceTo moves the clock on for something that happened outside the queue, no later than its next event.
func (q *Queue) AdvanceTo(now Time) { q.now = now }

// Schedule adds an event. It panics on one in the past, which is always a fault of the caller.
func (q *Queue) Schedule(at Time, kind Kind, index int32) {
	if at < q.now {
		panic("engine: event scheduled in the past")
	}
	event := Event{at, kind, index}
	// One that belongs among the foreseen pushes the last of them back into the heap.
	if near := q.near; len(near) > 0 && event.before(&near[0]) == 1 {
		last, gap := near[0], 0
		for ; gap+1 < len(near) && event.before(&near[gap+1]) == 1; gap++ {
			near[gap] = near[gap+1]
		}
		near[gap], event = event, last
	}
	q.heap = append(q.heap, Event{})
	q.raise(len(q.heap)-1, event)
}

// raise fills a gap in the heap with an event, or with what comes after it on the way up.
func (q *Queue) raise(gap int, event Event) {
	for ; gap > 0 && event.before(&q.heap[(gap-1)/2]) == 1; gap = (gap - 1) / 2 {
		q.heap[gap] = q.heap[(gap-1)/2]
	}
	q.heap[gap] = event
}

// Next removes the earliest event and moves the clock to it. The queue must not be empty.
func (q *Queue) Next() (first Event) {
	if last := len(q.near) - 1; last >= 0 {
		first, q.near = q.near[last], q.near[:last]
	} else {
		first = q.pop()
	}
	q.now = first.At
	return first
}

func (q *Queue) pop() Event {
	heap, size := q.heap, len(q.heap)-1
	first, gap := heap[0], 0
	// The last event nearly always belongs at the bottom, so the gap sinks all the way before it is compared.
	for child := 1; child < size; child = 2*gap + 1 {
		child += heap[child+1].before(&heap[child])
		heap[gap], gap = heap[child], child
	}
	q.raise(gap, heap[size])
	q.heap = heap[:size]
	return first
}

// Clone returns an independent copy.
func (q *Queue) Clone() Queue { return Queue{q.now, slices.Clone(q.near), slices.Clone(q.heap)} }
