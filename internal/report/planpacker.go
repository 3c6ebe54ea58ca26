package report

import (
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/sim"
)

// These hold the groups and their routes to about 2 MB. The bands on the map count every group.
const mostGroups, mostHops = 30_000, 300_000

// hop is a link of a route, and the number of the hop after it, or 0. Routes share their tails.
type hop struct {
	link network.LinkID
	next int
}

// planPacker writes what script/plan/groups.js reads.
type planPacker struct {
	*subject
	names                 packed.Words
	hops, origins, groups packed.Stream
	hopNumbers            map[hop]int
	originIndexes         map[string]int
	lastLink              network.LinkID
}

// packPlan also returns how many of the groups, in the order of the table, it had room for.
func packPlan(s *subject) (stream packed.Stream, listed int) {
	p := planPacker{subject: s, hopNumbers: map[hop]int{}, originIndexes: map[string]int{}}
	for ; listed < min(len(s.plan.Outcomes), mostGroups) && len(p.hopNumbers) < mostHops; listed++ {
		p.group(&s.plan.Outcomes[listed])
	}
	var out packed.Stream
	out.Uint(len(s.run.Shelters))
	for id, shelter := range s.run.Setup.Shelters[:len(s.run.Shelters)] {
		out.Block([]byte(shelter.Name))
		out.Uint(s.colourOf(sim.ShelterID(id)))
	}
	out.Uint(len(s.plan.Loads))
	var last network.LinkID
	for _, load := range s.plan.Loads {
		out.Uint(int(load.Link - last))
		out.Uint(int(load.Shelter))
		out.Uint(load.Vehicles)
		last = load.Link
	}
	p.stops(&out)
	out.Uint(len(p.hopNumbers))
	out = append(out, p.hops...)
	out.Uint(len(p.originIndexes))
	out = append(out, p.origins...)
	out.Uint(listed)
	return p.names.Before(append(out, p.groups...)), listed
}

func (p *planPacker) stops(out *packed.Stream) {
	titles := make([]string, len(p.stations))
	for _, use := range p.stations {
		titles[use.ID] = use.Title
	}
	out.Uint(len(p.plan.Stopping))
	for _, id := range slices.Sorted(maps.Keys(p.plan.Stopping)) {
		out.Uint(int(id))
		out.Block([]byte(titles[id]))
		packPoint(out, p.run.Setup.Energy.Stations[id].Point)
		out.Uint(p.plan.Stopping[id])
		out.Uint(p.run.Stations[id].Sessions)
	}
}

func (p *planPacker) group(g *findings.GroupOutcome) {
	out, kind := &p.groups, ""
	if g.Type != network.None {
		kind = p.run.Setup.Types[g.Type].Name
	}
	for _, n := range [...]int{g.Number, p.origin(g), p.names.Index(kind), int(g.Shelter), p.route(g.Links), g.Vehicles, g.Members, g.Arrived, g.Elsewhere} {
		out.Uint(n)
	}
	out.Round(g.Start.Seconds())
	out.Round(100 * g.Rate)
	for _, t := range [...]engine.Time{g.FirstLeft, g.LastLeft, g.FirstArrived, g.LastArrived} {
		out.Optional(t != engine.Never, t.Seconds())
	}
	out.Uint(len(g.Stops))
	for _, station := range g.Stops {
		out.Uint(int(station))
	}
}

// origin returns the index of a group's origin, and adds it if it is new.
func (p *planPacker) origin(g *findings.GroupOutcome) int {
	index, known := p.originIndexes[g.Origin]
	if !known {
		index = len(p.originIndexes)
		p.originIndexes[g.Origin] = index
		p.origins.Block([]byte(g.Origin))
		home, placed := findings.GroupHome(p.run.Setup, g.Group)
		if p.origins.Flag(placed); placed {
			packPoint(&p.origins, home)
		}
	}
	return index
}

// route returns the number of the first hop, from 1, or 0 for no links.
func (p *planPacker) route(links []network.LinkID) (number int) {
	for _, link := range slices.Backward(links) {
		h := hop{link, number}
		if number = p.hopNumbers[h]; number == 0 {
			number = len(p.hopNumbers) + 1
			p.hops.Int(int(link - p.lastLink))
			p.hops.Uint(number - h.next)
			p.hopNumbers[h], p.lastLink = number, link
		}
	}
	return number
}
