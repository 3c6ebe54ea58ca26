package briefing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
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
	way, err := b.ways.From(&g, home)
	if err != nil {
		// The route passes its stops somewhere, so they are still named.
		end := plans.Mark{Index: len(r.Links) - 1, Pos: b.net.Links[r.Links[len(r.Links)-1]].Length}
		way = plans.Way{Links: r.Links, Marks: append(make([]plans.Mark, len(r.Stops)+1), end)}
	}
	n := narrator{Briefing: b, last: none}
	for leg := range len(way.Marks) - 1 {
		way.Drive(b.net, leg, n.drive)
		if n.endStep(); leg < len(r.Stops) {
			n.steps = append(n.steps, Step{Station: r.Stops[leg]})
		}
	}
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
	} else if n.last != none && n.last != id {
		across, _ := n.net.Crossing(n.last, id)
		step.Metres += float64(across)
	}
	n.last = id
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
	case id == n.last:
		return "Continue on " + road
	}
	turn := n.turn(n.last, id)
	if goesOn && turn == "" {
		return ""
	}
	before := n.net.Links[n.last].Name
	if link.Name == before || link.Name == "" {
		return fmt.Sprintf("At %s, %s on %s", n.Landmark(link.From, before), strings.ToLower(cmp.Or(turn, "Continue")), road)
	}
	return fmt.Sprintf("%s onto %s", cmp.Or(turn, "Continue"), road)
}

func (n *narrator) exitsAt(j network.JunctionID) (exits int) {
	for _, id := range n.net.Outgoing(j) {
		if !n.ring[id] && n.net.Links[id].Lanes > 0 {
			exits++
		}
	}
	return exits
}

// turn is empty where a driver who simply follows the road would do the right thing.
func (n *narrator) turn(from, to network.LinkID) string {
	const slight, full = 25 * math.Pi / 180, 55 * math.Pi / 180
	in, out := &n.net.Links[from], &n.net.Links[to]
	if to == in.Reverse {
		return "Turn round"
	}
	bend := func(id network.LinkID) float64 {
		return math.Remainder(leaving(&n.net.Links[id])-arriving(in), 2*math.Pi)
	}
	var others []network.LinkID
	for _, id := range n.net.Outgoing(in.To) {
		if id != to && id != in.Reverse && n.net.Links[id].Lanes > 0 {
			others = append(others, id)
		}
	}
	keepsName := in.Name != "" && in.Name == out.Name
	angle := bend(to)
	// A fork is another road that leads nearly the same way, and that the name does not tell apart.
	fork := slices.IndexFunc(others, func(id network.LinkID) bool {
		return math.Abs(bend(id)) < full && math.Abs(bend(id)-angle) < 2*slight && (!keepsName || n.net.Links[id].Name == in.Name)
	})
	switch {
	case others == nil && in.Name == out.Name:
		return ""
	case math.Abs(angle) >= full:
		return "Turn " + side(angle)
	case fork >= 0:
		return "Keep " + side(angle-bend(others[fork]))
	case math.Abs(angle) >= slight && !keepsName:
		return "Bear " + side(angle)
	}
	return ""
}
