package plans

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Write writes a plan as a file that resolves to it again, with a line for each group. Each group's Origin must name its Origins.
func (p Plan) Write(w io.Writer, setup *sim.Setup) error {
	declared := *setup
	declared.Fire = nil
	if err := p.Declare(&declared); err != nil {
		return err
	}
	setup = &declared
	var out bytes.Buffer
	var failure error
	put := func(before string, value any) {
		encoded, err := json.Marshal(value)
		if out.WriteString(before + string(encoded)); err != nil {
			failure = fmt.Errorf("the plan cannot be written: %w", err)
		}
	}
	put("{\n  \"format\": ", format)
	if p.Planner != "" {
		put(",\n  \"planner\": ", p.Planner)
	}
	for _, claim := range p.claims() {
		if len(claim.values) > 0 {
			put(fmt.Sprintf(",\n  %q: ", claim.key), claim.values)
		}
	}
	list := func(key string, count int, entry func(i int) any) {
		fmt.Fprintf(&out, ",\n  %q: [", key)
		for i := range count {
			put(","[:min(i, 1)]+"\n    ", entry(i))
		}
		out.WriteString("\n  ]")
	}
	if len(p.Zones) > 0 {
		list("zones", len(p.Zones), func(i int) any { return zoneEntryOf(p.Zones[i], setup) })
	}
	list("groups", len(p.Groups), func(i int) any { return entryOf(&p.Groups[i], setup) })
	if len(p.Reversals) > 0 {
		list("reversed", len(p.Reversals), func(i int) any { return reversalEntryOf(p.Reversals[i], setup.Network.Plain()) })
	}
	if out.WriteString("\n}\n"); failure != nil {
		return failure
	}
	_, err := out.WriteTo(w)
	return err
}

type claim struct {
	key    string
	values map[string]any
}

func (c Claims) claims() []claim {
	objective, promised, rules := map[string]any{}, map[string]any{}, map[string]any{}
	set := func(in map[string]any, key string, value any, given bool) {
		if given {
			in[key] = value
		}
	}
	set(objective, "value", c.Objective.Value, c.Objective.HasValue)
	set(objective, "bound", nil, c.Objective.HasValue)
	set(objective, "bound", c.Objective.Bound, c.Objective.HasBound)
	set(objective, "unit", c.Objective.Unit, c.Objective.Unit != "")
	set(promised, "clearance_s", c.Promised.Clearance.Seconds(), c.Promised.Clearance > 0)
	set(promised, "evacuated", c.Promised.Evacuated, c.Promised.Evacuated > 0)
	set(rules, "convergent", false, c.Rules.Divergent)
	set(rules, "preemptive", true, c.Rules.Preemptive)
	set(rules, "capacity", false, c.Rules.OverCapacity)
	set(rules, "period_s", c.Rules.Period.Seconds(), c.Rules.Period > 0)
	set(rules, "max_shelters", c.Rules.MostShelters, c.Rules.MostShelters > 0)
	set(rules, "max_reversals", c.Rules.MostReversals, c.Rules.MostReversals > 0)
	set(rules, "spend_reserve", true, c.Rules.SpendsReserve)
	set(rules, "hops", c.Rules.Hops, len(c.Rules.Hops) > 0)
	return []claim{{"objective", objective}, {"promised", promised}, {"rules", rules}}
}

func hasParallel(net *network.Network, id network.LinkID) bool {
	return len(joining(net, net.Links[id].From, net.Links[id].To)) > 1
}

func entryOf(g *Group, setup *sim.Setup) groupEntry {
	net, shelter := setup.Network, &setup.Shelters[g.Shelter]
	entry := groupEntry{Origin: g.Origin, Vehicles: g.Vehicles, Shelter: shelter.Name, MinCharge: g.MinCharge, Ready: g.Ready.Seconds(), Start: g.Start.Seconds(), Rate: g.Rate}
	if g.Type != none {
		entry.Type = setup.Types[g.Type].Name
	}
	first := shelter.Place.Junction
	if len(g.Links) > 0 {
		first = net.Links[g.Links[0]].From
	}
	entry.Nodes = []string{net.Junctions[first].Name}
	isAmbiguous := slices.ContainsFunc(g.Links, func(id network.LinkID) bool { return hasParallel(net, id) })
	for _, id := range g.Links {
		if entry.Nodes = append(entry.Nodes, net.Junctions[net.Links[id].To].Name); isAmbiguous {
			entry.Links = append(entry.Links, label(net, id))
		}
	}
	for _, index := range g.Stops {
		station := &setup.Energy.Stations[index]
		stop := stopEntry{Station: station.Name}
		if station.Place.Junction != none {
			stop.Node = net.Junctions[station.Place.Junction].Name
		}
		entry.Stops = append(entry.Stops, stop)
	}
	return entry
}

func reversalEntryOf(r Reversal, net *network.Network) reversalEntry {
	link := &net.Links[r.Link]
	entry := reversalEntry{From: net.Junctions[link.From].Name, To: net.Junctions[link.To].Name, Lanes: int(r.Lanes)}
	if hasParallel(net, r.Link) {
		entry.Link = label(net, r.Link)
	}
	return entry
}
