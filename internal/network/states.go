package network

import "slices"

// State is a vertex of the routing graph: a link, and as much of the way onto it as a turn ban depends on.
// State(link) is the link with no such history; further states exist only along banned paths.
type State int32

// Arc is a step between two states.
type Arc struct {
	State State // the far end
	Turn  TurnID
}

type stateGraph struct {
	links             []LinkID // by state
	forward, backward table[Arc]
	bannedPaths       [][]LinkID
}

// LinkOf returns the link of a state.
func (n *Network) LinkOf(s State) LinkID { return n.graph.links[s] }

// States is one more than the highest State.
func (n *Network) States() int { return len(n.graph.links) }

// ArcsFrom lists the steps that may follow a state.
func (n *Network) ArcsFrom(s State) []Arc { return n.graph.forward.row(int32(s)) }

// ArcsInto lists the steps that may lead to a state. Their State is where they come from.
func (n *Network) ArcsInto(s State) []Arc { return n.graph.backward.row(int32(s)) }

func newStateGraph(n *Network, bannedPaths [][]LinkID) stateGraph {
	g := stateGraph{links: make([]LinkID, len(n.Links)), bannedPaths: bannedPaths}
	for i := range g.links {
		g.links[i] = LinkID(i)
	}
	bans := newBanMatcher(&g, bannedPaths)
	g.forward = table[Arc]{make([]int32, len(g.links)+1), MakeLarge[Arc](0, len(n.Turns))}
	for state, link := range g.links {
		history := bans.history[State(state)]
		for turn := n.firstTurn[link]; turn < n.firstTurn[link+1]; turn++ {
			if to, allowed := bans.follow(history, n.Turns[turn].To); allowed {
				g.forward.items = append(g.forward.items, Arc{to, turn})
			}
		}
		g.forward.start[state+1] = int32(len(g.forward.items))
	}
	g.backward = newTable(len(g.links), func(add func(int32, Arc)) {
		for from := range int32(len(g.links)) {
			for _, arc := range g.forward.row(from) {
				add(int32(arc.State), Arc{State(from), arc.Turn})
			}
		}
	})
	return g
}

// banMatcher is a trie of the banned paths, whose inner nodes are states.
type banMatcher struct {
	child   map[banStep]State // None where the step completes a banned path
	history map[State][]LinkID
}

type banStep struct {
	from State
	onto LinkID
}

func newBanMatcher(g *stateGraph, paths [][]LinkID) banMatcher {
	m := banMatcher{map[banStep]State{}, map[State][]LinkID{}}
	// Short paths go first, so that a longer one which starts with a banned path stops there.
	slices.SortStableFunc(paths, func(a, b []LinkID) int { return len(a) - len(b) })
	for _, path := range paths {
		state := State(path[0])
		m.history[state] = path[:1]
		for i := 1; i < len(path) && state != None; i++ {
			step := banStep{state, path[i]}
			if _, known := m.child[step]; !known {
				m.child[step] = None
				if i < len(path)-1 {
					m.child[step] = State(len(g.links))
					m.history[m.child[step]] = path[:i+1]
					g.links = append(g.links, path[i])
				}
			}
			state = m.child[step]
		}
	}
	return m
}

// follow returns the state after driving onto a link. Bans may overlap, so every tail of the history is tried.
func (m banMatcher) follow(history []LinkID, onto LinkID) (to State, allowed bool) {
	to = State(onto)
	for start := len(history) - 1; start >= 0; start-- {
		state, known := State(history[start]), true
		for i := start + 1; i < len(history) && known; i++ {
			state, known = m.child[banStep{state, history[i]}]
		}
		if !known {
			continue
		}
		if next, matches := m.child[banStep{state, onto}]; matches {
			if next == None {
				return None, false
			}
			to = next
		}
	}
	return to, true
}
