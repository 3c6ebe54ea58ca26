package rolling

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// groupsOf words an assignment by origin and by the interval in which drivers are ready, which holds for other seeds too.
func groupsOf(all []traveller, setup *sim.Setup, interval engine.Time) (groups []plans.Group) {
	all = slices.DeleteFunc(all, func(t traveller) bool { return t.route == nil })
	slices.SortStableFunc(all, func(x, y traveller) int {
		return cmp.Or(cmp.Compare(x.site.origin, y.site.origin), cmp.Compare(x.ready, y.ready))
	})
	var before []plans.Group // of the origin's last interval
	for len(all) > 0 {
		origin, from := all[0].site.origin, all[0].ready/interval*interval
		var these []plans.Group
		for ; len(all) > 0 && all[0].site.origin == origin && all[0].ready < from+interval; all = all[1:] {
			t := &all[0]
			g := plans.GroupAlong(setup, origin, t.route.links, t.route.shelter)
			if t.leaves > t.ready {
				g.Start = t.leaves
			}
			i := slices.IndexFunc(these, g.GoesLike)
			if i < 0 {
				i, these = len(these), append(these, g)
			}
			these[i].Vehicles++
		}
		if len(before) == 0 || before[0].Origins[0] != origin {
			from = 0
		} else if len(before) == 1 && len(these) == 1 && before[0].GoesLike(these[0]) {
			before[0].Vehicles += these[0].Vehicles
			continue
		}
		for i := range these {
			these[i].Ready = from
		}
		groups = append(groups, these...)
		before = groups[len(groups)-len(these):]
	}
	return groups
}
