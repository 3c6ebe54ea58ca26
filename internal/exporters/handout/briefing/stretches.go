package briefing

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// Stretch is a length of one road along which the same lanes are reversed. It is described in its new direction.
type Stretch struct {
	Road     string // empty if it has no name
	Links    []network.LinkID
	From, To network.JunctionID
	Heading  string // a point of the compass; empty where the map may be a diagram
	Metres   float64
	Lanes
	OneWay   bool // it is a one-way road, or the other carriageway of a divided one
	Vehicles int  // that the plan sends along its busiest link

	along float64 // how far it lies toward its Heading, so that a road's stretches are listed in turn
}

// Lanes counts those that turn round, and then all that run with and against the new direction.
type Lanes struct{ Reversed, With, Against int32 }

// findStretches joins reversed links wherever one alone leads into one alone of the same name and lanes.
func (b *Briefing) findStretches() {
	type end struct {
		junction network.JunctionID
		road     string
		Lanes
		oneWay bool
	}
	var links []network.LinkID
	lanes, into, outOf := map[network.LinkID]Lanes{}, map[end][]network.LinkID{}, map[end][]network.LinkID{}
	start := func(id network.LinkID) end {
		return end{b.net.Links[id].From, b.net.Links[id].Name, lanes[id], b.net.IsDormant(id)}
	}
	finish := func(id network.LinkID) end {
		return end{b.net.Links[id].To, b.net.Links[id].Name, lanes[id], b.net.IsDormant(id)}
	}
	for _, r := range b.Plan.Reversals {
		road, _ := b.net.Reversible(r.Link)
		id := road.Receiver
		lanes[id] = Lanes{cmp.Or(r.Lanes, road.Lanes), b.net.Links[id].Lanes, b.net.Links[r.Link].Lanes}
		links, b.contraflow[id] = append(links, id), true
		outOf[start(id)], into[finish(id)] = append(outOf[start(id)], id), append(into[finish(id)], id)
	}
	joins := func(at end) bool { return len(into[at]) == 1 && len(outOf[at]) == 1 }
	taken := map[network.LinkID]bool{}
	// Only loops are left for the second pass.
	for _, anywhere := range []bool{false, true} {
		for _, id := range links {
			if taken[id] || !anywhere && joins(start(id)) {
				continue
			}
			s := Stretch{Road: b.net.Links[id].Name, From: b.net.Links[id].From, Lanes: lanes[id], OneWay: b.net.IsDormant(id)}
			for !taken[id] {
				if taken[id], s.Links = true, append(s.Links, id); joins(finish(id)) {
					id = outOf[finish(id)][0]
				}
			}
			b.Stretches = append(b.Stretches, b.measure(s))
		}
	}
	slices.SortStableFunc(b.Stretches, func(x, y Stretch) int {
		return cmp.Or(cmp.Compare(x.Road, y.Road), cmp.Compare(x.Heading, y.Heading), cmp.Compare(x.along, y.along))
	})
}

func (b *Briefing) measure(s Stretch) Stretch {
	for i, id := range s.Links {
		s.To, s.Vehicles = b.net.Links[id].To, max(s.Vehicles, whole(b.onLink[id]))
		if s.Metres += float64(b.net.Links[id].Length); i > 0 && !b.net.IsPlanning() {
			across, _ := b.net.Crossing(s.Links[i-1], id)
			s.Metres += float64(across)
		}
	}
	from, to := b.net.Junctions[s.From].Point, b.net.Junctions[s.To].Point
	if from != to && (!b.net.IsPlanning() || b.net.Projection != nil) {
		angle := math.Round(math.Atan2(to.Y()-from.Y(), to.X()-from.X())/(math.Pi/4)) * math.Pi / 4
		s.Heading, s.along = compass(angle), from.X()*math.Cos(angle)+from.Y()*math.Sin(angle)
	}
	return s
}

// IsContraflow is true of a link that has lanes of the other direction.
func (b *Briefing) IsContraflow(id network.LinkID) bool { return b.contraflow[id] }
