package fueltrees

import (
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
)

// fare is what a party adds to a score, apart from its time on the road. Its slices are never changed.
type fare struct {
	hours    float64 // that depend on no other party
	visits   []visit
	firsts   []int
	shelter  sim.ShelterID
	isFaulty bool
}

type fareScratch struct {
	trip   trip
	bands  []band
	visits []visit
	firsts []int
	given  func(party int32) []int // first stops that are not to be chosen anew; may be nil
}

// survey works out what lies ahead of a node and of all that lead to it, and prices their parties.
func (f *forest) survey(kind, node int32) {
	k, t := &f.kinds[kind], &f.trees[kind]
	id := t.next[node]
	a, o := &f.arcs[id], outlook{station: none, gate: id}
	if a.to != sink {
		o = t.outlooks[a.to]
		o.isBroken = o.isBroken || !f.mayTurn(k, id, t.next[a.to])
	}
	if o.hops, o.isBroken = o.hops+a.hops, o.isBroken || f.closed[id]; k.joules != nil {
		o.joules += k.joules[id]
	}
	if len(f.stationsAt(k, id)) > 0 {
		o.station = node
	}
	f.outlooks.set(&t.outlooks[node], o)
	for _, party := range k.partiesAt[node] {
		f.charge(party)
	}
	for _, in := range f.in[node] {
		if from := f.arcs[in].from; t.next[from] == in {
			f.survey(kind, from)
		}
	}
}

// charge replaces a party's fare by that of its present way.
func (f *forest) charge(index int32) {
	p, was := &f.parties[index], &f.fares[index]
	k, t := &f.kinds[p.kind], &f.trees[p.kind]
	o := &t.outlooks[p.node]
	now := fare{shelter: f.arcs[o.gate].shelter, isFaulty: o.isBroken || !f.mayTurn(k, p.via, t.next[p.node])}
	f.book(was.visits, -1)
	if k.joules == nil {
		hours, isServed := k.byHops(p, o.hops, o.station != none)
		now.hours, now.isFaulty = hours, now.isFaulty || !isServed
	} else if !now.isFaulty {
		f.chooseStops(index, &now)
	}
	if now.shelter != was.shelter {
		f.lodge(was.shelter, -p.count)
		f.lodge(now.shelter, p.count)
	}
	if now.isFaulty && !was.isFaulty {
		f.faults += p.flow
	} else if was.isFaulty && !now.isFaulty {
		f.faults -= p.flow
	}
	if now.hours != was.hours || now.isFaulty != was.isFaulty || now.shelter != was.shelter || now.firsts != nil || was.firsts != nil {
		f.cost += now.hours - was.hours
		f.paid.set(was, now)
	}
}

func (f *forest) lodge(shelter sim.ShelterID, vehicles int) {
	if shelter != none && f.room[shelter] != sim.Unlimited {
		room, was := float64(f.room[shelter]), f.heads[shelter]
		f.numbers.set(&f.heads[shelter], was+float64(vehicles))
		f.faults += max(f.heads[shelter]-room, 0) - max(was-room, 0)
	}
}

// book adds visits to their stations' work, or with a sign of -1 takes them off.
func (f *forest) book(visits []visit, sign float64) {
	for _, v := range visits {
		f.cost += f.priceOf(v, sign)
		f.numbers.set(&f.work[v.site], f.work[v.site]+sign*v.hours)
	}
}

func (f *forest) priceOf(v visit, sign float64) float64 {
	cost := &f.sites[v.site].cost
	return cost.at(f.work[v.site]+sign*v.hours) - cost.at(f.work[v.site])
}

// tripOf is tripAlong the party's tree, in a time that does not grow with its length. It is valid until the next call.
func (f *forest) tripOf(p *party) *trip {
	k, t, trip := &f.kinds[p.kind], &f.trees[p.kind], &f.scratch.trip
	trip.marks, trip.joules = trip.marks[:0], p.lead+t.outlooks[p.node].joules
	for node := t.outlooks[p.node].station; node != none; node = t.outlooks[f.arcs[t.next[node]].to].station {
		for _, s := range k.sitesAt[node] {
			trip.marks = append(trip.marks, mark{s, trip.joules - t.outlooks[node].joules})
		}
	}
	return trip
}

// chooseStops books each band of a party where it adds least to the queues.
func (f *forest) chooseStops(index int32, now *fare) {
	p, s := &f.parties[index], &f.scratch
	k, trip := &f.kinds[p.kind], f.tripOf(p)
	if s.bands = f.appendBands(s.bands[:0], p, trip); len(s.bands) == 0 {
		now.isFaulty = true
		return
	}
	now.hours, s.visits, s.firsts = f.stranded(p, s.bands), s.visits[:0], s.firsts[:0]
	for i := range s.bands {
		b, booked := &s.bands[i], len(s.visits)
		if b.reach == direct {
			break
		}
		first := b.reach
		if s.given != nil && i < len(s.given(index)) {
			first = s.given(index)[i]
		} else if first > 0 {
			first = f.cheapestFirst(k, trip, b)
		}
		s.visits, _ = f.appendVisits(s.visits, k, trip, b, first)
		s.firsts = append(s.firsts, first)
		f.book(s.visits[booked:], 1)
	}
	if len(s.firsts) > 0 {
		if now.visits, now.firsts = slices.Clone(s.visits), f.fares[index].firsts; !slices.Equal(now.firsts, s.firsts) {
			now.firsts = slices.Clone(s.firsts)
		}
	}
}

func (f *forest) cheapestFirst(k *kind, trip *trip, b *band) (best int) {
	least := inf
	var room [4]visit
	for first := b.reach; first >= 0; first-- {
		visits, helps := f.appendVisits(room[:0], k, trip, b, first)
		if !helps {
			break
		}
		price := 0.0
		for _, v := range visits {
			price += f.priceOf(v, 1)
		}
		if price < least {
			best, least = first, price
		}
	}
	return best
}
