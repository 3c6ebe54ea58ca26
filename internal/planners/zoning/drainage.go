package zoning

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

// drainage is the forest of quickest ways to one shelter, or to the nearest. Its members are arcs, so that it keeps to the turns.
type drainage struct {
	g       *roads.Graph
	goals   []roads.NodeID
	seconds []float64     // by arc, from its start
	next    []roads.ArcID // None for an arc that ends at a goal or leads to none
	order   []roads.ArcID // each before its next
}

func newDrainage(setup *sim.Setup, g *roads.Graph, wants sim.ShelterID) *drainage {
	d := &drainage{g: g, seconds: slices.Repeat([]float64{math.Inf(1)}, len(g.Arcs)), next: slices.Repeat([]roads.ArcID{none}, len(g.Arcs))}
	var queue engine.Queue
	reach := func(id, next roads.ArcID, onward float64) {
		if seconds := onward + g.Arcs[id].Seconds; seconds < d.seconds[id] {
			d.seconds[id], d.next[id] = seconds, next
			queue.Schedule(engine.Seconds(seconds), 0, int32(id))
		}
	}
	for id, node := range g.Shelters {
		if node != none && (wants == sim.ShelterID(id) || wants == none && setup.Shelters[id].Capacity != 0) {
			d.goals = append(d.goals, node)
			for _, arc := range g.Nodes[node].In {
				reach(arc, none, 0)
			}
		}
	}
	isSettled := make([]bool, len(g.Arcs))
	for queue.Len() > 0 {
		id := roads.ArcID(queue.Next().Index)
		if isSettled[id] {
			continue
		}
		isSettled[id], d.order = true, append(d.order, id)
		for _, before := range g.Nodes[g.Arcs[id].From].In {
			if !isSettled[before] && slices.Contains(g.Arcs[before].Next, id) {
				reach(before, id, d.seconds[id])
			}
		}
	}
	slices.Reverse(d.order)
	return d
}

// startsOf lists the arcs that leave an origin's node, or else those that it lies beside.
func startsOf(setup *sim.Setup, g *roads.Graph, id sim.OriginID) (arcs []roads.ArcID) {
	if node := g.Origins[id]; node != none {
		return g.Nodes[node].Out
	} else if !setup.Origins[id].Place.OnMap() {
		return nil
	}
	for _, spot := range g.Net.AppendDepartures(nil, setup.Origins[id].Place) {
		on := g.On(spot.Link)
		if i := slices.IndexFunc(on, func(arc roads.ArcID) bool { return g.Arcs[arc].Start <= spot.Pos && spot.Pos <= g.Arcs[arc].End }); i >= 0 {
			arcs = append(arcs, on[i])
		}
	}
	return arcs
}

// firstArc is where an origin's quickest way out begins. It is None for one that is at a goal.
func (d *drainage) firstArc(setup *sim.Setup, id sim.OriginID) (arc roads.ArcID, isConnected bool) {
	starts := startsOf(setup, d.g, id)
	if slices.Contains(d.goals, d.g.Origins[id]) {
		return none, true
	} else if len(starts) == 0 {
		return none, false
	}
	arc = slices.MinFunc(starts, func(a, b roads.ArcID) int { return cmp.Compare(d.seconds[a], d.seconds[b]) })
	return arc, !math.IsInf(d.seconds[arc], 1)
}

// exitOf is the first arc on which as many of some homes' vehicles have come together as ever do.
func (d *drainage) exitOf(homes []*home) roads.ArcID {
	passing, exit := make([]int, len(d.next)), homes[0].arc
	for _, h := range homes {
		passing[h.arc] += h.vehicles
	}
	most := 0
	for _, id := range d.order {
		if passing[id] > most {
			most, exit = passing[id], id
		}
		if next := d.next[id]; next != none {
			passing[next] += passing[id]
		}
	}
	return exit
}

// catchment is homes that drain through one arc, and are in no zone yet.
type catchment struct {
	homes    []*home
	vehicles int
}

// cut divides some homes into catchments of about a size. Going downstream, it closes one that would grow further from that size.
func (d *drainage) cut(homes []*home, size int) (clusters []cluster) {
	open := make([]catchment, len(d.next))
	for _, h := range homes {
		open[h.arc] = catchment{append(open[h.arc].homes, h), open[h.arc].vehicles + h.vehicles}
	}
	for _, id := range d.order {
		small, next := open[id], d.next[id]
		if small.vehicles == 0 {
			continue
		} else if next == none || small.vehicles >= size {
			clusters = append(clusters, cluster{homes: small.homes})
			continue
		}
		large := open[next]
		if large.vehicles < small.vehicles {
			small, large = large, small
		}
		if small.vehicles+large.vehicles-size > size-large.vehicles && small.vehicles > size/4 {
			// What waits at the next arc stays there, since that arc's own homes are among it.
			clusters = append(clusters, cluster{homes: open[id].homes})
			continue
		}
		open[next] = catchment{append(large.homes, small.homes...), large.vehicles + small.vehicles}
	}
	return clusters
}
