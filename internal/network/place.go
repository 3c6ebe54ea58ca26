package network

import "github.com/paulmach/orb"

// Spot is a position along one link.
type Spot struct {
	Link LinkID
	Pos  float32
}

// Place is where trips start or end: a spot that both directions of its road serve, or a junction.
type Place struct {
	Spot                // unused at a junction
	Junction JunctionID // None beside a road
}

// Beside returns the place at a spot.
func Beside(s Spot) Place { return Place{s, None} }

// AtJunction returns the place that every link of a junction serves.
func AtJunction(j JunctionID) Place { return Place{Spot{Link: None}, j} }

// Opposite returns the same spot in the road's other direction, if it has one with an open lane.
func (n *Network) Opposite(s Spot) (Spot, bool) {
	if back := n.Links[s.Link].Reverse; back == None || n.Links[back].Lanes == 0 {
		return Spot{}, false
	}
	return n.mirror(s), true
}

func (n *Network) mirror(s Spot) Spot {
	link := &n.Links[s.Link]
	return Spot{link.Reverse, max(0, 1-s.Pos/link.Length) * n.Links[link.Reverse].Length}
}

// AppendDepartures appends the spots at which a vehicle from a place can join the road.
func (n *Network) AppendDepartures(spots []Spot, p Place) []Spot {
	if p.Junction == None {
		if n.Links[p.Link].Lanes > 0 {
			spots = append(spots, p.Spot)
		}
		if opposite, ok := n.Opposite(p.Spot); ok {
			spots = append(spots, opposite)
		}
		return spots
	}
	for _, link := range n.Outgoing(p.Junction) {
		if n.Links[link].Lanes > 0 {
			spots = append(spots, Spot{link, 0})
		}
	}
	return spots
}

// AppendTargets appends the spots at which a vehicle bound for a place leaves the road.
func (n *Network) AppendTargets(targets []Target, p Place, goal int32) []Target {
	if p.Junction == None {
		if targets = append(targets, Target{p.Spot, goal}); n.Links[p.Link].Reverse != None {
			targets = append(targets, Target{n.mirror(p.Spot), goal})
		}
		return targets
	}
	for _, link := range n.Incoming(p.Junction) {
		targets = append(targets, Target{Spot{link, n.Links[link].Length}, goal})
	}
	// These serve only a trip that starts at the junction itself.
	for _, link := range n.Outgoing(p.Junction) {
		targets = append(targets, Target{Spot{link, 0}, goal})
	}
	return targets
}

// OnMap is false of the place of a home with no road in reach.
func (p Place) OnMap() bool { return p.Link != None || p.Junction != None }

// PlacePoint returns where a place is.
func (n *Network) PlacePoint(p Place) orb.Point {
	if p.Junction != None {
		return n.Junctions[p.Junction].Point
	}
	link := &n.Links[p.Link]
	return poseAlong(link.Shape, float64(p.Pos/link.Length)).Point
}

// Joins reports whether a vehicle that leaves one link for a place can go on from there by another, whatever turns are banned.
func (n *Network) Joins(p Place, from, onto LinkID) bool {
	if p.Junction != None {
		return n.Links[from].To == p.Junction && n.Links[onto].From == p.Junction
	}
	return onto == n.Links[from].Reverse && (p.Link == from || p.Link == onto)
}
