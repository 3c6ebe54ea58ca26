package fueltrees

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/units"
)

// reach is how far a type's vehicles must get on the charge that they start with, by the best route of all.
type reach struct {
	ways
	isHelp []bool // by node: it has a station from which full tanks lead on to a shelter
}

func (q *problem) reachOf(k *kind) reach {
	r := reach{isHelp: make([]bool, len(q.out))}
	if k.joules == nil {
		r.ways = q.waysTo(k, q.gates, make([]float64, len(q.arcs)))
		return r
	}
	for ends, known := slices.Clone(q.gates), -1; len(ends) > known; {
		r.ways, known = q.waysTo(k, ends, k.joules), len(ends)
		for _, node := range k.siteNodes {
			if !r.isHelp[node] && slices.ContainsFunc(q.out[node], func(id int32) bool { return r.cost[id] <= k.powertrain.Capacity }) {
				r.isHelp[node], ends = true, append(ends, q.in[node]...)
			}
		}
	}
	return r
}

func (q *problem) reaches() (byType []reach) {
	for index := range q.kinds {
		byType = append(byType, q.reachOf(&q.kinds[index]))
	}
	return byType
}

// need is the joules with which a party must start, and the node to which they take it. They are infinite if no road leads to a shelter.
func (q *problem) need(r reach, p *party) (joules float64, node int32) {
	id, cost := q.start(r.ways, p)
	if r.isHelp[p.node] || id == none {
		if r.isHelp[p.node] {
			cost = 0
		}
		return p.lead + cost, p.node
	}
	for r.then[id] != none {
		id = r.then[id]
	}
	if node = q.arcs[id].to; node == sink {
		node = q.arcs[id].from
	}
	return p.lead + cost, node
}

// admit adds the parties of which some route serves at least the fullest. It returns those with no road to a shelter, and those that lack the range.
func (q *problem) admit(parties []party) (cutOff, short []party) {
	reaches := q.reaches()
	for _, p := range parties {
		joules, _ := q.need(reaches[p.kind], &p)
		if k := &q.kinds[p.kind]; k.joules != nil && joules < inf {
			p.floor = k.chargeFor(joules)
		}
		switch {
		case joules == inf:
			cutOff = append(cutOff, p)
		case shareBelow(p.charge, p.floor) == 1:
			short = append(short, p)
		default:
			q.add(p)
		}
	}
	return cutOff, short
}

func (q *problem) nameOf(p *party) string {
	return fmt.Sprintf("type %q from the origin %q", q.setup.Types[p.kind].Name, q.setup.Origins[p.origin].Name)
}

// andOthers counts the origins of some parties besides the first.
func andOthers(parties []party) string {
	others := len(slices.CompactFunc(slices.Clone(parties), func(a, b party) bool { return a.origin == b.origin })) - 1
	if others == 0 {
		return ""
	}
	return " (or from " + units.Count(others, "other origin") + ")"
}

// explainRange names the party that lacks most.
func (q *problem) explainRange(short []party) error {
	lack := func(p party) float64 {
		tank := q.kinds[p.kind].powertrain
		return (p.floor - p.charge[len(p.charge)-1].Value) * tank.Capacity / tank.Consumption
	}
	p := short[0]
	for _, other := range short {
		if lack(other) > lack(p) {
			p = other
		}
	}
	k := &q.kinds[p.kind]
	r := q.reachOf(k)
	_, node := q.need(r, &p)
	goal, margin := "a shelter, and no station of "+k.Fuel+" from which they could go on is nearer", ""
	if r.isHelp[node] {
		goal = fmt.Sprintf("the nearest station from which they could go on, %q", q.setup.Energy.Stations[k.sitesAt[node][0]].Name)
	}
	if k.margin > 0 {
		margin = fmt.Sprintf(" with a margin of %.3g%%", 100*k.margin)
	}
	return fmt.Errorf("no route serves %s%s: even the fullest have %s too little range%s to reach %s; add a station, raise their charge, or set planner.partial to plan for the rest",
		q.nameOf(&p), andOthers(short), units.FormatLength(lack(p)), margin, goal)
}
