package report

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/report/replay"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/paulmach/orb"
)

// networkPacker writes what script/network.js reads. Most numbers are differences from a neighbour, to keep them small.
type networkPacker struct {
	packed.Stream
	net   *network.Network
	names packed.Words
	pen   [2]int // the last point, in centimetres
}

func packNetwork(net *network.Network, traffic []sim.LinkResult) packed.Stream {
	p := networkPacker{net: net}
	p.Uint(len(net.Junctions))
	for _, junction := range net.Junctions {
		p.point(junction.Point)
	}
	p.Uint(len(net.Links))
	before := &network.Link{}
	for i := range net.Links {
		id := network.LinkID(i)
		p.link(id, before)
		p.shape(id)
		p.traffic(&traffic[id])
		before = &net.Links[id]
	}
	p.tracks()
	return p.names.Before(p.Stream)
}

func centimetres(at orb.Point) [2]int {
	return [2]int{int(math.Round(100 * at[0])), int(math.Round(100 * at[1]))}
}

func (p *networkPacker) point(at orb.Point) {
	to := centimetres(at)
	p.Int(to[0] - p.pen[0])
	p.Int(to[1] - p.pen[1])
	p.pen = to
}

func (p *networkPacker) link(id network.LinkID, before *network.Link) {
	link := &p.net.Links[id]
	p.Int(int(link.From - before.From))
	p.Int(int(link.To - link.From))
	if link.Reverse == network.None {
		p.Int(0)
	} else {
		p.Int(int(link.Reverse - id))
	}
	p.Int(int(link.Lane0 - before.Lane0))
	p.Uint(int(link.Lanes))
	p.Uint(int(link.Spare))
	p.Uint(int(link.Class))
	p.Uint(int(findings.ControlAt(p.net, id)))
	p.Uint(p.names.Index(results.StreetName(link)))
	p.Flag(link.Name != "")
	p.Round(100 * float64(link.Speed))
	p.Int(int(math.Round(100 * float64(link.Offset))))
	p.Uint(replay.Stretches(link))
}

// shape writes no points for a link that retraces an earlier one.
func (p *networkPacker) shape(id network.LinkID) {
	link := &p.net.Links[id]
	if link.Reverse != network.None && link.Reverse < id {
		back := slices.Clone(p.net.Links[link.Reverse].Shape)
		slices.Reverse(back)
		if slices.EqualFunc(back, link.Shape, func(a, b orb.Point) bool { return centimetres(a) == centimetres(b) }) {
			p.Uint(0)
			return
		}
	}
	p.Uint(len(link.Shape))
	p.pen = centimetres(p.net.Junctions[link.From].Point)
	for _, at := range link.Shape {
		p.point(at)
	}
}

func (p *networkPacker) traffic(r *sim.LinkResult) {
	p.Uint(int(r.Vehicles))
	p.Round(r.CausedDelay)
	p.Uint(int(r.MaxQueue))
	p.Round(100 * r.Metres / max(r.Seconds, 1e-9))
	p.Round(r.LastUsed.Seconds())
}

func (p *networkPacker) tracks() {
	p.Uint(len(p.net.Tracks))
	var from network.TrackID
	for i := range p.net.Tracks {
		track := &p.net.Tracks[i]
		p.Uint(replay.Decimetres(track.Length))
		if !track.IsLane() {
			p.Int(int(track.From - from))
			p.Int(int(track.To - track.From))
			p.Round(10 * float64(track.Speed))
			from = track.From
		}
	}
}
