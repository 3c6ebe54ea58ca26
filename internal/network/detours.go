package network

import "slices"

// Avoiding returns what TreeTo would with some closed links and barriers, and this tree as Open. The tree must have none of its own.
// It searches again only from where the routes ran into them, which for one fire in a region is a small part of the map.
func (t *Tree) Avoiding(closed []bool, barriers []Barrier) *Tree {
	d := &Tree{net: t.net, options: t.options, targets: t.targets}
	d.options.Closed, d.options.Barriers, d.options.Open = closed, barriers, t
	d.bar()
	cut, isCut := d.cutOff(t)
	if isCut == nil {
		d.grow()
		return d
	}
	d.seconds, d.next, d.goals = slices.Clone(t.seconds), slices.Clone(t.next), slices.Clone(t.goals)
	for _, state := range cut {
		d.seconds[state], d.next[state] = unreachable, None
	}
	var frontier stateHeap
	for _, state := range cut {
		d.seed(&frontier, state)
		d.rejoin(&frontier, state, isCut)
	}
	d.search(frontier)
	return d
}

// cutOff lists the states whose routes in an open tree no longer hold. It returns nil if they are so many that a new search is quicker.
func (t *Tree) cutOff(open *Tree) (cut []State, isCut []bool) {
	n := t.net
	isCut = make([]bool, n.States())
	for state, next := range open.next {
		if t.barred != nil && t.barred[n.graph.links[state]] || t.options.Closed != nil && next != None && t.options.Closed[n.graph.links[next]] {
			isCut[state], cut = true, append(cut, State(state))
		}
	}
	for i := 0; i < len(cut); i++ {
		if len(cut) > len(isCut)/3 {
			return nil, nil
		}
		for _, arc := range n.ArcsInto(cut[i]) {
			if open.next[arc.State] == cut[i] && !isCut[arc.State] {
				isCut[arc.State], cut = true, append(cut, arc.State)
			}
		}
	}
	return cut, isCut
}

// rejoin gives a state the best way on to those that keep their routes.
func (t *Tree) rejoin(frontier *stateHeap, state State, isCut []bool) {
	link := t.net.LinkOf(state)
	if t.barred != nil && t.barred[link] {
		return
	}
	for _, arc := range t.net.ArcsFrom(state) {
		if total := t.Via(state, arc) + t.timeOn(link, t.net.Links[link].Length); !isCut[arc.State] && total < t.seconds[state] {
			t.seconds[state], t.next[state], t.goals[state] = total, arc.State, t.goals[arc.State]
			frontier.push(total, state)
		}
	}
}

// Passes reports whether a route drives a link. It looks no further than to where the route is nearer its end than that link is.
func (t *Tree) Passes(r Route, link LinkID) bool {
	for state := r.Then; state != None && t.seconds[state] >= t.seconds[link]; state = t.next[state] {
		if t.net.LinkOf(state) == link {
			return true
		}
	}
	return t.net.LinkOf(r.From) == link
}
