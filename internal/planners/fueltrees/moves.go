package fueltrees

import (
	"math/rand/v2"
	"slices"
)

// mover proposes changes to a forest. None of them has a road used in both directions.
type mover struct {
	*forest
	scout   scout
	random  *rand.Rand
	choices []int32
	onPath  stamps // by node
	path    []int32
}

// exchange sends a node's vehicles along another arc. It may also turn round the arcs below that node, and so bring their vehicles along.
func (m *mover) exchange() bool {
	kind, id := int32(m.random.IntN(len(m.trees))), m.choices[m.random.IntN(len(m.choices))]
	a, t := &m.arcs[id], &m.trees[kind]
	if t.next[a.from] == id || m.closed[id] || a.to != sink && (t.next[a.to] == none || t.next[a.to] == a.reverse) {
		return false
	}
	m.path = m.pathFrom(append(m.path[:0], id), t.next, a.to)
	m.onPath.clear()
	for _, onward := range m.path[1:] {
		m.onPath.add(m.arcs[onward].from)
	}
	if m.onPath.has(a.from) {
		return false
	}
	rest := len(m.path)
	for node := a.from; ; {
		down := &m.arcs[t.next[node]]
		if down.reverse == none || m.closed[down.reverse] || m.onPath.has(down.to) {
			break
		}
		m.path, node = append(m.path, down.reverse), down.to
	}
	// Short stretches are tried most, since they are the likelier to gain.
	share := m.random.Float64()
	m.path = m.path[:rest+int(share*share*share*float64(len(m.path)-rest+1))]
	slices.Reverse(m.path[:rest])
	slices.Reverse(m.path)
	if t.flow[m.arcs[m.path[0]].from] == 0 {
		return false
	}
	m.graft(kind, m.path)
	return true
}

// trade has two types take each other's way from a node on, which changes the loads less than either change alone.
func (m *mover) trade() bool {
	node, one, other := m.arcs[m.choices[m.random.IntN(len(m.choices))]].from, m.random.IntN(len(m.trees)), m.random.IntN(len(m.trees))
	first, second := &m.trees[one], &m.trees[other]
	if first.next[node] == second.next[node] || first.flow[node] == 0 || second.flow[node] == 0 {
		return false
	}
	m.path = m.pathFrom(m.path[:0], first.next, node)
	split := len(m.path)
	m.path = m.pathFrom(m.path, second.next, node)
	m.join(int32(other), m.path[:split], 0)
	m.join(int32(one), m.path[split:], 0)
	return true
}

// reroute gives a party a new way, perhaps by a station. It finds what no single exchange can, such as a detour over roads that nobody uses.
func (m *mover) reroute(index int32) bool {
	p := &m.parties[index]
	k, t := &m.kinds[p.kind], &m.trees[p.kind]
	loyalty, noise := m.random.Float64(), m.random.Uint64()
	price := func(id int32) float64 {
		const golden = 0x9e3779b97f4a7c15
		a, jitter := &m.arcs[id], 1+float64((noise^uint64(id)*golden)*golden>>56)/256
		if t.next[a.from] == id && t.flow[a.from] > 0 {
			return a.cost.slope(m.loads[id]) * loyalty * jitter
		}
		return a.cost.slope(m.loads[id]+t.flow[p.node]) * jitter
	}
	path, node, via := []int32{}, p.node, p.via
	for odds := 0.8; m.random.Float64() < odds; odds /= 3 {
		goal := m.randomStation(k)
		if goal == none || goal == node {
			continue
		}
		toStation := price
		if k.joules != nil && m.random.IntN(2) == 0 {
			toStation = func(id int32) float64 { return k.joules[id] }
		}
		if path = m.scout.extend(k, path, node, via, goal, toStation); path == nil {
			return false
		}
		node, via = goal, path[len(path)-1]
	}
	if path = m.scout.extend(k, path, node, via, sink, price); path != nil {
		m.graft(p.kind, path)
	}
	return len(m.grafts) > 0
}

func (m *mover) randomStation(k *kind) int32 {
	if len(k.siteNodes) == 0 {
		return none
	}
	return k.siteNodes[m.random.IntN(len(k.siteNodes))]
}

// restop has a party's bands choose their stations anew, or one of them stop first at any that it can reach.
func (m *mover) restop(index int32) bool {
	p, firsts := &m.parties[index], slices.Clone(m.fares[index].firsts)
	if len(firsts) == 0 {
		return false
	}
	if m.random.IntN(2) == 0 {
		trip, i := m.tripOf(p), m.random.IntN(len(firsts))
		b := &m.appendBands(m.scratch.bands[:0], p, trip)[i]
		firsts[i] = m.random.IntN(b.reach + 1)
		if _, helps := m.appendVisits(nil, &m.kinds[p.kind], trip, b, firsts[i]); !helps {
			return false
		}
		m.scratch.given = func(int32) []int { return firsts }
	}
	m.charge(index)
	m.scratch.given = nil
	return true
}

// graft lays a path to the sink for one type. The others either take it too, or only give way to it.
func (m *mover) graft(kind int32, path []int32) {
	m.lay(kind, path)
	together := len(m.trees) > 1 && m.random.IntN(4) == 0
	for other := range int32(len(m.trees)) {
		if other != kind && together {
			m.lay(other, path)
		} else if other != kind {
			m.giveWay(other, path)
		}
	}
}

// giveWay has a type that drives against a path follow it instead.
func (m *mover) giveWay(kind int32, path []int32) {
	t, first, last := &m.trees[kind], none, none
	for i, id := range path {
		if a := &m.arcs[id]; a.reverse != none && t.next[a.to] == a.reverse && t.flow[a.to] > 0 {
			if last = i; first == none {
				first = i
			}
		}
	}
	if first != none {
		m.join(kind, path[first:], last+1-first)
	}
}

// join has a type follow a path past some of its arcs, and on until it meets others of its type who do not come back to it.
func (m *mover) join(kind int32, path []int32, past int) {
	t := &m.trees[kind]
	m.onPath.clear()
	for i, id := range path {
		a := &m.arcs[id]
		if m.onPath.add(a.from); a.to == sink || i >= past && t.flow[a.to] > 0 && m.leadsAway(t, a.to) {
			m.lay(kind, path[:i+1])
			return
		}
	}
}

func (m *mover) leadsAway(t *tree, node int32) bool {
	for node != sink && !m.onPath.has(node) {
		node = m.arcs[t.next[node]].to
	}
	return node == sink
}
