// Package layouttest checks the promises that the traffic models rely on in any network that layout builds.
package layouttest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

type checker struct {
	*network.Network
	faults []error
}

// Check returns the first few broken promises, or nil.
func Check(n *network.Network) error {
	c := checker{Network: n}
	for i := range n.Links {
		c.checkLink(network.LinkID(i))
	}
	for i := range n.Tracks {
		if !n.Tracks[i].IsLane() {
			c.checkConnector(network.TrackID(i))
			c.checkConflicts(network.TrackID(i))
			c.checkLights(network.TrackID(i))
		}
	}
	return errors.Join(c.faults...)
}

func (c *checker) require(holds bool, at network.JunctionID, promise string) {
	if !holds && len(c.faults) < 10 {
		c.faults = append(c.faults, fmt.Errorf("junction %s: not true that %s", c.Junctions[at].Name, promise))
	}
}

func positive(x float32) bool { return x > 0 && !math.IsInf(float64(x), 0) }

func (c *checker) checkLink(id network.LinkID) {
	l := &c.Links[id]
	c.require(l.Length >= 1 && positive(l.Length) && positive(l.Speed) && l.Lanes > 0, l.To, "a link has length, speed and lanes")
	c.require(len(l.Shape) >= 2 && !math.IsNaN(l.Shape[0][0]+l.Shape[len(l.Shape)-1][1]), l.To, "a link has a shape")
	if l.Reverse != network.None {
		back := &c.Links[l.Reverse]
		c.require(back.Reverse == id && back.From == l.To && back.Length == l.Length, l.To, "a link mirrors its reverse")
	}
	turns := c.TurnsFrom(id)
	turnsBack := slices.ContainsFunc(turns, func(t network.Turn) bool { return t.To == l.Reverse })
	c.require(!turnsBack || len(turns) == 1, l.To, "only a link with no other exit turns back")
	for i := range int(l.Lanes) {
		c.require(len(turns) == 0 || len(c.Successors(l.Lane(i))) > 0, l.To, "every lane leads somewhere")
	}
}

func (c *checker) checkConnector(id network.TrackID) {
	t := &c.Tracks[id]
	at, conflicts := t.Junction, c.Conflicts(id)
	c.require(c.Links[t.Link].From == at, at, "a connector stays in its junction")
	isOnlyMetered := c.Links[t.Link].Capacity > 0 && t.Signal == network.None && t.Rule == network.Proceed && len(conflicts) == 0
	c.require(positive(t.Speed) && (positive(t.Length) || t.Length == 0 && (!t.Gated || isOnlyMetered)), at, "a connector has speed, and length if gated")
	c.require(t.Shared >= 0 && t.Shared <= t.Length, at, "the shared part is within the connector")
	givesWay := t.Rule == network.GiveWay || t.Rule == network.Stop
	c.require(!givesWay || t.Sight > 0, at, "a driver who gives way can see")
	c.require(givesWay || !slices.ContainsFunc(conflicts, func(x network.Conflict) bool { return x.Yield }), at, "yielding has a rule")
	origin := &c.Tracks[c.OriginLane(id)]
	for _, other := range c.Predecessors(t.Exit) {
		if c.Tracks[t.To].IsLane() && c.OriginLane(other) != c.OriginLane(id) {
			merges := slices.ContainsFunc(conflicts, func(x network.Conflict) bool { return x.Other == other && x.Merge })
			c.require(merges, at, "connectors into one lane merge")
		}
	}
	for _, x := range conflicts {
		c.require(x.Merge || c.Tracks[c.OriginLane(x.Other)].Link != origin.Link, at, "the connectors of one link never cross")
	}
}

func (c *checker) checkConflicts(id network.TrackID) {
	t := &c.Tracks[id]
	for _, x := range c.Conflicts(id) {
		other := &c.Tracks[x.Other]
		c.require(other.Junction == t.Junction && x.Start >= 0 && x.Start < x.End && x.End <= t.Length, t.Junction, "a conflict lies on its connector")
		c.require(!x.Merge || x.End == t.Length && t.To == other.To, t.Junction, "a merge runs to a common lane")
		c.require(!x.Yield || !c.yields(x.Other, id), t.Junction, "at most one of a pair yields")
		if !x.Merge && t.Rule != network.AllWayStop && c.signalled(id).Signal == network.None {
			c.require(x.Yield || c.yields(x.Other, id), t.Junction, "a crossing without signals has a right of way")
		}
	}
}

func (c *checker) yields(id, to network.TrackID) bool {
	return slices.ContainsFunc(c.Conflicts(id), func(x network.Conflict) bool { return x.Other == to && x.Yield })
}

// signalled returns the part of a connector that faces the stop line.
func (c *checker) signalled(id network.TrackID) *network.Track {
	if before := &c.Tracks[c.Tracks[id].From]; !before.IsLane() {
		return before
	}
	return &c.Tracks[id]
}

func (c *checker) checkLights(id network.TrackID) {
	t := c.signalled(id)
	if t.Signal == network.None {
		return
	}
	phases, served := c.Signals[t.Signal].Phases, false
	c.require(phases[0].Stretches(), t.Junction, "the first phase stretches")
	for i, phase := range phases {
		light := phase.Lights[t.Group]
		if light < network.GreenYield {
			continue
		}
		served = true
		yellow, red := phases[(i+1)%len(phases)], phases[(i+2)%len(phases)]
		c.require(yellow.Lights[t.Group] == network.Yellow && yellow.Duration >= 3*engine.Second && yellow.Duration <= 5*engine.Second &&
			slices.Max(red.Lights) == network.Red && red.Duration >= engine.Second, t.Junction, "yellow and all red follow green")
		for _, x := range c.Conflicts(id) {
			rival := c.signalled(x.Other)
			theirs := phase.Lights[rival.Group]
			zipper := x.Merge && c.Tracks[rival.From].Link == c.Tracks[t.From].Link
			settled := x.Yield && light == network.GreenYield || c.yields(x.Other, id) && theirs == network.GreenYield
			c.require(theirs < network.GreenYield || zipper || settled, t.Junction, "of two greens that conflict, one gives way")
		}
	}
	c.require(served, t.Junction, "every connector gets a green")
}
