package sim

import (
	"cmp"
	"slices"
	"sort"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// nearLink is a link with the time in which a sweep must look at it. That includes the sweeps just
// before a vehicle on it could be exposed or in smoke, and just after, between which a change is interpolated.
type nearLink struct {
	link network.LinkID
	when hazards.Span
}

// fastest is a speed that no driver keeps up, in metres a second.
const fastest = 50

// sweepPeriod is short enough that nobody drives past the fire between two sweeps.
func (f *Fire) sweepPeriod() engine.Time {
	return engine.Time(min(max(f.ExposureDistance/fastest, 1), 10)) * engine.Second
}

// feltOn is the time in which anything on a link can be exposed, or in smoke.
func (f *Fire) feltOn(link network.LinkID) hazards.Span {
	if f.SmokeDensity > 0 {
		return f.exposed.HullOf(link).Widen(f.smoky.HullOf(link))
	}
	return f.exposed.HullOf(link)
}

// findVicinity lists links in the order in which they come near. It measures along the
// roads, since the links of a planning network may be far shorter than they are drawn.
func (f *Fire) findVicinity(net *network.Network) {
	period, never := secondsOf(f.sweepPeriod()), hazards.NoTime
	felt, near := slices.Repeat([]hazards.Span{never}, len(net.Junctions)), slices.Repeat([]hazards.Span{never}, len(net.Junctions))
	for id := range net.Links {
		link, span := &net.Links[id], f.feltOn(network.LinkID(id))
		felt[link.From], felt[link.To] = felt[link.From].Widen(span), felt[link.To].Widen(span)
	}
	around := newSurroundings(net)
	for id, span := range felt {
		if span != never {
			for _, other := range around.within(network.JunctionID(id), fastest*period) {
				near[other] = near[other].Widen(span)
			}
		}
	}
	for id := range net.Links {
		if span := near[net.Links[id].From].Widen(near[net.Links[id].To]); span != never {
			f.vicinity = append(f.vicinity, nearLink{network.LinkID(id), hazards.Span{From: span.From - 2*period, Until: span.Until + 2*period}})
			f.lastSweep = max(f.lastSweep, timeOf(span.Until+2*period))
		}
	}
	slices.SortStableFunc(f.vicinity, func(a, b nearLink) int { return cmp.Compare(a.when.From, b.when.From) })
}

// surroundings finds the junctions near one, along roads in either direction.
type surroundings struct {
	net   *network.Network
	spare []float32 // by junction: the metres left on reaching it, or 0
	found []network.JunctionID
	queue []network.JunctionID
}

func newSurroundings(net *network.Network) *surroundings {
	return &surroundings{net: net, spare: make([]float32, len(net.Junctions))}
}

// within is valid until the next call.
func (s *surroundings) within(from network.JunctionID, metres float32) []network.JunctionID {
	for _, id := range s.found {
		s.spare[id] = 0
	}
	s.found, s.queue = s.found[:0], s.queue[:0]
	s.reach(from, metres)
	for i := 0; i < len(s.queue); i++ {
		at := s.queue[i]
		for _, id := range s.net.Outgoing(at) {
			s.reach(s.net.Links[id].To, s.spare[at]-s.net.Links[id].Length)
		}
		for _, id := range s.net.Incoming(at) {
			s.reach(s.net.Links[id].From, s.spare[at]-s.net.Links[id].Length)
		}
	}
	return s.found
}

func (s *surroundings) reach(id network.JunctionID, spare float32) {
	if spare <= s.spare[id] {
		return
	}
	if s.spare[id] == 0 {
		s.found = append(s.found, id)
	}
	s.spare[id], s.queue = spare, append(s.queue, id)
}

// appendNearFire appends at least the vehicles that a sweep must see, so that a fire in one corner of a region costs little.
func (s *Simulation) appendNearFire(positions []vehicles.Position, now engine.Time) []vehicles.Position {
	const vehiclesALink = 8 // that take as long to look at
	vicinity := s.setup.Fire.vicinity
	vicinity = vicinity[:sort.Search(len(vicinity), func(i int) bool { return vicinity[i].when.From > secondsOf(now) })]
	if vehiclesALink*len(vicinity) > len(s.drivers) {
		return s.traffic.AppendPositions(positions, now)
	}
	for _, near := range vicinity {
		if near.when.Contains(secondsOf(now)) {
			positions = s.appendLeaving(s.appendOnLink(positions, near.link, now), near.link)
		}
	}
	return positions
}

func (s *Simulation) appendOnLink(positions []vehicles.Position, id network.LinkID, now engine.Time) []vehicles.Position {
	link := &s.net.Links[id]
	for i := range link.Width() {
		positions = s.traffic.AppendOn(positions, link.Lane(i), now)
	}
	return positions
}

// appendLeaving appends the vehicles that have gone from a link into the junction at its end.
func (s *Simulation) appendLeaving(positions []vehicles.Position, id network.LinkID) []vehicles.Position {
	link := &s.net.Links[id]
	for i := range link.Width() {
		for _, connector := range s.net.Successors(link.Lane(i)) {
			for ; !s.net.Tracks[connector].IsLane(); connector = s.net.Tracks[connector].To {
				positions = s.traffic.AppendOn(positions, connector, s.queue.Now())
			}
		}
	}
	return positions
}
