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

// checkHops looks for a party that no tree can serve, by what must hold on every way from it: each origin that it passes is served too.
func (q *problem) checkHops(index int32) error {
	k := &q.kinds[index]
	type state struct {
		arc, hops     int32
		passesStation bool
	}
	var queue []state
	seen, served := map[state]bool{}, make([]bool, len(q.out))
	offer := func(id int32, rest state) {
		a := &q.arcs[id]
		s := state{id, min(rest.hops+a.hops, int32(k.Hops)), rest.passesStation || len(q.stationsAt(k, id)) > 0}
		if s.passesStation {
			s.hops = int32(k.Hops)
		}
		if isServed := s.passesStation || int(s.hops) < k.Hops; !seen[s] && !q.closed[id] && (isServed || len(k.partiesAt[a.from]) == 0) {
			seen[s], served[a.from], queue = true, true, append(queue, s)
		}
	}
	for _, id := range q.gates {
		offer(id, state{})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, id := range q.in[q.arcs[queue[0].arc].from] {
			if q.arcs[id].reverse != queue[0].arc && q.mayTurn(k, id, queue[0].arc) {
				offer(id, queue[0])
			}
		}
	}
	if unserved := slices.DeleteFunc(slices.Clone(q.parties), func(p party) bool { return p.kind != index || served[p.node] }); len(unserved) > 0 {
		return q.explainHops(unserved, "no tree serves")
	}
	return nil
}

// explainHops names the party that is nearest to a shelter, since the others may fail only by having to pass it.
func (q *problem) explainHops(unserved []party, verdict string) error {
	k, hops := &q.kinds[unserved[0].kind], make([]float64, len(q.arcs))
	for id := range hops {
		hops[id] = float64(q.arcs[id].hops)
	}
	w := q.waysTo(k, q.gates, hops)
	linksFrom := func(node int32) int {
		_, links := q.start(w, &party{kind: unserved[0].kind, node: node, via: none})
		return int(min(links, 1e9))
	}
	p := slices.MinFunc(unserved, func(a, b party) int { return linksFrom(a.node) - linksFrom(b.node) })
	stations := "there is no working station of " + k.Fuel + " outside the shelters"
	if useful := slices.DeleteFunc(slices.Clone(k.siteNodes), func(node int32) bool { return linksFrom(node) == 0 || linksFrom(node) == 1e9 }); len(useful) > 0 {
		node := slices.MinFunc(useful, func(a, b int32) int { return linksFrom(a) - linksFrom(b) })
		stations = fmt.Sprintf("the station of %s that is nearest to a shelter, %q, is %s from it",
			k.Fuel, q.setup.Energy.Stations[k.sitesAt[node][0]].Name, units.Count(linksFrom(node), "link"))
	}
	return fmt.Errorf("%s %s%s: with hops: %d, every origin %s or more from its shelter must pass a station, this one is at least %s away, and %s; add a station nearer to a shelter, or raise hops",
		verdict, q.nameOf(&p), andOthers(unserved), k.Hops, units.Count(k.Hops, "link"), units.Count(linksFrom(p.node), "link"), stations)
}
