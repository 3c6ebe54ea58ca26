package outline

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/roads"
)

// survey is a rough assignment of the traffic, which shows what roads and how much time the model needs.
type survey struct {
	isUseful []bool    // by arc
	onward   []float64 // by arc, the seconds from its end to the nearest shelter
	// seconds is enough for all to get out if they were ready together, and tail for one who leaves last.
	seconds, tail float64
	reopens       float64 // when the fire leaves the last of the useful roads that it ever leaves
}

// ways has, by arc, the next on the cheapest way to some goals, and the cost of that way from the arc's end.
type ways struct {
	goals  []roads.NodeID
	next   []roads.ArcID
	onward []float64
}

func waysTo(g *roads.Graph, goals []roads.NodeID, cost []float64) ways {
	w := ways{goals, slices.Repeat([]roads.ArcID{none}, len(g.Arcs)), slices.Repeat([]float64{math.Inf(1)}, len(g.Arcs))}
	var frontier engine.Queue
	for _, goal := range goals {
		for _, id := range g.Nodes[goal].In {
			w.onward[id] = 0
			frontier.Schedule(engine.Seconds(cost[id]), 0, int32(id))
		}
	}
	for frontier.Len() > 0 {
		id := roads.ArcID(frontier.Next().Index)
		sum := w.onward[id] + cost[id]
		for _, before := range g.Nodes[g.Arcs[id].From].In {
			if math.IsInf(w.onward[before], 1) && slices.Contains(g.Arcs[before].Next, id) {
				w.onward[before], w.next[before] = sum, id
				frontier.Schedule(engine.Seconds(sum+cost[before]), 0, int32(before))
			}
		}
	}
	return w
}

// follow marks each zone's cheapest way as useful, and returns the vehicles on each arc and the longest of the ways.
func (v *survey) follow(s *Site, w ways, cost []float64) (load []float64, longest float64) {
	load = make([]float64, len(cost))
	for _, z := range s.Zones {
		starts := s.Graph.Nodes[z.Outlet].Out
		if len(starts) == 0 || slices.Contains(w.goals, z.Outlet) {
			continue
		}
		id := slices.MinFunc(starts, func(a, b roads.ArcID) int { return cmp.Compare(cost[a]+w.onward[a], cost[b]+w.onward[b]) })
		for seconds := 0.0; id != none && !math.IsInf(w.onward[id], 1); id = w.next[id] {
			v.isUseful[id], load[id], seconds = true, load[id]+float64(len(z.Ready)), seconds+s.Graph.Arcs[id].Seconds
			longest = max(longest, seconds)
		}
	}
	return load, longest
}

// newSurvey takes the ways to each shelter, then ways round the roads that those overload, and then ways round the fire.
func (s *Site) newSurvey() *survey {
	const rounds, fireRounds = 10, 12
	g := s.Graph
	v, cost, mean := &survey{isUseful: make([]bool, len(g.Arcs))}, make([]float64, len(g.Arcs)), make([]float64, len(g.Arcs))
	for id, arc := range g.Arcs {
		cost[id] = arc.Seconds
	}
	var goals []roads.NodeID
	var farthest, admitted, vehicles float64
	for _, id := range s.usableShelters() {
		goals, admitted = append(goals, g.Shelters[id]), admitted+1/s.Setup.Shelters[id].Interval.Seconds()
		_, longest := v.follow(s, waysTo(g, goals[len(goals)-1:], cost), cost)
		farthest = max(farthest, longest)
	}
	v.onward = waysTo(g, goals, cost).onward
	queueing := math.Inf(1) // the hours for which the busiest road is full
	for round := range rounds {
		load, _ := v.follow(s, waysTo(g, goals, cost), cost)
		busiest := 1e-9
		for id, arc := range g.Arcs {
			mean[id] += (load[id] - mean[id]) / float64(round+1)
			busiest = max(busiest, mean[id]/arc.Capacity)
		}
		for id, arc := range g.Arcs {
			strain := mean[id] / arc.Capacity / busiest
			cost[id] = arc.Seconds*(1+4*strain*strain) + 120*math.Pow(strain, 4)
		}
		queueing = min(queueing, busiest)
	}
	for _, z := range s.Zones {
		vehicles += float64(len(z.Ready))
	}
	v.tail = 1.5*farthest + 600
	v.seconds = v.tail + 1.5*max(queueing*3600, vehicles/admitted)
	if s.Fire != nil {
		first, last := s.readiness()
		step := max((last-first).Seconds(), v.seconds) / fireRounds
		for round := range fireRounds {
			from := first.Seconds() + float64(round)*step
			deterred := s.deter(cost, from, from+max(step, 1800))
			v.follow(s, waysTo(g, goals, deterred), deterred)
		}
		v.reopens = s.lastReopening(v.isUseful)
	}
	return v
}
