package fueltrees

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/pqueue"
)

var inf = math.Inf(1)

// ways are the cheapest that a type can drive to the end of any of some arcs, with no thought for trees.
type ways struct {
	cost []float64 // by arc, its own price included
	then []int32   // by arc; None at the end
}

func (q *problem) waysTo(k *kind, ends []int32, prices []float64) ways {
	w, open := ways{slices.Repeat([]float64{inf}, len(q.arcs)), make([]int32, len(q.arcs))}, pqueue.Queue[int32]{}
	offer := func(id, then int32, rest float64) {
		if cost := rest + prices[id]; cost < w.cost[id] && !q.closed[id] {
			w.cost[id], w.then[id] = cost, then
			open.Push(cost, id)
		}
	}
	for _, id := range ends {
		offer(id, none, 0)
	}
	for len(open) > 0 {
		spent, last := open.Pop()
		if spent > w.cost[last] {
			continue
		}
		for _, id := range q.in[q.arcs[last].from] {
			if q.mayTurn(k, id, last) {
				offer(id, last, spent)
			}
		}
	}
	return w
}

// start is the first arc of a party's cheapest way, or None.
func (q *problem) start(w ways, p *party) (first int32, cost float64) {
	first, cost = none, inf
	for _, id := range q.out[p.node] {
		if w.cost[id] < cost && q.mayTurn(&q.kinds[p.kind], p.via, id) {
			first, cost = id, w.cost[id]
		}
	}
	return first, cost
}

// grow gives each node of a tree that has no arc yet its cheapest way onto the rest. Only a node with no other gets a way that cannot be driven.
func (q *problem) grow(k *kind, next []int32, prices []float64) {
	const undrivable = 1e15
	done, open := make([]bool, len(next)), pqueue.Queue[int32]{}
	for _, id := range q.gates {
		if kept := next[q.arcs[id].from]; q.closed[id] && (kept == none || kept == id) {
			open.Push(undrivable, id)
		} else if kept == none || kept == id {
			open.Push(prices[id], id)
		}
	}
	for len(open) > 0 {
		spent, last := open.Pop()
		node := q.arcs[last].from
		if done[node] {
			continue
		}
		done[node], next[node] = true, last
		for _, id := range q.in[node] {
			if from := q.arcs[id].from; done[from] || next[from] != none && next[from] != id {
				continue
			} else if q.closed[id] || !q.mayTurn(k, id, last) {
				open.Push(spent+undrivable, id)
			} else {
				open.Push(spent+prices[id], id)
			}
		}
	}
}

// scout finds single paths, and keeps its memory between them.
type scout struct {
	*problem
	before []int32 // by arc
	seen   stamps  // by arc
	passed stamps  // by node
	open   pqueue.Queue[int32]
}

// stamps is a set that is emptied at once.
type stamps struct {
	marks []uint32
	now   uint32
}

func newStamps(size int) stamps     { return stamps{make([]uint32, size), 1} }
func (s *stamps) clear()            { s.now++ }
func (s *stamps) add(id int32)      { s.marks[id] = s.now }
func (s *stamps) has(id int32) bool { return s.marks[id] == s.now }

// extend adds to a path, which ends at a node by way of an arc or None, the cheapest way on to a goal, which may be the sink.
// It returns nil if there is none, or if that would pass some node twice.
func (s *scout) extend(k *kind, path []int32, node, via, goal int32, price func(arc int32) float64) []int32 {
	s.seen.clear()
	s.passed.clear()
	s.passed.add(node)
	for _, id := range path {
		s.passed.add(s.arcs[id].from)
	}
	s.open = s.open[:0]
	leave := func(node, by, before int32, cost float64) {
		for _, id := range s.out[node] {
			if a := &s.arcs[id]; !s.seen.has(id) && (a.to == sink || !s.passed.has(a.to)) && (by == none || a.reverse != by) && s.mayTurn(k, by, id) {
				s.seen.add(id)
				s.before[id] = before
				s.open.Push(cost+price(id), id)
			}
		}
	}
	leave(node, via, none, 0)
	for len(s.open) > 0 {
		spent, last := s.open.Pop()
		if to := s.arcs[last].to; to == goal {
			return s.appendFound(path, last)
		} else if to != sink {
			leave(to, last, last, spent)
		}
	}
	return nil
}

func (s *scout) appendFound(path []int32, last int32) []int32 {
	from := len(path)
	for id := last; id != none; id = s.before[id] {
		if to := s.arcs[id].to; to != sink {
			if s.passed.has(to) {
				return nil
			}
			s.passed.add(to)
		}
		path = append(path, id)
	}
	slices.Reverse(path[from:])
	return path
}
