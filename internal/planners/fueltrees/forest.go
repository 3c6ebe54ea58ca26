package fueltrees

import (
	"fmt"
	"slices"
)

// solution is a tree for each type, and where each band stops first.
type solution struct {
	next   [][]int32 // by type and node: the arc by which its vehicles leave, or None where no road leads to a shelter
	firsts [][]int   // by party and band: an index into its trip's marks. One that is missing is left to be chosen
	score
}

// score ranks solutions: by their faults, and then by their cost.
type score struct {
	// faults counts the vehicles whose tree breaks a rule for them, and those for whom their shelter has no room.
	faults float64
	cost   float64
}

func (s score) beats(other score) bool {
	const rounding = 1e-12
	return s.faults < other.faults || s.faults == other.faults && s.cost < other.cost*(1-rounding)
}

func (s score) String() string {
	if s.faults > 0 {
		return fmt.Sprintf("a score of %.10g, with %s not served", s.cost, about(s.faults))
	}
	return fmt.Sprintf("a score of %.10g", s.cost)
}

// pathFrom follows a tree from a node to the sink.
func (q *problem) pathFrom(path, next []int32, node int32) []int32 {
	for ; node != sink; node = q.arcs[next[node]].to {
		path = append(path, next[node])
	}
	return path
}

// forest is a solution that can be changed a little, priced, and changed back.
type forest struct {
	*problem
	trees []tree
	loads []float64 // by arc
	work  []float64 // by station
	heads []float64 // by shelter
	fares []fare    // by party
	score

	numbers  journal[float64]
	outlooks journal[outlook]
	paid     journal[fare]
	grafts   []graft
	loaded   stamps // the arcs in before
	before   []pricedLoad
	kept     score
	scratch  fareScratch
}

type tree struct {
	next     []int32
	flow     []float64 // by node: the vehicles that leave it
	outlooks []outlook // by node
}

// outlook is what lies between a node and the sink.
type outlook struct {
	joules   float64
	hops     int32
	station  int32 // the first node with one, or None
	gate     int32
	isBroken bool // by a banned turn or a closure
}

// graft records the arc that a node had.
type graft struct{ kind, node, arc int32 }

// journal remembers values in order to put them back.
type journal[T any] []struct {
	at  *T
	was T
}

func (j *journal[T]) set(at *T, value T) {
	*j, *at = append(*j, struct {
		at  *T
		was T
	}{at, *at}), value
}

func (j *journal[T]) undo() {
	for _, entry := range slices.Backward(*j) {
		*entry.at = entry.was
	}
}

func (q *problem) plant(s solution) *forest {
	f := &forest{
		problem: q, loads: make([]float64, len(q.arcs)), work: make([]float64, len(q.sites)), heads: make([]float64, len(q.room)),
		fares: make([]fare, len(q.parties)), loaded: newStamps(len(q.arcs)),
	}
	for _, next := range s.next {
		f.trees = append(f.trees, tree{slices.Clone(next), make([]float64, len(next)), make([]outlook, len(next))})
	}
	for i := range q.parties {
		f.fares[i].shelter = none
		f.carry(&f.trees[q.parties[i].kind], q.parties[i].node, q.parties[i].flow)
	}
	f.priceRoads()
	if s.firsts != nil {
		f.scratch.given = func(party int32) []int { return s.firsts[party] }
	}
	for kind, t := range f.trees {
		for _, id := range q.gates {
			if node := q.arcs[id].from; t.next[node] == id {
				f.survey(int32(kind), node)
			}
		}
	}
	f.scratch.given = nil
	f.keep()
	return f
}

func (f *forest) solution() solution {
	s := solution{score: f.score, firsts: make([][]int, len(f.fares))}
	for _, t := range f.trees {
		s.next = append(s.next, slices.Clone(t.next))
	}
	for i := range f.fares {
		s.firsts[i] = f.fares[i].firsts
	}
	return s
}

// carry adds vehicles to the way from a node.
func (f *forest) carry(t *tree, node int32, vehicles float64) {
	for vehicles != 0 && node != sink {
		id := t.next[node]
		if !f.loaded.has(id) {
			f.loaded.add(id)
			f.before = append(f.before, pricedLoad{f.loads[id], id})
		}
		t.flow[node] += vehicles
		f.loads[id] += vehicles
		node = f.arcs[id].to
	}
}

// point gives a node another arc, from whose end the tree must not lead back to it.
func (f *forest) point(kind, node, arc int32) {
	t := &f.trees[kind]
	vehicles := t.flow[node]
	f.carry(t, node, -vehicles)
	t.next[node] = arc
	f.carry(t, node, vehicles)
}

func (f *forest) priceRoads() {
	for _, was := range f.before {
		if load, cost := f.loads[was.arc], &f.arcs[was.arc].cost; load != was.load {
			f.cost += cost.at(load) - cost.at(was.load)
		}
	}
	f.before = f.before[:0]
	f.loaded.clear()
}

// lay makes a path part of a type's tree. From its end, the tree must lead to none of its nodes.
func (f *forest) lay(kind int32, path []int32) {
	top := int32(none)
	for _, id := range slices.Backward(path) {
		node := f.arcs[id].from
		if was := f.trees[kind].next[node]; was != id {
			if f.grafts = append(f.grafts, graft{kind, node, was}); top == none {
				top = node
			}
			f.point(kind, node, id)
		}
	}
	if top != none {
		f.priceRoads()
		f.survey(kind, top)
	}
}

// keep accepts the changes so far.
func (f *forest) keep() {
	f.numbers, f.outlooks, f.paid, f.grafts, f.kept = f.numbers[:0], f.outlooks[:0], f.paid[:0], f.grafts[:0], f.score
}

// undo goes back to the last keep.
func (f *forest) undo() {
	for _, g := range slices.Backward(f.grafts) {
		f.point(g.kind, g.node, g.arc)
	}
	f.before = f.before[:0]
	f.loaded.clear()
	f.numbers.undo()
	f.outlooks.undo()
	f.paid.undo()
	f.score = f.kept
	f.keep()
}

// pricedLoad is an arc's load as it was last priced.
type pricedLoad struct {
	load float64
	arc  int32
}
