package replay

import (
	"math"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// toleranceAt is how far a replayed vehicle may be from its place, in decimetres, at a speed in decimetres a tick.
// It is well under half the gap to the vehicle ahead, so bodies never overlap, and it spares a key for each waver of a driver's foot.
func toleranceAt(speed int) float64 { return 7 + 0.1*float64(speed) }

// slopeUnit is a decimetre a tick. Slopes are whole numbers because their min and max then need no branch.
const slopeUnit = 1 << 28

// key is the reading of a vehicle's odometer at a tick, in decimetres from the start of the stint's first track.
type key struct{ tick, odometer int }

// trail is one vehicle's record. A stint on the road is the tracks that it took, and apart from those, keys between
// which it moved at a steady speed. So cruising through junctions and standing in a queue both need no keys.
type trail struct {
	open  bool
	track network.TrackID
	pos   float32
	base  int // the odometer at the track's start

	// A straight line from anchor passes near every reading up to last, if its slope is between slowest and fastest.
	anchor, last     key
	slowest, fastest int64

	first      key
	firstTrack network.TrackID
	path, keys packed.Stream // of the open stint
	stints     packed.Stream // the closed ones
}

func (t *trail) size() int { return len(t.path) + len(t.keys) + len(t.stints) }

// follow brings the trail to the vehicle's track. One that was off the road in between starts a new stint.
func (t *trail) follow(ways *wayFinder, looked, tick int, at *vehicles.Position) {
	if t.open && t.last.tick == looked {
		if way, found := ways.find(t.track, t.pos, at.Track, at.Pos, tick-looked); found {
			for _, track := range way {
				t.enter(ways, tick, track)
			}
			return
		}
	}
	t.close()
	start := key{tick, Decimetres(at.Pos)}
	*t = trail{
		open: true, track: at.Track, firstTrack: at.Track, first: start, anchor: start, last: start,
		fastest: math.MaxInt64, stints: t.stints, path: make(packed.Stream, 0, 64), keys: make(packed.Stream, 0, 128),
	}
}

// enter adds a track to the path, as its difference from the last. A change of lane has its tick as well.
func (t *trail) enter(ways *wayFinder, tick int, track network.TrackID) {
	t.path.Int(int(track - t.track))
	if sameLink(ways.net, t.track, track) {
		t.path.Uint(tick - t.first.tick)
	} else {
		t.base += Decimetres(ways.net.Tracks[t.track].Length)
	}
	t.track = track
}

// advance takes a reading on the present track, and returns the number of bytes that this added.
func (t *trail) advance(tick int, pos float32) (added int) {
	if tick == t.last.tick {
		t.pos = pos
		return 0
	}
	reading := key{tick, max(t.base+int(pos*10+0.5), t.last.odometer)}
	perTick := slopeUnit / float64(tick-t.anchor.tick)
	slope := int64(float64(reading.odometer-t.anchor.odometer) * perTick)
	if slope < t.slowest || slope > t.fastest {
		added = t.addKey()
		perTick = slopeUnit / float64(tick-t.anchor.tick)
		slope = int64(float64(reading.odometer-t.anchor.odometer) * perTick)
	}
	margin := int64(toleranceAt(reading.odometer-t.last.odometer) * perTick)
	t.slowest, t.fastest = max(t.slowest, slope-margin), min(t.fastest, slope+margin)
	t.pos, t.last = pos, reading
	return added
}

func (t *trail) addKey() (added int) {
	before := len(t.keys)
	t.keys.Uint(t.last.tick - t.anchor.tick)
	t.keys.Uint(t.last.odometer - t.anchor.odometer)
	t.anchor, t.slowest, t.fastest = t.last, 0, math.MaxInt64
	return len(t.keys) - before
}

// close writes the open stint: its first tick, its length in ticks, its first track and odometer, its path and its keys.
func (t *trail) close() {
	if !t.open {
		return
	}
	if t.last != t.anchor {
		t.addKey()
	}
	t.stints.Uint(t.first.tick)
	t.stints.Uint(t.last.tick - t.first.tick)
	t.stints.Uint(int(t.firstTrack))
	t.stints.Uint(t.first.odometer)
	t.stints.Block(t.path)
	t.stints.Block(t.keys)
	t.open, t.path, t.keys = false, nil, nil
}
