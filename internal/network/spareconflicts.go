package network

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func (j *refit) noteConflict(p conflictPair) {
	there, back := [2]TrackID{p.track, p.Other}, [2]TrackID{p.Other, p.track}
	j.conflicts[there] = append(j.conflicts[there], p.Conflict)
	j.conflicts[back] = append(j.conflicts[back], Conflict{p.track, p.OtherStart, p.OtherEnd, p.Start, p.End, p.Merge, p.otherYields})
}

// addConflicts keeps each added connector apart from all the others. Those of one approach only merge:
// a driver who would have to cut across a borrowed lane is taken to have turned from it.
func (j *refit) addConflicts() {
	all := slices.Concat(j.usual, j.added)
	for i, x := range j.added {
		for _, y := range all[:len(j.usual)+i] {
			a, b := &j.Tracks[x.first], &j.Tracks[y.first]
			switch {
			case a.From == b.From:
			case a.Exit == b.Exit:
				j.addMerge(x, y)
			case j.IsPlanning() || j.approachOf(x) == j.approachOf(y):
			case a.Link != b.Link && x.model != None && y.model != None:
				j.copyCrossings(x, y)
			case j.cross(x, y):
				// Where they meet is not known, so each keeps out of all but the other's very ends.
				j.addConflict(x, y, 0.1, 0.9, false)
			}
		}
	}
}

func (j *refit) addMerge(x, y laneConnector) {
	// They are within a lane's width of each other for this share of their length.
	shared := math.Sqrt(LaneWidth / max(planar.Distance(j.PoseAt(x.first, 0).Point, j.PoseAt(y.first, 0).Point), LaneWidth))
	j.addConflict(x, y, float32(1-shared), 1, true)
}

// addConflict covers the same shares of two connectors' last parts.
func (j *refit) addConflict(x, y laneConnector, start, end float32, merge bool) {
	own, other := j.lastPart(x.first), j.lastPart(y.first)
	a, b := j.Tracks[own].Length, j.Tracks[other].Length
	j.AddConflict(own, Conflict{other, start * a, end * a, start * b, end * b, merge, j.yields(x, y)}, j.yields(y, x))
}

// yields follows the models where they conflict. Otherwise who has a sign gives way to who has none.
func (j *refit) yields(x, y laneConnector) bool {
	if x.model != None && y.model != None {
		if known := j.conflicts[[2]TrackID{j.lastPart(x.model), j.lastPart(y.model)}]; known != nil {
			return known[0].Yield
		}
	}
	return j.approachOf(x) != j.approachOf(y) && j.Tracks[j.lastPart(x.first)].Rule != Proceed && j.Tracks[j.lastPart(y.first)].Rule == Proceed
}

// copyCrossings gives two connectors their models' conflicts, part for part.
func (j *refit) copyCrossings(x, y laneConnector) {
	for own, ownModel := x.first, x.model; !j.Tracks[own].IsLane(); own, ownModel = j.Tracks[own].To, j.Tracks[ownModel].To {
		for other, otherModel := y.first, y.model; !j.Tracks[other].IsLane(); other, otherModel = j.Tracks[other].To, j.Tracks[otherModel].To {
			for i, c := range j.conflicts[[2]TrackID{ownModel, otherModel}] {
				c.Other = other
				j.AddConflict(own, c, j.conflicts[[2]TrackID{otherModel, ownModel}][i].Yield)
			}
		}
	}
}

// cross goes by the order of the lane ends round the junction.
func (j *refit) cross(x, y laneConnector) bool {
	a, b := &j.Tracks[x.first], &j.Tracks[y.first]
	if j.ownLink(a.Link) == j.ownLink(j.approachOf(y)) && j.ownLink(b.Link) == j.ownLink(j.approachOf(x)) {
		return false // the two directions of one road
	}
	start, end := j.bearingOf(a.From, a.Junction, 1), j.bearingOf(a.Exit, a.Junction, 0)
	between := func(bearing float64) bool { return (bearing > start) != (bearing > end) }
	return between(j.bearingOf(b.From, a.Junction, 1)) != between(j.bearingOf(b.Exit, a.Junction, 0))
}

// bearingOf is the direction, from a junction, of a lane that starts (0) or ends (1) there.
func (n *Network) bearingOf(lane TrackID, junction JunctionID, end float64) float64 {
	const outward = 30 // metres, at which the roads have parted
	pose, centre, reach := n.lanePose(&n.Tracks[lane], end), n.Junctions[junction].Point, outward*(1-2*end)
	at := orb.Point{pose.Point[0] + reach*pose.Heading[0], pose.Point[1] + reach*pose.Heading[1]}
	return math.Atan2(at[1]-centre[1], at[0]-centre[0])
}
