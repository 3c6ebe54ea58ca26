package plans

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// settle narrows parallel links to those that a group lists: one id for each leg, or else any number in any order.
// On a street map an id may be that of a way which was merged into another, so only a planning network's must all be met.
func (c *chain) settle(net *network.Network, ids []string) (faults []error) {
	var met []string
	for i, links := range c.legs {
		wanted := ids
		if len(ids) == len(c.legs) && slices.ContainsFunc(links, func(id network.LinkID) bool { return label(net, id) == ids[i] }) {
			wanted = ids[i : i+1]
		}
		listed := links.where(func(id network.LinkID) bool { return slices.Contains(wanted, label(net, id)) })
		for _, id := range listed {
			c.legs[i], met = listed, append(met, label(net, id))
		}
		if len(listed) == 0 && len(links) > 1 {
			faults = append(faults, fmt.Errorf("it has none of the parallel links %s; add %s", links.ends(net), links.labels(net)))
		}
	}
	for _, id := range ids {
		if net.IsPlanning() && !slices.Contains(met, id) {
			faults = append(faults, fmt.Errorf("link %.40q joins no two of the group's nodes in a row; correct it, or remove it", id))
		}
	}
	return faults
}

// straighten is for nodes that follow every bend: where they name none, they mean a link that has none.
func (c *chain) straighten(net *network.Network) {
	for i, links := range c.legs {
		c.narrow(i, links.where(func(id network.LinkID) bool { return len(net.Links[id].Shape) == 2 }))
	}
}

// describe says where a place is, in the terms of a plan.
func describe(net *network.Network, place network.Place) string {
	if place.Junction != none {
		return "at node " + net.Junctions[place.Junction].Name
	}
	return "on " + net.Describe(place.Link)
}

func linksAt(net *network.Network, place network.Place) (links leg) {
	for _, spot := range net.AppendDepartures(nil, place) {
		links = append(links, spot.Link)
	}
	return links
}

// beginAt adds the home's own road to nodes that begin at the end of it.
func (c *chain) beginAt(net *network.Network, home network.Place) error {
	if home.Junction != none && home.Junction == c.start {
		return nil
	} else if home.Junction == none {
		road := linksAt(net, home)
		if len(c.legs) > 0 && c.narrow(0, road) {
			return nil
		} else if out := road.where(func(id network.LinkID) bool { return net.Links[id].To == c.start }); len(out) > 0 {
			c.legs = slices.Insert(c.legs, 0, out)
			return nil
		}
	}
	return fmt.Errorf("the route does not begin at its origin, which is %s; start it there", describe(net, home))
}

// endAt adds the shelter's own road to nodes that end at the start of it.
func (c *chain) endAt(net *network.Network, shelter network.Place, name string) error {
	if shelter.Junction != none && shelter.Junction == c.end {
		return nil
	} else if shelter.Junction == none {
		road := linksAt(net, shelter)
		if len(c.legs) > 0 && c.narrow(len(c.legs)-1, road) {
			return nil
		} else if in := road.where(func(id network.LinkID) bool { return net.Links[id].From == c.end }); len(in) > 0 {
			c.legs = append(c.legs, in)
			return nil
		}
	}
	return fmt.Errorf("the route does not end at the shelter %q, which is %s; end it there", name, describe(net, shelter))
}

// narrow keeps those links of a leg that are among some others, if there are any.
func (c *chain) narrow(index int, among leg) bool {
	kept := c.legs[index].where(func(id network.LinkID) bool { return slices.Contains(among, id) })
	if len(kept) > 0 {
		c.legs[index] = kept
	}
	return len(kept) > 0
}

// headFor gives a route that never leaves one road the direction in which the shelter lies ahead of the home.
func (c *chain) headFor(net *network.Network, home, shelter network.Place) {
	if len(c.legs) == 1 {
		c.narrow(0, c.legs[0].where(func(id network.LinkID) bool {
			_, isAhead := positionOf(net, shelter, id, departure(net, home, id))
			return isAhead
		}))
	}
}

// attempt is one way along the first legs of a chain.
type attempt struct {
	before  *attempt
	state   network.State
	seconds float32
}

// quickest chooses a link of each leg so that all of some classes may make every turn, other than at a stop.
// Past a turn that none may, it starts afresh.
func (c *chain) quickest(net *network.Network, classes []network.ClassSet, stops []network.Place) (links []network.LinkID, faults []error) {
	var open []*attempt
	for _, choices := range c.legs {
		var next []*attempt
		for _, id := range choices {
			for _, a := range open {
				state, allowed := turn(net, a.state, id, classes...)
				if slices.ContainsFunc(stops, func(stop network.Place) bool { return net.Joins(stop, net.LinkOf(a.state), id) }) {
					state, allowed = network.State(id), true
				}
				if allowed {
					next = keepQuicker(next, &attempt{a, state, a.seconds + net.Links[id].Length/net.Links[id].Speed})
				}
			}
		}
		if next == nil {
			if open != nil {
				faults = append(faults, explainTurn(net, open[0].state, choices[0]))
			}
			for _, id := range choices {
				next = append(next, &attempt{nil, network.State(id), net.Links[id].Length / net.Links[id].Speed})
			}
		}
		open = next
	}
	if open == nil || faults != nil {
		return nil, faults
	}
	best := open[0]
	for _, a := range open {
		if a.seconds < best.seconds {
			best = a
		}
	}
	for ; best != nil; best = best.before {
		links = append(links, net.LinkOf(best.state))
	}
	slices.Reverse(links)
	return links, nil
}

func keepQuicker(open []*attempt, a *attempt) []*attempt {
	i := slices.IndexFunc(open, func(other *attempt) bool { return other.state == a.state })
	if i < 0 {
		return append(open, a)
	} else if a.seconds < open[i].seconds {
		open[i] = a
	}
	return open
}

func turn(net *network.Network, from network.State, onto network.LinkID, classes ...network.ClassSet) (to network.State, allowed bool) {
	for _, class := range classes {
		states, stuck := net.Follow(nil, from, []network.LinkID{onto}, class)
		if stuck != none {
			return none, false
		}
		to = states[1]
	}
	return to, true
}

func explainTurn(net *network.Network, from network.State, onto network.LinkID) error {
	link := net.LinkOf(from)
	junction, move := &net.Junctions[net.Links[link].To], fmt.Sprintf("the turn from %s to %s", net.Describe(link), net.Describe(onto))
	if _, isForOthers := turn(net, from, onto, network.AnyClass); isForOthers {
		return fmt.Errorf("%s is closed to the group's vehicles; go another way", move)
	} else if junction.Centroid {
		return fmt.Errorf("node %s stands for a zone, and no route may pass through it; go round it", junction.Name)
	} else if net.Links[onto].To == net.Links[link].From {
		return fmt.Errorf("vehicles cannot turn round at node %s; go round a block instead", junction.Name)
	}
	return fmt.Errorf("%s is banned, or has no lane; go another way", move)
}
