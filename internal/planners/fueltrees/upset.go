package fueltrees

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// keepUpset keeps of a crowd's members those whom a change touches, and reports whether there are any. The rest still count as traffic.
// Turning a whole town onto new trees in mid-run causes worse jams than it cures.
func (r *replanner) keepUpset(c *crowd, now world) (anyone bool) {
	was, hasOpened := r.state.world, false
	for i, ports := range now.ports {
		hasOpened = hasOpened || ports > was.ports[i]
	}
	isBlocked := func(link network.LinkID) bool {
		_, is := slices.BinarySearch(now.blocked, link)
		return is
	}
	isWorse := func(station int32) bool { return hasOpened || now.ports[station] < was.ports[station] }
	isUpset := func(m member) bool {
		g, isOrdered := r.groupOf[m.id], r.state.isOrdered[m.id]
		if m.report == nil {
			// One who has no group, or an order of ours, may be bound anywhere.
			return g == nil || isOrdered || now.isFull[g.Shelter] || slices.ContainsFunc(g.Links, isBlocked) || slices.ContainsFunc(g.Stops, isWorse)
		}
		for hop := c.hops[m.report.Route].Next; hop != none; hop = c.hops[hop].Next {
			if isBlocked(c.hops[hop].Link) {
				return true
			}
		}
		if m.report.Station == none {
			return m.report.Shelter != none && now.isFull[m.report.Shelter]
		}
		// A report shows no route beyond the next station.
		return isWorse(m.report.Station) || g != nil && (slices.ContainsFunc(g.Links, isBlocked) || slices.ContainsFunc(g.Stops, isWorse))
	}
	for i, members := range c.members {
		c.members[i] = slices.DeleteFunc(members, func(m member) bool { return !isUpset(m) })
		anyone = anyone || len(c.members[i]) > 0
	}
	return anyone
}
