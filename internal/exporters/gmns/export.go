// Package gmns writes a scenario's roads and trips in the General Modeling Network Specification.
package gmns

import (
	"bufio"
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/exporters/journeys"
	"github.com/evacsim/evacsim/internal/exporters/omitted"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

type export struct {
	name         string
	setup        *sim.Setup
	net          *network.Network
	nodes, links []string // the ids, which are unique
	// The vehicles between two junctions, and the junctions that are therefore zones.
	demand, background map[pair]int
	isZone             map[network.JunctionID]bool
	routed             int
}

type pair [2]network.JunctionID

// row writes one line of a table.
type row func(cells ...string)

// Export returns the tables of a setup, and says what they leave out.
func Export(name string, setup *sim.Setup, folder string) (files []atomicfile.File, omissions []string) {
	setup, control := omitted.Strip(setup)
	e := &export{name: name, setup: setup, net: setup.Network}
	e.nodes = unique(e.net.Junctions, func(j network.Junction) string { return j.Name })
	e.links = unique(e.net.Links, func(l network.Link) string { return l.ID })
	e.countTrips()
	for _, table := range []struct {
		name  string
		write func(row)
	}{
		{"config.csv", e.writeConfig},
		{"node.csv", e.writeNodes},
		{"link.csv", e.writeLinks},
		{"movement.csv", e.writeMovements},
		{"demand.csv", func(add row) { e.writeTrips(add, e.demand) }},
		{"background.csv", func(add row) { e.writeTrips(add, e.background) }},
	} {
		files = append(files, atomicfile.File{Path: filepath.Join(folder, table.name), Write: func(w *bufio.Writer) error {
			table.write(func(cells ...string) { _, _ = w.WriteString(strings.Join(cells, ",") + "\n") })
			return nil
		}})
	}
	return files, append(e.omissions(), control...)
}

// unique makes cells of ids, and numbers those that repeat.
func unique[T any](items []T, id func(T) string) []string {
	cells, uses := make([]string, len(items)), map[string]int{}
	for _, item := range items {
		uses[id(item)] = 0
	}
	for i, item := range items {
		own := id(item)
		name := own
		for taken := own == "" || uses[own] > 0; taken; _, taken = uses[name] {
			uses[own]++
			name = fmt.Sprintf("%s#%d", own, uses[own])
		}
		uses[name], cells[i] = max(uses[name], 1), results.TextCell(name)
	}
	return cells
}

func decimal(value float64, decimals int) string {
	return strings.TrimSuffix(string(results.AppendNumberCell(nil, value, decimals)), ",")
}

func (e *export) writeConfig(add row) {
	system, side := "", "right"
	if e.net.Projection != nil {
		system = "4326"
	}
	if e.net.LeftHand {
		side = "left"
	}
	add("dataset_name,short_length,long_length,speed,crs,geometry_field_format,version_number,id_type,driving_side,attribution")
	add(results.TextCell(e.name), "meter,kilometer,kph", system, "wkt,0.96,string", side, results.TextCell(e.net.Attribution))
}

// nearestJunction is where a place beside a road goes, since trips in GMNS are between nodes.
func (e *export) nearestJunction(p network.Place) network.JunctionID {
	if p.Junction != network.None {
		return p.Junction
	}
	if link := &e.net.Links[p.Link]; p.Pos > link.Length/2 {
		return link.To
	}
	return e.net.Links[p.Link].From
}

func (e *export) countTrips() {
	e.demand, e.background, e.isZone = map[pair]int{}, map[pair]int{}, map[network.JunctionID]bool{}
	var states []network.State
	for _, j := range journeys.Plan(e.setup) {
		var target network.Target
		states, target = j.Tree.Path(states[:0], j.Route)
		trip := &e.setup.Trips[j.Vehicle]
		ends := pair{e.nearestJunction(trip.Home), e.nearestJunction(e.setup.Shelters[target.Goal].Place)}
		if e.isZone[ends[0]], e.isZone[ends[1]] = true, true; trip.Background {
			e.background[ends]++
		} else {
			e.demand[ends]++
		}
		e.routed++
	}
}

func (e *export) writeTrips(add row, trips map[pair]int) {
	add("o_zone_id,d_zone_id,volume")
	for _, ends := range slices.SortedFunc(maps.Keys(trips), func(a, b pair) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }) {
		add(e.nodes[ends[0]], e.nodes[ends[1]], strconv.Itoa(trips[ends]))
	}
}

func (e *export) omissions() []string {
	lines := []string{"departure times, vehicle types, shelters' limits and events: the trips are counts between nodes"}
	if lost := len(e.setup.Trips) - e.routed; lost > 0 {
		lines = append(lines, units.Count(lost, "vehicle")+" with no route to a shelter, or never ordered out: left out")
	}
	if e.setup.Energy.Powertrains != nil || len(e.setup.Energy.Stations) > 0 {
		lines = append(lines, "batteries, tanks and stations")
	}
	if !e.net.IsPlanning() {
		lines = append(lines, "signal timings, and which lane makes which turn", "places beside a road: each moves to the nearer end of its link")
	}
	if slices.ContainsFunc(e.net.Tracks, func(t network.Track) bool { return t.Allow&network.Car == 0 }) {
		lines = append(lines, "lanes and turns that cars may not use")
	}
	for link := range e.net.Links {
		if slices.ContainsFunc(e.net.ArcsFrom(network.State(link)), func(a network.Arc) bool { return int(a.State) >= len(e.net.Links) }) {
			return append(lines, "turn bans that span several junctions: those paths are open")
		}
	}
	return lines
}
