package zones

import (
	"context"
	"math"
	"slices"
)

const source, sink = 0, 1

// flowNetwork finds a maximum flow by Dinic's method, and can go on after its edges have been widened.
// An edge's id is even, and the next is its way back.
type flowNetwork struct {
	first    []int32 // by node
	next, to []int32 // by edge
	spare    []float64
	value    float64
}

func newFlowNetwork() *flowNetwork { return &flowNetwork{first: []int32{none, none}} }

func (f *flowNetwork) addNodes(count int) (first int32) {
	f.first = append(f.first, slices.Repeat([]int32{none}, count)...)
	return int32(len(f.first) - count)
}

func (f *flowNetwork) addEdge(from, to int32, capacity float64) int32 {
	id := int32(len(f.to))
	f.next, f.to, f.spare = append(f.next, f.first[from], f.first[to]), append(f.to, to, from), append(f.spare, capacity, 0)
	f.first[from], f.first[to] = id, id+1
	return id
}

func (f *flowNetwork) widen(edge int32, capacity float64) { f.spare[edge] = capacity - f.spare[edge+1] }

func (f *flowNetwork) clone() *flowNetwork {
	c := *f
	c.spare = slices.Clone(f.spare)
	return &c
}

func (f *flowNetwork) maximize(ctx context.Context) {
	level, cursor := make([]int32, len(f.first)), make([]int32, len(f.first))
	var queue []int32
	var push func(node int32, most float64) float64
	push = func(node int32, most float64) (sent float64) {
		if node == sink {
			return most
		}
		for ; cursor[node] != none; cursor[node] = f.next[cursor[node]] {
			if edge := cursor[node]; f.spare[edge] > tiny && (level[f.to[edge]] == level[node]-1 || node == source && level[f.to[edge]] > 0) {
				more := push(f.to[edge], min(most-sent, f.spare[edge]))
				f.spare[edge], f.spare[edge^1] = f.spare[edge]-more, f.spare[edge^1]+more
				if sent += more; most-sent <= tiny {
					break
				}
			}
		}
		return sent
	}
	// Levels count from the sink, and every supply pushes in each phase however far off it is, which saves most phases.
	for sent := 1.0; sent > 0 && ctx.Err() == nil; f.value += sent {
		clear(level)
		level[sink], queue = 1, append(queue[:0], sink)
		for i := 0; i < len(queue); i++ {
			for edge := f.first[queue[i]]; edge != none; edge = f.next[edge] {
				if node := f.to[edge]; f.spare[edge^1] > tiny && level[node] == 0 && node != source {
					level[node], queue = level[queue[i]]+1, append(queue, node)
				}
			}
		}
		copy(cursor, f.first)
		sent = push(source, math.Inf(1))
	}
}
