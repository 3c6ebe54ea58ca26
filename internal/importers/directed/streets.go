package directed

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Streets returns the map of a graph whose junctions are real ones. Opposite links become one two-way road.
func (g *Graph) Streets() *layout.Map {
	m := &layout.Map{Source: g.Source, Nodes: make([]layout.Node, len(g.Nodes))}
	roadOf := make([]int, len(g.Links))
	for i, back := range g.opposites(g.runTogether) {
		if back != network.None && back < i {
			roadOf[i] = roadOf[back]
			continue
		}
		road := g.Links[i]
		if back != network.None {
			road = twoWay(road, &g.Links[back])
		}
		roadOf[i], m.Roads = len(m.Roads), append(m.Roads, road)
	}
	for i := range m.Roads {
		road := &m.Roads[i]
		// The nodes that no link touches stay nameless, since their coordinates were never moved to the plane.
		m.Nodes[road.From], m.Nodes[road.To] = g.Nodes[road.From].Node, g.Nodes[road.To].Node
		road.Speed, road.BackSpeed = min(max(road.Speed, slowestSpeed), FastestSpeed), min(road.BackSpeed, FastestSpeed)
	}
	for _, ban := range append(g.centroidBans(), g.Bans...) {
		restriction := layout.Restriction{Node: g.Links[ban[0]].To}
		for _, link := range ban {
			restriction.Roads = append(restriction.Roads, roadOf[link])
		}
		m.Restrictions = append(m.Restrictions, restriction)
	}
	m.Source.Notes = g.Notes.List()
	if !g.SideStated {
		grounds := "its place on Earth"
		if g.Source.Projection == nil {
			grounds = "no evidence; network.crs or network.driving_side settles it"
		}
		m.Source.Notes = append(m.Source.Notes, layout.SideNote(g.Source.LeftHand, grounds))
	}
	return m
}

// opposites returns, by link, the link that is its other direction, or None. Of several it takes the most alike in length.
func (g *Graph) opposites(match func(a, b *layout.Road) bool) []int {
	opposite, outgoing := slices.Repeat([]int{network.None}, len(g.Links)), g.Outgoing()
	for i := range g.Links {
		link, best := &g.Links[i], math.Inf(1)
		if opposite[i] != network.None || link.Lanes == 0 {
			continue
		}
		for _, k := range outgoing[link.To] {
			back := &g.Links[k]
			if gap := math.Abs(link.Length - back.Length); k != i && back.To == link.From && opposite[k] == network.None && gap < best && match(link, back) {
				opposite[i], best = k, gap
			}
		}
		if opposite[i] != network.None {
			opposite[opposite[i]] = i
		}
	}
	return opposite
}

// runTogether tells the two directions of a street from two one-way streets between the same nodes.
func (g *Graph) runTogether(a, b *layout.Road) bool {
	const apart = 10
	strays := func(from, along *layout.Road) bool {
		shape := g.shape(along)
		return slices.ContainsFunc(from.Via, func(p orb.Point) bool { return planar.DistanceFrom(shape, p) > apart })
	}
	return math.Abs(a.Length-b.Length) <= 1+0.05*a.Length && !a.Roundabout && !b.Roundabout && !strays(a, b) && !strays(b, a)
}

func twoWay(road layout.Road, back *layout.Road) layout.Road {
	road.BackLanes, road.BackSpeed, road.BackCapacity = back.Lanes, max(back.Speed, slowestSpeed), back.Capacity
	road.BackArrows, road.BackSign, road.BackID = back.Arrows, back.Sign, back.ID
	road.Length, road.Class, road.Private = (road.Length+back.Length)/2, min(road.Class, back.Class), road.Private && back.Private
	road.Grade = cmp.Or(road.Grade, -back.Grade)
	road.Name, road.Ref = cmp.Or(road.Name, back.Name), cmp.Or(road.Ref, back.Ref)
	if back.Name != "" && back.Name != road.Name {
		road.Ref = strings.TrimPrefix(road.Ref+";"+back.Name, ";") // so that either name finds the road
	}
	return road
}

func (g *Graph) centroidBans() (bans [][]int) {
	outgoing := g.Outgoing()
	for i := range g.Links {
		if in := &g.Links[i]; g.Nodes[in.To].Centroid {
			for _, out := range outgoing[in.To] {
				bans = append(bans, []int{i, out})
			}
		}
	}
	return bans
}
