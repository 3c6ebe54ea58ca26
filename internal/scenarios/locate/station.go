package locate

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// Station returns the nearest place on a public road that the demand can drive to and go on from, and how far off it is.
// As for a shelter, a road that only a part of the demand can reach will do where the others are a long way off.
func (c *Catchment) Station(at Position, onward Ways) (place network.Place, distance float64, found bool) {
	if at.IsPlanningNode(c.net) {
		return at.Place(), 0, slices.ContainsFunc(c.net.Incoming(at.Junction), c.bySome) && onward.LeadFrom(at.Place())
	}
	if place, distance, found = c.nearestStop(at, onward, LongSnap, c.byBulk); found {
		return place, distance, true
	}
	return c.nearestStop(at, onward, LongestSnap, c.bySome)
}

func (c *Catchment) nearestStop(at Position, onward Ways, limit float64, reached func(network.LinkID) bool) (network.Place, float64, bool) {
	open := func(link network.LinkID) bool { return reached(link) && !c.net.Links[link].Private }
	if at.Junction != network.None && slices.ContainsFunc(c.net.Incoming(at.Junction), open) && onward.LeadFrom(at.Place()) {
		return at.Place(), 0, true
	}
	usable := func(s network.Spot) bool { return open(s.Link) && onward.leadFrom(s) }
	spot, distance, found := c.net.Snap(at.Point, limit, usable)
	if found {
		spot, distance = offMotorway(c.net, at.Point, spot, distance, usable)
	}
	return network.Beside(spot), distance, found
}
