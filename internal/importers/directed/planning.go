package directed

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

const (
	carSpace    = 8.0                 // metres of a queue
	streetSpeed = 50 * kilometresHour // for a link that has a time and no length
	longestTime = 30 * 24 * 3600
)

// LanesFor returns enough lanes that a capacity is the limit, and not they. It may be more than a link can have.
func LanesFor(capacity, speed float64) int {
	const laneFlow, headway = 1600.0 / 3600, 1.5
	perLane := min(laneFlow, 1/(headway+carSpace/speed)) // a slow lane carries less
	return int(min(max(math.Ceil(capacity/perLane-1e-9), 1), network.MaxLanes+1))
}

// Drivable returns a length and a speed that take the stated time. Only the length gives way where no car could drive
// both, and a link that takes no time is a car long.
func Drivable(length, seconds float64) (metres, speed float64) {
	switch {
	case length < 1 || length/seconds < slowestSpeed:
		length = seconds * streetSpeed
	case length/seconds > FastestSpeed:
		length = seconds * FastestSpeed
	}
	if length < 1 {
		return carSpace, FastestSpeed
	}
	return length, length / seconds
}

// Planning builds the network of a graph that has Costs. Its nodes have no size, signals or crossing traffic.
func (g *Graph) Planning() (*network.Network, error) {
	b := network.NewBuilder(g.Source)
	junctions := g.addJunctions(b)
	g.narrowConnectors()
	links := make([]network.LinkID, len(g.Links))
	for i := range g.Links {
		road, cost := &g.Links[i], g.Costs[i]
		if links[i] = network.None; road.Lanes == 0 {
			continue
		}
		if road.Speed > 0 {
			cost.Seconds = road.Length / road.Speed
		}
		if !(cost.Seconds <= longestTime) {
			return nil, g.fault("link %s takes %.3g days; correct it, or set network.units", road.ID, cost.Seconds/(24*3600))
		}
		links[i] = b.AddLink(g.planningLink(road, cost.Seconds, junctions))
		b.Stated = append(b.Stated, network.Stated{Length: road.Length, Seconds: cost.Seconds, Capacity: road.Capacity, B: cost.B, Power: cost.Power})
	}
	for i, back := range g.opposites(func(_, _ *layout.Road) bool { return true }) {
		if back != network.None {
			link := &b.Links[links[i]]
			link.Reverse, link.Offset = links[back], (float32(link.Lanes)-0.5)*network.LaneWidth
		}
	}
	g.connect(b, links)
	b.Notes = append(b.Notes, g.Notes.List()...)
	return b.Build(), nil
}

// addJunctions leaves out the nodes that no link touches.
func (g *Graph) addJunctions(b *network.Builder) []network.JunctionID {
	used, named := make([]bool, len(g.Nodes)), map[string]network.JunctionID{}
	for i := range g.Links {
		if link := &g.Links[i]; link.Lanes > 0 {
			used[link.From], used[link.To] = true, true
		}
	}
	junctions := make([]network.JunctionID, len(g.Nodes))
	for i, node := range g.Nodes {
		if used[i] {
			junctions[i] = b.AddJunction(network.Junction{Name: node.ID, Point: node.Point, Centroid: node.Centroid})
			named[node.ID] = junctions[i]
		}
	}
	all := b.Junctions
	b.FindNode = func(id string) (orb.Point, network.JunctionID, bool) {
		if j, known := named[id]; known {
			return all[j].Point, j, true
		}
		return orb.Point{}, network.None, false
	}
	return junctions
}

// narrowConnectors gives a centroid's link of boundless capacity as many lanes as the roads that it joins can use.
// The conflicts at a node grow with the square of its lanes.
func (g *Graph) narrowConnectors() {
	in, out := make([]int, len(g.Nodes)), make([]int, len(g.Nodes))
	boundless := func(link *layout.Road) bool {
		return link.Lanes > network.MaxLanes && (g.Nodes[link.From].Centroid || g.Nodes[link.To].Centroid)
	}
	for i := range g.Links {
		if link := &g.Links[i]; !boundless(link) {
			out[link.From], in[link.To] = out[link.From]+link.Lanes, in[link.To]+link.Lanes
		}
	}
	for i := range g.Links {
		link := &g.Links[i]
		switch {
		case boundless(link) && g.Nodes[link.From].Centroid:
			link.Lanes = cmp.Or(out[link.To], network.MaxLanes)
		case boundless(link):
			link.Lanes = cmp.Or(in[link.From], network.MaxLanes)
		case link.Lanes > network.MaxLanes:
			g.Notes.Add(network.Assumed, "links have more capacity than the widest road has, and may carry less", link.ID)
		}
		link.Lanes = min(link.Lanes, network.MaxLanes)
	}
}

func (g *Graph) planningLink(road *layout.Road, seconds float64, junctions []network.JunctionID) network.Link {
	length, speed := Drivable(road.Length, seconds)
	if length/speed > seconds*1.001 {
		g.Notes.Add(network.Repaired, "links take no time, and are driven as one car's length, in under 0.2 s", road.ID)
	} else if math.Abs(length-road.Length) > 0.001*length {
		g.Notes.Add(network.Repaired, "links have a length that no car could drive in their time, and were given one that fits it", road.ID)
	}
	return network.Link{
		From: junctions[road.From], To: junctions[road.To], Reverse: network.None, Class: road.Class, Private: road.Private,
		Lanes: int32(road.Lanes), Length: float32(length), Speed: float32(speed), Capacity: float32(road.Capacity), Grade: float32(road.Grade * road.Length / length),
		Offset: float32(road.Lanes-1) * network.LaneWidth / 2, Shape: g.shape(road), ID: road.ID, Name: cmp.Or(road.Name, road.Ref), Ref: road.Ref,
	}
}

func (g *Graph) shape(road *layout.Road) orb.LineString {
	return slices.Concat([]orb.Point{g.Nodes[road.From].Point}, road.Via, []orb.Point{g.Nodes[road.To].Point})
}

// connect joins each link to those that may follow it. A link turns back only where nothing else leads on.
func (g *Graph) connect(b *network.Builder, links []network.LinkID) {
	banned := map[[2]int]bool{}
	for _, ban := range g.Bans {
		banned[[2]int(ban)] = true
	}
	outgoing, feeders := g.Outgoing(), make([][]network.TrackID, len(b.Tracks))
	for i := range g.Links {
		in := &g.Links[i]
		if in.Lanes == 0 || g.Nodes[in.To].Centroid {
			continue
		}
		exits := slices.DeleteFunc(slices.Clone(outgoing[in.To]), func(out int) bool { return banned[[2]int{i, out}] })
		leadsOn := slices.ContainsFunc(exits, func(out int) bool { to := g.Links[out].To; return to != in.From && !g.Nodes[to].Centroid })
		for _, out := range exits {
			if g.Links[out].To != in.From || !leadsOn {
				connectLanes(b, &b.Links[links[i]], &b.Links[links[out]], feeders)
			}
		}
	}
}

// connectLanes fans the lanes of one link over those of the next, so that all are used and nobody must change lanes.
func connectLanes(b *network.Builder, from, to *network.Link, feeders [][]network.TrackID) {
	count := int(max(from.Lanes, to.Lanes))
	for k := range count {
		lane := to.Lane(k * int(to.Lanes) / count)
		// At the higher of the two speeds, routes charge nothing for the turn.
		connector := b.Connect(from.Lane(k*int(from.Lanes)/count), lane, 0, max(from.Speed, to.Speed))
		for _, other := range feeders[lane] {
			b.AddConflict(connector, network.Conflict{Other: other, Merge: true}, false)
		}
		feeders[lane] = append(feeders[lane], connector)
	}
}
