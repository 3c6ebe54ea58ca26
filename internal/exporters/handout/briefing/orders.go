package briefing

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
)

// Order is a line of a zone's timetable: who leaves when, and by which route.
type Order struct {
	Audience
	Groups   []int
	Route    int // an index into the zone's
	Vehicles int
	// Due runs from the first start until the last vehicle is due.
	Due  Span
	Rate float64 // vehicles an hour; 0 for no limit
	// Varies marks the sum of orders whose times or paces differ. It has no Rate.
	Varies bool
}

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

// LastDue is when the last of a group's vehicles may leave.
func LastDue(g *plans.Group) engine.Time { return g.Due(max(g.Vehicles-1, 0)) }

// findOrders keeps every difference between a zone's groups, unless that makes too many lines for a sheet.
func (b *Briefing) findOrders(z *Zone) {
	const mostLines = 10
	type key struct {
		Audience
		route   int
		start   engine.Time
		metered int // two timetables are never one
	}
	groups, audiences, routeOf := b.Plan.Groups, b.audiences(z), z.RouteOf()
	exact := func(i int) key {
		k := key{audiences[i], routeOf[i], groups[i].Start, none}
		if groups[i].Rate > 0 {
			k.metered = i
		}
		return k
	}
	lineOf := exact
	if len(classify(z.Groups, exact)) > mostLines {
		lineOf = func(i int) key {
			k := key{Audience: audiences[i], route: routeOf[i]}
			k.Ready = Span{0, engine.Never}
			return k
		}
	}
	for _, members := range classify(z.Groups, lineOf) {
		first, k := &groups[members[0]], lineOf(members[0])
		order := Order{Audience: k.Audience, Groups: members, Route: k.route, Vehicles: b.vehiclesOf(members), Due: NoSpan, Rate: first.Rate}
		for n, i := range members {
			order.Due = order.Due.With(groups[i].Start).With(LastDue(&groups[i]))
			if groups[i].Start != first.Start || n > 0 && groups[i].Rate+first.Rate > 0 {
				order.Varies, order.Rate = true, 0
			}
		}
		z.Orders = append(z.Orders, order)
	}
	slices.SortStableFunc(z.Orders, func(x, y Order) int {
		return cmp.Or(cmp.Compare(x.Type, y.Type), cmp.Compare(y.MinCharge, x.MinCharge), cmp.Compare(x.Ready.From, y.Ready.From), cmp.Compare(x.Due.From, y.Due.From), x.Route-y.Route)
	})
}

// Due runs from a zone's first start until its last vehicle is due. It is empty if all leave whenever they are ready.
func (z *Zone) Due() Span {
	due := NoSpan
	for _, order := range z.Orders {
		if order.Vehicles > 0 {
			due = due.With(order.Due.From).With(order.Due.To)
		}
	}
	if due.To <= 0 {
		return NoSpan
	}
	return due
}
