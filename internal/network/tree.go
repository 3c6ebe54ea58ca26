package network

import (
	"math"
	"slices"
)

// Target is a spot at which routes may end.
type Target struct {
	Spot
	Goal int32 // the caller's name for it, such as a shelter's index
}

// TreeOptions restrict the routes of a Tree.
type TreeOptions struct {
	Class  ClassSet // zero means Car
	Closed []bool   // by link: those that cannot be entered; may be nil
	// Barriers can be driven up to, and away from, but not through.
	Barriers []Barrier
	// Seconds replaces each link's free-flow time, if it is not nil.
	Seconds []float32
	// Open is the same tree without closures. With it, a closure never sends through traffic down a private road.
	Open *Tree
}

// Barrier is a stretch of a link.
type Barrier struct {
	Link     LinkID
	From, To float32
}

// Tree holds the quickest route from everywhere to the nearest of some targets.
type Tree struct {
	net     *Network
	options TreeOptions
	targets map[LinkID][]Target // in driving order
	barred  []bool              // by link: it has a barrier; nil if none has
	seconds []float32           // by state, from the start of its link
	next    []State             // None where the route ends on this link
	goals   []int32             // by state
}

// trespassSeconds outweighs any detour by public roads.
const trespassSeconds = 36_000

var unreachable = float32(math.Inf(1))

// TreeTo searches backward from the targets, so one search serves every vehicle bound for them.
func (n *Network) TreeTo(targets []Target, options TreeOptions) *Tree {
	if options.Class == 0 {
		options.Class = Car
	}
	t := &Tree{net: n, options: options, targets: map[LinkID][]Target{}}
	for _, target := range targets {
		onLink := t.targets[target.Link]
		at := slices.IndexFunc(onLink, func(other Target) bool { return other.Pos > target.Pos })
		if at < 0 {
			at = len(onLink)
		}
		t.targets[target.Link] = slices.Insert(onLink, at, target)
	}
	t.bar()
	t.grow()
	return t
}

func (t *Tree) bar() {
	if len(t.options.Barriers) > 0 {
		t.barred = make([]bool, len(t.net.Links))
		for _, barrier := range t.options.Barriers {
			t.barred[barrier.Link] = true
		}
	}
}

func (t *Tree) grow() {
	n := t.net
	t.seconds, t.next, t.goals = slices.Repeat([]float32{unreachable}, n.States()), slices.Repeat([]State{None}, n.States()), make([]int32, n.States())
	frontier := make(stateHeap, 0, 256)
	for link := range t.targets { // in any order, since the heap breaks ties by state
		t.seed(&frontier, State(link))
	}
	for state := len(n.Links); state < n.States(); state++ {
		t.seed(&frontier, State(state))
	}
	t.search(frontier)
}

// seed lets a route end on a state's link, if that has a target before any barrier.
func (t *Tree) seed(frontier *stateHeap, state State) {
	if onLink := t.targets[t.net.LinkOf(state)]; len(onLink) > 0 && onLink[0].Pos < t.clearUpTo(onLink[0].Link, 0) {
		t.seconds[state], t.goals[state] = t.timeOn(onLink[0].Link, onLink[0].Pos), onLink[0].Goal
		frontier.push(t.seconds[state], state)
	}
}

func (t *Tree) search(frontier stateHeap) {
	n := t.net
	for len(frontier) > 0 {
		seconds, state := frontier.pop()
		if seconds > t.seconds[state] {
			continue
		}
		for _, arc := range n.graph.backward.row(int32(state)) {
			if t.barred != nil && t.barred[n.LinkOf(arc.State)] {
				continue
			}
			link := n.LinkOf(arc.State)
			total := t.Via(arc.State, Arc{state, arc.Turn}) + t.timeOn(link, n.Links[link].Length)
			if total < t.seconds[arc.State] {
				t.seconds[arc.State], t.next[arc.State], t.goals[arc.State] = total, state, t.goals[state]
				frontier.push(total, arc.State)
			}
		}
	}
}

func (t *Tree) timeOn(id LinkID, metres float32) float32 {
	link := &t.net.Links[id]
	if t.options.Seconds != nil {
		return t.options.Seconds[id] * metres / link.Length
	}
	return metres / link.Speed
}

// Via is the cost in seconds from the end of a state's link, by way of one of its arcs. It is infinite where no route exists.
func (t *Tree) Via(from State, arc Arc) float32 {
	turn := &t.net.Turns[arc.Turn]
	if turn.Allow&t.options.Class == 0 || t.options.Closed != nil && t.options.Closed[turn.To] {
		return unreachable
	}
	if !turn.Trespass {
		return turn.Seconds + t.seconds[arc.State]
	}
	if open := t.options.Open; open != nil && open.seconds[from] < trespassSeconds {
		return unreachable
	}
	return trespassSeconds + turn.Seconds + t.seconds[arc.State]
}

// Route is the quickest way on from some position. Tree.Path lists it in full.
type Route struct {
	From    State
	Pos     float32
	Then    State   // None if the route ends on From's link
	Seconds float32 // for comparing routes: one that must use a private road carries a penalty of hours
}

// Exists reports whether the route reaches a target.
func (r Route) Exists() bool { return r.Seconds < unreachable }

// Driving is its Seconds without any penalty.
func (r Route) Driving() float32 {
	if r.Seconds < trespassSeconds || !r.Exists() {
		return r.Seconds
	}
	return float32(math.Mod(float64(r.Seconds), trespassSeconds))
}

// NoRoute loses to every route that exists.
var NoRoute = Route{From: None, Then: None, Seconds: unreachable}

// From returns the quickest route from a position on a state's link.
func (t *Tree) From(state State, pos float32) Route {
	link := &t.net.Links[t.net.LinkOf(state)]
	clearUpTo := t.clearUpTo(t.net.LinkOf(state), pos)
	if target, found := t.targetAhead(state, pos); found && target.Pos < clearUpTo {
		return Route{state, pos, None, t.timeOn(target.Link, target.Pos-pos)}
	} else if clearUpTo != unreachable {
		return NoRoute
	}
	best := NoRoute
	for _, arc := range t.net.ArcsFrom(state) {
		if seconds := t.timeOn(t.net.LinkOf(state), link.Length-pos) + t.Via(state, arc); seconds < best.Seconds {
			best = Route{state, pos, arc.State, seconds}
		}
	}
	return best
}

// clearUpTo is the start of the first barrier on a link that is not behind a position, or infinite.
func (t *Tree) clearUpTo(link LinkID, pos float32) float32 {
	first := unreachable
	if t.barred != nil && t.barred[link] {
		for _, barrier := range t.options.Barriers {
			if barrier.Link == link && barrier.To >= pos {
				first = min(first, barrier.From)
			}
		}
	}
	return first
}

// HasBarrierBehind reports whether a whole barrier lies between a spot and the start of its link.
func (t *Tree) HasBarrierBehind(s Spot) bool {
	return t.barred != nil && t.barred[s.Link] && slices.ContainsFunc(t.options.Barriers, func(b Barrier) bool { return b.Link == s.Link && b.To < s.Pos })
}

// FromPlace returns the quickest route from a place, setting off in whichever direction is better.
func (t *Tree) FromPlace(p Place) Route {
	best := NoRoute
	var buffer [8]Spot
	for _, spot := range t.net.AppendDepartures(buffer[:0], p) {
		if p.Junction != None && t.options.Closed != nil && t.options.Closed[spot.Link] {
			continue
		}
		if route := t.From(State(spot.Link), spot.Pos); route.Seconds < best.Seconds {
			best = route
		}
	}
	return best
}

// Path appends the states of a route that exists, and returns the target at which it ends.
func (t *Tree) Path(states []State, r Route) ([]State, Target) {
	last, pos := r.From, r.Pos
	states = append(states, last)
	for state := r.Then; state != None; state = t.next[state] {
		states, last, pos = append(states, state), state, 0
	}
	target, _ := t.targetAhead(last, pos)
	return states, target
}

// Links is Path for a caller that needs only the links.
func (t *Tree) Links(r Route) ([]LinkID, Target) {
	var buffer [128]State
	states, target := t.Path(buffer[:0], r)
	links := make([]LinkID, len(states))
	for i, state := range states {
		links[i] = t.net.LinkOf(state)
	}
	return links, target
}

// Goal is that of the target at which a route ends. The route must exist.
func (t *Tree) Goal(r Route) int32 {
	if r.Then != None {
		return t.goals[r.Then]
	}
	target, _ := t.targetAhead(r.From, r.Pos)
	return target.Goal
}

// Next is the state after one on the quickest route from it, or None where that ends.
func (t *Tree) Next(state State) State { return t.next[state] }

// States is one more than the highest State.
func (t *Tree) States() int { return len(t.next) }

func (t *Tree) targetAhead(state State, pos float32) (Target, bool) {
	if t.next[state] != None {
		return Target{}, false
	}
	for _, target := range t.targets[t.net.LinkOf(state)] {
		if target.Pos >= pos {
			return target, true
		}
	}
	return Target{}, false
}
