package replay

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// wayFinder fills in the short tracks that a vehicle crossed between two sightings.
type wayFinder struct {
	net     *network.Network
	reached []waypoint
	way     []network.TrackID
}

type waypoint struct {
	track  network.TrackID
	before int32   // the index of the waypoint that leads here
	start  float32 // from the first sighting to the track's start
}

// find returns the fewest tracks that lead from one position to another, without the first. The slice is reused.
func (f *wayFinder) find(from network.TrackID, fromPos float32, to network.TrackID, toPos float32, ticks int) ([]network.TrackID, bool) {
	// Further than anything drives in a tick, and more tracks than lie within that.
	farthest, mostTracks := 150*float32(ticks), 256*min(ticks, 16)
	// The lanes of one link can differ a little in length.
	const slack = 1
	f.reached = append(f.reached[:0], waypoint{from, network.None, -fromPos})
	left := map[network.TrackID]bool{} // in a search over many ticks, the tracks that it has gone on from
	for i := int32(0); int(i) < min(len(f.reached), mostTracks); i++ {
		here := f.reached[i]
		if here.track == to && here.start+toPos >= -slack {
			return f.wayTo(i), true
		} else if ticks > 1 && left[here.track] {
			continue
		} else if ticks > 1 {
			left[here.track] = true
		}
		track := &f.net.Tracks[here.track]
		if end := here.start + track.Length; end < farthest {
			for _, next := range f.net.Successors(here.track) {
				f.reached = append(f.reached, waypoint{next, i, end})
			}
		}
		if track.IsLane() && (here.before == network.None || !sameLink(f.net, here.track, f.reached[here.before].track)) {
			link := &f.net.Links[track.Link]
			for lane := range link.Width() {
				if link.Lane(lane) != here.track {
					f.reached = append(f.reached, waypoint{link.Lane(lane), i, here.start})
				}
			}
		}
	}
	return nil, false
}

func (f *wayFinder) wayTo(i int32) []network.TrackID {
	f.way = f.way[:0]
	for ; i > 0; i = f.reached[i].before {
		f.way = append(f.way, f.reached[i].track)
	}
	slices.Reverse(f.way)
	return f.way
}
