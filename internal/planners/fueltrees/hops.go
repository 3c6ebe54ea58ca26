package fueltrees

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/units"
)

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
