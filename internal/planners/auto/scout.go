package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/pqueue"
	"github.com/evacsim/evacsim/internal/sim"
)

// scout finds ways that a ledger has room for.
type scout struct {
	*ledger
	goals   map[sim.ShelterID]*goal
	open    pqueue.Queue[label]
	cameBy  []network.State // by state
	settled []label
}

// goal is what searches for one shelter, or for any, share.
type goal struct {
	tree    *network.Tree
	targets map[network.LinkID][]network.Target
	// hopeless marks, by step and state, where a search has failed. Room only shrinks, so none need go there again.
	hopeless [bookingSteps][]bool
}

// label is a search's entering a state.
type label struct {
	state, before network.State
	at            float64
	pos           float32
}

const unsettled network.State = -2

func newScout(l *ledger) *scout {
	return &scout{ledger: l, goals: map[sim.ShelterID]*goal{}, cameBy: slices.Repeat([]network.State{unsettled}, l.net.States())}
}

// find returns the quickest open way from a home, which starts at the given time, or nil.
func (s *scout) find(home network.Place, shelter sim.ShelterID, at float64) *way {
	g := s.goalOf(shelter)
	clear(g.hopeless[:s.stepOf(at)]) // searches go forward in time, and with many shelters the past would fill the memory
	var buffer [8]network.Spot
	for _, spot := range s.net.AppendDepartures(buffer[:0], home) {
		s.reach(g, label{network.State(spot.Link), none, at, spot.Pos})
	}
	w := s.search(g)
	for _, done := range s.settled {
		if s.cameBy[done.state] = unsettled; w == nil && done.pos == 0 {
			step := s.stepOf(done.at)
			if g.hopeless[step] == nil {
				g.hopeless[step] = make([]bool, len(s.cameBy))
			}
			g.hopeless[step][done.state] = true
		}
	}
	if s.open, s.settled = s.open[:0], s.settled[:0]; w != nil {
		w.start = engine.Seconds(at)
	}
	return w
}

// circles reports whether a way comes to a junction twice, though no turn ban makes it. It would only be killing time.
func (s *scout) circles(w *way, home network.Place) bool {
	hasLoop := func(w *way) bool {
		met := map[network.JunctionID]bool{home.Junction: true}
		return slices.ContainsFunc(w.links[:len(w.links)-1], func(link network.LinkID) (again bool) {
			again, met[s.net.Links[link].To] = met[s.net.Links[link].To], true
			return again
		})
	}
	return hasLoop(w) && !hasLoop(s.from(home, w.shelter))
}

func (s *scout) goalOf(shelter sim.ShelterID) *goal {
	if s.goals[shelter] == nil {
		g := &goal{tree: s.treeTo(shelter), targets: map[network.LinkID][]network.Target{}}
		for _, target := range s.targetsOf(shelter) {
			g.targets[target.Link] = append(g.targets[target.Link], target)
		}
		s.goals[shelter] = g
	}
	return s.goals[shelter]
}

func (s *scout) reach(g *goal, to label) {
	link, hopeless := s.net.LinkOf(to.state), g.hopeless[s.stepOf(to.at)]
	if s.cameBy[to.state] != unsettled || hopeless != nil && hopeless[to.state] && to.pos == 0 || s.closed[link] || !s.isOpen(link, to.at) {
		return
	} else if rest := g.tree.From(to.state, to.pos); rest.Exists() {
		s.open.Push(to.at+float64(rest.Driving()), to)
	}
}

// search is A*, guided by the times on empty roads.
func (s *scout) search(g *goal) *way {
	for len(s.open) > 0 {
		_, from := s.open.Pop()
		if s.cameBy[from.state] != unsettled {
			continue
		}
		link := s.net.LinkOf(from.state)
		s.cameBy[from.state], s.settled = from.before, append(s.settled, from)
		for _, target := range g.targets[link] {
			if target.Pos >= from.pos && s.room[target.Goal] > 0 {
				w := &way{shelter: sim.ShelterID(target.Goal)}
				for state := from.state; state != none; state = s.cameBy[state] {
					w.links = append(w.links, s.net.LinkOf(state))
				}
				slices.Reverse(w.links)
				return w
			}
		}
		ends := from.at + s.secondsOn(link, from.pos)
		for _, arc := range s.net.ArcsFrom(from.state) {
			if turn := &s.net.Turns[arc.Turn]; turn.Allow&network.Car != 0 && !turn.Trespass {
				s.reach(g, label{arc.State, from.state, ends + float64(turn.Seconds), 0})
			}
		}
	}
	return nil
}
