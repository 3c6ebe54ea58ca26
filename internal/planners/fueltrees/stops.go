package fueltrees

import (
	"math"

	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// trip is a party's route as its tank sees it, with joules counted from its homes.
type trip struct {
	marks  []mark
	joules float64
	hops   int32
}

// mark is a station on the way.
type mark struct {
	site   int32
	joules float64
}

// band is those of a party who can get equally far.
type band struct {
	least    float64 // their lowest charge
	typical  float64
	vehicles float64
	reach    int // the last mark that they can get to; or direct
}

// direct is the reach of those who need no stop.
const direct = none

// visit is a band's stop at a station.
type visit struct {
	site     int32
	sessions int
	hours    float64 // of its ports, for the whole band
}

func (q *problem) tripAlong(p *party, path []int32) trip {
	k, t := &q.kinds[p.kind], trip{joules: p.lead}
	for _, id := range path {
		for _, s := range q.stationsAt(k, id) {
			t.marks = append(t.marks, mark{s, t.joules})
		}
		if t.hops += q.arcs[id].hops; k.joules != nil {
			t.joules += k.joules[id]
		}
	}
	return t
}

// shareBelow is the share of vehicles that have less than some charge.
func shareBelow(d energy.Distribution, charge float64) float64 {
	if d == nil || charge <= d[0].Value {
		return 0
	}
	for i := 1; i < len(d); i++ {
		if low, high := d[i-1], d[i]; charge <= high.Value {
			return low.Share + (high.Share-low.Share)*(charge-low.Value)/(high.Value-low.Value)
		}
	}
	return 1
}

// chargeFor is the share of a tank that holds some joules, rounded up to a figure that a plan's file can state.
func (k *kind) chargeFor(joules float64) float64 {
	return math.Ceil(joules/k.powertrain.Capacity*1e6) / 1e6
}

// appendBands divides a party with a range, from the emptiest up. It appends none if not even the fullest can make the trip.
func (q *problem) appendBands(bands []band, p *party, t *trip) []band {
	k := &q.kinds[p.kind]
	limit := func(i int) float64 {
		if i < len(t.marks) {
			return t.marks[i].joules
		}
		return t.joules
	}
	for i := range t.marks {
		if limit(i+1)-limit(i) > k.powertrain.Capacity {
			return bands
		}
	}
	least := max(k.chargeFor(limit(0)), p.floor)
	below := shareBelow(p.charge, least)
	for i := 0; i <= len(t.marks) && below < 1; i++ {
		b, upTo := band{least: max(least, p.charge[0].Value), reach: direct}, 1.0
		if i < len(t.marks) {
			least = max(k.chargeFor(limit(i+1)), p.floor)
			b.reach, upTo = i, shareBelow(p.charge, least)
		}
		if upTo > below {
			b.typical, b.vehicles = p.charge.At((below+upTo)/2), p.expected*(upTo-below)
			bands = append(bands, b)
		}
		below = upTo
	}
	return bands
}

// appendVisits has a band stop first at one of the marks that it can reach, and from then on as late as it can.
// It reports false if the band would have got as far as its second stop without the first.
func (q *problem) appendVisits(visits []visit, k *kind, t *trip, b *band, first int) (_ []visit, helps bool) {
	tank, at := k.powertrain, t.marks[first].joules
	// The emptiest decides the number of sessions, with the margin. The typical one decides the time, without.
	low, level := b.least*tank.Capacity-at, b.typical*tank.Capacity-at/(1+k.margin)
	for i := first; i < len(t.marks); {
		next, need := len(t.marks), t.joules-t.marks[i].joules
		for need > tank.Capacity {
			next--
			need = t.marks[next].joules - t.marks[i].joules
		}
		if next <= b.reach {
			return visits, false
		}
		var seconds float64
		v, station := visit{site: t.marks[i].site, sessions: 1}, &q.setup.Energy.Stations[t.marks[i].site]
		if ports := q.sites[v.site].ports; station.Session > 0 {
			seconds, low = station.Stop(tank, low, need, ports)
			v.sessions, level = int(math.Round(seconds/station.Session.Seconds())), low
		} else {
			wanted := max(need/(1+k.margin)+tank.Reserve*tank.Capacity, tank.ChargeTo*tank.Capacity, level)
			seconds, level = station.Stop(tank, level, min(wanted, tank.Capacity), ports)
			low = max(low, need)
		}
		v.hours = b.vehicles * seconds / 3600
		visits, i, low, level = append(visits, v), next, low-need, level-need/(1+k.margin)
	}
	return visits, true
}

// byHops is what a party that counts hops spends on refuelling, and whether its trip keeps the rule.
func (k *kind) byHops(p *party, hops int32, passesStation bool) (hours float64, isServed bool) {
	if !k.CountsHops || int(hops) < k.Hops || hops == 0 {
		return 0, true
	}
	return p.flow * k.PerHop.Seconds() / 3600 * float64(hops), passesStation
}

// stranded is the price of those whom some route would serve, and some bands leave out.
func (q *problem) stranded(p *party, bands []band) float64 {
	return q.stranding * p.expected * (shareBelow(p.charge, bands[0].least) - shareBelow(p.charge, p.floor))
}
