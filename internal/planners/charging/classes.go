package charging

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

// mostStops is more than any trip is planned with.
const mostStops = 12

// band is the vehicles of a party whose charge lies from one share of a tank up to another.
type band struct {
	party       *method.Party
	from, until float64
}

// demand is who each class stands for, and who has none.
type demand struct {
	bands []band // by class
	// cutOff have no road to a shelter. stranded cannot be served even on their fullest charge, and tight only without the margin.
	cutOff, stranded, tight []*method.Party
	tooLow                  float64 // vehicles that are expected below their party's lowest band
}

// classify adds a class for each range of charge in which a party's choices differ, and can be served.
func (p Planner) classify(q *problem, setup *sim.Setup) (d demand) {
	free, parties, spread, charges := q.newRouter(1, nil), method.Census(setup), roads.Spread(setup), chargesByParty(setup)
	served := 0.0
	for i := range parties {
		party := &parties[i]
		c := class{kind: party.Type, wants: party.Wants}
		c.starts, c.node = q.startsFrom(setup.Origins[party.Origin].Place, party.Type, spread[party.Origin])
		direct := free.directJoules(&c)
		if direct == never {
			d.cutOff = append(d.cutOff, party)
			continue
		}
		first := len(q.classes)
		if q.kinds[c.kind].joules == nil {
			c.flow, c.count = party.Expected, float64(party.Count)
			q.classes, d.bands = append(q.classes, c), append(d.bands, band{party, 0, never})
		} else {
			p.addBands(q, free, &d, c, band{party: party}, setup, direct, charges[partyKey{party.Origin, party.Type, party.Wants}])
		}
		// Each party counts once in the mean, as a pair does in the paper.
		flow := 0.0
		for _, c := range q.classes[first:] {
			flow += c.flow
		}
		for m := first; m < len(q.classes); m++ {
			q.classes[m].weight = q.classes[m].flow / flow
		}
		served += float64(min(len(q.classes)-first, 1))
	}
	for m := range q.classes {
		q.classes[m].weight /= served
	}
	return d
}

func (p Planner) addBands(q *problem, free *router, d *demand, c class, b band, setup *sim.Setup, direct float64, charges []float64) {
	powertrain := &setup.Energy.Powertrains[c.kind]
	curve, first, nearest := powertrain.Charge, len(q.classes), min(free.nearestJoules(&c), direct)
	edges := []float64{curve[0].Value}
	// A driver must be able to read an edge from the gauge, so it has few digits.
	for _, joules := range []float64{nearest, (2*nearest + direct) / 3, (nearest + 2*direct) / 3, direct, 1.5 * direct} {
		if edge := math.Ceil(joules/powertrain.Capacity*1000) / 1000; edge > edges[len(edges)-1] && curve.Below(edge) < 1 {
			edges = append(edges, edge)
		}
	}
	add := func(from, until, level float64) {
		c.level, c.flow, c.count = level*powertrain.Capacity, b.party.Expected*(curve.Below(until)-curve.Below(from)), 0
		for _, charge := range charges {
			if charge >= from && charge < until {
				c.count++
			}
		}
		if c.flow > 0 && free.countStops(&c) {
			if b.from, b.until = from, until; from == edges[0] {
				b.from = 0
			}
			q.classes, d.bands = append(q.classes, c), append(d.bands, b)
		}
	}
	for i, edge := range edges {
		add(edge, append(edges, never)[i+1], edge)
	}
	top := curve[len(curve)-1].Value
	if len(q.classes) == first && curve.Below(top) < 1 {
		if add(top, never, top*(1+p.marginOf(powertrain))); len(q.classes) > first {
			d.tight = append(d.tight, b.party)
		}
	}
	if c.level = top * (1 + p.marginOf(powertrain)) * powertrain.Capacity; len(q.classes) > first {
		d.tooLow += b.party.Expected * curve.Below(max(d.bands[first].from, edges[0]))
	} else if free.countStops(&c) {
		d.tooLow += b.party.Expected
	} else {
		d.stranded = append(d.stranded, b.party)
	}
}

type partyKey struct {
	origin sim.OriginID
	kind   int32
	wants  sim.ShelterID
}

func chargesByParty(setup *sim.Setup) map[partyKey][]float64 {
	all := map[partyKey][]float64{}
	for id, charge := range setup.StartingCharges() {
		if trip := &setup.Trips[id]; method.IsPlannable(setup, trip) {
			key := partyKey{trip.Origin, trip.Type, trip.Shelter}
			all[key] = append(all[key], charge)
		}
	}
	return all
}

// startsFrom lists the ways on from a place whose homes lie up to some metres to either side.
func (p *problem) startsFrom(place network.Place, kind int32, spread float64) (starts []start, node roads.NodeID) {
	if place.Junction != none {
		return p.startsAt(roads.NodeID(place.Junction), &p.kinds[kind]), roads.NodeID(place.Junction)
	}
	for _, spot := range p.Net.AppendDepartures(nil, place) {
		starts = append(starts, p.startsAtSpot(spot, kind, spread)...)
	}
	return starts, none
}

func (p *problem) startsAtSpot(spot network.Spot, kind int32, spread float64) []start {
	arcs := p.On(spot.Link)
	i := slices.IndexFunc(arcs, func(id roads.ArcID) bool { return p.Arcs[id].End >= spot.Pos })
	if len(arcs) == 0 {
		return nil
	} else if i < 0 {
		i = len(arcs) - 1
	}
	return []start{p.startOn(arcs[i], &p.kinds[kind], spot.Pos, spread)}
}

// countStops sets a class's fewest stops, and reports whether it has a route at all.
func (r *router) countStops(c *class) bool {
	found, _ := r.cheapest(c, mostStops, false)
	for c.fewest = 0; found != nil && c.fewest < len(found.stops); c.fewest++ {
		if fewer, _ := r.cheapest(c, c.fewest, false); fewer != nil {
			break
		}
	}
	return found != nil
}

// directJoules is what a class's quickest route without a stop takes, or never if there is no road.
func (r *router) directJoules(c *class) float64 {
	r.kind = &r.kinds[c.kind]
	if _, cost, joules := r.direct(c.starts, c.node, c.wants); cost < never {
		return joules
	}
	return never
}

// nearestJoules is the least with which a class gets to any station or shelter.
func (r *router) nearestJoules(c *class) float64 {
	least := r.leanestTo(c, goal{c.kind, none, c.wants, firstLeg})
	for _, p := range r.kinds[c.kind].ports {
		least = min(least, r.leanestTo(c, goal{c.kind, p.station, none, firstLeg}))
	}
	return least
}

func (r *router) leanestTo(c *class, g goal) float64 {
	least := never
	r.kind = &r.kinds[c.kind]
	r.eachLeg(r.legsTo(g), c.starts, c.node, func(_ step, _, joules float64) { least = min(least, joules) })
	return least
}
