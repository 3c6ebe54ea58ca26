package scenarios

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/od"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// flow is a row of an origin-destination table, in whole vehicles.
type flow struct {
	line     int
	from, to string
	// end is unused where to names a shelter.
	start, end locate.Position
	vehicles   int
}

// readFlows fills in a group from its origin-destination table. A destination may be one of the shelters named.
func (r *reader) readFlows(g *group, shelters []string) {
	if g.Has("scale") && g.Has("vehicles") {
		g.Fail("", "scale and vehicles both set the size of the table; keep one")
	}
	total := number(g.Section, "vehicles", g.Vehicles, "0", fmt.Sprint(limits.Vehicles))
	if g.OD == "" {
		return
	}
	path, found := r.tablePath(g.Section, "od", g.OD)
	if !found {
		return
	}
	table, err := od.Read(path)
	if !g.Check("od", err) || !g.Sound() {
		return
	}
	for _, warning := range table.Warnings {
		g.Warn("od", "%s", warning)
	}
	scale := cmp.Or(g.Scale, 1)
	if g.Has("vehicles") {
		scale = total / table.Between()
	} else {
		g.Assume("scale", "1")
	}
	if total = scale * table.Between(); !(total <= limits.Vehicles) {
		g.Fail("od", "has %.4g vehicles, and the limit is %s; check the numbers, or give a scale", total, units.FormatCount(limits.Vehicles))
	} else if r.net != nil {
		r.roundFlows(g, table, scale, shelters)
	}
}

func (r *reader) roundFlows(g *group, table *od.Table, scale float64, shelters []string) {
	ends := endFinder{net: r.net, group: g, path: table.Path, known: map[endName]locate.Position{}}
	var counter rounder
	var within float64
	for _, row := range table.Flows {
		f := flow{line: row.Line, from: row.From, to: row.To, start: ends.find(row.Line, endName{row.From, table.From})}
		if !slices.Contains(shelters, row.To) {
			f.end = ends.find(row.Line, endName{row.To, table.To})
		}
		if row.Within() {
			within += row.Vehicles * scale
		} else if f.vehicles = counter.add(row.Vehicles * scale); f.vehicles > 0 {
			g.flows = append(g.flows, f)
		}
	}
	if g.vehicles = counter.total; within > 0 {
		g.Warn("od", "trips from a zone to itself use no road, and are left out: %.6g of %.7g", within, within+scale*table.Between())
	}
	if ends.faults > mostRowsListed {
		g.Check("od", problem.In(table.Path, "has %s like these", units.Count(ends.faults-mostRowsListed, "more problem")))
	}
}

type endName struct {
	id     string
	naming od.Naming
}

// endFinder looks up each origin and destination once, and so reports it once.
type endFinder struct {
	net    *network.Network
	group  *group
	path   string
	known  map[endName]locate.Position
	faults int
}

func (e *endFinder) find(line int, name endName) locate.Position {
	at, known := e.known[name]
	if known {
		return at
	}
	at, err := e.position(name)
	if e.known[name] = at; err != nil {
		if e.faults++; e.faults <= mostRowsListed {
			e.group.Check("od", problem.At(e.path, line, "%v", err))
		}
	}
	return at
}

func (e *endFinder) position(name endName) (locate.Position, error) {
	node := name.id
	if centroid, isZone := e.net.Zones[name.id]; isZone && name.naming != od.Nodes {
		if _, _, isNode := e.net.Node(node); isNode && centroid != node && name.naming == od.Either {
			return locate.Position{}, fmt.Errorf("%s is both a zone and another node; say which in the heading, as in origin_zone or origin_node", node)
		}
		node = centroid
	}
	at, err := locate.Node(e.net, node)
	if err != nil {
		err = fmt.Errorf("no road of the map has a zone or node %.40q; correct it, or remove its rows", name.id)
	}
	return at, err
}

// houseFlows lists the origins and trips of a table, and adds an exit for each destination that is not yet a shelter.
// Background traffic has origins and exits of its own, so that it is no part of the evacuation's.
func (r *reader) houseFlows(g *group, background bool) {
	first := len(r.base.Trips)
	bound := map[sim.ShelterID][]flow{}
	for _, f := range g.flows {
		home, name, households := f.start.Place(), f.from, float64(f.vehicles)
		if g.Name != "" {
			name = g.Name + ": " + name
		}
		if background {
			name, households = "background "+name, 0
		}
		trip := sim.Trip{
			Ready: g.order, Home: home, Origin: r.origin(name, home, households), Shelter: r.exit(f, background), Type: g.kind, Background: background,
		}
		for range f.vehicles {
			r.base.Trips = append(r.base.Trips, trip)
		}
		bound[trip.Shelter] = append(bound[trip.Shelter], f)
	}
	r.waves = append(r.waves, wave{first, len(r.base.Trips), g.curve})
	var cutOff tally
	for id, shelter := range r.base.Shelters {
		if flows := bound[sim.ShelterID(id)]; flows != nil {
			ways := locate.WaysTo(r.net, shelter.Place)
			for _, f := range flows {
				if !ways.LeadFrom(f.start.Place()) {
					cutOff.add(site{line: f.line, vehicles: f.vehicles})
				}
			}
		}
	}
	if cutOff.rows > 0 {
		g.Warn("od", "no road leads from their origin to their destination for %s", cutOff)
	}
}

type exitKey struct {
	name       string
	background bool
}

func (r *reader) exit(f flow, background bool) sim.ShelterID {
	if r.exitNamed == nil {
		r.exitNamed = map[exitKey]sim.ShelterID{}
		for id, name := range r.shelterNames() {
			r.exitNamed[exitKey{name, false}] = sim.ShelterID(id)
		}
	}
	key := exitKey{f.to, background}
	if _, known := r.exitNamed[key]; !known {
		r.exitNamed[key] = sim.ShelterID(len(r.base.Shelters))
		r.base.Shelters = append(r.base.Shelters, sim.Shelter{Name: f.to, Place: f.end.Place(), Capacity: sim.Unlimited, Background: background})
	}
	return r.exitNamed[key]
}

// addExits comes before any home is placed, since those may count on the exits.
func (r *reader) addExits(groups []*group) {
	named := len(r.base.Shelters)
	for _, g := range groups {
		for _, f := range g.flows {
			r.exit(f, false)
		}
	}
	for _, g := range groups {
		if added := len(r.base.Shelters) - named; added > 0 && !g.Has("od") && !g.Has("to") {
			g.Warn("", "its vehicles take the nearest exit, which may be one of the %s of an od table; to prevent that, give it a shelter with to",
				units.Count(added, "destination"))
		}
	}
}
