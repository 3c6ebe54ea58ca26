package wording

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// Trim starts each route of a zone where the first of its homes joins it. One that leads back through the zone begins beyond them all.
func Trim(groups []plans.Group, reversed *sim.Setup) {
	finder, known := plans.NewWayfinder(reversed), map[string]int{}
	for i := range groups {
		g := &groups[i]
		if len(g.Origins) == 1 || len(g.Links) == 0 {
			continue
		}
		key := fmt.Sprint(g.Origins[0], g.Links)
		first, isKnown := known[key]
		if !isKnown {
			first = len(g.Links)
			for k := 0; k < len(g.Origins) && first > 0; k++ {
				if way, err := finder.From(g, reversed.Origins[g.Origins[k]].Place); err == nil {
					first = min(first, way.Joins)
				}
			}
			first %= len(g.Links)
			known[key] = first
		}
		g.Links = g.Links[first:]
	}
}
