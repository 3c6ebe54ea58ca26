package sumo

import (
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
)

// ReadNetwork imports a .net.xml. What it does not model is among the network's notes.
func ReadNetwork(name string, r io.Reader) (*network.Network, error) {
	f := newNetFile(name)
	if err := readStream(name, r, 0, f.read); err != nil {
		return nil, err
	}
	b, err := f.build(0)
	if err != nil {
		return nil, err
	}
	for _, kind := range slices.Sorted(maps.Keys(f.left)) {
		b.Notes = append(b.Notes, network.Note{Kind: network.Dropped, Count: f.left[kind], Text: kind + ": not modelled"})
	}
	return b.Network, nil
}

// netBuilder turns a netFile into a network.
type netBuilder struct {
	*network.Builder
	file    *netFile
	begin   engine.Time
	linkOf  []network.LinkID // by edge; None for one that is no road
	laneOf  []int32          // by track: the file's lane, or None for a connector that has none
	signals map[string]network.SignalID
	moves   []move // of the junction being built
}

// build makes the network, with its signals timed from a simulation's begin.
func (f *netFile) build(begin engine.Time) (*netBuilder, error) {
	b := &netBuilder{Builder: network.NewBuilder(f.source), file: f, begin: begin, signals: map[string]network.SignalID{}}
	b.Reserve(len(f.roads), len(f.lanes), 2*len(f.connections))
	b.laneOf = make([]int32, 0, len(f.lanes))
	if err := b.addLinks(); err != nil {
		return nil, err
	}
	for j := range f.junctions {
		if err := b.addMoves(&f.junctions[j]); err != nil {
			return nil, err
		}
	}
	for _, edges := range f.roundabouts {
		var ring []network.LinkID
		for _, e := range edges {
			if b.linkOf[e] != network.None {
				ring = append(ring, b.linkOf[e])
			}
		}
		b.AddRoundabout(ring)
	}
	b.Build()
	return b, nil
}

func (b *netBuilder) addLinks() error {
	f := b.file
	junctions := make(map[string]network.JunctionID, len(f.junctions))
	b.Junctions = make([]network.Junction, 0, len(f.junctions))
	for _, j := range f.junctions {
		junctions[j.id] = b.AddJunction(network.Junction{Name: j.id, Point: j.point})
	}
	b.linkOf = slices.Repeat([]network.LinkID{network.None}, len(f.edges))
	unpaired := map[[2]network.JunctionID]network.LinkID{}
	for _, r := range f.roads {
		e, name := &f.edges[r.edge], f.edgeIDs.names[r.edge]
		lanes := f.lanes[e.lane0 : e.lane0+e.lanes]
		if !slices.ContainsFunc(lanes, func(l lane) bool { return l.allow != ignoring }) {
			f.left["edges for rail, ships or walking"]++
			continue
		}
		from, hasFrom := junctions[r.from]
		to, hasTo := junctions[r.to]
		if !hasFrom || !hasTo {
			return problem.At(f.path, r.line, "edge %q ends at a junction that the network lacks; build it again with netconvert", name)
		}
		// The shape is that of the lane farthest from the kerb, since a footway or a cycle lane is not of the usual width.
		link := network.Link{
			From: from, To: to, Reverse: network.None, Class: r.class, Lanes: e.lanes, Length: lanes[0].length, ID: name, Name: r.name,
			Shape: slices.Clone(within(f.points, lanes[e.lanes-1].shape)), Offset: float32(e.lanes-1) * network.LaneWidth,
			Grade: lanes[0].rise / lanes[0].length,
		}
		for _, l := range lanes {
			link.Speed = max(link.Speed, l.speed)
		}
		id := b.AddLink(link)
		b.linkOf[r.edge] = id
		for k, l := range lanes {
			track := &b.Tracks[b.Links[id].Lane(k)]
			track.Speed, track.Allow = l.speed, l.allow
			b.laneOf = append(b.laneOf, e.lane0+int32(k))
		}
		if reverse, waits := unpaired[[2]network.JunctionID{to, from}]; waits && isTwin(&b.Links[reverse], &link) {
			b.Links[id].Reverse, b.Links[reverse].Reverse = reverse, id
			delete(unpaired, [2]network.JunctionID{to, from})
		} else {
			unpaired[[2]network.JunctionID{from, to}] = id
		}
	}
	if len(b.Links) == 0 {
		return problem.In(f.path, "the network has no roads; give one with edges that cars may use")
	}
	return nil
}

// isTwin tells the other direction of a road from another road between the same junctions.
func isTwin(a, b *network.Link) bool {
	const slack = 20
	return max(a.Length, b.Length) < 1.1*min(a.Length, b.Length)+slack
}

// track returns the track of one of the file's lanes, or None.
func (b *netBuilder) track(lane int32) network.TrackID {
	e := b.file.lanes[lane].edge
	if b.linkOf[e] == network.None {
		return network.None
	}
	return b.Links[b.linkOf[e]].Lane(int(lane - b.file.edges[e].lane0))
}

// laneNames returns what names a track as the file does, and holds on to little else.
// A connector that has no lane there goes by the lane that it leads to.
func (b *netBuilder) laneNames() func(network.TrackID) string {
	ids, edges, indexes := b.file.edgeIDs.names, make([]int32, len(b.Tracks)), make([]uint8, len(b.Tracks))
	for id, lane := range b.laneOf {
		if lane == network.None {
			lane = b.laneOf[b.Tracks[id].Exit]
		}
		e := b.file.lanes[lane].edge
		edges[id], indexes[id] = e, uint8(lane-b.file.edges[e].lane0)
	}
	return func(id network.TrackID) string { return ids[edges[id]] + "_" + strconv.Itoa(int(indexes[id])) }
}

// signal returns the controller of a connection, or None where it has no programme, as at a level crossing.
func (b *netBuilder) signal(c *connection) (network.SignalID, error) {
	name := b.file.signalNames[c.signal]
	p := b.file.programs[name]
	if len(p.Phases) == 0 || c.group < 0 {
		return network.None, nil
	}
	for _, phase := range p.Phases {
		if int(c.group) >= len(phase.Lights) {
			return network.None, problem.At(b.file.path, int(c.line), "a phase of signal %q has no light for linkIndex %d; lengthen its state", name, c.group)
		}
	}
	id, added := b.signals[name]
	if !added {
		p.Offset -= b.begin
		id = b.AddSignal(p.Signal)
		b.signals[name] = id
	}
	return id, nil
}
