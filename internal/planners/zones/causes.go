package zones

import (
	"context"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/units"
)

// hasRivalShelters reports whether some drivers want a shelter to which others need not go.
func (p *problem) hasRivalShelters() bool {
	return len(p.room) > 1 && slices.ContainsFunc(p.zones, func(z *zone) bool { return z.Wants != none })
}

// failsToConverge reports whether some zone that is left out would have a path if paths could part.
func (p *problem) failsToConverge(columns []*column) bool {
	parting := *p
	parting.convergent = false
	return len(present(parting.anneal(context.Background(), columns, effort{1, usualWork}, nil))) > len(present(columns))
}

// whyLeftOut gives the cause and remedy for the first zone that has no column, or nothing if all have one.
func (p *problem) whyLeftOut(columns []*column) string {
	first := slices.Index(columns, nil)
	if first < 0 {
		return ""
	}
	z, vehicles := p.zones[first], 0
	for i, c := range columns {
		if c == nil {
			vehicles += len(p.zones[i].Ready)
		}
	}
	var cause string
	alone := newSearcher(p, nil)
	paths := alone.paths(z, nil, taste{narrow: p.timetablesOf(z, 0).steady.load[0]})
	taken := p.scheduleOf(columns).taken
	switch {
	case !slices.ContainsFunc(p.gatesFor(z.Wants), func(gate int32) bool { id := p.arcs[gate].shelter; return taken[id]+len(z.Ready) <= p.room[id] }):
		cause = "no shelter has room for the whole of it; add room, or make smaller zones"
	case len(paths) == 0:
		cause = "every way to a shelter with room for it passes some junction twice; check the turn bans and one-way streets near it"
	case !alone.place(z, paths...):
		cause = fmt.Sprintf("its roads or shelters cannot take even %g vehicles an hour; add a lower rate to planner.rates", z.rates[0])
	default:
		cause = "the routes of the others bar its way; set planner.convergent: false"
	}
	return fmt.Sprintf("the plan has no place for %s, as for %q: %s", units.Count(vehicles, "vehicle"), z.Name, cause)
}
