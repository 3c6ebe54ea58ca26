package zones

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

const none = network.None

// graph is the map in the model's time. Its first roads and arcs are the links, by id, and the next are the shelters' gates.
// The arcs after those are links as seen from a home beside them.
type graph struct {
	net   *network.Network
	plain *roads.Graph
	roads []road
	arcs  []arc
	nodes int32
	// A link takes whole ticks. On a planning network a tick is a period; a street, which is far shorter, takes whole seconds.
	period, tick float64
	perPeriod    int // ticks
}

// road is what has a capacity.
type road struct {
	capacity float64 // vehicles a period
	// Each of the opposite link's lanes that it may take adds perLane.
	lanes    int32
	perLane  float64
	opposite int32 // or None
}

func (r *road) widest() float64 { return r.capacity + float64(r.lanes)*r.perLane }

type arc struct {
	from, road int32 // convergent paths all leave a node by one arc
	ticks      int
	next       []int32
	shelter    sim.ShelterID // None unless it is a gate
}

// Lengths and capacities are kept in single precision.
const timeSlack, capacitySlack = 1e-6, 3e-7

func newGraph(setup *sim.Setup, plain *roads.Graph, period engine.Time) *graph {
	net := plain.Net
	g := &graph{net: net, plain: plain, nodes: int32(len(net.Junctions)), period: period.Seconds(), tick: period.Seconds(), perPeriod: 1}
	if !net.IsPlanning() {
		g.tick, g.perPeriod = 1, int(period/engine.Second)
	}
	for id := range network.LinkID(len(net.Links)) {
		link := &net.Links[id]
		g.roads = append(g.roads, road{capacity: g.perPeriodOf(roads.Capacity(net, id)), opposite: int32(link.Reverse)})
		g.arcs = append(g.arcs, arc{int32(link.From), int32(id), int(math.Ceil(freeSeconds(net, id) / g.tick * (1 - timeSlack))), g.after(id, 0), none})
	}
	for id := range sim.ShelterID(len(plain.Shelters)) {
		shelter, gate := &setup.Shelters[id], road{capacity: math.Inf(1), opposite: none}
		if shelter.Interval > 0 {
			gate.capacity = g.perPeriodOf(3600 / shelter.Interval.Seconds())
		}
		from := int32(shelter.Place.Junction)
		if from == none {
			from = g.newNode()
		}
		g.roads, g.arcs = append(g.roads, gate), append(g.arcs, arc{from: from, road: g.gate(id), shelter: id})
	}
	return g
}

func (g *graph) perPeriodOf(perHour float64) float64 {
	return perHour * g.period / 3600 * (1 + capacitySlack)
}

func (g *graph) gate(id sim.ShelterID) int32 { return int32(len(g.net.Links)) + int32(id) }

func (g *graph) newNode() int32 {
	g.nodes++
	return g.nodes - 1
}

// freeSeconds includes, on a street map, the quickest turn at a link's end.
func freeSeconds(net *network.Network, id network.LinkID) float64 {
	if net.IsPlanning() {
		return net.Stated[id].Seconds
	} else if !net.IsDormant(id) {
		net = net.Plain()
	}
	var crossing float32
	for i, turn := range net.TurnsFrom(id) {
		if i == 0 || turn.Seconds < crossing {
			crossing = turn.Seconds
		}
	}
	return float64(net.Links[id].Length/net.Links[id].Speed + crossing)
}

// after lists the arcs that may follow a link for one who joins it at a position. Turning round never helps a path.
func (g *graph) after(id network.LinkID, pos float32) (next []int32) {
	pieces := g.plain.On(id)
	for i, piece := range pieces {
		a := &g.plain.Arcs[piece]
		if a.End >= pos {
			next = append(next, g.gatesAt(a.To)...)
		}
		for _, onward := range a.Next {
			if link := g.plain.Arcs[onward].Link; i == len(pieces)-1 && link != g.net.Links[id].Reverse {
				next = append(next, int32(link))
			}
		}
	}
	return next
}

func (g *graph) gatesAt(node roads.NodeID) (gates []int32) {
	for id, at := range g.plain.Shelters {
		if at == node {
			gates = append(gates, g.gate(sim.ShelterID(id)))
		}
	}
	return gates
}

// startsAt lists the arcs with which a path from a place may begin, and adds those that it needs.
func (g *graph) startsAt(place network.Place) (starts []int32) {
	if place.Junction != none {
		starts = g.gatesAt(roads.NodeID(place.Junction))
		for _, id := range g.plain.Nodes[place.Junction].Out {
			starts = append(starts, int32(g.plain.Arcs[id].Link))
		}
		return starts
	}
	home := g.newNode()
	for _, spot := range g.net.AppendDepartures(nil, place) {
		starts = append(starts, int32(len(g.arcs)))
		g.arcs = append(g.arcs, arc{home, int32(spot.Link), g.arcs[spot.Link].ticks, g.after(spot.Link, spot.Pos), none})
	}
	return starts
}
