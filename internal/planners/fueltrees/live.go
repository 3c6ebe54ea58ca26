package fueltrees

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// crowd is those who can still take an order.
type crowd struct {
	parties []party
	members [][]member // by party
	short   []party    // those who lack the range for any route, with its margin
	hops    []vehicles.Hop
}

type member struct {
	id     vehicles.ID
	charge float64
	report *sim.Report // nil for one who is not yet on the road
}

// gather makes parties of those at home, by origin, and of those on the road, by the arc that they are on. It admits them to the problem.
func (r *replanner) gather(view sim.View, q *problem) *crowd {
	type key struct {
		origin    sim.OriginID
		via, kind int32
		alone     vehicles.ID // one on the road whose range counts has a charge of its own
	}
	c, index := &crowd{hops: view.Hops()}, map[key]int{}
	reports, charges, spread := view.AppendReports(nil), view.StartingCharges(), roads.Spread(r.setup)
	for i := range view.Trips() {
		trip, m := &view.Trips()[i], member{id: vehicles.ID(i), charge: charges[i]}
		if len(reports) > 0 && reports[0].Vehicle == m.id {
			m.report, reports = &reports[0], reports[1:]
		}
		k, p := &q.kinds[trip.Type], party{origin: trip.Origin, kind: trip.Type, via: none, node: int32(q.graph.Origins[trip.Origin])}
		at, metres := key{trip.Origin, none, trip.Type, none}, spread[trip.Origin]
		switch {
		case !method.IsPlannable(r.setup, trip) || p.node == none:
			continue
		case trip.Ready > view.Now() || m.report != nil && m.report.Status == sim.AtHome:
			m.report = nil
		case m.report != nil && method.IsUnderWay(view, m.report) && m.report.Link != none && len(q.graph.On(m.report.Link)) > 0:
			p.via, metres = q.arcAt(m.report.Spot)
			if p.node, at = q.arcs[p.via].to, (key{none, p.via, trip.Type, none}); k.joules != nil {
				at.alone, m.charge = m.id, float64(m.report.Charge)
			}
		default:
			continue
		}
		n, known := index[at]
		if !known {
			if k.joules != nil {
				if p.charge, p.lead = k.powertrain.Charge, q.joulesNear(k, p.node, metres); m.report != nil {
					p.charge = energy.Exactly(m.charge)
				}
			}
			n, index[at], p.tag = len(c.parties), len(c.parties), len(c.parties)
			c.parties, c.members = append(c.parties, p), append(c.members, nil)
		}
		c.parties[n].expected++
		c.parties[n].count++
		c.members[n] = append(c.members[n], m)
	}
	_, c.short = q.admit(c.parties)
	return c
}

// arcAt is the arc that a spot is on, and the metres to its end.
func (l *layout) arcAt(spot network.Spot) (id int32, metres float64) {
	for _, on := range l.graph.On(spot.Link) {
		a := &l.graph.Arcs[on]
		if id, metres = int32(on), a.Metres*float64(max(a.End-spot.Pos, 0)/max(a.End-a.Start, 1e-3)); spot.Pos <= a.End {
			break
		}
	}
	return id, metres
}

// orders go to all whose tree now gives them another way or other stops. One whom it cannot serve is sent to the nearest station that works.
func (r *replanner) orders(q *problem, c *crowd, routes []route) (orders []sim.Order) {
	reaches := q.reaches()
	for i := range c.short {
		routes = append(routes, route{party: &c.short[i]})
	}
	for _, way := range routes {
		k := &q.kinds[way.kind]
		var links []network.LinkID
		if way.classes != nil && way.via != none {
			links = q.links(slices.Concat([]int32{way.via}, way.path))
		} else if way.classes != nil {
			links = q.links(way.path)
		}
		for _, m := range c.members[way.tag] {
			o := sim.Order{Kind: sim.Direct, Vehicle: m.id, Shelter: none, KnowsCharge: k.joules != nil}
			if class := way.classOf(m.charge); class != none {
				if o.Shelter, o.Links = way.shelter, links; q.runsOut(way.kind) {
					o.Stops = way.classes[class].stops
				}
			} else if _, node := q.need(reaches[way.kind], way.party); reaches[way.kind].isHelp[node] {
				o.Stops = k.sitesAt[node][:1]
			} else if k.joules == nil {
				continue
			}
			if !r.isFollowing(m, &o, c.hops) {
				orders, r.state.isOrdered[m.id] = append(orders, o), true
			}
		}
	}
	return orders
}

// isFollowing reports whether a driver already does, as far as can be seen, what an order says.
func (r *replanner) isFollowing(m member, o *sim.Order, hops []vehicles.Hop) bool {
	if m.report == nil {
		g := r.groupOf[m.id]
		return g != nil && !r.state.isOrdered[m.id] && g.Shelter == o.Shelter && slices.Equal(g.Links, o.Links) && slices.Equal(g.Stops, o.Stops)
	} else if len(o.Stops) > 0 || m.report.Station != none {
		// A report shows no route beyond the next station.
		return o.Links == nil && slices.Equal(o.Stops, []int32{m.report.Station})
	}
	var links []network.LinkID
	for hop := m.report.Route; hop != none; hop = hops[hop].Next {
		links = append(links, hops[hop].Link)
	}
	return slices.Equal(links, o.Links)
}
