package outline

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/roads"
)

func (o *Outline) chosenOf(arcs []roads.ArcID) []roads.ArcID {
	return slices.DeleteFunc(slices.Clone(arcs), func(id roads.ArcID) bool { return !o.isChosen[id] })
}

// throughArcs has, by arc, the one that continues its road where there is no other choice in either direction, or else None.
func (o *Outline) throughArcs(isEnd []bool) []roads.ArcID {
	g, through := o.Graph, slices.Repeat([]roads.ArcID{none}, len(o.Graph.Arcs))
	for id, node := range g.Nodes {
		in, out := o.chosenOf(node.In), o.chosenOf(node.Out)
		if o.IsWhole || isEnd[id] || len(in) != len(out) || len(in) == 0 || len(in) > 2 {
			continue
		} else if g.Arcs[in[0]].Reverse == out[0] {
			slices.Reverse(out)
		}
		isPlain := len(in) == 1 && g.Arcs[in[0]].Reverse != out[0] || len(in) == 2 && g.Arcs[in[0]].Reverse == out[1] && g.Arcs[in[1]].Reverse == out[0]
		for i := range in {
			isPlain = isPlain && slices.Contains(g.Arcs[in[i]].Next, out[i])
		}
		for i := 0; isPlain && i < len(in); i++ {
			through[in[i]] = out[i]
		}
	}
	return through
}

// addRoads makes a link of each run of arcs between two places where there is a choice.
func (o *Outline) addRoads() {
	g, p, isEnd := o.Graph, o.Problem, make([]bool, len(o.Graph.Nodes))
	o.Shelters = o.usableShelters()
	for _, id := range o.Shelters {
		isEnd[g.Shelters[id]] = true
	}
	for _, z := range o.Zones {
		isEnd[z.Outlet] = true
	}
	through, isInner, linkOf := o.throughArcs(isEnd), make([]bool, len(g.Arcs)), slices.Repeat([]int{ctm.None}, len(g.Arcs))
	for _, id := range through {
		if id != none {
			isInner[id] = true
		}
	}
	for first := range roads.ArcID(len(g.Arcs)) {
		if o.isChosen[first] && !isInner[first] {
			var run []roads.ArcID
			for id := first; id != none; id = through[id] {
				run, linkOf[id] = append(run, id), len(p.Links)
			}
			o.Arcs, p.Links = append(o.Arcs, run), append(p.Links, ctm.Link{Reverse: ctm.None})
		}
	}
	for e, run := range o.Arcs {
		if back := g.Arcs[run[0]].Reverse; back != none {
			p.Links[e].Reverse = linkOf[back]
		}
	}
	starts, ends := make([]int, len(g.Nodes)), make([]int, len(g.Nodes))
	for id, node := range g.Nodes {
		in, out := o.chosenOf(node.In), o.chosenOf(node.Out)
		if isEnd[id] || len(out) > 0 && !isInner[out[0]] || len(in) > 0 && through[in[0]] == none {
			starts[id], ends[id] = o.addJunction(in, out, linkOf, isEnd[id])
		}
	}
	for _, z := range o.Zones {
		p.Sources = append(p.Sources, ctm.Source{Node: starts[z.Outlet]})
	}
	for _, id := range o.Shelters {
		p.Shelters = append(p.Shelters, ctm.Shelter{Node: ends[g.Shelters[id]]})
	}
}

// addJunction returns the nodes at which trips start and end there. One node serves if no turn is banned but turning back,
// which (1n) rules out anyway. Otherwise each road has its own.
func (o *Outline) addJunction(in, out []roads.ArcID, linkOf []int, isEnd bool) (start, end int) {
	g, p := o.Graph, o.Problem
	addNode := func() int {
		p.Nodes++
		return p.Nodes - 1
	}
	addTurn := func(from, to int) {
		o.Arcs, p.Links = append(o.Arcs, nil), append(p.Links, ctm.Link{From: from, To: to, Reverse: ctm.None})
	}
	hasBans := slices.ContainsFunc(in, func(from roads.ArcID) bool {
		return slices.ContainsFunc(out, func(to roads.ArcID) bool {
			return to != g.Arcs[from].Reverse && !slices.Contains(g.Arcs[from].Next, to)
		})
	})
	if !hasBans || isEnd {
		start = addNode()
	}
	if end = start; hasBans && isEnd {
		end = addNode()
		addTurn(start, end)
	}
	for _, id := range out {
		l := linkOf[id]
		if p.Links[l].From = start; hasBans {
			if p.Links[l].From = addNode(); isEnd {
				addTurn(start, p.Links[l].From)
			}
		}
	}
	for _, id := range in {
		l := linkOf[id]
		if p.Links[l].To = end; !hasBans {
			continue
		} else if p.Links[l].To = addNode(); isEnd {
			addTurn(p.Links[l].To, end)
		}
		for _, next := range o.chosenOf(g.Arcs[id].Next) {
			addTurn(p.Links[l].To, p.Links[linkOf[next]].From)
		}
	}
	return start, end
}

// Spare is how many lanes an arc may borrow, and from which link.
func (o *Outline) Spare(id roads.ArcID) (donor network.LinkID, lanes int) {
	g, back := o.Graph, o.Graph.Arcs[id].Reverse
	if !o.Contraflow || back == none {
		return none, 0
	}
	// Lanes reverse from junction to junction, so no other piece of the donor may be needed.
	donor = g.Arcs[back].Link
	most, err := g.Net.LanesToGive(donor)
	if err != nil || slices.ContainsFunc(o.chosenOf(g.On(donor)), func(piece roads.ArcID) bool { return piece != back }) {
		return none, 0
	}
	// The scenario's own reversals need their roads as they are.
	if slices.ContainsFunc(g.Net.Reversibles(), func(r network.Reversible) bool { return r.Donor == donor || r.Receiver == donor }) {
		return none, 0
	}
	kept := o.InboundLanes
	if slices.Contains(o.KeptTwoWay, donor) {
		kept = max(kept, 1)
	}
	return donor, max(min(int(most)-kept, network.MaxLanes-int(g.Net.Links[g.Arcs[id].Link].Lanes)), 0)
}

// measure gives each link its cells, and the limits of the narrowest of its arcs.
func (o *Outline) measure() {
	g, period := o.Graph, o.Period.Seconds()
	for e, run := range o.Arcs {
		if run == nil {
			continue
		}
		l, most, spare := &o.Problem.Links[e], 0, make([]int, len(run))
		l.Lanes = network.MaxLanes
		for i, id := range run {
			_, spare[i] = o.Spare(id)
			l.Time, l.Lanes, most = l.Time+g.Arcs[id].Seconds/period, min(l.Lanes, int(g.Net.Links[g.Arcs[id].Link].Lanes)), max(most, spare[i])
		}
		// Rounding each short link up would multiply a trip's time. Rounding the time to safety from each end keeps it.
		if onward := o.survey.onward[run[len(run)-1]] / period; o.IsWhole {
			l.Cells = max(int(math.Ceil(l.Time*(1-1e-6))), 1)
			l.Time = float64(l.Cells)
		} else {
			l.Cells = int(math.Round(l.Time+onward) - math.Round(onward))
		}
		l.Flow, l.Storage = []float64{0}, []float64{0}
		for lanes := 1; lanes <= l.Lanes+most; lanes++ {
			flow, storage := math.Inf(1), math.Inf(1)
			for i, id := range run {
				arc, link := &g.Arcs[id], &g.Net.Links[g.Arcs[id].Link]
				width, capacity := float64(link.Lanes)*min(float64(lanes)/float64(l.Lanes), 1), arc.Capacity*min(float64(lanes)/float64(l.Lanes), 1)
				if borrowed := float64(min(lanes-l.Lanes, spare[i])); borrowed > 0 {
					width, capacity = width+borrowed, capacity+borrowed*o.laneCapacity(arc)
				}
				flow, storage = min(flow, capacity*period/3600), min(storage, width*jamDensity*float64(link.Speed)*period)
			}
			// The paper's one wave ratio would halve what a slow street carries. Its capacity already allows for its speed.
			if !o.IsWhole {
				storage = max(storage, flow*(1+waveRatio)/waveRatio)
			}
			if lanes > l.Lanes && flow <= l.Flow[lanes-1] {
				break
			}
			l.Flow, l.Storage = append(l.Flow, flow), append(l.Storage, storage)
		}
	}
}

// laneCapacity is what a borrowed lane adds: its stated share of the donor, or else as much as a lane of the arc's own.
func (o *Outline) laneCapacity(arc *roads.Arc) float64 {
	net := o.Graph.Net
	if back := &o.Graph.Arcs[arc.Reverse]; net.Links[back.Link].Capacity > 0 && net.Links[arc.Link].Capacity > 0 {
		arc = back
	}
	return arc.Capacity / float64(net.Links[arc.Link].Lanes)
}
