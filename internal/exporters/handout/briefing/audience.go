package briefing

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
)

// Audience says which drivers of an origin a group is for.
type Audience struct {
	Type             int32   // or None
	MinCharge, Below float64 // shares of a full tank; Below is 0 for no limit
	Ready            Span    // To is engine.Never for the last group
}

// audiences returns that of each of a zone's groups, by its index in the plan.
func (b *Briefing) audiences(z *Zone) map[int]Audience {
	groups, all := b.Plan.Groups, map[int]Audience{}
	for _, siblings := range classify(z.Groups, func(i int) string { return keyOf(groups[i].Origins) }) {
		splits := slices.DeleteFunc(slices.Clone(siblings), func(i int) bool { return groups[i].MinCharge == 0 && groups[i].Ready == 0 })
		for _, i := range siblings {
			g := &groups[i]
			a := Audience{g.Type, g.MinCharge, 0, Span{g.Ready, engine.Never}}
			for _, k := range splits {
				switch other := &groups[k]; {
				case other.Type != none && other.Type != g.Type:
				case other.MinCharge > g.MinCharge:
					a.Below = min(cmp.Or(a.Below, 1), other.MinCharge)
				case other.MinCharge == g.MinCharge && other.Ready > g.Ready:
					a.Ready.To = min(a.Ready.To, other.Ready)
				}
			}
			all[i] = a
		}
	}
	return all
}

// Floor is the charge below which a vehicle, from some origin of a zone, has no group. It is 0 if all have one.
func (b *Briefing) Floor(z *Zone) (floor float64) {
	groups := b.Plan.Groups
	for _, siblings := range classify(z.Groups, func(i int) string { return keyOf(groups[i].Origins) }) {
		for _, i := range siblings {
			if g := &groups[i]; g.MinCharge > floor && !slices.ContainsFunc(siblings, func(k int) bool {
				return groups[k].MinCharge < g.MinCharge && (groups[k].Type == none || groups[k].Type == g.Type)
			}) {
				floor = g.MinCharge
			}
		}
	}
	return floor
}
