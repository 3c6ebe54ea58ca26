package briefing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Road is the same link for both directions of a road.
func (b *Briefing) Road(id network.LinkID) network.LinkID {
	if back := b.net.Links[id].Reverse; back != none {
		return min(id, back)
	}
	return id
}

func roadName(link *network.Link) string {
	switch {
	case link.Name != "":
		return link.Name
	case link.Class == network.Service:
		return "an unnamed service road"
	case link.Class <= network.Trunk && link.Reverse == none:
		return cmp.Or(prefixed("the slip road for ", link.Ref), "a slip road")
	}
	return "an unnamed road"
}

// prefixed is empty if its text is.
func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func (b *Briefing) linksAt(j network.JunctionID) []network.LinkID {
	return slices.Concat(b.net.Incoming(j), b.net.Outgoing(j))
}

// streetsAt names those that meet at a junction, the greatest first.
func (b *Briefing) streetsAt(j network.JunctionID) (names []string) {
	links := b.linksAt(j)
	slices.SortStableFunc(links, func(x, y network.LinkID) int { return cmp.Compare(b.net.Links[x].Class, b.net.Links[y].Class) })
	for _, id := range links {
		if name := b.net.Links[id].Name; name != "" {
			names = appendNew(names, name)
		}
	}
	return names
}

// crossStreet is the greatest at a junction but for one, or empty.
func (b *Briefing) crossStreet(j network.JunctionID, but string) string {
	for _, name := range b.streetsAt(j) {
		if name != but {
			return name
		}
	}
	return ""
}

// nearStreet is like crossStreet, for the few junctions around one.
func (b *Briefing) nearStreet(j network.JunctionID, but string) string {
	const most, farthest = 12, 500 // junctions, metres
	nearby := []network.JunctionID{j}
	for i := 0; i < min(len(nearby), most); i++ {
		if planar.Distance(b.net.Junctions[j].Point, b.net.Junctions[nearby[i]].Point) > farthest {
			continue
		} else if name := b.crossStreet(nearby[i], but); name != "" {
			return name
		}
		for _, id := range b.linksAt(nearby[i]) {
			nearby = appendNew(appendNew(nearby, b.net.Links[id].From), b.net.Links[id].To)
		}
	}
	return ""
}

// Landmark names a junction for someone who is on a street.
func (b *Briefing) Landmark(j network.JunctionID, street string) string {
	node := "node " + b.net.Junctions[j].Name
	if b.net.IsPlanning() {
		return node
	}
	return cmp.Or(b.crossStreet(j, street), prefixed("the junction near ", b.nearStreet(j, street)), node)
}

// JunctionName names a junction by its streets, as far as it has any.
func (b *Briefing) JunctionName(j network.JunctionID) string {
	node, names := "node "+b.net.Junctions[j].Name, b.streetsAt(j)
	switch {
	case b.net.IsPlanning():
		return node + prefixed(", ", strings.Join(names, " at "))
	case len(names) > 1:
		return names[0] + " at " + names[1]
	case len(names) == 1:
		return names[0] + cmp.Or(prefixed(" near ", b.nearStreet(j, names[0])), " at "+node)
	}
	return cmp.Or(prefixed("unnamed roads near ", b.nearStreet(j, "")), node)
}

// Nodes lists the ids of the junctions along some links.
func (b *Briefing) Nodes(links []network.LinkID) (ids []string) {
	for i, id := range links {
		if i == 0 {
			ids = append(ids, b.net.Junctions[b.net.Links[id].From].Name)
		}
		ids = append(ids, b.net.Junctions[b.net.Links[id].To].Name)
	}
	return ids
}

// Via names the roads of a route in order, or its nodes where they have no names.
func (b *Briefing) Via(links []network.LinkID) (names []string) {
	if len(links) > 0 && (b.net.IsPlanning() || !slices.ContainsFunc(links, func(id network.LinkID) bool { return b.net.Links[id].Name != "" })) {
		names = b.Nodes(links)
		names[0] = "node " + names[0]
		return names
	}
	for _, id := range links {
		if !b.ring[id] {
			names = append(names, cmp.Or(b.net.Links[id].Name, "unnamed road"))
		}
	}
	return slices.Compact(names)
}

func isNumber(name string) bool { return strings.Trim(name, "0123456789") == "" }

// ShelterTitle is a shelter's name, made fit to stand alone if it is only a number.
func (b *Briefing) ShelterTitle(id sim.ShelterID) string {
	switch shelter := &b.Setup.Shelters[id]; {
	case !isNumber(shelter.Name):
		return shelter.Name
	case shelter.IsExit():
		return "exit " + shelter.Name
	default:
		return "shelter " + shelter.Name
	}
}
