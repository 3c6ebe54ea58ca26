package briefing

import (
	"cmp"
	"math"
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

// LastDue is when the last of a group's vehicles may leave.
func LastDue(g *plans.Group) engine.Time { return g.Due(max(g.Vehicles-1, 0)) }

// findOrders keeps every difference between a zone's groups, unless that makes too many lines for a sheet.
// It then sums over times and, if each street has its own classes of charge, over those too.
func (b *Briefing) findOrders(z *Zone) {
	const mostLines = 10
	type key struct {
		Audience
		route   int
		start   engine.Time
		metered int // two timetables are never one
	}
	groups, audiences, routeOf := b.Plan.Groups, b.audiences(z), z.RouteOf()
	lineOf := func(i int) key {
		k := key{audiences[i], routeOf[i], groups[i].Start, none}
		if groups[i].Rate > 0 {
			k.metered = i
		}
		return k
	}
	anyTime := func(i int) key {
		a := audiences[i]
		return key{Audience: Audience{a.Type, a.MinCharge, a.Below, Span{0, engine.Never}}, route: routeOf[i]}
	}
	if len(classify(z.Groups, lineOf)) > mostLines {
		lineOf = anyTime
	}
	if len(classify(z.Groups, lineOf)) > mostLines && len(classify(z.Groups, func(i int) string { return keyOf(groups[i].Origins) })) > 1 {
		lineOf = func(i int) key {
			k := anyTime(i)
			k.MinCharge, k.Below = math.Ceil(k.MinCharge), math.Ceil(k.Below) // only whether it has them
			return k
		}
	}
	for _, members := range classify(z.Groups, lineOf) {
		first, k := &groups[members[0]], lineOf(members[0])
		o := Order{Audience: Audience{Type: k.Type, Ready: k.Ready}, Groups: members, Route: k.route, Vehicles: b.vehiclesOf(members), Due: NoSpan, Rate: first.Rate}
		for n, i := range members {
			o.Due = o.Due.With(groups[i].Start).With(LastDue(&groups[i]))
			o.MinCharge, o.Below = max(o.MinCharge, audiences[i].MinCharge), max(o.Below, audiences[i].Below)
			if groups[i].Start != first.Start || n > 0 && groups[i].Rate+first.Rate > 0 {
				o.Varies, o.Rate = true, 0
			}
			z.ChargesDiffer = z.ChargesDiffer || audiences[i].MinCharge != first.MinCharge || audiences[i].Below != audiences[members[0]].Below
		}
		z.Orders = append(z.Orders, o)
	}
	if z.ChargesDiffer {
		closeGaps(z.Orders)
	}
	slices.SortStableFunc(z.Orders, func(x, y Order) int {
		return cmp.Or(cmp.Compare(x.Type, y.Type), cmp.Compare(y.MinCharge, x.MinCharge), cmp.Compare(x.Ready.From, y.Ready.From), cmp.Compare(x.Due.From, y.Due.From), x.Route-y.Route)
	})
}

// closeGaps lets each summed class of charge reach up to the next. A route for emptier vehicles is safe for fuller ones.
func closeGaps(orders []Order) {
	for i := range orders {
		o, next := &orders[i], math.Inf(1)
		for _, other := range orders {
			if other.Type == o.Type && other.MinCharge >= o.Below {
				next = min(next, other.MinCharge)
			}
		}
		if o.Below > 0 && next <= 1 {
			o.Below = next
		}
	}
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
