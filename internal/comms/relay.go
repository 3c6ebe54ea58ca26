package comms

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// safeHop is the share of the range within which relays are preferred. One at the very edge would have driven
// out of range by the time that an order came back.
const safeHop = 0.9

// trail lists the vehicles that relayed a beacon.
type trail struct {
	relays [mostRelays]int32
	length int32
}

func (t *trail) push(vehicle int32) {
	t.relays[t.length] = vehicle
	t.length++
}

func (t *trail) pop() int32 {
	t.length--
	return t.relays[t.length]
}

// keepTrail stores trails apart from contacts, since few vehicles have one.
func (n *Network[Up, Down]) keepTrail(c *contact, t *trail) {
	if c.trail != None {
		n.trails.Release(c.trail)
		c.trail = None
	}
	if t.length > 0 {
		index, kept := n.trails.Take()
		c.trail, *kept = index, *t
	}
}

// chooseRelay returns the neighbour that is nearest to a unit, for a vehicle that has no live one in range.
// There is one copy of a beacon at any time, so there can be no storm.
func (n *Network[Up, Down]) chooseRelay(world World, holder int32, at orb.Point, hopsLeft int) (Neighbour, bool) {
	goal, found := n.relayGoal(at, hopsLeft)
	if !found {
		return Neighbour{}, false
	}
	reach := n.config.Radio.Range
	n.neighbours = world.AppendNear(n.neighbours[:0], at, reach, n.queue.Now())
	for _, hop := range [...]float64{safeHop * reach, reach} {
		// A relay must be nearer than the holder, and near enough for the hops that remain.
		bound := min(planar.Distance(at, goal), float64(hopsLeft)*reach)
		nearest, relay := closest{id: None}, Neighbour{}
		for _, other := range n.neighbours {
			left := planar.DistanceSquared(other.At, goal)
			usable := other.Vehicle != holder && other.At != at && left < bound*bound && planar.DistanceSquared(other.At, at) <= hop*hop
			if usable && nearest.offer(other.Vehicle, left) {
				relay = other
			}
		}
		if nearest.id != None {
			return relay, true
		}
	}
	return Neighbour{}, false
}

// relayGoal is the nearest site beyond range that the hops could reach. A vehicle cannot know whether its unit is alive.
func (n *Network[Up, Down]) relayGoal(at orb.Point, hopsLeft int) (orb.Point, bool) {
	nearest, reach := closest{id: None}, n.config.Radio.Range
	n.nearUnits = n.sites.AppendWithin(n.nearUnits[:0], at, float64(hopsLeft+1)*reach)
	for _, unit := range n.nearUnits {
		if squared := planar.DistanceSquared(at, n.config.Units[unit].Point); squared > reach*reach {
			nearest.offer(unit, squared)
		}
	}
	if nearest.id == None {
		return orb.Point{}, false
	}
	return n.config.Units[nearest.id].Point, true
}
