package scenarios

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

func (r *reader) readEvents() {
	for i := range r.file.Events {
		entry := &r.file.Events[i]
		from, until := r.period(entry.Section, entry.Time, entry.For)
		switch kinds := entry.Among("close", "reverse", "outage"); {
		case len(kinds) > 1:
			entry.Fail("", "has both %s and %s; make an event of each", kinds[0], kinds[1])
		case entry.Reverse.Given() && entry.Reverse.Sound():
			r.readReversal(&entry.Reverse, from, until)
		case entry.Outage.Has("rsus"):
			r.readUnitOutage(&entry.Outage, from, until)
		case entry.Has("outage"):
			r.readOutage(&entry.Outage, from, until)
		case entry.Close.Given() && entry.Close.Sound():
			name, links := r.closedLinks(&entry.Close)
			r.base.Closures = append(r.base.Closures, sim.Closure{Name: name, Links: links, From: from, Until: until})
		case entry.Sound():
			entry.Fail("", "nothing happens; add close: {road: Main Street}, outage: {station: mall} or reverse: {from: 17, to: 10}")
		}
	}
}

// period reads the keys time and for.
func (r *reader) period(s document.Section, start moment, length engine.Time) (from, until engine.Time) {
	from, _ = r.moment(s, "time", start)
	if s.Assume("for", "the rest of the run"); s.Has("for") {
		return from, from + length
	}
	return from, engine.Never
}

func (r *reader) closedLinks(c *closeSection) (name string, links []network.LinkID) {
	switch keys := strings.Join(c.Among("road", "lat", "lon", "from", "to"), " "); {
	case keys != "road" && keys != "lat lon" && keys != "from to":
		c.Fail("", "say what closes in one way: by road, by lat and lon, or by from and to")
	case keys == "lat lon":
		return r.segmentAt(c)
	case r.net == nil:
	case keys == "road":
		links, err := locate.Road(r.net, c.Road)
		c.Check("road", err)
		return c.Road, links
	default:
		return c.From + " to " + c.To, r.linksBetween(c)
	}
	return "", nil
}

func (r *reader) linkAt(c *closeSection, happens string) (id network.LinkID, found bool) {
	at, found := r.position(c.Section, placeKeys{Lat: numberOrColumn(c.Lat), Lon: numberOrColumn(c.Lon)})
	if !found {
		return network.None, false
	}
	link := &r.net.Links[at.Nearest.Link]
	name := cmp.Or(link.Name, unnamedRoad)
	if at.Distance > locate.LongSnap {
		c.Fail("", "the nearest road, %s, is %s away; put the point on the road that %s", name, units.FormatLength(at.Distance), happens)
	}
	c.Assume("road", "%s between the nodes %s and %s", name, r.net.Junctions[link.From].Name, r.net.Junctions[link.To].Name)
	return at.Nearest.Link, true
}

const unnamedRoad = "an unnamed road"

func (r *reader) segmentAt(c *closeSection) (name string, links []network.LinkID) {
	id, found := r.linkAt(c, "closes")
	if !found {
		return "", nil
	}
	link := &r.net.Links[id]
	if name = cmp.Or(link.Name, unnamedRoad); link.Reverse == network.None {
		c.Warn("", "%s is one-way here; if it is half of a divided road, the other half stays open", name)
		return name, []network.LinkID{id}
	}
	return name, []network.LinkID{id, link.Reverse}
}

func (r *reader) linksBetween(c *closeSection) (links []network.LinkID) {
	junction := func(key, id string) network.JunctionID {
		at, err := locate.Node(r.net, id)
		if err == nil && at.Junction == network.None {
			err = fmt.Errorf("node %s is in the middle of a road; give the junction at its end, or use lat and lon", id)
		}
		c.Check(key, err)
		return at.Junction
	}
	from, to := junction("from", c.From), junction("to", c.To)
	if !c.Sound() {
		return nil
	}
	for _, id := range r.net.Outgoing(from) {
		if r.net.Links[id].To == to {
			links = append(links, id)
		}
	}
	if links == nil {
		c.Fail("", "no road leads straight from %s to %s; give two neighbouring junctions, in the direction of travel", c.From, c.To)
	}
	return links
}
