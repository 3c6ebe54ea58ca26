package network

import (
	"math"
	"slices"
)

// LeadingAway picks those of a road's links that lead away from a place. Reversing them turns the whole road toward it.
// It leaves out the piece that the place is beside, which leads toward it in both directions.
func (n *Network) LeadingAway(road []LinkID, p Place) (away []LinkID) {
	pieces := map[JunctionID][]LinkID{} // one link for both directions
	for _, id := range road {
		link := &n.Links[id]
		if id != p.Link && (p.Link == None || link.Reverse != p.Link) && (link.Reverse < id || !slices.Contains(road, link.Reverse)) {
			pieces[link.From], pieces[link.To] = append(pieces[link.From], id), append(pieces[link.To], id)
		}
	}
	// Two carriageways differ in length, so near a fork either may be the shorter way back. Whole stretches are compared.
	endOfStretch := func(start LinkID, at JunctionID) JunctionID {
		for id, steps := start, 0; n.runsThrough(pieces[at], at) && at != p.Junction && steps < len(road); steps++ {
			if next := pieces[at][0]; next != id && next != n.Links[id].Reverse {
				id = next
			} else {
				id = pieces[at][1]
			}
			at = n.Links[id].From + n.Links[id].To - at
		}
		return at
	}
	metres := n.metresFrom(p, road)
	for _, id := range road {
		link := &n.Links[id]
		if id != p.Link && (p.Link == None || link.Reverse != p.Link) && metres[endOfStretch(id, link.To)] > metres[endOfStretch(id, link.From)] {
			away = append(away, id)
		}
	}
	return away
}

// runsThrough reports whether the pieces of a road that meet at a junction are one stretch, and not a fork or the ends of two carriageways.
func (n *Network) runsThrough(pieces []LinkID, at JunctionID) bool {
	if len(pieces) != 2 {
		return false
	}
	in, out := pieces[0], pieces[1]
	if n.Links[in].To != at {
		in, out = out, in
	}
	a, b := &n.Links[in], &n.Links[out]
	return a.Reverse != None || b.Reverse != None || a.To == at && b.From == at && math.Abs(n.angleBetween(in, out)) < 2*corner
}

// metresFrom is each junction's distance from a place, with or against the traffic. A road counts for little, so that no short cut splits it.
func (n *Network) metresFrom(p Place, road []LinkID) []float32 {
	const discount = 0.1
	metres, onRoad := slices.Repeat([]float32{unreachable}, len(n.Junctions)), make([]bool, len(n.Links))
	for _, id := range road {
		onRoad[id] = true
	}
	var frontier stateHeap
	reach := func(j JunctionID, distance float32) {
		if distance < metres[j] {
			metres[j] = distance
			frontier.push(distance, State(j))
		}
	}
	if p.Junction != None {
		reach(p.Junction, 0)
	} else {
		reach(n.Links[p.Link].From, 0)
		reach(n.Links[p.Link].To, 0)
	}
	for len(frontier) > 0 {
		distance, state := frontier.pop()
		at := JunctionID(state)
		for _, id := range slices.Concat(n.Outgoing(at), n.Incoming(at)) {
			link, length := &n.Links[id], n.Links[id].Length
			if onRoad[id] {
				length *= discount
			}
			reach(link.From+link.To-at, distance+length)
		}
	}
	return metres
}

// AppendTwinTarget appends, for a place on one carriageway of a divided road, the spot abreast of it on the other if that is reversed.
func (n *Network) AppendTwinTarget(targets []Target, p Place, goal int32) []Target {
	const widestMedian = 100 // metres
	best, least := Spot{Link: None}, float64(widestMedian)
	own := []LinkID{p.Link}
	if p.Junction != None {
		own = n.Incoming(p.Junction)
	}
	for id := LinkID(len(n.Plain().Links)); int(id) < len(n.Links); id++ {
		link := &n.Links[id]
		isTwin := func(other LinkID) bool {
			return !n.IsDormant(other) && n.Plain().Links[other].Reverse == None && n.Links[other].Name == link.Name
		}
		if link.Lanes == 0 || n.IsPlanning() || !slices.ContainsFunc(own, isTwin) {
			continue
		}
		if fraction, distance := nearestAlong(link.Shape, n.PlacePoint(p)); distance < least {
			best, least = Spot{id, float32(fraction) * link.Length}, distance
		}
	}
	if best.Link == None {
		return targets
	}
	return append(targets, Target{best, goal})
}
