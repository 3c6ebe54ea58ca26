package plans

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

type resolver struct {
	*names
	ways     *Wayfinder
	findings []Finding
	index    int // of the group at hand
}

// Resolve sets a file against a setup whose reversed links have been made reversible. The plan may be run only if no finding
// is Impossible. Otherwise its groups hold what could be resolved, with no origins, shelter or links in place of the rest.
func (f *File) Resolve(setup *sim.Setup, demand Demand, reversals []Reversal) (Plan, []Finding) {
	plan := Plan{Claims: f.Claims, Groups: make([]Group, len(f.groups)), Reversals: reversals}
	setup = plan.Reversed(setup)
	r := resolver{names: newNames(setup, demand), ways: NewWayfinder(setup)}
	plan.Zones = r.resolveZones(f.zones)
	for r.index = range f.groups {
		r.resolve(&plan.Groups[r.index], &f.groups[r.index])
	}
	if i := slices.IndexFunc(plan.Groups, func(g Group) bool { return g.DrivesPast }); i >= 0 {
		message := "vehicles that never run out drive past their stops, here and in any such group, so no time at a station is simulated; give the fleet a range"
		if len(plan.Rules.Hops) > 0 {
			message = "hops stand for range only in the planner's model, so a simulation has these vehicles drive past their stops; to simulate refuelling, give the fleet a range"
		}
		r.findings = append(r.findings, Finding{Doubt, "stop", GroupKey(i, "stops"), message})
	}
	return plan, r.findings
}

// check reports faults of a key of the group at hand, and whether there were none.
func (r *resolver) check(rule, key string, faults ...error) (sound bool) {
	before := len(r.findings)
	for _, fault := range faults {
		if fault != nil {
			r.findings = append(r.findings, Finding{Impossible, rule, GroupKey(r.index, key), fault.Error()})
		}
	}
	return len(r.findings) == before
}

func (r *resolver) doubt(format string, args ...any) {
	r.findings = append(r.findings, Finding{Doubt, "route", GroupKey(r.index, "nodes"), fmt.Sprintf(format, args...)})
}

func (r *resolver) resolve(g *Group, entry *groupEntry) {
	*g = Group{Origin: entry.Origin, Type: none, Vehicles: entry.Vehicles, MinCharge: entry.MinCharge, Ready: engine.Seconds(entry.Ready), Start: engine.Seconds(entry.Start), Rate: entry.Rate}
	var originErr, shelterErr, typeErr error
	g.Origins, originErr = r.findOrigins(entry.Origin)
	g.Shelter, shelterErr = r.findShelter(entry.Shelter)
	types, dealt := r.typesAt(g.Origins)
	if entry.Type != "" {
		g.Type, typeErr = r.findType(entry.Type)
		types, g.Dealt = []int32{g.Type}, dealt && slices.Contains(types, g.Type)
	}
	r.check("name", "origin", originErr)
	r.check("name", "shelter", shelterErr)
	if !r.check("name", "type", typeErr) {
		g.Origins, types = nil, nil
	}
	hasStops := r.resolveStops(g, entry.Stops, types)
	if r.resolveRoute(g, entry, types) && (!hasStops || g.Shelter == none || !r.checkWays(g)) {
		g.Links = nil
	}
}

func (r *resolver) resolveStops(g *Group, stops []stopEntry, types []int32) (sound bool) {
	if len(stops) == 0 || types == nil {
		return len(stops) == 0
	}
	powertrain, err := r.sharedPowertrain(types)
	if !r.check("stop", "stops", err) {
		return false
	}
	g.DrivesPast = !powertrain.RunsOut()
	for i, stop := range stops {
		if station, err := r.findStation(stop, powertrain); r.check("stop", fmt.Sprint("stops.", i), err) {
			g.Stops = append(g.Stops, station)
		}
	}
	return len(g.Stops) == len(stops)
}

func (r *resolver) resolveRoute(g *Group, entry *groupEntry, types []int32) (sound bool) {
	net := r.Network
	nodes, faults := findNodes(net, entry.Nodes...)
	if !r.check("route", "nodes", faults...) {
		return false
	}
	c, faults := chainOf(net, nodes)
	if !r.check("route", "nodes", faults...) || entry.Links != nil && !r.check("route", "links", c.settle(net, entry.Links)...) {
		return false
	}
	fits := r.check("route", "nodes", r.fitEnds(&c, g)...)
	if slices.ContainsFunc(nodes, func(n node) bool { return n.junction == none }) {
		c.straighten(net)
	}
	var classes []network.ClassSet
	for _, kind := range types {
		classes = append(classes, r.Types[kind].Class)
	}
	if classes == nil {
		classes = []network.ClassSet{network.AnyClass}
	}
	var stops []network.Place
	for _, stop := range g.Stops {
		if !g.DrivesPast {
			stops = append(stops, r.Energy.Stations[stop].Place)
		}
	}
	links, faults := c.quickest(net, slices.Compact(classes), stops)
	if !r.check("route", "nodes", faults...) || !fits {
		return false
	}
	for i, choices := range c.legs {
		if len(choices) > 1 {
			r.doubt(`parallel links lead %s, and the route takes %q as the quickest; to choose, add %s to "links"`, choices.ends(net), label(net, links[i]), choices.labels(net))
		}
	}
	g.Links = links
	return true
}

// fitEnds leaves alone the start of a route for many origins, which each join it where they can.
func (r *resolver) fitEnds(c *chain, g *Group) (faults []error) {
	hasOneHome := len(g.Origins) == 1 && r.Origins[g.Origins[0]].Place.OnMap()
	if hasOneHome {
		faults = append(faults, c.beginAt(r.Network, r.Origins[g.Origins[0]].Place))
	}
	if g.Shelter == none {
		return faults
	}
	shelter := &r.Shelters[g.Shelter]
	if faults = append(faults, c.endAt(r.Network, shelter.Place, shelter.Name)); hasOneHome {
		c.headFor(r.Network, r.Origins[g.Origins[0]].Place, shelter.Place)
	}
	return faults
}

// checkWays follows the route from each of a group's origins.
func (r *resolver) checkWays(g *Group) (sound bool) {
	if len(g.Links) == 0 {
		if len(g.Stops) > 0 {
			return r.check("stop", "stops", fmt.Errorf("the route has no road, and so passes no station; lead it past %q", r.Energy.Stations[g.Stops[0]].Name))
		}
		return true
	}
	var firstFault error
	astray, joins, example := 0, len(g.Links), ""
	for _, id := range g.Origins {
		if way, err := r.ways.From(g, r.Origins[id].Place); err == nil {
			joins = min(joins, way.Joins)
		} else {
			astray, firstFault, example = astray+1, cmp.Or(firstFault, err), cmp.Or(example, r.Origins[id].Name)
		}
	}
	switch {
	case astray == len(g.Origins):
		return r.check("route", "nodes", firstFault)
	case astray > 0:
		r.doubt("%s of its %s, such as %q, cannot follow the route, and those drivers find their own way: %v",
			units.FormatCount(astray), units.Count(len(g.Origins), "origin"), example, firstFault)
	}
	if joins > 0 {
		r.doubt("nobody drives the route before %s, since every home is nearer to a later part; check that it is meant for this origin", r.Network.Describe(g.Links[joins]))
	}
	return true
}
