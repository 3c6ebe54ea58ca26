package briefing

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
)

// Step is one instruction, and the road that follows it.
type Step struct {
	Text       string // empty for a stop
	Metres     float64
	Contraflow bool
	Station    int32 // or None
}

// direct writes a route's steps. A route that is not joined starts at a home.
func (b *Briefing) direct(r *Route, home network.Place) {
	if len(r.Links) == 0 {
		return
	} else if r.Joined {
		home = network.Beside(network.Spot{Link: r.Links[0]})
	}
	g := plans.Group{Type: b.Plan.Groups[r.Groups[0]].Type, Shelter: r.Shelter, Links: r.Links, Stops: r.Stops}
	n := narrator{Briefing: b, last: none}
	if way, err := b.ways.From(&g, home); err == nil {
		for leg, station := range r.Stops {
			way.Drive(b.net, leg, n.drive)
			n.stop(station)
		}
		way.Drive(b.net, len(r.Stops), n.drive)
	} else {
		n.driveAll(r.Links, r.Stops)
	}
	n.endStep()
	r.Steps = n.steps
	for _, step := range r.Steps {
		r.Metres += step.Metres
	}
}

// narrator turns links into steps.
type narrator struct {
	*Briefing
	steps  []Step
	isOpen bool           // the last step may go on
	last   network.LinkID // that was driven
	exits  int            // passed on this roundabout
	nodes  []string       // that this step comes to, on a planning network
}

func (n *narrator) drive(id network.LinkID, metres float32, onto network.LinkID) {
	if metres <= 0 && (onto == none || id == n.last) {
		return // a stop at a junction
	}
	if text := n.instruction(id); text != "" {
		n.endStep()
		n.steps, n.isOpen = append(n.steps, Step{Text: text, Contraflow: n.contraflow[id], Station: none}), true
	}
	step := &n.steps[len(n.steps)-1]
	if step.Metres += float64(metres); n.net.IsPlanning() {
		n.nodes = append(n.nodes, n.net.Junctions[n.net.Links[id].To].Name)
	} else if n.last != none && n.last != id && n.net.Links[n.last].Reverse != id {
		across, _ := n.net.Crossing(n.last, id)
		step.Metres += float64(across)
	}
	n.last = id
}

// driveAll is for a route whose start is too far on to tell where on its links the stops and the shelter are.
func (n *narrator) driveAll(links []network.LinkID, stops []int32) {
	for _, id := range links {
		n.drive(id, n.net.Links[id].Length, none)
		for ; len(stops) > 0 && n.serves(id, n.Setup.Energy.Stations[stops[0]].Place); stops = stops[1:] {
			n.stop(stops[0])
		}
	}
	for _, station := range stops {
		n.stop(station)
	}
}

func (n *narrator) stop(station int32) {
	n.endStep()
	n.steps = append(n.steps, Step{Station: station})
}

func (n *narrator) endStep() {
	if last := len(n.nodes) - 1; last == 0 {
		n.steps[len(n.steps)-1].Text += " to node " + n.nodes[0]
	} else if last > 0 {
		n.steps[len(n.steps)-1].Text += " by way of " + strings.Join(n.nodes[:last], ", ") + " to node " + n.nodes[last]
	}
	n.nodes, n.isOpen = nil, false
}

// instruction is what a driver must be told on coming to a link, if anything.
func (n *narrator) instruction(id network.LinkID) string {
	link := &n.net.Links[id]
	goesOn := n.isOpen && n.net.Links[n.last].Name == link.Name && n.contraflow[n.last] == n.contraflow[id]
	road := roadName(link)
	switch {
	case n.net.IsPlanning() && goesOn:
		return ""
	case n.net.IsPlanning():
		// Its geometry may be a diagram, in which left and right mean nothing.
		return fmt.Sprintf("From node %s, %s", n.net.Junctions[link.From].Name, cmp.Or(prefixed("follow ", link.Name), "drive"))
	case n.last == none:
		return fmt.Sprintf("Head %s on %s%s", compass(leaving(link)), road, prefixed(" toward ", n.crossStreet(link.To, link.Name)))
	case !n.isOpen && id == n.net.Links[n.last].Reverse:
		return "Go back the way you came, on " + road
	case id == n.last:
		return "Continue on " + road
	case n.ring[id]:
		if n.exits += n.exitsAt(link.From); !n.ring[n.last] {
			n.exits = 0
		}
		if n.isOpen {
			return ""
		}
		return "Go on round the roundabout"
	case n.ring[n.last]:
		return fmt.Sprintf("At the roundabout, take exit %d onto %s", n.exits+1, road)
	}
	turn := n.turn(n.last, id)
	if goesOn && turn == "" {
		return ""
	}
	if before := n.net.Links[n.last].Name; link.Name == "" || link.Name == before {
		move, at := "continue on "+road, n.Landmark(link.From, before)
		if turn != "" && link.Name == "" {
			move = strings.ToLower(turn) + " onto " + road
		} else if turn != "" {
			move = strings.ToLower(turn) + " to stay on " + road
		}
		if before != "" && n.nearStreet(link.From, before) == "" {
			return strings.ToUpper(move[:1]) + move[1:] // a node's id is no help to a driver who has street names
		}
		return "At " + at + ", " + move
	}
	return fmt.Sprintf("%s onto %s", cmp.Or(turn, "Continue"), road)
}
