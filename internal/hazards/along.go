package hazards

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/hazards/plane"
	"github.com/evacsim/evacsim/internal/network"
)

// AlongRoads samples, at steps of at most some metres, the times at which a hazard is within a distance.
func AlongRoads(net *network.Network, hazard Hazard, within, step float64) *Roads {
	r := &Roads{links: make([]sampledLink, len(net.Links)), starts: []int32{0}}
	s, reach := roadSampler{Roads: r, hazard: hazard, within: within, step: step}, hazard.Bound().Pad(within)
	for id := range net.Links {
		link, sampled := &net.Links[id], &r.links[id]
		ends := [2]orb.Point{net.Junctions[link.From].Point, net.Junctions[link.To].Point}
		switch {
		case link.Reverse != network.None && int(link.Reverse) < id && mirrors(link.Shape, net.Links[link.Reverse].Shape, step):
			*sampled = r.links[link.Reverse]
			sampled.backward = true
		case reach.Intersects(link.Shape.Bound().Extend(ends[0]).Extend(ends[1])):
			*sampled = s.sample(link.Shape, ends)
		default:
			sampled.hull = NoTime
		}
		sampled.perMetre = float32(sampled.steps) / max(link.Length, 0.01)
	}
	return r
}

// WithDormant extends them to a network's dormant links, which lie on their donors' tarmac.
func (r Roads) WithDormant(net *network.Network) Roads {
	if r.links == nil {
		return r
	}
	r.links = slices.Clip(r.links)
	for _, link := range net.Links[len(r.links):] {
		mirrored := r.links[link.Reverse]
		mirrored.backward = !mirrored.backward
		r.links = append(r.links, mirrored)
	}
	return r
}

// mirrors reports whether a line runs back along another, to within some metres.
func mirrors(line, other orb.LineString, metres float64) bool {
	if len(line) != len(other) {
		return false
	}
	for i, p := range line {
		if planar.DistanceSquared(p, other[len(other)-1-i]) > metres*metres {
			return false
		}
	}
	return true
}

type roadSampler struct {
	*Roads
	hazard       Hazard
	within, step float64
	between      []Span // scratch
}

func (s *roadSampler) sample(shape orb.LineString, ends [2]orb.Point) sampledLink {
	length := planar.Length(shape)
	link := sampledLink{first: int32(len(s.starts) - 1), steps: int32(max(math.Ceil(length/s.step), 1)), hull: NoTime}
	piece, before := 0, 0.0
	var last orb.Point
	for i := range link.steps + 1 {
		along := length * float64(i) / float64(link.steps)
		for ; piece+2 < len(shape) && before+planar.Distance(shape[piece], shape[piece+1]) < along; piece++ {
			before += planar.Distance(shape[piece], shape[piece+1])
		}
		a, b := shape[piece], shape[min(piece+1, len(shape)-1)]
		p, first := plane.Between(a, b, min((along-before)/max(planar.Distance(a, b), 1e-9), 1)), len(s.spans)
		s.spans = s.hazard.AppendSpans(s.spans, p, s.within)
		if s.within == 0 && i > 0 {
			s.bridge(s.spans[s.starts[len(s.starts)-2]:first], s.spans[first:], last, p)
		}
		if s.within == 0 && (i == 0 || i == link.steps) {
			s.addJunction(first, p, ends[i/link.steps])
		}
		last, s.starts = p, append(s.starts, int32(len(s.spans)))
	}
	for _, span := range s.spans[s.starts[link.first]:] {
		link.hull = link.hull.Widen(span)
	}
	if link.hull == NoTime {
		s.starts, link.steps = s.starts[:link.first+1], 0
	}
	return link
}

// addJunction gives the sample at a link's end the times of the road from there to the junction's point.
func (s *roadSampler) addJunction(first int, end, junction orb.Point) {
	steps, previous, last := math.Ceil(planar.Distance(end, junction)/s.step), first, end
	for i := 1.0; i <= steps; i++ {
		p, start := plane.Between(end, junction, i/steps), len(s.spans)
		s.spans = s.hazard.AppendSpans(s.spans, p, 0)
		s.bridge(s.spans[previous:start], s.spans[start:], last, p)
		previous, last = start, p
	}
	s.spans = s.spans[:first+len(JoinSpans(s.spans[first:]))]
}

// bridge keeps a sample burning until the front reaches its neighbour, if the ground between them burns meanwhile.
// A road would otherwise open whenever a slow, narrow front lay between the two.
func (s *roadSampler) bridge(here, there []Span, p, q orb.Point) {
	asked := false
	for range 2 {
		for i, span := range here {
			next := slices.IndexFunc(there, func(other Span) bool { return other.Until > span.Until })
			if next < 0 || there[next].From <= span.Until || i+1 < len(here) && here[i+1].From <= there[next].From {
				continue
			}
			if !asked {
				s.between, asked = s.hazard.AppendSpans(s.between[:0], plane.Between(p, q, 0.5), planar.Distance(p, q)/2+0.01), true
			}
			if set := (spanSet{all: s.between}); set.covers(Span{span.Until, there[next].From}) {
				here[i].Until = there[next].From
			}
		}
		here, there = there, here
	}
}
